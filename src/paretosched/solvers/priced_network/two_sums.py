"""Two sums: the blend that suits a corner, and the corners that a bound on it excludes."""

import numpy as np

from paretosched.model.arrays import Ints
from paretosched.model.dominance import Columns
from paretosched.solvers.base.findings import Corner, Findings
from paretosched.solvers.priced_network.question import Blend

_SHRINKINGS = np.concatenate(([0], np.geomspace(1e-4, 1, 100)))
_LINE_CORNERS = 200


def facing_slopes(values: Columns, corner: Corner) -> tuple[float, ...]:
    """Return the slopes of that edge of the points' convex hull which a shrinking corner passes first."""
    points = _lower_hull(np.column_stack(values))
    slopes = np.abs(np.diff(points, axis=0))[:, ::-1].astype(float)  # As floats, vast points may be equal.
    levels = (slopes * points[1:]).sum(axis=1)
    inside = np.ceil(np.outer(np.array(corner, float), 1 - _SHRINKINGS)) - 1
    clearance = 1 - slopes @ inside / np.maximum(levels, 1)[:, None]
    first = int((clearance > 0).any(axis=0).argmax())
    return tuple(slopes[clearance[:, first].argmax()].tolist())


def _lower_hull(points: Ints) -> Ints:
    hull: list[list[int]] = []
    for x, y in points.tolist():
        while len(hull) > 1:
            (x0, y0), (x1, y1) = hull[-2:]
            if (x1 - x0) * (y - y0) > (y1 - y0) * (x - x0):
                break
            hull.pop()
        hull.append([x, y])
    return np.array(hull)


def below_line(findings: Findings, blend: Blend, covered: int, corner: Corner) -> Columns:
    """Return corners below which all costs at most `covered`, and nothing has been found.

    They are the given one and those of the front, where these qualify, and enough others to follow the line.
    """
    (first, second), (weight, other_weight), (shift, other_shift) = findings.values, blend.weights, blend.shifts
    widest = int(blend.least_above(covered))
    at_seconds = blend.least_above(covered - other_weight * ((second - 1) >> other_shift))
    spread = np.linspace(min(findings.floors[0][0], widest), min(first[-1], widest), _LINE_CORNERS).astype(np.int64)
    x = np.unique(np.minimum(np.concatenate((first, at_seconds, spread, [corner[0]])), widest))
    y = blend.least_above(covered - weight * ((x - 1) >> shift), 1)
    found = np.append(findings.unlimited[1], second)[first.searchsorted(x)]
    return x, np.minimum(y, found)

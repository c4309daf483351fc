"""Which corner to work on. The measures here only guide the work, and prove nothing."""

from collections.abc import Container, Sequence
from typing import NamedTuple

import numpy as np

from paretosched.model.arrays import Floats, Ints
from paretosched.model.dominance import Columns
from paretosched.solvers.base.algorithm import EXACT
from paretosched.solvers.base.findings import Corner, Findings, corners_of

_LEAST_GAP = 1e-18


class Opening(NamedTuple):
    """A corner that is not excluded, where it is along the front, and the share by which it must shrink to be so."""

    corner: Corner
    position: float
    gap: float


def widest_opening(findings: Findings, busy: Sequence[Opening], answered: Container[Corner]) -> Opening | None:
    """Return the corner with the widest gap. One near a busy corner counts for less, since that may narrow it too."""
    if findings.proved or not len(findings.floors[0]):
        return None
    corners = corners_of(findings.values, EXACT, findings.instance.shifts, findings.unlimited)
    gaps = _gaps(findings, corners)
    positions = np.minimum(corners[0], findings.values[0].max(initial=0) + 1).astype(float)
    scores = gaps.copy()
    for other in busy:
        distance = abs(np.arange(len(scores)) - positions.searchsorted(other.position)) / len(scores)
        scores *= np.minimum(1, 0.1 + 8 * distance)
    taken = {other.corner for other in busy}
    for row in (-scores).argsort(kind="stable").tolist():
        corner = tuple(column[row].item() for column in corners)
        if corner not in answered and corner not in taken and not findings.is_excluded(corner):
            return Opening(corner, positions.item(row), max(gaps.item(row), _LEAST_GAP))
    return None


def gap_of(findings: Findings, corner: Corner) -> float:
    if findings.is_excluded(corner):
        return 0.0
    return max(_gaps(findings, tuple(np.array([value]) for value in corner)).item(), _LEAST_GAP)


def lowered(findings: Findings, corner: Corner, share: float) -> Corner:
    """Return a corner that has shrunk by a share, or by less if its values are whole."""
    values = []
    for value, top, shift in zip(corner, findings.unlimited, findings.instance.shifts, strict=True):
        values.append(value if value == top else value - type(top)(share * max(abs(value + shift), 1)))
    return tuple(values)


def _gaps(findings: Findings, corners: Columns) -> Floats:
    floors, shifts = findings.floors, findings.instance.shifts

    def share(position: int, rows: Ints) -> Floats:
        values = corners[position]
        finite = np.where(values == findings.unlimited[position], 0, values)
        above = (finite - floors[position][rows]) / np.maximum(np.abs(finite + shifts[position]), 1)
        return np.where(values == findings.unlimited[position], 1.0, above)

    # Along the floors the first share falls and the second rises. The lesser is largest where they cross.
    low, high = np.zeros(len(corners[0]), np.int64), np.full(len(corners[0]), len(floors[0]) - 1)
    for _ in range(len(floors[0]).bit_length()):
        middle = (low + high) // 2
        is_before = share(0, middle) > share(len(corners) - 1, middle)
        low, high = np.where(is_before, middle, low), np.where(is_before, high, middle)
    at_low, at_high = (np.minimum(share(0, rows), share(len(corners) - 1, rows)) for rows in (low, high))
    gaps: Floats = np.maximum(at_low, at_high)
    return gaps

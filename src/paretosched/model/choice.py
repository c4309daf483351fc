"""Choosing among the points of a staircase."""

import numpy as np

from paretosched.model.arrays import Floats, Ints
from paretosched.model.dominance import Columns


def _position(staircase: Columns) -> tuple[Floats, Floats]:
    """Return both objectives on a scale from 0, the best on the front, to 1, the worst."""
    first, second = ((column - column.min()) / (np.ptp(column) or 1) for column in staircase)
    return first, second


def knee(staircase: Columns) -> int:
    """Return the row that lies furthest below the line between the two ends, or the middle one if none is below."""
    if len(staircase[0]) <= 2:
        return 0
    first, second = _position(staircase)
    depth = 1 - first - second
    return int(depth.argmax() if depth.max() > 1e-12 else np.maximum(first, second).argmin())


def spread(staircase: Columns, count: int) -> Ints:
    """Return `count` rows, both ends among them, at distances along the front that are as even as they can be."""
    size = len(staircase[0])
    if size <= count:
        return np.arange(size)
    first, second = _position(staircase)
    distance = first + 1 - second
    marks = np.linspace(0, 2, count)
    above = np.clip(np.searchsorted(distance, marks), 1, size - 1)
    nearest = above - (marks - distance[above - 1] < distance[above] - marks)
    nearest[0], nearest[-1] = 0, size - 1
    # Where marks share a point, move on to its neighbours.
    ranks = np.arange(count)
    rows: Ints = np.minimum(np.maximum.accumulate(nearest - ranks), size - count) + ranks
    return rows

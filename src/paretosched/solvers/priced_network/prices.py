"""The search for the prices that give the highest bound, by the r-algorithm of Shor (1985).

A job's slope is 1 less the number of times that the cheapest paths take it. The search follows the slopes until the
bound stops rising, and then shrinks space along the difference of the last two, which damps a zigzag. It works in
floats, but the prices are rounded before each use, and any prices give a true bound.
"""

from typing import NamedTuple

import numpy as np

from paretosched.model.arrays import Array, Floats, Ints
from paretosched.solvers.base.kernel import inner
from paretosched.solvers.priced_network.values import NO_BOUND, NO_TAG

_DILATION = 5.0
_LONGER = 1.2
_FADING = 0.97

_STATE = np.dtype(
    [(name, np.int64) for name in ("bound", "most_price", "moves", "is_schedule")]
    + [(name, np.float64) for name in ("step", "gap")]
)


class Ascent(NamedTuple):
    """The search, between passes through the network.

    Attributes
    ----------
    state
        One record: the best `bound`, the `moves` along the direction so far, whether the last paths took each job
        once, the length of a `step`, and the `gap` that the first step is to close.
    trial, best
        The prices to try next, and those of the best bound. `NO_TAG` has a price of 0.
    prices
        `trial` before rounding.
    slope, turned_at
        The slopes at the last trial, and where the direction was chosen.
    scratch
        Between trials the place of each job in the last paths, and within a turn a vector.
    usage
        For each job, fading sums over the paths of 1, of the place where it ends, and of the square of that.
    """

    state: Array
    trial: Ints
    best: Ints
    prices: Floats
    direction: Floats
    slope: Floats
    turned_at: Floats
    scratch: Floats
    metric: Floats
    usage: Floats

    @classmethod
    def starting_at(cls, prices: Array, metric: Floats, most_price: int) -> "Ascent":
        """`metric` says how the errors of the prices go together."""
        n = len(metric)
        state = np.array([(-NO_BOUND, most_price, 0, 0, 0, 0)], _STATE)
        trial = np.zeros(NO_TAG + 1, np.int64)
        trial[:n] = np.clip(prices[:n], -most_price, most_price)
        direction, turned_at, scratch = np.zeros((3, n))
        vectors = trial[:n].astype(float), direction, np.ones(n), turned_at, scratch
        return cls(state, trial, trial.copy(), *vectors, metric.copy(), np.zeros((n, 3)))


@inner
def count_job(ascent: Ascent, job: int, place: int, copies: int) -> None:
    """Note that the cheapest path of so many machines has a job end at this place."""
    ascent.slope[job] -= copies
    ascent.scratch[job] = place
    ascent.usage[job, 0] += 1
    ascent.usage[job, 1] += place
    ascent.usage[job, 2] += float(place) ** 2


@inner
def advance(ascent: Ascent, bound: int, most: int) -> bool:
    """Take in a trial's bound, once its jobs are counted, and choose the next. Tell whether to go on."""
    state, slope = ascent.state[0], ascent.slope
    if bound > state["bound"]:
        state["bound"] = bound
        for job in range(len(slope)):
            ascent.best[job] = ascent.trial[job]
    if bound > most:
        return False
    if _dot(slope, slope) == 0:
        state["is_schedule"] = 1
        for job in range(len(slope)):
            ascent.usage[job, 0] = 1
            ascent.usage[job, 1] = ascent.scratch[job]
            ascent.usage[job, 2] = ascent.scratch[job] ** 2
        return False
    if state["moves"] and _dot(slope, ascent.direction) > 0:
        state["moves"] += 1
        if state["moves"] > 2:
            state["step"] *= _LONGER
    else:
        _turn(ascent)
    limit = float(state["most_price"])
    for job in range(len(slope)):
        # In this order even a NaN ends within the limit, which is what keeps the bound from overflowing.
        ascent.prices[job] = min(limit, max(-limit, ascent.prices[job] + state["step"] * ascent.direction[job]))
        ascent.trial[job] = ascent.prices[job]
        slope[job] = 1
        for power in range(3):
            ascent.usage[job, power] *= _FADING
    return True


@inner
def _turn(ascent: Ascent) -> None:
    """Shrink space along the change of slope, and take the steepest direction there."""
    state, metric, slope, scratch = ascent.state[0], ascent.metric, ascent.slope, ascent.scratch
    change, n = ascent.turned_at, len(slope)
    if state["moves"]:
        for job in range(n):
            change[job] -= slope[job]
        _apply(metric, change, scratch)
        length = _dot(change, scratch)
        factor = (1 - 1 / _DILATION**2) / length if length > 1e-200 else 0.0
        for row in range(n):
            along = factor * scratch[row]
            for column in range(n):
                metric[row, column] -= along * scratch[column]
    _apply(metric, slope, ascent.direction)
    length = _dot(slope, ascent.direction)
    scale = length**-0.5 if length > 1e-200 else 0.0
    for job in range(n):
        ascent.direction[job] *= scale
        ascent.turned_at[job] = slope[job]
    if not state["moves"]:
        state["step"] = state["gap"] * scale
    state["moves"] = 1


@inner
def _apply(matrix: Floats, vector: Floats, result: Floats) -> None:
    """The matrix is symmetric, so this may go by rows, which the compiler turns into vector instructions."""
    for column in range(len(vector)):
        result[column] = 0
    for row in range(len(vector)):
        factor = vector[row]
        if factor:
            for column in range(len(vector)):
                result[column] += factor * matrix[row, column]


@inner
def _dot(one: Floats, other: Floats) -> float:
    total = 0.0
    for index in range(len(one)):
        total += one[index] * other[index]
    return total

"""Prices to start from, and how their errors go together. Both are read off a good schedule."""

import numpy as np

from paretosched.model.arrays import Array, Floats, Ints
from paretosched.model.instance import Instance
from paretosched.solvers.priced_network.question import Blend

_SAMPLES = 600
_OWN_ERROR = 0.05
_REACH = 0.15  # of the schedule's length


def first_prices(instance: Instance, blend: Blend, end: Ints, latest: Ints) -> Floats:
    """Time is worth what the later jobs would lose by a delay. A job's price is its least cost, its time included."""

    def costs(ends: Array) -> Floats:
        total = np.zeros(ends.shape)
        for position, weight, shift in zip(blend.positions, blend.weights, blend.shifts, strict=True):
            if not instance.objectives[position].counts_work:
                total += instance.terms(position, ends.astype(np.int64)) * (weight / 2**shift)
        return total

    p, earliest = instance.p, instance.r + instance.p
    reach = int(p.mean()) // 2 + 1
    loss = (costs(end + reach) - costs(end - reach)) / (2 * reach) / min(instance.machines, instance.n)
    times = np.linspace(0, end.max(), _SAMPLES)
    worth = np.clip((end - times[:, None]) / p, 0, 1) @ loss
    paid = np.append(0, np.cumsum(worth[1:] + worth[:-1]) * times[1] / 2)
    ends = np.clip(np.vstack((np.tile(times[:, None], instance.n), instance.d)), earliest, np.maximum(latest, earliest))
    ends = np.minimum(ends, np.maximum(end.max(), earliest))
    prices: Floats = (costs(ends) + np.interp(ends, times, paid) - np.interp(ends - p, times, paid)).min(axis=0)
    return prices


def first_metric(instance: Instance, end: Ints) -> Floats:
    """If time is worth more than was thought, it is so for all the jobs near that time, each by its length."""
    length = instance.p / instance.p.mean()
    nearness = np.exp(-abs(end - end[:, None]) / (_REACH * end.max()))
    metric: Floats = np.outer(length, length) * nearness + _OWN_ERROR * np.diag(length + 0.01)
    return metric

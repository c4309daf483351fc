"""Textbook rules that several families use."""

from fractions import Fraction

import numpy as np

from paretosched.model.arrays import Ints


def smith_order(p: Ints, w: Ints) -> Ints:
    """Return the jobs by rising p / w (Smith, 1956). Floats do it, unless two ratios differ by less than they hold.

    No product here passes the limit that the weighted sum of completion times is held to.
    """
    with np.errstate(divide="ignore"):
        order = np.argsort(p / w, kind="stable")
    earlier, later = order[:-1], order[1:]
    if (p[earlier] * w[later] <= p[later] * w[earlier]).all():
        return order
    return np.array(sorted(order.tolist(), key=lambda job: -Fraction(int(w[job]), int(p[job]))))


def crowded_load(p: Ints, machines: int) -> int:
    """Return a load that some machine reaches.

    Of the k * m + r longest jobs, with r from 1 to m, the r machines that have the most have r * (k + 1) or more.
    """
    sums = np.concatenate(([0], np.cumsum(np.sort(p)[::-1])))
    longest = np.arange(1, len(p) + 1)
    k, r = (longest - 1) // machines, (longest - 1) % machines + 1
    work = sums[longest] - sums[longest - r * (k + 1)]
    return int((-(-work // r)).max())

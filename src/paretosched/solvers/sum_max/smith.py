"""1 | deadlines | sum of w_j C_j in the three easy cases: one point of the front, found directly.

Smith's (1956) backward rule gives the last position to the highest-ranked job that may end there, in O(n log n). With
release times the positions' times are not known in advance. The rule is then run on lower bounds, which its order
raises, until they stand still (Liu and Li 2022, Lemmas 2.2 and 2.3).
"""

import heapq
from typing import NamedTuple

import numpy as np

from paretosched.model.arrays import Ints
from paretosched.solvers.kernel import kernel
from paretosched.solvers.sum_max.meter import Meter

_PASS = 10  # Units of work for each job in one pass.


class Shop(NamedTuple):
    """The jobs, numbered by rank: of two jobs that may take a position, the later position goes to the higher number.

    `w` is the weight in the sum, and `deadline` is common to all.
    """

    p: Ints
    r: Ints
    w: Ints
    deadline: int


def completion_times(shop: Shop, order: Ints) -> Ints:
    """Return when each position ends, with every job started as early as it can be."""
    p = shop.p[order]
    work = np.cumsum(p)
    end: Ints = work + np.maximum.accumulate(shop.r[order] - work + p)
    return end


def least_sum_order(shop: Shop, deadlines: Ints, by_deadline: Ints, meter: Meter) -> Ints | None:
    """Return the order with the least sum among those that meet the deadlines, or None if there is none."""
    order = np.arange(len(shop.p))
    end = completion_times(shop, order)
    released_together = bool(shop.r[0] == shop.r[-1])
    while end[-1] <= shop.deadline:
        meter.spend(_PASS * len(order))
        if not _fill_backwards(shop.p, deadlines, by_deadline, end, released_together, order):
            break
        if released_together:
            return order
        assumed, end = end, completion_times(shop, order)
        if np.array_equal(assumed, end):
            return order
    return None


@kernel
def _fill_backwards(p: Ints, deadlines: Ints, by_deadline: Ints, end: Ints, no_idling: bool, order: Ints) -> bool:
    """Fill `order` from the back, and tell whether every position found a job.

    Jobs are offered in falling rank. Only those that were passed over enter the heap, once the time has fallen to their
    deadline; they outrank all that are still to be offered.
    """
    offered = due = len(p) - 1
    passed_over = [0]
    passed_over.pop()
    time = end[-1]
    for position in range(len(p) - 1, -1, -1):
        while due >= 0 and deadlines[by_deadline[due]] >= time:
            if by_deadline[due] > offered:
                heapq.heappush(passed_over, -by_deadline[due])
            due -= 1
        if passed_over:
            job = -heapq.heappop(passed_over)
        else:
            while offered >= 0 and deadlines[offered] < time:
                offered -= 1
            if offered < 0:
                return False
            job = offered
            offered -= 1
        order[position] = job
        time = time - p[job] if no_idling else end[position - 1]
    return True

"""From one point of the front to the next, by Liu and Li's (2022) repair step made local.

The invariant: a job stands before one of lower rank only if it costs too much at that job's completion time. So no
order that keeps the bound has a smaller sum, and the best job to take over a position is the nearest one before it that
can. A step touches only the positions between the two, and a tree of maxima finds the next job to move.
"""

from typing import Any, NamedTuple

import numpy as np

from paretosched.model.arrays import Array, Ints
from paretosched.solvers.kernel import kernel
from paretosched.solvers.sum_max.costs import Cost, cost_at, step
from paretosched.solvers.sum_max.smith import Shop

_BLOCK = 16  # Positions under one leaf of the tree.
_STEP = 8  # Units of work for a step, besides the positions that it touches.


class Line(NamedTuple):
    """A schedule, by position: the job, its completion time and its cost. `tree` is a binary tree of largest costs."""

    order: Ints
    end: Ints
    costs: Array
    tree: Array

    @classmethod
    def of(cls, order: Ints, end: Ints, costs: Array) -> "Line":
        leaves = 1 << ((len(order) - 1) // _BLOCK).bit_length()
        nothing = -np.inf if costs.dtype.kind == "f" else np.iinfo(np.int64).min
        padded = np.full(leaves * _BLOCK, nothing, costs.dtype)
        padded[: len(costs)] = costs
        levels = [padded.reshape(-1, _BLOCK).max(axis=1)]
        while len(levels[-1]) > 1:
            levels.append(np.maximum(levels[-1][::2], levels[-1][1::2]))
        return cls(order, end, padded, np.concatenate([levels[-1], *reversed(levels)]))  # The root is node 1.


@kernel
def walk(
    cost: Cost, shop: Shop, line: Line, total: int, bound: Any, low: Any, sums: Ints, costs: Array, allowance: int
) -> tuple[int, int, Any, int, bool]:
    """Write the points with a cost from `low` up to, but without, `bound` into `sums` and `costs`, as far as they hold.

    Return their count, the new total and bound, the work done, and whether the last of them has been reached.
    """
    count = work = 0
    while work < allowance and count < len(sums):
        if line.tree[1] < bound:
            if line.tree[1] < low:
                return count, total, bound, work, True
            bound = line.tree[1]
            if count and sums[count - 1] == total:
                count -= 1
            sums[count], costs[count] = total, bound
            count += 1
        last = _last_too_costly(line, bound)
        first, removed = _hand_over(cost, shop, line, last, bound)
        if first < 0:
            return count, total, bound, work, True
        last, added = _retime(cost, shop, line, first, last)
        if line.end[len(line.end) - 1] > shop.deadline:
            return count, total, bound, work, True
        total += added - removed
        _refresh(line, first, last)
        work += _STEP + last - first
    return count, total, bound, work, False


@step
def _last_too_costly(line: Line, bound: Any) -> int:
    leaves, node = len(line.tree) // 2, 1
    while node < leaves:
        node = 2 * node + (line.tree[2 * node + 1] >= bound)
    position = (node - leaves + 1) * _BLOCK - 1
    while line.costs[position] < bound:
        position -= 1
    return position


@step
def _hand_over(cost: Cost, shop: Shop, line: Line, last: int, bound: Any) -> tuple[int, int]:
    """Give position `last` to the nearest job that can end there. Each position passed keeps the higher of two ranks.

    Return where that job stood, or -1 if there is none, and what the positions touched used to add to the sum.
    """
    carried, time = line.order[last], line.end[last]
    removed = shop.w[carried] * time
    for position in range(last - 1, -1, -1):
        job = line.order[position]
        removed += shop.w[job] * line.end[position]
        if cost_at(cost, job, time) < bound:
            line.order[position], line.order[last] = carried, job
            return position, removed
        line.order[position], carried = max(job, carried), min(job, carried)
    return -1, removed


@step
def _retime(cost: Cost, shop: Shop, line: Line, first: int, last: int) -> tuple[int, int]:
    """Update times and costs from `first` to `last`, and on as far as a release time delays the jobs behind.

    Return the last position changed, and what is to be added to the sum.
    """
    time = line.end[first - 1] if first else 0
    added = 0
    for position in range(first, len(line.end)):
        job = line.order[position]
        time = max(time, shop.r[job]) + shop.p[job]
        before = line.end[position]
        added += shop.w[job] * (time if position <= last else time - before)
        line.end[position], line.costs[position] = time, cost_at(cost, job, time)
        if position >= last and time == before:
            break
    return position, added


@step
def _refresh(line: Line, first: int, last: int) -> None:
    leaves = len(line.tree) // 2
    left, right = first // _BLOCK, last // _BLOCK
    for block in range(left, right + 1):
        largest = line.costs[block * _BLOCK]
        for offset in range(1, _BLOCK):
            largest = max(largest, line.costs[block * _BLOCK + offset])
        line.tree[leaves + block] = largest
    left, right = (leaves + left) // 2, (leaves + right) // 2
    while left:
        for node in range(left, right + 1):
            line.tree[node] = max(line.tree[2 * node], line.tree[2 * node + 1])
        left, right = left // 2, right // 2

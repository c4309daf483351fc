"""The vectorised knapsack that serves both agents: the least cost for each exact load.

A *cell* asks for A's least cost with a given load before a block that ends at `end`, or for B's least cost with a
given load done by the due date and a last job that runs `end` past it. Its *slack* says how far above the fractional
bound an answer is still of use. Neighbouring cells form a tile and share one pass over their *core*: the jobs that can
leave their place in the fractional solution at no more than the slack. docs/two-agents.md proves the penalties.
"""

import numpy as np

from paretosched.model.arrays import Array, Floats, Ints
from paretosched.solvers.kernel import kernel, subkernel
from paretosched.solvers.two_agents.agents import Side

UNREACHED = 1 << 62
"""The cost of a load that no set of jobs has. Savings wear it down, but never to half."""

ROUNDING = 1 - 1e-9
"""Shrinks a bound by far more than its error as a float."""

JOB, LENGTH, PRICE, SLOPE = range(4)
"""The columns of a core. Taking a job, which brings the core's load to x, costs PRICE + SLOPE * x."""

_SLICE = 20_000_000  # table entries
_NARROWEST_TILE = 64


@subkernel
def _split_job(side: Side, load: int) -> int:
    low, high = 0, len(side.p)
    while high - low > 1:
        middle = (low + high) // 2
        if side.load[middle] <= load:
            low = middle
        else:
            high = middle
    return low


@subkernel
def _penalty(side: Side, job: int, split: int, end: int, last: int) -> tuple[float, float]:
    """Return the least that it costs to move a job across the split job, and a figure that no job further off beats."""
    p, w = side.p[job], side.w[job]
    if side.is_a:
        low, high = min(job, split) + 1, max(job, split)
        overtaken = abs(w * (side.load[high] - side.load[low]) - p * (side.worth[high] - side.worth[low]))
        penalty = overtaken + (end - last) * (abs(w * side.p[split] - p * side.w[split]) / side.p[split])
        return penalty * ROUNDING, penalty * ROUNDING / p
    moved = p if not 0 < end < p else end if job < split else p - end
    rate = abs(w - side.w[split]) * ROUNDING
    return rate * moved, rate


@subkernel
def _price(side: Side, job: int, end: int, load: int) -> int:
    """Return the change in cost from taking a job, which brings the load to `load`, while no later job is taken."""
    p, w = side.p[job], side.w[job]
    if side.is_a:
        return w * (2 * load - end - side.load[job + 1] - p) - p * (side.worth[-1] - side.worth[job + 1])  # type: ignore[no-any-return]
    return -w * p  # type: ignore[no-any-return]


@kernel
def find_core(
    side: Side, end: int, first: int, last: int, slack: float, reach: int, core: Ints
) -> tuple[int, int, int, int]:
    """Fill in the core for the loads from `first` to `last`, at most `reach` jobs beyond either.

    Return its number of jobs and their load, and the load and the cost with only the more urgent other jobs taken.
    """
    left, right = _split_job(side, first), _split_job(side, last)
    low, high = left, right + 1
    while low > max(left - reach, 0) and _penalty(side, low - 1, left, end, last)[1] <= slack:
        low -= 1
    while high < min(right + 1 + reach, len(side.p)) and _penalty(side, high, right, end, last)[1] <= slack:
        high += 1
    fixed = side.load[low]
    cost = side.base + ((end - fixed) * (side.worth[-1] - side.worth[low]) if side.is_a else -side.worth[low])
    count = free = fixed_slope = 0
    for job in range(low, high):
        p, slope = side.p[job], 2 * side.w[job] if side.is_a else 0
        if left <= job <= right or _penalty(side, job, left if job < left else right, end, last)[0] <= slack:
            core[count, JOB], core[count, LENGTH], core[count, SLOPE] = job, p, slope
            core[count, PRICE] = _price(side, job, end, fixed) - p * fixed_slope
            count, free = count + 1, free + p
        elif job < left:
            fixed, fixed_slope = fixed + p, fixed_slope + slope
            cost += _price(side, job, end, fixed)
    for k in range(count):  # A core job that is taken also delays the fixed jobs after it.
        core[k, PRICE] += core[k, LENGTH] * fixed_slope
    return count, free, fixed, cost


@subkernel
def _relax(new: Ints, skipping: Ints, taking: Ints, price: int, slope: int) -> None:
    for x in range(len(new)):
        new[x] = min(skipping[x], taking[x] + price + slope * x)


@subkernel
def _add_job(old: Ints, new: Ints, job: Ints, bottom: int, top: int) -> None:
    """Work out the loads from `bottom` to `top` with one more job to choose from."""
    p = job[LENGTH]
    start = min(max(bottom, p), top + 1)
    kept, source = new[bottom:start], old[bottom:start]
    for x in range(len(kept)):
        kept[x] = source[x]
    _relax(new[start : top + 1], old[start:], old[max(start - p, 0) :], job[PRICE] + job[SLOPE] * start, job[SLOPE])


@subkernel
def _add_last_job(old: Ints, ended: Ints, early: int, weight: int, bottom: int, top: int) -> None:
    """Let a B-job end the block, with only `early` of it done by the due date."""
    start = max(bottom, early)
    target, source = ended[start : top + 1], old[start - early :]
    for x in range(len(target)):
        target[x] = min(target[x], source[x] - weight * early)


@subkernel
def _clear(rows: Ints, top: int) -> None:
    for row in range(len(rows)):
        for x in range(top + 1):
            rows[row, x] = UNREACHED
    rows[0, 0] = 0


@subkernel
def _find_tile(
    side: Side, ends: Ints, loads: Ints, slacks: Floats, cell: int, reach: int, core: Ints
) -> tuple[int, tuple[int, int, int, int]]:
    """Widen a tile until it fills half of its rows, so that the margins cost no more than the cells themselves."""
    end, first = ends[cell], loads[cell]
    stop, slack, span = cell, 0.0, _NARROWEST_TILE
    while True:
        while stop < len(ends) and ends[stop] == end and loads[stop] < first + span:
            slack = max(slack, slacks[stop])
            stop += 1
        found = find_core(side, end, first, loads[stop - 1], slack, reach, core)
        _, free, fixed, _ = found
        if stop == len(ends) or ends[stop] != end or 2 * span >= min(loads[stop - 1] - fixed, free + fixed - first):
            return stop, found
        span *= 2


@kernel
def answer_cells(
    side: Side, ends: Ints, loads: Ints, slacks: Floats, reach: int, costs: Ints, cursor: Ints, core: Ints, rows: Ints
) -> int:
    """Fill in one slice of `costs`, for cells in order of end and load. Return the entries of the largest table.

    `cursor` holds the next cell, and how many jobs of its tile's core are in `rows`. Rows 0 and 1 take turns; row 2
    holds the blocks that run past the due date.
    """
    work = largest = 0
    while cursor[0] < len(ends) and work < _SLICE:
        cell, done = cursor[0], cursor[1]
        stop, (count, free, fixed, cost) = _find_tile(side, ends, loads, slacks, cell, reach, core)
        bottom, top = loads[cell] - fixed, loads[stop - 1] - fixed
        overhang = 0 if side.is_a else ends[cell]
        largest = max(largest, count * (min(top, free - bottom) + 1))
        if not done:
            _clear(rows[: 3 if overhang else 2], top)
        work, seen = work + 20 * len(side.p), 0
        for k in range(count):
            p = core[k, LENGTH]
            seen += p
            if k < done:
                continue
            if work >= _SLICE and k > done:
                cursor[1] = k
                return largest
            low, high = max(bottom - free + seen, 0), min(top, seen)
            if 0 < overhang < p:
                _add_last_job(rows[k % 2], rows[2], p - overhang, side.w[core[k, JOB]], bottom, high)
            _add_job(rows[k % 2], rows[1 - k % 2], core[k], low, high)
            work += high - low + 20
        for each in range(cell, stop):
            saving = rows[2 if overhang else count % 2, loads[each] - fixed]
            costs[each] = cost + saving if saving < UNREACHED // 2 else UNREACHED
        cursor[0], cursor[1] = stop, 0
    return largest


@kernel
def trace(side: Side, core: Ints, free: int, load: int, overhang: int, rows: Ints, bits: Array, taken: Ints) -> int:
    """Return the least change in cost for one load of a core. Mark its jobs 1 in `taken`, and an overhanging one 2."""
    _clear(rows, load)
    seen, best, last, early = 0, UNREACHED, len(core), 0
    for k in range(len(core)):
        old, new, p = rows[k % 2], rows[1 - k % 2], core[k, LENGTH]
        if 0 < overhang < p <= load + overhang:
            saving = old[load - p + overhang] - side.w[core[k, JOB]] * (p - overhang)
            if saving < best:
                best, last, early = saving, k, p - overhang
        seen += p
        low, high = max(load - free + seen, 0), min(load, seen)
        _add_job(old, new, core[k], low, high)
        for x in range(high - low + 1):
            bits[k, x >> 3] |= np.uint8(new[low + x] != old[low + x]) << (x & 7)
    if not overhang:
        best = rows[len(core) % 2, load]
    if best >= UNREACHED // 2:
        return UNREACHED
    left, later = load - early, 0
    for k in range(len(core) - 1, -1, -1):
        x = left - max(load - later, 0)
        later += core[k, LENGTH]
        if k == last:
            taken[k] = 2
        elif k < last and bits[k, x >> 3] >> (x & 7) & 1:
            taken[k] = 1
            left -= core[k, LENGTH]
    return best

"""Sharing out the jobs of two machines anew, by dynamic programming.

The jobs are put in one order, about that of their times now, and each may go to either machine. The two loads then add
up to a known total after each job, so one load is the whole state (Rothkopf, 1966; Lawler and Moore, 1969). Only loads
near half the total are kept. So O(n) steps of a loop that vectorises find the best of about 2^n assignments, among them
all exchanges of tails and of runs of jobs. For a limit on the makespan, this is subset sum.

Idle time counts as part of the job that follows it, downtime is not seen, and long times are rounded to a grid. So the
answer is timed in full, and taken only if it is no worse.
"""

import math

import numpy as np

from paretosched.model.arrays import Array, Floats
from paretosched.solvers.base.compiled import Record
from paretosched.solvers.base.kernel import inner
from paretosched.solvers.search.descent_list import STATES, Scratch
from paretosched.solvers.search.descent_moves import cost_at, finish
from paretosched.solvers.search.finds import random_below

_SPREAD = 0.625  # How far a load may be from half the total, in lengths of the longest job.


@inner
def _fraction(walk: Record) -> float:
    return random_below(walk, 1024) / 1024


@inner
def _on_grid(walk: Record, time: float) -> int:
    return int((time - walk.origin) / walk.unit + 0.5)


@inner
def _collect(jobs: Array, walk: Record, scratch: Scratch, one: int, other: int) -> int:
    """Put two machines' jobs in `pair` in the order of the list, lay a grid over them, and return their number."""
    pair, free = scratch.pair, scratch.free
    count, longest = 0, 0.0
    walk.origin = math.inf
    for number in scratch.order:
        pair[count].job = number
        count += (jobs[number].machine == one) | (jobs[number].machine == other)
    for index in range(count):
        job = jobs[pair[index].job]
        walk.origin = min(walk.origin, job.end - job.p)
    free[one] = free[other] = walk.origin
    for index in range(count):
        job = jobs[pair[index].job]
        longest = max(longest, job.end - free[job.machine])
        free[job.machine] = job.end
    walk.unit = math.ceil(_SPREAD * longest / (STATES // 2 - 3))
    walk.half_width = int(_SPREAD * longest / walk.unit) + 1
    return count


@inner
def _shuffle(jobs: Array, walk: Record, scratch: Scratch, count: int) -> None:
    """Measure the pair's jobs on the grid, and sort them by a random point of their run, with or without noise."""
    pair, loads = scratch.pair, scratch.places
    share, noise = _fraction(walk), walk.noise * random_below(walk, 2) * _fraction(walk)
    for index in range(count):
        loads[jobs[pair[index].job].machine] = 0
    for index in range(count):
        number = pair[index].job
        job = jobs[number]
        length = _on_grid(walk, job.end) - loads[job.machine]
        loads[job.machine] += length
        key = job.end - share * job.p + noise * _fraction(walk)
        while index and pair[index - 1].key > key:
            pair[index] = pair[index - 1]
            index -= 1
        pair[index].key = key
        pair[index].job = number
        pair[index].length = length


@inner
def _add_term(row: Floats, first_end: float, unit: float, weight: float, due: float, least: float, most: float) -> None:
    """Add a term at ends that are a unit apart. This repeats ``terms.term_at`` in a form that vectorises."""
    late = first_end - due
    for state in range(len(row)):
        value = late + unit * float(np.int32(state))
        value = value if value > least else least
        row[state] += weight * (value if value < most else most)


@inner
def _fill_table(jobs: Array, walk: Record, scratch: Scratch, count: int) -> int:
    """Fill a row for each job with the least cost so far for each end that it may have, and return the total load.

    State 0 of a row is the load `half_width` below half the total. The last row has the least cost for each load of
    one machine, whichever took the last job.
    """
    least, half = scratch.costs[len(scratch.costs) - 1], walk.half_width
    for state in range(STATES):
        least[state] = 0.0 if state == half else math.inf
    total = 0
    for index in range(count):
        job, length = jobs[scratch.pair[index].job], scratch.pair[index].length
        shift = length - ((total + length) // 2 - total // 2)
        total += length
        lowest, width = total // 2 - half, 2 * half + 1 + total % 2
        first = min(max(shift, _on_grid(walk, job.r + job.p) - lowest), width)
        row = scratch.costs[index]
        for state in range(first):
            row[state] = math.inf
        reached, source = row[first:width], least[first - shift :]
        for state in range(len(reached)):
            reached[state] = source[state]
        end = walk.origin + (lowest + first) * walk.unit
        for term in (job.first, job.second):
            if term.weight:
                _add_term(reached, end, walk.unit, term.weight, term.due, term.least, term.most)
        if end + len(reached) * walk.unit > job.latest:
            _add_term(reached, end, walk.unit, walk.penalty, job.latest, 0.0, math.inf)
        for state in range(width):
            own, mirrored = row[state], row[np.uint64(width - 1 - state)]
            least[state] = own if own < mirrored else mirrored
    walk.work += count * (10 + half // 8)
    return total


@inner
def _choose_sides(walk: Record, scratch: Scratch, count: int, total: int) -> bool:
    """Trace a best path back through the table, by chance among equals. Return False if there is none."""
    least, half = scratch.costs[len(scratch.costs) - 1], walk.half_width
    best = half
    for state in range(half):
        if least[state] < least[best]:
            best = state
    if least[best] == math.inf:
        return False
    load = total // 2 - half + best
    for index in range(count - 1, -1, -1):
        entry, lowest = scratch.pair[index], total // 2 - half
        own, other = scratch.costs[index, load - lowest], scratch.costs[index, total - load - lowest]
        entry.side = random_below(walk, 2) if own == other else own < other
        load -= entry.side * entry.length
        total -= entry.length
    return True


@inner
def _resplit(jobs: Array, windows: Array, walk: Record, scratch: Scratch, one: int, other: int) -> float:
    """Share out two machines' jobs in the list, bring their ends and costs up to date, and return the gain."""
    pair, free = scratch.pair, scratch.free
    count = _collect(jobs, walk, scratch, one, other)
    walk.work += 16 + len(scratch.order) // 4
    if count < 2:
        return 0.0
    _shuffle(jobs, walk, scratch, count)
    if not _choose_sides(walk, scratch, count, _fill_table(jobs, walk, scratch, count)):
        return 0.0
    free[0] = free[1] = gain = 0.0
    for index in range(count):
        entry = pair[index]
        job = jobs[entry.job]
        entry.key = free[entry.side] = finish(job, free[entry.side], windows, walk)
        gain += job.cost - cost_at(job, entry.key, walk)
    if gain < -walk.tolerance:
        return 0.0
    index = 0
    for place, number in enumerate(scratch.order):
        if jobs[number].machine == one or jobs[number].machine == other:
            scratch.order[place] = pair[index].job
            index += 1
    for index in range(count):
        entry = pair[index]
        job = jobs[entry.job]
        job.machine = one if entry.side else other
        job.end = entry.key
        job.cost = cost_at(job, entry.key, walk)
    return gain


@inner
def resplit_pairs(jobs: Array, windows: Array, walk: Record, scratch: Scratch) -> bool:
    """Share out random pairs of machines until `patience` in a row gain nothing, and tell whether any gained."""
    has_gained, misses = False, 0
    while misses < walk.patience and walk.work < walk.most_work:
        one = random_below(walk, walk.machines)
        other = (one + 1 + random_below(walk, walk.machines - 1)) % walk.machines
        misses += 1
        if _resplit(jobs, windows, walk, scratch, one, other) > walk.tolerance:
            has_gained, misses = True, 0
    return has_gained

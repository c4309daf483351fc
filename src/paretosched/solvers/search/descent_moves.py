"""The neighbourhood of the descent: move one job, or swap two, on one machine or between two.

A schedule is one `sequence` in which a separator opens each machine and one more closes the last. Separators are
jobs of length 0 that end at time 0. Whatever the objectives, a walk minimises one sum of job costs: the sums among
them are weighted, and a maximum becomes a latest end for each job, with a penalty for passing it.

A move is first estimated in O(1) from the slopes of the costs, and timed in full only if it may be the best so far.
All numbers are floats, which hold the times exactly; the costs only steer.
"""

import math

import numpy as np

from paretosched.model.arrays import Array
from paretosched.model.terms import UNLIMITED
from paretosched.solvers.base.compiled import Record, earliest_start, next_window, term_of
from paretosched.solvers.base.kernel import inner
from paretosched.solvers.base.priced_jobs import PRICED_JOB, own_cost
from paretosched.solvers.search.finds import WALK_FIELDS, random_below

JOB = np.dtype(
    PRICED_JOB.descr
    # The least cost of each unit of delay, and the most gain of each unit of advance.
    + [(name, np.float64) for name in ("end", "cost", "push", "pull")]
    # The same from here to the next idle time, and the least room that a job there has before its latest end.
    + [(name, np.float64) for name in ("tail_push", "tail_pull", "tail_room")]
    + [("place", np.int32), ("awake", np.int32)]
    # While the schedule is a list: the job's machine, and the job that ran before it when the list was made.
    + [("machine", np.int32), ("before", np.int32)],
    align=True,
)

DESCENT = np.dtype(
    WALK_FIELDS
    # Settings: the cost of each unit past a latest end, how much worse a kick may leave things, and the least gain.
    + [(name, np.float64) for name in ("penalty", "heat", "tolerance")]
    # How far a job may move, and how many other machines it tries.
    + [(name, np.int64) for name in ("machines", "reach", "neighbours")]
    # The most moves of a kick in the list, and how many pairs of machines may be shared out in vain. Either may be 0.
    + [(name, np.int64) for name in ("kicks", "patience")]
    # For such a pair: the most noise in the order of its jobs, and the grid of its loads.
    + [("noise", np.float64), ("origin", np.float64), ("unit", np.float64), ("half_width", np.int64)]
    # The cost now, and the best move of the job in hand.
    + [("total", np.float64), ("change", np.float64), ("target", np.int64), ("swaps", np.int64)]
    # The count of steps at which a scan is cut short.
    + [("most_work", np.int64)],
    align=True,
)

NO_JOB = -1
_FARTHEST_UPDATE = 512  # Tails further back than this from a change keep their old slopes: they are only estimates.


@inner
def finish(job: Record, free: float, windows: Array, walk: Record) -> float:
    start: float = max(free, job.r)
    if len(windows):
        ready = int(start)
        start = float(earliest_start(windows, ready, int(job.p)))
        walk.work += 1
        if start > ready:
            walk.work += 2 + 2 * (next_window(windows, int(start)) - next_window(windows, ready))
    end: float = start + job.p
    return end


@inner
def cost_at(job: Record, end: float, walk: Record) -> float:
    cost: float = own_cost(job, end) + walk.penalty * max(end - job.latest, 0.0)
    return cost


@inner
def _add_slopes(job: Record, term: Record, end: float) -> None:
    if end >= term.due and term.most == UNLIMITED:
        job.push += term.weight
    if end > term.due:
        job.pull += term_of(term, end) / (end - term.due)


@inner
def _set_end(job: Record, end: float, walk: Record) -> None:
    cost = cost_at(job, end, walk)
    walk.total += cost - job.cost
    job.end = end
    job.cost = cost
    job.push = walk.penalty * (end >= job.latest)
    job.pull = walk.penalty * (end > job.latest)
    _add_slopes(job, job.first, end)
    _add_slopes(job, job.second, end)


@inner
def retime(jobs: Array, sequence: Array, windows: Array, walk: Record, low: int, high: int) -> None:
    """Bring the records up to date after a change to the places low..high."""
    place = low
    while place < len(sequence):
        job = jobs[sequence[place]]
        end = finish(job, jobs[sequence[place - 1]].end, windows, walk) if job.p else 0.0
        if place > high and end == job.end:
            break
        _set_end(job, end, walk)
        place += 1
    walk.work += 4 * (place - low)
    place = min(place, len(sequence) - 2)
    while place > max(0, low - _FARTHEST_UPDATE):
        job, after = jobs[sequence[place]], jobs[sequence[place + 1]]
        if job.p:
            job.tail_push, job.tail_pull = job.push, job.pull
            job.tail_room = job.latest - job.end if job.end < job.latest else math.inf
            if after.p and after.end - after.p == job.end:
                job.tail_push += after.tail_push
                job.tail_pull += after.tail_pull
                job.tail_room = min(job.tail_room, after.tail_room)
        elif place < low:
            break
        walk.work += 1
        place -= 1


@inner
def _tail_estimate(jobs: Array, sequence: Array, walk: Record, place: int, free: float) -> float:
    """Return about the least change in cost from this place on, if its machine is free from this time instead."""
    job = jobs[sequence[place]]
    shift = max(free, job.r) - (job.end - job.p)
    if not job.p or free == jobs[sequence[place - 1]].end:
        return 0.0
    estimate: float = shift * job.tail_pull
    if shift > 0:
        estimate = shift * job.tail_push + walk.penalty * max(shift - job.tail_room, 0.0)
    return estimate


@inner
def _tail(jobs: Array, sequence: Array, windows: Array, walk: Record, place: int, free: float, enough: float) -> float:
    """Return that change in full. A delay only adds cost, so it is followed no further than `enough`."""
    change = 0.0
    while True:
        job = jobs[sequence[place]]
        free = finish(job, free, windows, walk) if job.p else 0.0
        if free == job.end or (free > job.end and change >= enough):
            return change
        change += cost_at(job, free, walk) - job.cost
        walk.work += 1
        place += 1


@inner
def _rearranged(jobs: Array, sequence: Array, windows: Array, walk: Record, low: int, high: int, swap: bool) -> float:
    """Return the change if the job at `high` goes to `low` on the same machine, in a swap with the job there or not."""
    first, last = jobs[sequence[low]], jobs[sequence[high]]
    free = finish(last, jobs[sequence[low - 1]].end, windows, walk)
    change: float = cost_at(last, free, walk) - last.cost
    for place in range(low + swap, high):
        job = jobs[sequence[place]]
        free = finish(job, free, windows, walk)
        change += cost_at(job, free, walk) - job.cost
    if swap:
        free = finish(first, free, windows, walk)
        change += cost_at(first, free, walk) - first.cost
    walk.work += high - low
    return change + _tail(jobs, sequence, windows, walk, high + 1, free, walk.change - change)


@inner
def _propose(walk: Record, change: float, target: int, swap: bool) -> None:
    if change < walk.change:
        walk.change = change
        walk.target = target
        walk.swaps = swap


@inner
def _scan_later(jobs: Array, sequence: Array, windows: Array, walk: Record, here: int) -> None:
    """Try the job at each later place on its machine. Each step costs O(1), as it passes one more job."""
    mover = jobs[sequence[here]]
    free, passed = jobs[sequence[here - 1]].end, -mover.cost
    for place in range(here + 1, here + 1 + walk.reach):
        job = jobs[sequence[place]]
        if not job.p or walk.work > walk.most_work:
            return
        free = finish(job, free, windows, walk)
        passed += cost_at(job, free, walk) - job.cost
        end = finish(mover, free, windows, walk)
        change = passed + cost_at(mover, end, walk)
        if change + _tail_estimate(jobs, sequence, walk, place + 1, end) < walk.change:
            change += _tail(jobs, sequence, windows, walk, place + 1, end, walk.change - change)
            _propose(walk, change, place, False)
        walk.work += 2


@inner
def _scan_earlier(jobs: Array, sequence: Array, windows: Array, walk: Record, here: int) -> None:
    """Try the job at each earlier place on its machine. Without idle time, the jobs that it passes shift alike."""
    mover = jobs[sequence[here]]
    passed, idle = -mover.cost, False
    for place in range(here - 1, here - 1 - walk.reach, -1):
        job = jobs[sequence[place]]
        if not job.p or job.end <= mover.r or walk.work > walk.most_work:
            return
        free, after = jobs[sequence[place - 1]].end, jobs[sequence[place + 1]]
        idle |= after.end - after.p > job.end or job.end - job.p > free
        passed += cost_at(job, job.end + mover.p, walk) - job.cost
        if idle or passed + cost_at(mover, max(free, mover.r) + mover.p, walk) < walk.change:
            _propose(walk, _rearranged(jobs, sequence, windows, walk, place, here, False), place, False)
        walk.work += 2


@inner
def _scan_swaps(jobs: Array, sequence: Array, windows: Array, walk: Record, here: int, step: int) -> None:
    """Try swaps on the job's machine in one direction. The jobs in between shift by the difference in length."""
    push, pull, idle = 0.0, 0.0, False
    for distance in range(1, walk.reach + 1):
        place = here + step * distance
        job = jobs[sequence[place]]
        if not job.p or walk.work > walk.most_work:
            return
        low, high = min(here, place), max(here, place)
        first, last, free = jobs[sequence[low]], jobs[sequence[high]], jobs[sequence[low - 1]].end
        idle |= last.end - last.p > jobs[sequence[high - 1]].end or first.end - first.p > free
        if distance > 1 and last.r < first.end:
            end = max(free, last.r) + last.p
            estimate = cost_at(last, end, walk) + cost_at(first, last.end, walk) - first.cost - last.cost
            if idle or estimate + (end - first.end) * (push if end > first.end else pull) < walk.change:
                _propose(walk, _rearranged(jobs, sequence, windows, walk, low, high, True), place, True)
        push += job.push
        pull += job.pull
        walk.work += 2


@inner
def place_at(jobs: Array, sequence: Array, opening: int, time: float) -> int:
    """Return the place of the first job to end after a time on the machine with this separator, or else its close."""
    low, high = int(jobs[opening].place + 1), int(jobs[opening + 1].place)
    while low < high:
        middle = (low + high) >> 1
        if jobs[sequence[middle]].end > time:
            high = middle
        else:
            low = middle + 1
    return low


@inner
def _scan_machine(jobs: Array, sequence: Array, windows: Array, walk: Record, here: int, opening: int) -> None:
    """Try to hand the job to another machine, or to trade it for one there, near the time at which it runs now."""
    mover, vacated = jobs[sequence[here]], jobs[sequence[here - 1]].end
    centre, reach = place_at(jobs, sequence, opening, vacated), 2 + walk.reach // 4
    relief_estimate, relief = _tail_estimate(jobs, sequence, walk, here + 1, vacated), math.nan
    for place in range(max(centre - reach, jobs[opening].place + 1), min(centre + reach, jobs[opening + 1].place) + 1):
        job = jobs[sequence[place]]
        end = finish(mover, jobs[sequence[place - 1]].end, windows, walk)
        change = cost_at(mover, end, walk) - mover.cost
        if change + relief_estimate + _tail_estimate(jobs, sequence, walk, place, end) < walk.change:
            if math.isnan(relief):
                relief = _tail(jobs, sequence, windows, walk, here + 1, vacated, math.inf)
            delay = _tail(jobs, sequence, windows, walk, place, end, walk.change - change - relief)
            _propose(walk, change + relief + delay, place - (place > here), False)
        walk.work += 6
        if not job.p or walk.work > walk.most_work:
            return
        traded = finish(job, vacated, windows, walk)
        change += cost_at(job, traded, walk) - job.cost
        at_home = _tail_estimate(jobs, sequence, walk, here + 1, traded)
        away = _tail_estimate(jobs, sequence, walk, place + 1, end)
        if change + at_home + away < walk.change:
            change += _tail(jobs, sequence, windows, walk, here + 1, traded, math.inf)
            change += _tail(jobs, sequence, windows, walk, place + 1, end, walk.change - change)
            _propose(walk, change, place, True)


@inner
def make_move(jobs: Array, sequence: Array, windows: Array, walk: Record, here: int, target: int, swap: bool) -> None:
    """Move a job to a place, or swap it with the job there, and wake the jobs around both places."""
    mover, step = sequence[here], 1 if target > here else -1
    crosses = swap
    if swap:
        sequence[here] = sequence[target]
        jobs[sequence[here]].place = here
    else:
        for place in range(here, target, step):
            sequence[place] = sequence[place + step]
            jobs[sequence[place]].place = place
            crosses |= not jobs[sequence[place]].p
        walk.work += abs(target - here)
    sequence[target] = mover
    jobs[mover].place = target
    low, high = min(here, target), max(here, target)
    if crosses:
        retime(jobs, sequence, windows, walk, low, low + 1)
        low = high
    retime(jobs, sequence, windows, walk, low, high + 1)
    for offset in range(-2, 3):
        for place in (here + offset, target + offset):
            jobs[sequence[min(max(place, 0), len(sequence) - 1)]].awake = 1


@inner
def improve_job(jobs: Array, sequence: Array, windows: Array, walk: Record, here: int) -> bool:
    """Make the best move of the job at this place, if one lowers the cost."""
    walk.change = -walk.tolerance
    walk.target = NO_JOB
    _scan_later(jobs, sequence, windows, walk, here)
    _scan_earlier(jobs, sequence, windows, walk, here)
    for step in (-1, 1):
        _scan_swaps(jobs, sequence, windows, walk, here, step)
    first_machine = random_below(walk, walk.machines)
    for machine in range(first_machine, first_machine + walk.neighbours):
        opening = len(sequence) - 1 - walk.machines + machine % walk.machines
        if not jobs[opening].place < here < jobs[opening + 1].place:
            _scan_machine(jobs, sequence, windows, walk, here, opening)
    walk.work += 16
    if walk.target == NO_JOB:
        return False
    make_move(jobs, sequence, windows, walk, here, walk.target, walk.swaps == 1)
    return True

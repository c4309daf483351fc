"""A list rule that wastes as little time as it can at each window.

It starts the most urgent ready job, like Schrage's rule, until a window is near. Then it picks, by subset sum over the
most urgent ready jobs, a set that ends just as a downtime begins, or just where a job can run through a break.
"""

import numpy as np

from paretosched.model.arrays import Ints
from paretosched.solvers.heads_tails.heap import ZERO, pop, push
from paretosched.solvers.heads_tails.machine import Machine
from paretosched.solvers.heads_tails.windows import END, IS_BREAK, START, earliest_start, next_window
from paretosched.solvers.kernel import kernel, subkernel

_WORK = 2**24  # Steps of subset sum that one schedule may take.
_MOST_CANDIDATES = 128
_SUM, _LAST, _REST = range(3)


def pack(machine: Machine, r: Ints, due: Ints, order: Ints, urgency: Ints, reach: int, detail: int) -> Ints:
    """Return start times. Packing begins `reach` before a window, and tells up to `detail` sums apart."""
    share = _WORK // len(machine.windows)
    candidates = np.empty(min(_MOST_CANDIDATES, max(4, share >> 10), machine.n), np.int64)
    sums = np.empty((max(16, min(detail, share // len(candidates))), 3), np.int64)
    sequence = machine.sequence[: machine.n]
    _pack(r, machine.p, due, urgency, order, machine.windows, reach, machine.heap, candidates, sums, sequence)
    return machine.starts(sequence)


@kernel
def _pack(
    r: Ints,
    p: Ints,
    due: Ints,
    urgency: Ints,
    order: Ints,
    windows: Ints,
    reach: int,
    heap: Ints,
    candidates: Ints,
    sums: Ints,
    sequence: Ints,
) -> None:
    jobs = len(sequence)
    size, released, placed, time, window, retry = ZERO, ZERO, ZERO, ZERO, ZERO, ZERO
    while placed < jobs:
        while released < len(order) and (not size or r[order[released]] <= time):
            job = order[released]
            released += 1
            if job < jobs:
                time = max(time, r[job])
                size = push(heap, size, urgency[job], job)
        if window < len(windows) and windows[window, END] <= time:
            window = next_window(windows, time)
        job = heap[0, 1]
        if window == len(windows):
            blocked = near = False
        else:
            opens = windows[window, START]
            blocked = time + p[job] > opens and earliest_start(windows, time, p[job]) > time
            near = retry <= time and opens - reach <= time and time + p[job] <= opens < due[job]
        if not blocked and not near:
            sequence[placed] = job
            placed, time, size = placed + 1, time + p[job], pop(heap, size)
            continue
        count = min(size, len(candidates))
        for place in range(count):
            candidates[place] = heap[0, 1]
            size = pop(heap, size)
        before = placed
        placed, time = _fill(p, windows, window, time, blocked, candidates[:count], sums, sequence, placed)
        for job in candidates[:count]:
            if job >= 0:
                size = push(heap, size, urgency[job], job)
        if placed == before and blocked:
            time = _next_chance(r, p, order, released, jobs, windows, window)
        elif placed == before:
            retry = (time + windows[window, START] + 1) // 2


@subkernel
def _fill(
    p: Ints,
    windows: Ints,
    window: int,
    time: int,
    blocked: bool,
    candidates: Ints,
    sums: Ints,
    sequence: Ints,
    placed: int,
) -> tuple[int, int]:
    """Append candidates that fill the time up to a window, and strike them out. Return the new length and time.

    Unless the most urgent job is blocked, only a perfect fit is taken.
    """
    opens, closes = windows[window, START], windows[window, END]
    straddler, least = -1, opens - time
    if windows[window, IS_BREAK] and time <= opens:
        for place in range(len(candidates)):
            job = candidates[place]
            if p[job] >= closes - opens and earliest_start(windows, max(time, closes - p[job]), p[job]) <= opens:
                straddler, least, candidates[place] = job, closes - p[job] - time, -1
                break
    total, last, rest = _subset_sum(p, candidates, least, opens - time, sums)
    if total < least and not blocked:
        if straddler >= 0:
            candidates[place] = straddler
        return placed, time
    while last >= 0:
        candidates[last] = -2 - candidates[last]
        last, rest = sums[rest, _LAST], sums[rest, _REST]
    for chosen in candidates:
        if chosen < -1:
            sequence[placed] = -2 - chosen
            placed += 1
    time += total
    if straddler >= 0:
        sequence[placed] = straddler
        return placed + 1, earliest_start(windows, time, p[straddler]) + p[straddler]
    return placed, time


@subkernel
def _subset_sum(p: Ints, candidates: Ints, least: int, most: int, sums: Ints) -> tuple[int, int, int]:
    """Return the first sum found from `least` to `most`, or else the largest below; its last candidate; its rest.

    A rest is a row of `sums`, which holds the same three for the first sum that fell into its range of `unit` values.
    """
    best, best_last, best_rest = 0, -1, 0
    if most <= 0:
        return best, best_last, best_rest
    unit = most // len(sums) + 1
    for row in range(most // unit + 1):
        sums[row, _SUM] = -1
    sums[0, _SUM], sums[0, _LAST], sums[0, _REST] = 0, -1, 0
    for place in range(len(candidates)):
        if best >= least:
            break
        if candidates[place] < 0 or p[candidates[place]] > most:
            continue
        length = p[candidates[place]]
        for row in range(min(best, most - length) // unit, -1, -1):
            total = sums[row, _SUM] + length
            if sums[row, _SUM] < 0 or total > most:
                continue
            if total > best:
                best, best_last, best_rest = total, place, row
            target = total if unit == 1 else total // unit
            if sums[target, _SUM] < 0:
                sums[target, _SUM], sums[target, _LAST], sums[target, _REST] = total, place, row
    return best, best_last, best_rest


@subkernel
def _next_chance(r: Ints, p: Ints, order: Ints, released: int, jobs: int, windows: Ints, window: int) -> int:
    """Return when the next job arrives that can start before a window, or else the window's end."""
    for job in order[released:]:
        if r[job] > windows[window, START]:
            break
        if job < jobs:
            return int(r[job])
    return int(windows[window, END])

"""Schrage's rule and its preemptive twin, on which every method of the family is built. Both take O(n log n).

They run the ready job that is due first. A tail q is the due date -q. `order` lists the jobs by release time.
"""

import numpy as np

from paretosched.model.arrays import Ints
from paretosched.solvers.heads_tails.heap import ZERO, pop, push
from paretosched.solvers.kernel import kernel

FAR = 2**58
"""Beyond every time and tail, with room to add a few of them up."""


def release_order(r: Ints) -> Ints:
    """Return the jobs by release time, ties in their own order."""
    bits = len(r).bit_length()
    if int(r.max()).bit_length() + bits > 62:
        return r.argsort(kind="stable")
    packed = r << bits | np.arange(len(r))  # Sorting values is several times faster than a stable argsort.
    packed.sort()
    packed &= (1 << bits) - 1
    return packed


@kernel
def schrage(r: Ints, p: Ints, due: Ints, order: Ints, heap: Ints, sequence: Ints, begin: Ints) -> None:
    """Fill in the job and the start time of each position."""
    size, released, time = ZERO, 0, -FAR
    for position in range(len(order)):
        if not size:
            time = max(time, r[order[released]])
        while released < len(order) and r[order[released]] <= time:
            size = push(heap, size, due[order[released]], order[released])
            released += 1
        job = heap[0, 1]
        size = pop(heap, size)
        sequence[position], begin[position] = job, time
        time += p[job]


@kernel
def preempt(r: Ints, p: Ints, due: Ints, order: Ints, counted: int, heap: Ints, end: Ints) -> tuple[int, int]:
    """Return the least maximum lateness of the first `counted` jobs if jobs may be interrupted, and a job that has it.

    Jobs of length 0 are left out. For the others `end` holds the work that is left, and in the end the finish time.
    """
    size, time, worst, critical = ZERO, -FAR, -FAR, -1
    for released in range(len(order) + 1):
        arrival = r[order[released]] if released < len(order) else 2 * FAR
        while size and time + end[heap[0, 1]] <= arrival:
            job = heap[0, 1]
            time += end[job]
            end[job] = time
            if job < counted and time - heap[0, 0] > worst:
                worst, critical = time - heap[0, 0], job
            size = pop(heap, size)
        if size:
            end[heap[0, 1]] -= arrival - time
        time = arrival
        if released < len(order) and p[order[released]]:
            job = order[released]
            end[job] = p[job]
            size = push(heap, size, due[job], job)
    return worst, critical


@kernel
def critical_block(p: Ints, due: Ints, sequence: Ints, begin: Ints, first: int, stop: int) -> tuple[int, int, int]:
    """Return the largest lateness in a stretch of Schrage's schedule, and the positions of jobs b and c.

    The critical job c has that lateness. The interference job b is the last one before it, with no idle time between
    them, that is due later; its position is -1 if there is none.
    """
    worst, critical = -2 * FAR, first
    for position in range(first, stop):
        lateness = begin[position] + p[sequence[position]] - due[sequence[position]]
        if lateness >= worst:
            worst, critical = lateness, position
    for position in range(critical - 1, first - 1, -1):
        if begin[position] + p[sequence[position]] < begin[position + 1]:
            break
        if due[sequence[position]] > due[sequence[critical]]:
            return worst, position, critical
    return worst, -1, critical

"""The descent's second view of a schedule: one list of all jobs by start time, and each job's machine.

When a job moves in the list and all are dispatched again, every machine makes room for it alike. A move between two
machines would leave one too long and the other too short (Rodrigues, Pessoa, Uchoa and Poggi de Aragão, 2008).
"""

from typing import NamedTuple

import numpy as np

from paretosched.model.arrays import Array, Floats, Ints
from paretosched.solvers.base.compiled import Record
from paretosched.solvers.base.kernel import inner
from paretosched.solvers.search.descent_moves import finish
from paretosched.solvers.search.finds import random_below

STATES = 256
"""The most loads that the dynamic program for two machines tells apart after each job."""

PAIRED_JOB = np.dtype([("key", np.float64)] + [(name, np.int64) for name in ("job", "length", "side")])

_NEAR = 2  # places in the list, for each machine


class Scratch(NamedTuple):
    """Room for work on the list.

    Attributes
    ----------
    order
        The list. Each machine runs its jobs in this order.
    places, free
        For each machine, a place in the sequence and a time.
    pair
        A `PAIRED_JOB` for each job of two machines.
    costs
        The dynamic program's table: a row for each of these jobs, and one to work in.
    """

    order: Ints
    places: Ints
    free: Floats
    pair: Array
    costs: Floats

    @classmethod
    def empty(cls, jobs: int, machines: int) -> "Scratch":
        order, places = np.empty(jobs, np.int64), np.empty(machines, np.int64)
        return cls(order, places, np.empty(machines), np.empty(jobs, PAIRED_JOB), np.empty((jobs + 1, STATES)))


@inner
def _first_free(free: Floats) -> int:
    first = 0
    for machine in range(1, len(free)):
        if free[machine] < free[first]:
            first = machine
    return first


@inner
def make_list(jobs: Array, sequence: Array, walk: Record, scratch: Scratch) -> None:
    """Merge the machines' jobs into the list, and note each job's machine and the job before it."""
    order, places, starts = scratch.order, scratch.places, scratch.free
    for machine in range(walk.machines):
        places[machine] = jobs[len(order) + machine].place + 1
        first = jobs[sequence[places[machine]]]
        starts[machine] = first.end - first.p if first.p else np.inf
    for index in range(len(order)):
        machine = _first_free(starts)
        place = places[machine]
        order[index] = sequence[place]
        job, after = jobs[sequence[place]], jobs[sequence[place + 1]]
        job.machine = machine
        job.before = min(sequence[place - 1], len(order))
        places[machine] += 1
        starts[machine] = after.end - after.p if after.p else np.inf
    walk.work += len(order) * (1 + walk.machines // 4)


@inner
def adopt_list(jobs: Array, sequence: Array, walk: Record, scratch: Scratch, wake: bool) -> None:
    """Write the list into the sequence. With `wake`, wake each two jobs that have become neighbours."""
    order, places = scratch.order, scratch.places
    for machine in range(walk.machines):
        places[machine] = 1
    for job in order:
        places[jobs[job].machine] += 1
    opening = 0
    for machine in range(walk.machines):
        size = places[machine]
        sequence[opening] = len(order) + machine
        places[machine] = opening
        opening += size
    for job in order:
        machine = jobs[job].machine
        before = sequence[places[machine]]
        places[machine] += 1
        sequence[places[machine]] = job
        if wake and jobs[job].before != min(before, len(order)):
            jobs[job].awake = jobs[before].awake = 1
    walk.work += len(order)


@inner
def kick_list(jobs: Array, windows: Array, walk: Record, scratch: Scratch, moves: int) -> None:
    """Move or swap so many jobs in the list, and give each job in turn to the machine that is free first."""
    order, free = scratch.order, scratch.free
    reach = _NEAR * walk.machines + 2 if random_below(walk, 2) else walk.reach * walk.machines
    for _ in range(moves):
        here = random_below(walk, len(order))
        low, high = max(here - reach, 0), min(here + reach + 1, len(order))
        target = low + random_below(walk, high - low)
        mover, step = order[here], 1 if target > here else -1
        if random_below(walk, 2):
            order[here] = order[target]
        else:
            for index in range(here, target, step):
                order[index] = order[index + step]
        order[target] = mover
    for machine in range(walk.machines):
        free[machine] = 0.0
    for job in order:
        machine = _first_free(free)
        jobs[job].machine = machine
        free[machine] = finish(jobs[job], free[machine], windows, walk)
    walk.work += len(order) * (1 + walk.machines // 4)

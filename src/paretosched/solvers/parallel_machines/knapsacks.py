"""The compiled heuristic for few jobs on each of many machines: refill one machine at a time, as a knapsack.

Every machine always meets its deadlines, and the jobs that fit nowhere wait in a pool. A step gives one machine the
most valuable choice among its own jobs and a few from the pool. A job's value starts as its length and grows while it
waits, so the jobs that are hard to place push out those that are easy. Between these steps, one machine is filled as
well as it can be from the jobs of two, which gathers the spare time on the other.
"""

import math
from typing import NamedTuple

import numpy as np

from paretosched.model.arrays import Array, Floats, Ints
from paretosched.solvers.base.compiled import signed
from paretosched.solvers.base.kernel import inner, kernel

POOL = -1
MOST_CANDIDATES = 30

_FROM_POOL = 6  # candidates in a step, about
_MOST_NODES = 2_000  # in one knapsack
_GROWTH = 0.03  # of a waiting job's length, each time that every machine has had a turn
_DECAY = 0.005  # of the value that a job has gained, as often
_NOISE = 0.002

_CANDIDATE = np.dtype([("job", np.int64), ("load", np.int64), ("value", np.float64), ("loss", np.float64)])
"""`load` and `loss` are of the path before this candidate: the length taken, and the value left out."""


class Refilling(NamedTuple):
    """The jobs in order of deadline, each one's machine or `POOL`, and room to work."""

    p: Ints
    deadlines: Ints
    machine: Ints
    values: Floats
    candidates: Array
    random: Array

    @classmethod
    def start(cls, p: Ints, deadlines: Ints, machine: Ints, seed: int) -> "Refilling":
        """Begin with an assignment, less the jobs that would be late in it."""
        kept, loads = np.full(len(p), POOL), [0] * (int(machine.max()) + 1)
        for job, (number, length, deadline) in enumerate(np.column_stack((machine, p, deadlines)).tolist()):
            if loads[number] + length <= deadline:
                kept[job] = number
                loads[number] += length
        candidates = np.zeros(MOST_CANDIDATES + 1, _CANDIDATE)
        return cls(p, deadlines, kept, p.astype(np.float64), candidates, np.array([seed], np.uint64))


@inner
def _fraction(state: Refilling) -> float:
    """Draw from Knuth's linear congruential generator."""
    state.random[0] = state.random[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return float(state.random[0] >> np.uint64(40)) / 2**24


@inner
def _best_choice(state: Refilling, count: int, loss: float, choice: int) -> int:
    """Search depth first for a set of candidates that meets its deadlines and leaves out less value than `choice`.

    A set has a bit for each candidate.
    """
    candidates = state.candidates
    depth = taken = 0
    for _ in range(_MOST_NODES):
        here = candidates[depth]
        if here.loss < loss and depth == count:
            loss, choice = here.loss, taken
        if here.loss < loss:
            fits = here.load + state.p[here.job] <= state.deadlines[here.job]
        elif taken:
            depth -= 1
            while not taken >> depth:
                depth -= 1
            taken ^= 1 << depth
            here, fits = candidates[depth], False
        else:
            break
        taken |= fits << depth
        depth += 1
        candidates[depth].load = here.load + fits * state.p[here.job]
        candidates[depth].loss = here.loss + (not fits) * here.value
    return choice


@inner
def _refill(state: Refilling, number: int, waiting: int) -> int:
    """Refill one machine, and return how many jobs wait then."""
    count, own, loss = signed(0), signed(0), 0.0
    for job in range(len(state.p)):
        is_own = state.machine[job] == number
        if is_own or (state.machine[job] == POOL and _fraction(state) * waiting < _FROM_POOL):
            if count == MOST_CANDIDATES:
                return waiting
            candidate = state.candidates[count]
            candidate.job = job
            candidate.value = state.values[job] * (1 + _NOISE * _fraction(state))
            own |= is_own << count
            loss += (not is_own) * candidate.value
            count += 1
    choice = _best_choice(state, count, loss, own)
    for index in range(count):
        is_taken = choice >> index & 1
        state.machine[state.candidates[index].job] = number if is_taken else POOL
        waiting += (own >> index & 1) - is_taken
    return waiting


@inner
def _gather_spare_time(state: Refilling, one: int, other: int) -> None:
    """Fill one machine from the jobs of both, unless the rest would be late on the other."""
    count = signed(0)
    for job in range(len(state.p)):
        if state.machine[job] == one or state.machine[job] == other:
            if count == MOST_CANDIDATES:
                return
            state.candidates[count].job = job
            state.candidates[count].value = state.p[job] * (1 + _NOISE * _fraction(state))
            count += 1
    choice, load = _best_choice(state, count, math.inf, signed(0)), 0
    for index in range(count):
        if not choice >> index & 1:
            job = state.candidates[index].job
            load += state.p[job]
            if load > state.deadlines[job]:
                return
    for index in range(count):
        state.machine[state.candidates[index].job] = one if choice >> index & 1 else other


@kernel
def refill_machines(state: Refilling, machines: int, rounds: int) -> bool:
    """Give every machine so many turns, and tell whether the pool is empty."""
    for _ in range(rounds):
        waiting = signed(0)
        for job in range(len(state.p)):
            state.values[job] -= _DECAY * (state.values[job] - state.p[job])
            if state.machine[job] == POOL:
                state.values[job] += _GROWTH * state.p[job]
                waiting += 1
        for _ in range(machines):
            one = int(_fraction(state) * machines)
            other = (one + 1 + int(_fraction(state) * (machines - 1))) % machines
            _gather_spare_time(state, one, other)
            waiting = _refill(state, other, waiting)
            if not waiting:
                return True
    return False

"""The one question behind the exact method: can every job end by a given time of its own?

Without windows, `branching` answers it alone. With windows, four methods take turns, each for twice as long as the
last time: `packing` finds schedules, `room` finds proofs, and `branching` and `sequencing` find either. Turns are
counted in nodes, not seconds, so the answer does not depend on the machine.
"""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from paretosched.model.arrays import Ints
from paretosched.solvers.budget import Budget
from paretosched.solvers.heads_tails.branching import OPEN, REACHED, REFUTED, Branching, keep_if_better
from paretosched.solvers.heads_tails.machine import Machine
from paretosched.solvers.heads_tails.packing import pack
from paretosched.solvers.heads_tails.room import refutations
from paretosched.solvers.heads_tails.sequencing import MOST_JOBS, Sequencing

_SLICE = 2**18  # Nodes times jobs between two looks at the clock.
_REACHES = (2, 0, 8)  # How far before a window packing begins, in longest jobs.


class Question:
    """Can one objective reach a goal while the other is at most `cap`?

    A value of `enough` counts as yes. Schedules below `high` are kept, whatever the answer.
    """

    def __init__(self, machine: Machine, axis: int, goal: int, cap: int, enough: int, high: int) -> None:
        self.machine, self.enough, self._high = machine, enough, high
        self.tails = machine.tails[axis]
        self.latest = np.full(machine.n, machine.deadline)
        if len(machine.tails) == 2:
            np.minimum(self.latest, cap - machine.tails[1 - axis], out=self.latest)
        self.due = machine.due_dates(np.minimum(self.latest, goal - self.tails))
        self.record = np.empty(machine.n + 1, np.int64)  # The best start times, and then their value.
        self.record[-1] = high

    @property
    def best(self) -> Ints | None:
        return self.record[:-1] if self.record[-1] < self._high else None

    def offer(self, start: Ints) -> int:
        keep_if_better(start, self.machine.p, self.tails, self.latest, self.record)
        return REACHED if self.record[-1] <= self.enough else OPEN


def answer(question: Question, effort: int, budget: Budget) -> bool | None:
    """Return yes or no, or None if about `effort` nodes or the time did not settle it."""
    for status in _steps(question, effort):
        if status != OPEN:
            return status == REACHED
        if budget.expired("closing the gap between schedule and bound"):
            break
    return None


def _steps(question: Question, effort: int) -> Iterator[int]:
    machine = question.machine
    branching = Branching(machine, question.due)
    helpers = _Helpers(question, branching, effort) if len(machine.windows) else None
    most = max(1, _SLICE // len(machine.p))
    spent = 0
    while spent < effort:
        turn = min(max(1, spent) if helpers else effort, 8 * most)
        for _ in range(0, turn, most):
            yield branching.explore(min(turn, most), question.tails, question.latest, question.enough, question.record)
        spent += turn
        if helpers:
            yield from helpers.take_turn(turn, most, spent)


class _Helpers:
    """The methods that only windows call for."""

    def __init__(self, question: Question, branching: Branching, effort: int) -> None:
        self.question, self.branching, self.effort = question, branching, effort
        self.packings = self._packings()
        self.refutations = refutations(question.machine, question.due)
        self.sequencing: Sequencing | None = None

    def take_turn(self, turn: int, most: int, spent: int) -> Iterator[int]:
        question, machine = self.question, self.question.machine
        yield from map(question.offer, islice(self.packings, 1 + turn // 32))
        if spent < 8:
            return
        yield from (REFUTED if refuted else OPEN for refuted in islice(self.refutations, turn))
        if spent < 32 or machine.n > MOST_JOBS:
            return
        self.sequencing = self.sequencing or Sequencing(machine, question.due, 8 * self.effort)
        for _ in range(0, 8 * turn, most):
            status = self.sequencing.explore(min(8 * turn, most))
            yield question.offer(machine.starts(self.sequencing.sequence)) if status == REACHED else status

    def _packings(self) -> Iterator[Ints]:
        """Yield schedules without end: plain ones, then ones from the branching's node or with shaken priorities."""
        machine, due = self.question.machine, self.question.due
        longest, detail = int(machine.p[: machine.n].max()), 16 * self.effort
        for reach in _REACHES:
            yield pack(machine, machine.r, due, machine.order, due, reach * longest, detail)
        random = np.random.default_rng(self.effort)
        while True:
            reach = int(random.uniform(0, 3) ** 2 * longest)
            node_r, node_due = self.branching.tree.bounds
            yield pack(machine, node_r, node_due, node_r.argsort(kind="stable"), node_due, reach, detail)
            shaken = due - (machine.p * random.uniform(0.5, 1, len(due))).astype(np.int64)
            yield pack(machine, machine.r, due, machine.order, shaken, reach, detail)
            shaken = due + random.integers(0, longest, len(due), endpoint=True)
            yield pack(machine, machine.r, due, machine.order, shaken, reach, detail)

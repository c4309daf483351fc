"""Good schedules for one end of a front, for walks to start from.

Changeovers, or the choice of which jobs are late, cut the landscape into many deep hollows. The pool keeps only the
best schedule for an objective, and walks from it stay near it; so the best few are kept as well, and crossed.
"""

import random
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from paretosched.model.arrays import Array, Ints
from paretosched.solvers.base import rules
from paretosched.solvers.search.scoring import Tables, plan_of

_ALIKE = 0.7  # The share of jobs with the same successor, from which two schedules count as lying in one hollow.
_PATIENCE = 300  # Offers with no new best, after which the worse half make room for fresh starts.
_by_values = attrgetter("values")


class _Elite(NamedTuple):
    values: tuple[int, int]
    sequence: Array
    successors: Array


class Elites:
    """The best sequences that walks have reached, best first. One that is like another competes only with that."""

    _SIZE = 12
    _RESTARTED_JOBS = 150  # Among more, a short fresh start ends far from the front.

    def __init__(self, position: int, jobs: int) -> None:
        self._position, self._jobs = position, jobs
        self._elites: list[_Elite] = []
        self._offers_in_vain = 0

    @property
    def is_full(self) -> bool:
        return len(self._elites) == self._SIZE

    @property
    def may_restart(self) -> bool:
        return self._jobs <= self._RESTARTED_JOBS

    def offer(self, values: Ints, sequences: list[Array]) -> None:
        """Take in the best of one walk's finds."""
        if not sequences:
            return
        row = int(values[:, self._position].argmin())
        successors = self._successors(sequences[row])
        new = _Elite(
            (int(values[row, self._position]), int(values[row, 1 - self._position])), sequences[row], successors
        )
        is_best = not self._elites or new.values < self._elites[0].values
        self._offers_in_vain = 0 if is_best else self._offers_in_vain + 1
        likeness = [np.count_nonzero(elite.successors == successors) / len(successors) for elite in self._elites]
        if self.is_full and max(likeness) >= _ALIKE:
            rival = int(np.argmax(likeness))
            self._elites[rival] = min(new, self._elites[rival], key=_by_values)
        else:
            self._elites.append(new)
        self._elites = sorted(self._elites, key=_by_values)[: self._SIZE]
        if self._offers_in_vain == _PATIENCE:
            self._offers_in_vain = 0
            del self._elites[self._SIZE // 2 :]

    def pick(self, dice: random.Random) -> Array:
        """Return one of them, more often a better one."""
        return self._elites[dice.randrange(1 + dice.randrange(len(self._elites)))].sequence

    def shuffled(self, sequence: Array, dice: random.Random) -> Array:
        """Return a fresh start: the same jobs on each machine, in a random order."""
        is_job = sequence < self._jobs
        noise = np.random.default_rng(dice.getrandbits(60)).random(len(sequence))
        fresh: Array = sequence[(np.cumsum(~is_job) + is_job * (0.1 + noise / 2)).argsort()]
        return fresh

    def cross(self, dice: random.Random) -> Array:
        """Return a child of two: one stretch of the first, and the other jobs as the second has them."""
        parents = self.pick(dice), dice.choice(self._elites).sequence
        (order, machine), (other_order, other_machine) = (self._by_time(parent) for parent in parents)
        first, last = sorted(dice.sample(range(self._jobs + 1), 2))
        kept = np.zeros(self._jobs, np.bool_)
        kept[order[first:last]] = True
        rest = other_order[~kept[other_order]]
        child = np.concatenate((rest[:first], order[first:last], rest[first:]))
        separators = np.arange(len(parents[0]) - self._jobs)
        machines = np.concatenate((separators, np.where(kept, machine, other_machine)[child]))
        sequence: Array = np.concatenate((separators + self._jobs, child))[machines.argsort(kind="stable")]
        return sequence.astype(np.int32)

    def _successors(self, sequence: Array) -> Array:
        successors = np.zeros_like(sequence)
        successors[sequence[:-1]] = sequence[1:]
        return successors

    def _by_time(self, sequence: Array) -> tuple[Array, Ints]:
        """Return the jobs by how far along their routes they are, and each job's machine."""
        is_job = sequence < self._jobs
        openings, places = np.flatnonzero(~is_job), np.flatnonzero(is_job)
        on = np.searchsorted(openings, places) - 1
        machine = np.empty(self._jobs, np.int64)
        machine[sequence[places]] = on
        return sequence[places][((places - openings[on]) / np.diff(openings)[on]).argsort(kind="stable")], machine


class ListElites(Elites):
    """The same on identical machines, where the order of the starts decides a schedule."""

    _SIZE = 6

    def __init__(self, position: int, tables: Tables) -> None:
        super().__init__(position, tables.instance.n)
        self._tables = tables

    def cross(self, dice: random.Random) -> Array:
        """Return a child that begins as one parent does, and takes the other jobs in the order of the second."""
        instance = self._tables.instance
        parents = dice.sample(self._elites, 2)
        first, second = (rules.ascending(plan_of(instance, parent.sequence)[0]) for parent in parents)
        head = first[: dice.randrange(self._jobs)]
        order = np.concatenate((head, second[~np.isin(second, head)]))
        return self._tables.sequence_of(rules.list_schedule(instance, order))


class LinkedElites(Elites):
    """The same in a shop with links, where a sequence is a topological order and then each job's machine."""

    _RESTARTED_JOBS = 500

    def __init__(self, position: int, tables: Tables) -> None:
        super().__init__(position, tables.instance.n)
        self._tables = tables

    def shuffled(self, sequence: Array, dice: random.Random) -> Array:
        """Return a fresh start: the plan of a dispatch rule with random priorities."""
        order = np.random.default_rng(dice.getrandbits(60)).permutation(self._jobs)
        return self._tables.sequence_of(rules.list_schedule(self._tables.instance, order))

    def cross(self, dice: random.Random) -> Array:
        """Return a schedule about halfway between two. It keeps each pair of jobs that both have in the same order."""
        parents = np.array([self.pick(dice), dice.choice(self._elites).sequence]).reshape(2, 2, self._jobs)
        orders, machines = parents[:, 0], parents[:, 1]
        noise, share = np.random.default_rng(dice.getrandbits(60)), dice.uniform(0.3, 0.7)
        order = np.argsort(np.array([share, 1 - share]) @ orders.argsort(axis=1), kind="stable")
        return np.concatenate((order, np.where(noise.random(self._jobs) < share, *machines))).astype(np.int32)

    def _successors(self, sequence: Array) -> Array:
        order, machine = sequence.reshape(2, self._jobs)
        return super()._successors(order[machine[order].argsort(kind="stable")])

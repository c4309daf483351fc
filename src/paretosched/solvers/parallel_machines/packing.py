"""P | deadlines | -: can all jobs meet their deadlines on identical machines?

Each machine runs its jobs by deadline, so only the choice of machines is open. List scheduling gets most jobs right. A
depth-first search starts from it and goes back only as far as it must, so it spends its time in a small core of jobs
near a tight deadline. It runs forwards, backwards, and backwards over a window with the earlier jobs free to split.
As a last resort it mends the list schedule two machines at a time, and with few jobs to a machine, by `knapsacks`.
"""

from typing import Literal, NamedTuple

import numpy as np

from paretosched.model import limits
from paretosched.model.arrays import Array, Ints
from paretosched.solvers.base.algorithm import Plan
from paretosched.solvers.base.budget import Budget
from paretosched.solvers.parallel_machines.depth_first import descend
from paretosched.solvers.parallel_machines.knapsacks import Refilling, refill_machines
from paretosched.solvers.parallel_machines.tables import Failures, Search, job_table, mirrored_table

Refusal = Literal["impossible", "undecided"]

_FIRST_EFFORT = 1 << 11  # states for each search, beyond one for each job
_SLICE = 1 << 20  # states times machines
_WIDEST_WINDOW = 256
_REPAIRS_PER_MACHINE = 50
_MOST_MISSES = 8
_REFILLED_JOBS = 12  # to a machine, at most
_REFILL_SLICE = 2_000  # turns of a machine


class _Result(NamedTuple):
    """How a search ended, the furthest job that it tried, and on success each job's machine."""

    succeeded: bool
    exhausted: bool
    furthest: int
    machine: Ints


class Packing:
    """Answers for one set of jobs, with an effort that can be raised. Times are in units of the lengths' divisor."""

    def __init__(self, p: Ints, machines: int, budget: Budget) -> None:
        self.unit = int(np.gcd.reduce(p))
        self.p = p // self.unit
        self.machines = machines
        self.budget = budget
        self.effort = _FIRST_EFFORT
        self.stamp = 1
        self.failures = Failures.empty(self.effort, machines)

    def try_harder(self) -> None:
        self.effort *= 2
        if 8 * sum(array.nbytes for array in self.failures) <= limits.MEMORY:
            self.failures = Failures.empty(2 * len(self.failures.stamps), self.machines)

    def list_schedule(self, order: Ints) -> Plan:
        """Return the plan that gives each job in turn to the machine that is free first, whatever the budget."""
        return self._plan(order, self._first_free(self.p[order]))

    def _first_free(self, p: Ints) -> Ints:
        search = self._new_search(job_table(p, 0, int(p.sum())), len(p), self.machines)
        descend(search, self.failures, 0, len(p))
        return search.path["machine"]

    def decide(self, deadlines: Ints) -> Plan | Refusal:
        """Return a plan that meets the deadlines, or whether there is none."""
        deadlines = np.minimum(deadlines // self.unit, self.p.sum())
        order = np.lexsort((-self.p, deadlines))
        p, deadlines = self.p[order], deadlines[order]
        if (p > deadlines).any() or (-(-np.cumsum(p) // self.machines) > deadlines).any():
            return "impossible"
        for attempt in (self._forwards, self._backwards, self._repair, self._refill):
            if self.budget.expired():
                break
            machine = attempt(p, deadlines)
            if not isinstance(machine, str):
                return self._plan(order, machine)
            if machine == "impossible":
                return machine
        return "undecided"

    # Each attempt takes the jobs by deadline, longest first among equals, and looks for their machines.

    def _forwards(self, p: Ints, deadlines: Ints) -> Ints | Refusal:
        result = self._search(job_table(p, 0, deadlines), len(p), self.machines)
        if result.succeeded:
            return result.machine
        if result.exhausted or self._core_fails(mirrored_table(p, deadlines), len(p) - 1 - result.furthest):
            return "impossible"
        return "undecided"

    def _backwards(self, p: Ints, deadlines: Ints) -> Ints | Refusal:
        """The first jobs are early in any order. Taken shortest last, they even out the machines.

        That order is not the only one to try, so failing proves something only if the search never gets to them.
        """
        n = len(p)
        early = int(np.searchsorted(np.cumsum(p), self.machines * (deadlines[0] - p.max()), side="right"))
        order = np.concatenate((np.argsort(p[:early], kind="stable"), np.arange(early, n)))
        result = self._search(mirrored_table(p[order], deadlines[order]), n, self.machines)
        if not result.succeeded:
            return "impossible" if result.exhausted and result.furthest < n - early else "undecided"
        machine = np.empty_like(p)
        machine[order[::-1]] = result.machine
        return machine

    def _repair(self, p: Ints, deadlines: Ints) -> Ints | Refusal:
        """From the list schedule on, share out the jobs of the latest machine and one other anew until none is late."""
        machine = self._first_free(p)

        def lateness(number: int) -> int:
            jobs = machine == number
            return int((np.cumsum(p[jobs]) - deadlines[jobs]).max(initial=-deadlines[-1]))

        late = np.array([lateness(number) for number in range(self.machines)])
        misses = 0
        for _ in range(_REPAIRS_PER_MACHINE * self.machines):
            if late.max() <= 0 or misses == min(_MOST_MISSES, 2 * self.machines - 2) or self.budget.expired():
                break
            # Aim halfway first, and failing that at a smaller gain. Then take the next partner.
            ranked = np.argsort(late, kind="stable")
            pair = ranked[[misses // 2, -1]]
            gain = (late[pair[1]] - late[pair[0]]) // (8 if misses % 2 else 2)
            jobs = np.flatnonzero((machine == pair[0]) | (machine == pair[1]))
            allowed = deadlines[jobs] + max(0, late[pair[1]] - max(1, gain))
            result = self._search(job_table(p[jobs], 0, allowed), len(jobs), 2)
            misses = 0 if result.succeeded else misses + 1
            if result.succeeded:
                machine[jobs] = pair[result.machine]
                late[pair] = lateness(pair[0]), lateness(pair[1])
        return machine if late.max() <= 0 else "undecided"

    def _refill(self, p: Ints, deadlines: Ints) -> Ints | Refusal:
        """Take the late jobs out of the list schedule, and refill machine after machine until all are placed.

        It proves nothing, so it gets little effort on few machines, where the depth-first search is strong.
        """
        if len(p) > _REFILLED_JOBS * self.machines:
            return "undecided"
        state = Refilling.start(p, deadlines, self._first_free(p), self.stamp)
        rounds = self.effort * min(self.machines, 1024 // self.machines) // 256
        while rounds and not self.budget.expired():
            step = min(rounds, _REFILL_SLICE // self.machines)
            if refill_machines(state, self.machines, step):
                return state.machine
            rounds -= step
        return "undecided"

    def _core_fails(self, backwards: Array, centre: int) -> bool:
        """Tell whether some window around a job cannot be placed, even with no later job and the earlier ones split."""
        width = 1
        while width <= _WIDEST_WINDOW and width < 2 * len(backwards):
            jobs = backwards[max(0, centre - width + 1) :]
            size = min(len(jobs), 2 * width + 8 * self.machines)
            if self._search(jobs, size, self.machines).exhausted:
                return True
            width *= 2
        return False

    def _search(self, jobs: Array, count: int, machines: int) -> _Result:
        """Try to place the first `count` jobs, within the effort and the budget."""
        search = self._new_search(jobs, count, machines)
        job = furthest = 0
        states = count + self.effort
        while 0 <= job < count and states and not self.budget.expired():
            step = min(states, _SLICE // self.machines)
            job, tried = descend(search, self.failures, job, step)
            furthest = max(furthest, tried)
            states -= step
        return _Result(succeeded=job == count, exhausted=job < 0, furthest=furthest, machine=search.path["machine"])

    def _new_search(self, jobs: Array, count: int, machines: int) -> Search:
        self.stamp += len(self.p)
        return Search.start(jobs, count, machines, self.stamp)

    def _plan(self, order: Ints, machine: Ints) -> Plan:
        """Return the plan in which jobs run in this order on these machines, with no idle time."""
        grouped = np.argsort(machine.astype(np.uint8), kind="stable")
        jobs, machine = order[grouped], machine[grouped]
        before = np.cumsum(self.p[jobs]) - self.p[jobs]
        plan = np.empty_like(jobs), np.empty_like(jobs)
        plan[0][jobs] = (before - before[np.searchsorted(machine, machine)]) * self.unit
        plan[1][jobs] = machine
        return plan

"""An instance in the tables that the local search's kernels read."""

from functools import cached_property

import numpy as np

from paretosched.model.arrays import Array, Floats, Ints
from paretosched.model.instance import Instance
from paretosched.model.shop import NOT_ALLOWED
from paretosched.model.terms import UNLIMITED
from paretosched.solvers.base import link_queues, queues, shop_queues
from paretosched.solvers.base.algorithm import Plan
from paretosched.solvers.base.budget import Budget, OutOfTime
from paretosched.solvers.base.findings import Findings
from paretosched.solvers.base.latest_ends import last_end
from paretosched.solvers.base.link_tables import link_tables
from paretosched.solvers.base.shop_timing import shop_tables, shop_terms
from paretosched.solvers.base.windows import windows_of
from paretosched.solvers.search.annealing import Choices
from paretosched.solvers.search.finds import MAXIMUM, SAMPLED, SUM, Scoring

_SAMPLES = 100_000  # calls of a MaxCost
_ROWS_AT_ONCE = 4096
_LISTED_JOBS = 500  # Among more, the descent's list costs more than it gains.
_RANK_STEP = 1024  # room to interpolate between two ranks


class Tables:
    """The tables of one instance. A problem with one objective gets a second that is always 0.

    Kernels cannot call a MaxCost. They see the ranks of samples of it, joined by straight lines, which is exact where
    every time is sampled. Whoever reports a schedule must take its true values.
    """

    def __init__(self, findings: Findings, budget: Budget) -> None:
        self.instance = instance = findings.instance
        self.shop = None if instance.shop is None else shop_tables(instance)
        self.machines = min(instance.machines, instance.n) if self.shop is None else instance.machines
        self.mean_length = float(instance.p.mean())
        self.has_releases = bool(instance.r.any())
        self.suits_list = 1 < self.machines < instance.n <= _LISTED_JOBS
        self.windows = windows_of(instance)
        self.deadline = instance.horizon if instance.deadline is None else min(instance.horizon, instance.deadline)
        self.sampled = "max_cost" in instance.kinds
        span = max(1, last_end(instance) - int((instance.r + instance.p).min()))
        columns = min(max(2, _SAMPLES // instance.n), span + 1) if self.sampled else 0
        self._spacing = -(-span // max(1, columns - 1))
        self._samples = np.zeros((2, instance.n, columns))
        forms = [SUM, SUM]
        for position, objective in enumerate(instance.objectives):
            forms[position] = SAMPLED if objective.term == "custom" else SUM if objective.is_sum else MAXIMUM
            if objective.term == "custom":
                self._sample(findings, position, budget)
        bases, terms = shop_terms(instance)
        earliest = instance.r + instance.p
        self.scoring = Scoring(
            (forms[0], forms[1]), bases, terms, self._samples, earliest, self._spacing, self.deadline
        )

    @cached_property
    def choices(self) -> Choices:
        """Machines that are equally fast come in a random order, so that none is preferred."""
        assert self.shop is not None
        times, dice = self.shop.times, np.random.default_rng(0)
        machines = np.empty(times.shape, np.int16)
        for first in range(0, len(times), _ROWS_AT_ONCE):
            rows = times[first : first + _ROWS_AT_ONCE]
            keys = np.where(rows == NOT_ALLOWED, np.inf, rows + dice.random(rows.shape) / 2)
            machines[first : first + _ROWS_AT_ONCE] = keys.argsort(axis=1)
        return Choices(machines, (times != NOT_ALLOWED).sum(axis=1))

    @cached_property
    def work_at_stake(self) -> float:
        """About how much changeover and processing time a job's move to a random place adds."""
        shop, dice = self.instance.shop, np.random.default_rng(0)
        assert shop is not None
        jobs, before = dice.integers(self.instance.n, size=(2, 1000))
        machines = self.choices.machines[jobs, dice.integers(self.choices.counts[jobs])]
        extra = shop.times[jobs, machines] - self.instance.p[jobs]
        return float((shop.changeover(machines, shop.family[before], jobs) + extra).mean())

    @cached_property
    def mean_setup(self) -> int:
        """How much of its own setup a job saves, on average, after its own family."""
        shop = self.instance.shop
        return 0 if shop is None else int((shop.setup - shop.repeat_setup).mean())

    @cached_property
    def costly_jobs(self) -> Ints:
        """In a shop with links, the jobs at which critical paths end: last steps, and those that can be too late."""
        instance, shop = self.instance, self.shop
        assert shop is not None
        is_costly = (shop.jobs["deadline"] < UNLIMITED) | (shop.jobs["latest_start"] < UNLIMITED)
        jobs = np.arange(instance.n)
        rows = jobs if instance.job_index is None else instance.job_index
        return jobs if instance.cost_index is None else np.flatnonzero(is_costly | (instance.cost_index == rows))

    def prices_of_sums(self, prices: list[float]) -> list[float]:
        return [price if form == SUM else 0.0 for price, form in zip(prices, self.scoring.forms, strict=True)]

    def slope(self, prices: list[float]) -> float:
        """Return about what a unit of time costs for one job, at these prices for the sums."""
        slope = 0.0
        for position, (objective, price) in enumerate(zip(self.instance.objectives, prices, strict=False)):
            if objective.is_sum:
                weight = price * float(self.scoring.terms[position]["weight"].mean())
                if objective.term == "machine_time" and self.shop is not None:
                    weight *= float(self.shop.machines["cost"].mean())
                slope += weight / self.mean_length if objective.term == "tardy" else weight
        return slope

    def _sample(self, findings: Findings, position: int, budget: Budget) -> None:
        instance, costs = self.instance, self._samples[position]
        earliest, horizon = instance.r + instance.p, instance.horizon
        for job, first in enumerate(earliest.tolist()):
            times = [min(first + column * self._spacing, horizon) for column in range(costs.shape[1])]
            for column, time in enumerate(times):
                if not column % 16:
                    OutOfTime.check(budget)
                costs[job, column] = instance.custom_cost(position, job, time)
                if column and costs[job, column] < costs[job, column - 1]:
                    samples, number = findings.samples(position, job)
                    for seen in times[column - 1 : column + 1]:
                        samples.cost(number, seen)  # This raises the error.
        costs[:] = np.unique(costs, return_inverse=True)[1].reshape(costs.shape) * _RANK_STEP

    def latest_ends(self, limits: list[int | None]) -> Ints:
        """Return when each job must end to keep the common deadline, and each maximum within its limit."""
        latest = np.full(self.instance.n, self.deadline)
        for position, objective in enumerate(self.instance.objectives):
            if not objective.is_sum and (limit := limits[position]) is not None:
                latest = np.minimum(latest, self._ends_within(position, limit)).astype(np.int64)
        return latest

    def overrun(self, sequence: Array) -> float:
        """Return by how much in all a sequence misses deadlines and fixed starts."""
        start, machine = plan_of(self.instance, sequence)
        end = self.instance.blocks(start, machine).end
        if self.shop is None:
            return float(np.maximum(end - self.deadline, 0).sum(dtype=float))
        excess = end - self.shop.jobs["deadline"], start - self.shop.jobs["latest_start"]
        return float(np.maximum(excess, 0).sum(dtype=float))

    def _ends_within(self, position: int, most: int) -> Array:
        if self.instance.kinds[position] != "max_cost":
            return self.instance.formula(position).latest_ends(most, np.full(self.instance.n, self.deadline))
        samples, rows = self._samples[position], np.arange(self.instance.n)
        column = np.clip((samples <= most).sum(axis=1) - 1, 0, samples.shape[1] - 2)
        low, high = samples[rows, column], samples[rows, column + 1]
        beyond: Floats = np.where(high > low, (most - low) / np.maximum(high - low, 1), np.inf)
        ends: Array = np.clip(
            self.instance.r + self.instance.p + np.floor((column + beyond) * self._spacing), 0, self.deadline
        )
        return ends

    def sequence_of(self, plan: Plan) -> Array:
        """Return the jobs machine by machine; or with links, in a topological order, and then each job's machine."""
        start, machine = plan
        if self.instance.links is not None:
            return np.concatenate((np.lexsort((self.instance.links.rank, start)), machine)).astype(np.int32)
        if machine.max() >= self.machines:
            machine = np.unique(machine, return_inverse=True)[1]
        separators = np.arange(self.machines + 1)
        order = np.lexsort((np.append(start, np.full(len(separators), -1)), np.append(machine, separators)))
        return order.astype(np.int32)


def plan_of(instance: Instance, sequence: Array) -> Plan:
    start, machine = np.empty(instance.n, np.int64), np.empty(instance.n, np.int64)
    if instance.shop is None:
        queues.time_sequence(instance.p, instance.r, sequence, windows_of(instance), start, machine)
    elif instance.links is not None:
        order, machine = sequence.astype(np.int64).reshape(2, -1)
        link_queues.time_turns(shop_tables(instance), link_tables(instance.links), order, machine, start)
    else:
        shop_queues.time_sequence(shop_tables(instance), sequence, start, machine)
    return start, machine

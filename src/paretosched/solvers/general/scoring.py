"""An instance in the tables that the local search's kernels read."""

import numpy as np

from paretosched.model.arrays import Array, Floats, Ints
from paretosched.model.instance import Instance
from paretosched.solvers.algorithm import Plan
from paretosched.solvers.budget import Budget
from paretosched.solvers.general import queues
from paretosched.solvers.general.findings import Findings
from paretosched.solvers.general.moves import JOB
from paretosched.solvers.general.timing import OutOfTime, counted, ends_within, last_end, weights, window_table
from paretosched.solvers.general.walk import MAXIMUM, NOTHING, SAMPLED, SUM

_SAMPLES = 100_000  # calls of a MaxCost
_RANK_STEP = 1024  # room to interpolate between two ranks


class Tables:
    """The tables of one instance. A problem with one objective gets a second that is always 0.

    Kernels cannot call a MaxCost. They see the ranks of samples of it, joined by straight lines, which is exact where
    every time is sampled. Whoever reports a schedule must take its true values.
    """

    def __init__(self, findings: Findings, budget: Budget) -> None:
        self.instance = instance = findings.instance
        self.machines = min(instance.machines, instance.n)
        self.windows = window_table(instance)
        self.deadline = instance.horizon if instance.deadline is None else min(instance.horizon, instance.deadline)
        self.sampled = "max_cost" in instance.kinds
        span = max(1, last_end(instance) - int((instance.r + instance.p).min()))
        columns = min(max(2, _SAMPLES // instance.n), span + 1) if self.sampled else 0
        self._spacing = -(-span // max(1, columns - 1))
        self._terms, self._samples = np.zeros((2, instance.n, 4), np.int64), np.zeros((2, instance.n, columns))
        forms = [SUM, SUM]
        for position, objective in enumerate(instance.objectives):
            if objective.term == "custom":
                forms[position] = SAMPLED
                self._sample(findings, position, budget)
            else:
                forms[position] = SUM if objective.is_sum else MAXIMUM
                self._terms[position] = _terms(instance, position)
        self.scoring = (forms[0], forms[1]), self._terms, self._samples, self.deadline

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
        self._terms[position, :, 1], self._terms[position, :, 3] = earliest, self._spacing

    def jobs(self, prices: list[float], limits: list[int | None]) -> Array:
        """Return the job records for a walk that pays a price for each unit of a sum and holds a maximum to a limit."""
        instance = self.instance
        latest = np.full(instance.n, self.deadline)
        for position, objective in enumerate(instance.objectives):
            if not objective.is_sum and (limit := limits[position]) is not None:
                members = counted(instance, position)
                latest[members] = np.minimum(latest, self._ends_within(position, limit))[members]
        return job_records(instance, prices, latest, self.machines + 1)

    def _ends_within(self, position: int, most: int) -> Array:
        if self.instance.kinds[position] != "max_cost":
            return ends_within(self.instance, position, most)
        samples, rows = self._samples[position], np.arange(self.instance.n)
        column = np.clip((samples <= most).sum(axis=1) - 1, 0, samples.shape[1] - 2)
        low, high = samples[rows, column], samples[rows, column + 1]
        beyond: Floats = np.where(high > low, (most - low) / np.maximum(high - low, 1), np.inf)
        ends: Array = np.clip(
            self._terms[position, :, 1] + np.floor((column + beyond) * self._spacing), 0, self.deadline
        )
        return ends

    def sequence_of(self, plan: Plan) -> Array:
        start, machine = plan
        if machine.max() >= self.machines:
            machine = np.unique(machine, return_inverse=True)[1]
        separators = np.arange(self.machines + 1)
        order = np.lexsort((np.append(start, np.full(len(separators), -1)), np.append(machine, separators)))
        return order.astype(np.int32)


def job_records(instance: Instance, prices: list[float], latest: Ints, separators: int = 0) -> Array:
    records = np.zeros(instance.n + separators, JOB)
    jobs = records[: instance.n]
    jobs["p"], jobs["r"], jobs["due"], jobs["latest"], jobs["awake"] = instance.p, instance.r, instance.d, latest, 1
    for position, objective in enumerate(instance.objectives):
        if objective.is_sum:
            jobs[objective.term] += prices[position] * weights(instance, position)
    return records


def plan_of(instance: Instance, sequence: Array) -> Plan:
    start, machine = np.empty(instance.n, np.int64), np.empty(instance.n, np.int64)
    queues.time_sequence(instance.p, instance.r, sequence, window_table(instance), start, machine)
    return start, machine


def _terms(instance: Instance, position: int) -> Ints:
    objective, terms = instance.objectives[position], np.empty((instance.n, 4), np.int64)
    terms[:, 0] = weights(instance, position)
    terms[:, 1] = 0 if objective.term == "completion" else instance.d
    terms[:, 2] = NOTHING if objective.term == "lateness" else 0
    terms[:, 3] = instance.p if objective.term == "late_work" else 1 if objective.term == "tardy" else -NOTHING
    if not objective.is_sum and (mask := instance.members[position]) is not None:
        terms[~mask] = 1, 0, NOTHING, NOTHING
    return terms

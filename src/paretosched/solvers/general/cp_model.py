"""The CP-SAT model of the schedules that lie strictly below a corner. Importing this module imports OR-Tools."""

from functools import cache
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from paretosched.model.arrays import Ints
from paretosched.model.instance import Instance
from paretosched.solvers.budget import Budget
from paretosched.solvers.general.timing import OutOfTime, counted, weights


class IntervalModel:
    """One interval for each job, of which at most as many overlap as there are machines.

    Machines get no variables: they are identical, so any such intervals can be dealt out afterwards. Starts count in
    units of the greatest common divisor of all times that can fix one.

    Attributes
    ----------
    possible
        False if some job has no start at all. The model is then unfinished.
    """

    def __init__(self, instance: Instance, latest: Ints, budget: Budget) -> None:
        self.instance, self.latest, self.budget = instance, latest, budget
        self.unit = time_unit(instance)
        self.model = cp_model.CpModel()
        self.domains = self._start_domains()
        self.possible = not any(domain.is_empty() for domain in self.domains)
        self.starts: list[Any] = []
        if self.possible:
            self._place_jobs()

    def _start_domains(self) -> list[cp_model.Domain]:
        instance, unit = self.instance, self.unit
        downtime, breaks = instance.downtime // unit, instance.breaks // unit

        @cache
        def allowed(length: int) -> cp_model.Domain:
            closed = np.concatenate((downtime - [length, 0], breaks, breaks - length))
            closed += 1, -1
            return cp_model.Domain.from_intervals(closed[closed[:, 0] <= closed[:, 1]].tolist()).complement()

        domains = []
        for p, r, latest in zip(
            *((times // unit).tolist() for times in (instance.p, instance.r, self.latest)), strict=True
        ):
            OutOfTime.check(self.budget)
            domains.append(allowed(p).intersection_with(cp_model.Domain(r, latest - p)))
        return domains

    def _place_jobs(self) -> None:
        intervals = []
        for domain, length in zip(self.domains, (self.instance.p // self.unit).tolist(), strict=True):
            OutOfTime.check(self.budget)
            self.starts.append(self.model.new_int_var_from_domain(domain, ""))
            intervals.append(self.model.new_fixed_size_interval_var(self.starts[-1], length, ""))
        if self.instance.machines == 1:
            self.model.add_no_overlap(intervals)
        else:
            self.model.add_cumulative(intervals, [1] * len(intervals), self.instance.machines)

    def _end(self, job: int) -> Any:
        return self.unit * self.starts[job] + int(self.instance.p[job])

    def value(self, position: int, least: int, most: int) -> cp_model.IntVar:
        """Return a variable within these limits that is at least one objective's value."""
        instance, objective = self.instance, self.instance.objectives[position]
        at_latest = instance.with_objectives(position).evaluate(self.latest)[0]
        value = self.model.new_int_var(least, max(least, min(most, int(at_latest))), "")
        if objective.is_sum:
            self.model.add(value >= self._sum(position))
            return value
        factors = weights(instance, position).tolist()
        for job in counted(instance, position).tolist():
            due = 0 if objective.term == "completion" else int(instance.d[job])
            if objective.term != "tardiness" or self.latest[job] > due:
                term = self._term(job, "tardiness") if objective.weighted else self._end(job) - due
                self.model.add(value >= factors[job] * term)
        return value

    def overrun(self, position: int) -> cp_model.IntVar:
        """Return the most by which a job passes its latest end. It is 0 or less, and stands in for a MaxCost."""
        overrun = self.model.new_int_var(-int(self.latest.max()), 0, "")
        for job in counted(self.instance, position).tolist():
            self.model.add(overrun >= self._end(job) - int(self.latest[job]))
        return overrun

    def _sum(self, position: int) -> Any:
        factors, term = weights(self.instance, position), self.instance.objectives[position].term
        jobs = np.flatnonzero(factors)
        return cp_model.LinearExpr.weighted_sum([self._term(job, term) for job in jobs], factors[jobs].tolist())

    def _term(self, job: int, term: str) -> Any:
        """Return an expression that is at least a job's unweighted term, and can equal it."""
        OutOfTime.check(self.budget)
        model, end = self.model, self._end(job)
        p, due, latest = int(self.instance.p[job]), int(self.instance.d[job]), int(self.latest[job])
        if term == "completion":
            return end
        if latest <= due:
            return 0
        if term == "tardiness":
            tardiness = model.new_int_var(0, latest - due, "")
            model.add(tardiness >= end - due)
            return tardiness
        given_up = model.new_bool_var("")
        if term == "tardy":
            model.add(end <= due).only_enforce_if(~given_up)
            return given_up
        late_work = model.new_int_var(0, p, "")
        model.add(late_work >= end - due).only_enforce_if(~given_up)
        model.add(late_work >= p).only_enforce_if(given_up)
        return late_work


def time_unit(instance: Instance) -> int:
    """Return a number of steps that divides every start of a schedule without needless idle time."""
    return int(np.gcd.reduce(np.concatenate((instance.p, instance.r, instance.downtime, instance.breaks), axis=None)))

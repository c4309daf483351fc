"""The CP-SAT model of a shop: optional intervals, and a circuit on each machine where the order sets the changeovers.

A job's start is a reading of its machine's own clock, on which shifts do not show. Its end is also known on the common
axis, and so is its start if it waits for another job.
"""

from collections.abc import Iterable
from itertools import pairwise
from typing import Any, ClassVar

import numpy as np
from ortools.sat.python import cp_model
from ortools.sat.python.cp_model import LinearExpr

from paretosched.model.arrays import Ints
from paretosched.model.clocks import ending_at, reading_at, starting_at
from paretosched.model.instance import Instance
from paretosched.model.links import Links
from paretosched.model.terms import UNLIMITED, Formula
from paretosched.solvers.base.algorithm import Plan
from paretosched.solvers.base.budget import Budget, OutOfTime
from paretosched.solvers.base.latest_ends import along_links, largest_value
from paretosched.solvers.base.shop_timing import plan_of_turns, shop_tables
from paretosched.solvers.cp_sat import has_changeovers, shop_loads
from paretosched.solvers.cp_sat.corner_model import CornerModel
from paretosched.solvers.cp_sat.shop_options import Option, Options, changeover_matrix, downtime_of

_IDLE = -1
"""In place of a job in an arc: the machine before its first job and after its last."""


class ShopModel(CornerModel):
    """Each job chooses one of its options."""

    settings: ClassVar[dict[str, Any]] = CornerModel.settings | {"linearization_level": 0}

    def __init__(self, instance: Instance, latest: Ints, budget: Budget) -> None:
        super().__init__(instance, latest, budget)
        assert instance.shop is not None
        self._shop = instance.shop
        self._options = Options(instance, latest, budget)
        self._of_job = self._options.of_job
        self._on_machine: list[list[Option]] = [[] for _ in range(instance.machines)]
        self._starts: list[Any] = []
        self._ends: list[Any] = []
        self._arcs: dict[tuple[int, int, int], Any] = {}  # By machine, job before and job after.
        self.possible = self._options.possible
        if not self.possible:
            return
        for job in range(instance.n):
            if instance.p[job]:
                self._add_job(job)
            else:
                self._add_instant_job(job)
        if instance.links is not None:
            self._add_links(instance.links)
        for machine in range(instance.machines):
            self._add_machine(machine)

    def _reading(self, machine: int, time: Any) -> int:
        return int(reading_at(self._shop.clocks[machine], time))

    def _has_shifts(self, job: int) -> bool:
        return any(len(self._shop.clocks[option.machine]) > 1 for option in self._of_job[job])

    def _add_job(self, job: int) -> None:
        model, options = self.model, self._of_job[job]
        anywhere = options[0].readings
        for option in options:
            anywhere = anywhere.union_with(option.readings)
            option.chosen = model.new_bool_var("")
            option.changeover = option.least_changeover * option.chosen
            self._on_machine[option.machine].append(option)
        start = model.new_int_var_from_domain(anywhere, "")
        end = model.new_int_var(self._options.earliest[job], int(self.latest[job]), "")
        self._starts.append(start)
        self._ends.append(end)
        model.add_exactly_one(option.chosen for option in options)
        if self._has_shifts(job):
            for option in options:
                model.add(end >= self._end_on_axis(option)).only_enforce_if(option.chosen)
        else:
            model.add(end == start + sum(option.length * option.chosen for option in options))
        for option in options:
            OutOfTime.check(self.budget)
            model.add_linear_expression_in_domain(start, option.readings).only_enforce_if(option.chosen)

    def _add_instant_job(self, job: int) -> None:
        """It may be done later here than it will be in the plan, which gains nothing."""
        moment = self.model.new_int_var(self._options.earliest[job], self._options.last_instant(job), "")
        self._starts.append(moment)
        self._ends.append(moment)

    def _end_on_axis(self, option: Option) -> Any:
        """Return an expression that is at least the job's end, if the option is chosen."""
        clock, end = self._shop.clocks[option.machine], self._starts[option.job] + option.length
        first, last = option.readings.min() + option.length, option.readings.max() + option.length
        paused = [int(ending_at(clock, first)) - first]
        for pause in clock[(first <= clock["reading"]) & (clock["reading"] < last)]:
            passed = self.model.new_bool_var("")
            self.model.add(end <= int(pause["reading"])).only_enforce_if(option.chosen, ~passed)
            paused.append(int(pause["end"] - pause["start"]) * passed)
        return end + LinearExpr.sum(paused)

    def _start_on_axis(self, option: Option) -> Any:
        """Return an expression that is at most the job's start, if the option is chosen."""
        clock, start = self._shop.clocks[option.machine], self._starts[option.job]
        first, last = option.readings.min(), option.readings.max()
        paused = [int(starting_at(clock, first)) - first]
        for pause in clock[(first < clock["reading"]) & (clock["reading"] <= last)]:
            passed = self.model.new_bool_var("")
            self.model.add(start >= int(pause["reading"])).only_enforce_if(passed)
            paused.append(int(pause["end"] - pause["start"]) * passed)
        return start + LinearExpr.sum(paused)

    def _add_links(self, links: Links) -> None:
        model = self.model
        released = {job: self._released(job) for job in np.unique(links.after).tolist()}
        for before, after in zip(links.before.tolist(), links.after.tolist(), strict=True):
            OutOfTime.check(self.budget)
            model.add(released[after] >= self._ends[before] + int(links.wait[before]))

    def _released(self, job: int) -> Any:
        """Return a variable that is at most a job's start on the common axis, and can equal it."""
        if not self._has_shifts(job):
            return self._starts[job]
        released = self.model.new_int_var(int(self.instance.r[job]), int(self.latest[job]), "")
        self.model.add(released + int(self.instance.p[job]) <= self._ends[job])
        for option in self._of_job[job]:
            OutOfTime.check(self.budget)
            self.model.add(released <= self._start_on_axis(option)).only_enforce_if(option.chosen)
        return released

    def _add_machine(self, machine: int) -> None:
        model, options = self.model, self._on_machine[machine]
        if not options:
            return
        has_circuit = False
        if has_changeovers(self._shop, machine):
            matrix = changeover_matrix(self._shop, machine, np.array([option.job for option in options]))
            has_circuit = bool((matrix != [option.least_changeover for option in options]).any())
            if has_circuit:
                self._add_circuit(machine, matrix.tolist())
        # The least block keeps clear of downtime by its readings. Any longer one needs an interval of its true size.
        downtime = downtime_of(shop_tables(self.instance), machine)[["start", "end"]].tolist() if has_circuit else []
        intervals = [self._whole_block(option) if downtime else self._least_block(option) for option in options]
        intervals += [model.new_fixed_size_interval_var(start, end - start, "") for start, end in downtime]
        model.add_no_overlap(intervals)
        self._add_all(shop_loads.before_latest_ends(options, self._shop, self.latest))

    def _add_all(self, constraints: Iterable[Any]) -> None:
        for constraint in constraints:
            OutOfTime.check(self.budget)
            self.model.add(constraint)

    def _add_circuit(self, machine: int, changeovers: list[list[int]]) -> None:
        """Node 0 is the idle machine. A job that runs elsewhere loops on its own node, as does an unused machine."""
        model, options = self.model, self._on_machine[machine]
        ready = self._reading(machine, self._shop.ready[machine])
        circuit = []

        def add_arc(before: int, after: int) -> Any:
            arc = model.new_bool_var("")
            jobs = [_IDLE if index == _IDLE else options[index].job for index in (before, after)]
            self._arcs[machine, jobs[0], jobs[1]] = arc
            circuit.append((before + 1, after + 1, arc))
            return arc

        unused = add_arc(_IDLE, _IDLE)
        for index, option in enumerate(options):
            OutOfTime.check(self.budget)
            circuit.append((index + 1, index + 1, ~option.chosen))
            model.add_implication(option.chosen, ~unused)
            add_arc(index, _IDLE)
            start = self._starts[option.job]
            arcs, times = [add_arc(_IDLE, index)], [changeovers[index][index]]
            model.add(start >= ready + times[0]).only_enforce_if(arcs[0])
            for before, other in enumerate(options):
                gap = other.length + changeovers[before][index]
                if before != index and other.readings.min() + gap <= option.readings.max():
                    arcs.append(add_arc(before, index))
                    times.append(changeovers[before][index])
                    model.add(start >= self._starts[other.job] + gap).only_enforce_if(arcs[-1])
            option.changeover += LinearExpr.weighted_sum(arcs, [time - option.least_changeover for time in times])
        model.add_circuit(circuit)

    def _least_block(self, option: Option) -> cp_model.IntervalVar:
        begin, size = self._starts[option.job] - option.least_changeover, option.least_changeover + option.length
        return self.model.new_optional_fixed_size_interval_var(begin, size, option.chosen, "")

    def _whole_block(self, option: Option) -> cp_model.IntervalVar:
        model, last = self.model, option.readings.max()
        ready = self._reading(option.machine, self._shop.ready[option.machine])
        begin = model.new_int_var(ready, last, "")
        size = model.new_int_var(option.least_changeover + option.length, last + option.length - ready, "")
        model.add(size == option.block).only_enforce_if(option.chosen)
        return model.new_optional_interval_var(begin, size, self._starts[option.job] + option.length, option.chosen, "")

    def _end(self, job: int) -> Any:
        return self._ends[job]

    def _most(self, position: int) -> int:
        objective = self.instance.objectives[position]
        if objective.counts_work or objective.term == "late_work":
            return largest_value(self.instance, position, int(self.latest.max()))
        return super()._most(position)

    def value(self, position: int, least: int, most: int) -> cp_model.IntVar:
        value = super().value(position, least, most)
        if self.instance.kinds[position] == "makespan":
            tail = -along_links(self.instance, np.where(self.instance.weights(position), 0, UNLIMITED))
            for options in self._on_machine:
                self._add_all(shop_loads.within_makespan(options, value, self.instance.r, tail))
        return value

    def _term(self, position: int, job: int, formula: Formula) -> Any:
        options = self._of_job[job]
        match self.instance.objectives[position].term:
            case "changeover":
                return LinearExpr.sum([option.changeover for option in options])
            case "machine_time":
                return LinearExpr.sum([int(self._shop.cost[option.machine]) * option.block for option in options])
            case "late_work":
                return self._late_work(job, int(formula.due))
        return super()._term(position, job, formula)

    def _late_work(self, job: int, due: int) -> Any:
        model, options = self.model, self._of_job[job]
        term = model.new_int_var(0, max((option.length for option in options), default=0), "")
        wholly_late = model.new_bool_var("")
        for option in options:
            late = self._starts[job] + option.length - self._reading(option.machine, due)
            model.add(term >= late).only_enforce_if(option.chosen, ~wholly_late)
            model.add(term >= option.length).only_enforce_if(option.chosen, wholly_late)
        return term

    def hint(self, plan: Plan) -> None:
        start, machine = plan
        readings = self._shop.readings(start, machine).tolist()
        for job, end in enumerate(self.instance.blocks(*plan).end.tolist()):
            self.model.add_hint(self._ends[job], end)
            if self._of_job[job]:
                self.model.add_hint(self._starts[job], readings[job])
            for option in self._of_job[job]:
                self.model.add_hint(option.chosen, bool(option.machine == machine[job]))
        order = np.argsort(start)
        order = order[self.instance.p[order] > 0]
        used = set()
        for number in range(self.instance.machines):
            sequence = order[machine[order] == number].tolist()
            used |= {(number, *pair) for pair in pairwise([_IDLE, *sequence, _IDLE])}
        for key, arc in self._arcs.items():
            self.model.add_hint(arc, key in used)

    def plan(self, solver: cp_model.CpSolver) -> Plan:
        start = np.array([solver.value(start) for start in self._starts])
        machine = (self._shop.times == 0).argmax(axis=1)
        for options in self._on_machine:
            for option in options:
                if solver.value(option.chosen):
                    machine[option.job] = option.machine
                    start[option.job] = starting_at(self._shop.clocks[option.machine], start[option.job])
        links = self.instance.links
        order = np.argsort(start) if links is None else np.lexsort((links.rank, start))
        return plan_of_turns(self.instance, order.tolist(), machine)

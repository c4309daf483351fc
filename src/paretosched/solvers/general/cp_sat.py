"""``cp-sat``: P | r_j, deadline, downtime, breaks | any one or two objectives, exactly.

An epsilon-constraint loop (Haimes, Lasdon and Wismer, 1971) on OR-Tools. Each *probe* takes a corner between two
known points, holds both objectives at least one step below it, and minimises one of them. It finds a new point, or
proves that there is none. A probe that runs out of effort gives only its bound, and is tried again with more once
the other corners have had their turn. The time is exponential in the worst case.
"""

import math
import sys
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace
from fractions import Fraction

import numpy as np
from ortools.sat.python import cp_model

from paretosched.model import limits
from paretosched.model.instance import Instance
from paretosched.solvers.algorithm import Outcome
from paretosched.solvers.budget import Budget, thread_count
from paretosched.solvers.general import CP_SAT_JOBS, rules
from paretosched.solvers.general.bounds import add_simple_bounds
from paretosched.solvers.general.cp_model import IntervalModel
from paretosched.solvers.general.findings import Corner, Findings, moved
from paretosched.solvers.general.timing import OutOfTime, latest_ends

NAME = "cp-sat"
_POLL = 0.02  # seconds


def solve(instance: Instance, epsilon: Fraction, budget: Budget) -> Outcome:
    findings = Findings(instance, epsilon)
    rules.first_schedule(findings, NAME)
    add_simple_bounds(findings)
    rules.apply_rules(findings, budget, NAME)
    prover = Prover(findings)
    while not (findings.proved or prover.obstacle or budget.expired()):
        prover.step(budget)
    if findings.proved or not prover.obstacle:
        return findings.outcome()
    return replace(findings.outcome(), stopped="memory limit" if prover.too_big else None, notes=(prover.obstacle,))


class Prover:
    """The loop, one probe at a time, so that ``auto`` can do other work in between.

    Attributes
    ----------
    obstacle
        Why it cannot go on, as a sentence, or None.
    spent
        The effort used so far, in about seconds.
    """

    def __init__(self, findings: Findings) -> None:
        self.findings, self.instance = findings, findings.instance
        self.too_big = self.instance.n > CP_SAT_JOBS
        self.obstacle = None
        if self.too_big:
            self.obstacle = f"CP-SAT did not run: beyond {CP_SAT_JOBS:,} jobs it keeps to neither memory nor time."
        self.spent = 0.0
        self._effort = 1.0
        self._given_up: set[Corner] = set()
        self._memory_limit = _peak_memory() + limits.MEMORY
        # Within a factor many fronts are right, so the one returned must not depend on the clock or on threads.
        self._repeatable = findings.wanted > 0

    def step(self, budget: Budget) -> None:
        """Probe one corner that is still open."""
        findings = self.findings
        corners = findings.open_corners(findings.wanted)
        corner = next((corner for corner in corners if corner not in self._given_up), corners[0])
        if corner in self._given_up:
            self._effort *= 4
            self._given_up.clear()
        self._given_up.add(corner)
        budget.expired(f"{len(findings):,} points, {len(corners):,} gaps to close")
        position = int(len(corner) == 2 and self.instance.kinds[0] == "max_cost")
        known = findings.values[position].tolist()
        found = self._probe(corner, position, budget)
        if found is not None and len(corner) == 2 and found[position] in known:
            # Many schedules share this value. Take the best of them at once, rather than step by step.
            value = found[position]
            above = math.nextafter(value, math.inf) if self.instance.kinds[position] == "max_cost" else value + 1
            self._probe(moved(found, position, above), 1 - position, budget)

    def _probe(self, corner: Corner, position: int, budget: Budget) -> Corner | None:
        """Minimise one objective strictly below a corner, record what follows, and return the best values met."""
        findings, started = self.findings, budget.elapsed
        try:
            model = self._model(corner, position, budget)
        except OutOfTime:
            return None
        if model is None:
            findings.exclude(corner)
            return None
        solver = self._solver()
        status = self._run(solver, model.model, budget if self._repeatable else budget.share(self._effort))
        self.spent += solver.deterministic_time + _POLL if self._repeatable else budget.elapsed - started
        if status == cp_model.INFEASIBLE:
            findings.exclude(corner)
        elif status == cp_model.MODEL_INVALID:
            self.obstacle = "CP-SAT could not go on: the numbers are too large for it. Use a larger unit."
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return None
        if self.instance.kinds[position] != "max_cost":
            # The objective is one variable, so this integer is its bound. `best_objective_bound` is a rounded float.
            findings.exclude(moved(corner, position, solver.response_proto.inner_objective_lower_bound))
        order = rules.ascending(np.array([solver.value(start) for start in model.starts]))
        found = findings.add_plan(rules.list_schedule(self.instance, order), NAME)
        return found

    def _model(self, corner: Corner, position: int, budget: Budget) -> IntervalModel | None:
        """Return the model, or None if it plainly has no solution."""
        floors = self.findings.floors
        below = np.logical_and.reduce([column < limit for column, limit in zip(floors, corner, strict=True)])
        if not below.any():
            return None
        model = IntervalModel(self.instance, latest_ends(self.findings, corner, budget), budget)
        if not model.possible:
            return None
        for index, objective in enumerate(self.instance.objectives):
            if objective.term == "custom":
                if index == position:
                    model.model.minimize(model.overrun(index))
            elif objective.is_sum or index == position:
                value = model.value(index, int(floors[index][below].min()), int(corner[index]) - 1)
                if index == position:
                    model.model.minimize(value)
        return model

    def _solver(self) -> cp_model.CpSolver:
        solver = cp_model.CpSolver()
        parameters = solver.parameters
        parameters.catch_sigint_signal = False
        parameters.absolute_gap_limit = 0  # The default is compared in floats, which hides a gap above 2**53.
        parameters.num_workers = 1 if self._repeatable or self.instance.n <= 8 else thread_count()
        if self._repeatable:
            parameters.max_deterministic_time = self._effort
        return solver

    def _run(self, solver: cp_model.CpSolver, model: cp_model.CpModel, budget: Budget) -> cp_model.CpSolverStatus:
        """Solve on another thread, so that this one can report progress, see Ctrl-C and watch the memory."""
        with ThreadPoolExecutor(1) as pool:
            running = pool.submit(solver.solve, model)
            try:
                while not wait([running], _POLL).done and not budget.expired():
                    if _peak_memory() > self._memory_limit:
                        self.too_big, self.obstacle = True, "CP-SAT stopped at the memory limit."
                        break
            finally:
                while not running.done():  # A request that comes before the search has begun is lost.
                    solver.stop_search()
                    wait([running], _POLL)
            return running.result()


def _peak_memory() -> int:
    """Return the most bytes that this process has held, where the system tells."""
    if sys.platform == "win32":
        return 0
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)

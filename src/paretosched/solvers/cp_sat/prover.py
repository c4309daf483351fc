"""``cp-sat``: any machines, constraints and one or two objectives, exactly.

An epsilon-constraint loop (Haimes, Lasdon and Wismer, 1971) on OR-Tools. Each *probe* takes a corner between two
known points, holds both objectives at least one step below it, and minimises one of them. It finds a new point, or
proves that there is none. A probe that runs out of effort gives only its bound, and is tried again with more once
the other corners have had their turn. The time is exponential in the worst case.

Where the numbers are too large to believe CP-SAT, the loop keeps only the schedules, and ends after a few rounds.
"""

import math
import operator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np
import psutil
from ortools.sat.python import cp_model

from paretosched.model import limits
from paretosched.model.front import Stop
from paretosched.solvers.base.algorithm import Outcome
from paretosched.solvers.base.budget import Budget, OutOfTime, thread_count
from paretosched.solvers.base.findings import Corner, Findings, moved
from paretosched.solvers.base.latest_ends import along_links, latest_ends
from paretosched.solvers.cp_sat import CP_SAT, why_too_large
from paretosched.solvers.cp_sat.corner_model import CornerModel
from paretosched.solvers.cp_sat.horizon import last_end_in_turn, within_sums
from paretosched.solvers.cp_sat.magnitudes import safe_settings, why_no_proof
from paretosched.solvers.cp_sat.models import suitable_models
from paretosched.solvers.cp_sat.shop_model import ShopModel
from paretosched.solvers.cp_sat.shop_variants import shop_models

_POLL = 0.02  # seconds
_HINT_EFFORT = 0.02
_FINAL = cp_model.INFEASIBLE, cp_model.OPTIMAL
_FEWEST_WORKERS = 4  # With fewer threads on one probe, CP-SAT gives none of the extra ones to the proof.
# From 10 on, and without presolve, it is reported to call feasible models infeasible (or-tools#5295).
_MOST_WORKERS = 8
_ROUNDS_WITHOUT_PROOF = 3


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
        self.findings = findings
        self.instance = findings.instance
        self.obstacle = why_too_large(self.instance)
        self._too_big = self.obstacle is not None
        self.spent = 0.0
        self._round = 0
        self._doubt = None if self._too_big else why_no_proof(self.instance)
        # What CP-SAT says is excluded. In doubt, this is kept apart, and only saves searching a corner twice.
        self._claims = findings if self._doubt is None else Findings(self.instance, findings.wanted)
        self._safe_settings = {} if self._too_big else safe_settings(self.instance)
        self._last_end = last_end_in_turn(self.instance)
        self._tried: set[Corner] = set()
        self._memory_limit = _memory_in_use() + limits.MEMORY
        # Within a factor many fronts are right, so the one returned must not depend on the clock or on threads.
        self._repeatable = findings.wanted > 0
        self._threads = 1 if self._repeatable else thread_count()

    def step(self, budget: Budget) -> None:
        """Probe some corners that are still open, one on each thread."""
        findings = self.findings
        if CP_SAT in findings.refuted:
            self.obstacle = "CP-SAT was not asked again after its wrong proof."
            return
        corners = self._next_corners(budget)
        if self._doubt and (not corners or self._round >= _ROUNDS_WITHOUT_PROOF):
            self.obstacle = self._doubt
            return
        # CP-SAT cannot see into a MaxCost, so it minimises the other objective if there is one.
        position = int(self.instance.kinds[0] == "max_cost" and len(self.instance.kinds) == 2)
        known = set(findings.values[position].tolist())
        found = self._probe(corners, position, budget)
        if len(self.instance.kinds) == 2:
            # Where many schedules share a value, take the best of them at once, rather than step by step.
            ties = [point for point in found if point[position] in known]
            self._probe([moved(point, position, self._above(point, position)) for point in ties], 1 - position, budget)

    def explain(self, outcome: Outcome) -> Outcome:
        """Add to an outcome why it was left unfinished."""
        reasons = dict.fromkeys(reason for reason in (self._doubt, self.obstacle) if reason)
        if not reasons or self.findings.proved:
            return outcome
        stopped: Stop | None = "memory limit" if self._too_big else None
        return replace(outcome, stopped=stopped, notes=(*outcome.notes, *reasons))

    def _next_corners(self, budget: Budget) -> list[Corner]:
        """Return open corners that this round has not tried. If there are none, the next round begins."""
        corners = self.findings.open_corners(self.findings.wanted)
        budget.expired(f"{len(self.findings):,} points, {len(corners):,} gaps to close")
        corners = [corner for corner in corners if not self._claims.is_excluded(corner)]
        if self._tried.issuperset(corners):
            self._round += 1
            self._tried.clear()
        corners = [corner for corner in corners if corner not in self._tried][: self._threads]
        self._tried.update(corners)
        return corners

    def _above(self, point: Corner, position: int) -> int | float:
        is_custom = self.instance.kinds[position] == "max_cost"
        return math.nextafter(point[position], math.inf) if is_custom else point[position] + 1

    def _probe(self, corners: list[Corner], position: int, budget: Budget) -> list[Corner]:
        """Minimise one objective strictly below each corner, record what follows, and return the points there."""
        started = budget.elapsed
        turns = range(self._round, self._round + self._models_at_once(len(corners)))
        try:
            probes = [
                (corner, model)
                for corner, turn in product(corners, turns)
                if (model := self._model(corner, position, budget, turn))
            ]
        except OutOfTime:
            return []
        effort = 2.0**self._round
        solvers = [self._solver(model, self._threads // len(probes), effort) for _, model in probes]
        statuses = self._run(solvers, probes, budget if self._repeatable else budget.share(effort))
        counted = sum(solver.deterministic_time for solver in solvers) + _POLL
        self.spent += counted if self._repeatable else budget.elapsed - started
        found = []
        for (corner, model), solver, status in zip(probes, solvers, statuses, strict=True):
            if status == cp_model.INFEASIBLE:
                self._claims.exclude(corner, CP_SAT)
            elif status == cp_model.MODEL_INVALID:
                self.obstacle = "CP-SAT could not go on: the numbers are too large for it. Use a larger unit."
            elif status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
                self._take_bound(corner, position, solver)
                point = self.findings.add_plan(model.plan(solver), CP_SAT)
                if all(map(operator.lt, point, corner)):  # Otherwise it is no better than the hint.
                    found.append(point)
        return list(dict.fromkeys(found))

    def _models_at_once(self, corners: int) -> int:
        """Among links it is hard to tell which model suits, so threads that would be idle let them race."""
        has_idle_threads = 2 * corners <= self._threads < _FEWEST_WORKERS * corners
        return len(shop_models(self.instance)) if self.instance.links is not None and has_idle_threads else 1

    def _take_bound(self, corner: Corner, position: int, solver: cp_model.CpSolver) -> None:
        if self.instance.kinds[position] != "max_cost":
            # This integer bounds the one variable minimised. `best_objective_bound` is a rounded float.
            least = solver.response_proto.inner_objective_lower_bound
            self._claims.exclude(moved(corner, position, least), CP_SAT)

    def _model(self, corner: Corner, position: int, budget: Budget, turn: int = 0) -> CornerModel | None:
        """Return a model, each turn another kind; or exclude the corner if that needs no search."""
        instance, findings = self.instance, self.findings
        if findings.is_excluded(corner) or self._claims.is_excluded(corner):
            return None
        hinted = self._hinted_row(corner, position)
        limit = corner if hinted is None else self._admitting(corner, position, findings.points[hinted])
        latest = latest_ends(findings, limit, budget)
        if instance.links is not None:
            latest = along_links(instance, within_sums(instance, limit, np.minimum(latest, self._last_end)))
        kinds = suitable_models(instance, latest) if instance.shop is None else shop_models(instance)
        model = kinds[turn % len(kinds)](instance, latest, budget)
        if not model.possible:
            findings.exclude(corner, CP_SAT)
            return None
        self._add_objectives(model, limit, position)
        if hinted is not None and isinstance(model, ShopModel):
            model.hint(findings.plan(hinted))
            if instance.links is not None:
                self._complete_hint(model)
        return model

    def _complete_hint(self, model: CornerModel) -> None:
        """Hint all variables if the hinted plan is a solution. With pauses, CP-SAT may else give up on the hint."""
        solver = self._solver(model, 1, _HINT_EFFORT)
        solver.parameters.max_deterministic_time = _HINT_EFFORT
        solver.parameters.fix_variables_to_their_hinted_value = True
        if solver.solve(model.model) in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            model.model.proto.clear_solution_hint()
            hint, solution = model.model.proto.solution_hint, list(solver.response_proto.solution)
            hint.vars.extend(range(len(solution)))
            hint.values.extend(solution)

    def _hinted_row(self, corner: Corner, position: int) -> int | None:
        """Return the best point that keeps the corner's other limit, or else the nearest to that.

        Only a shop gets a hint: among changeovers CP-SAT is slow to find any plan by itself.
        """
        points = self.findings.points
        if self.instance.shop is None or not points:
            return None
        if len(corner) == 1:
            return 0
        other = 1 - position
        rows = sorted(range(len(points)), key=lambda row: points[row][position])
        return next((row for row in rows if points[row][other] < corner[other]), rows[-1])

    def _admitting(self, corner: Corner, position: int, point: Corner) -> Corner:
        """Move a corner one step out if a point lies on its edge, so that the point is a solution to start from."""
        on_edge = point[position] == corner[position] and self.instance.kinds[position] != "max_cost"
        return moved(corner, position, corner[position] + 1) if on_edge else corner

    def _add_objectives(self, model: CornerModel, corner: Corner, position: int) -> None:
        """Hold each sum below a corner, and minimise one objective. The latest ends already hold each maximum."""
        floors = self.findings.floors
        below = np.logical_and.reduce([column < limit for column, limit in zip(floors, corner, strict=True)])
        for index, objective in enumerate(self.instance.objectives):
            if objective.term == "custom":
                if index == position:
                    model.model.minimize(model.overrun(index))
            elif objective.is_sum or index == position:
                value = model.value(index, int(floors[index][below].min()), int(corner[index]) - 1)
                if index == position:
                    model.model.minimize(value)

    def _solver(self, model: CornerModel, threads: int, effort: float) -> cp_model.CpSolver:
        solver = cp_model.CpSolver()
        parameters = solver.parameters
        for name, setting in (model.settings | self._safe_settings).items():
            setattr(parameters, name, setting)
        parameters.catch_sigint_signal = False
        parameters.absolute_gap_limit = 0  # The default is compared in floats, which hides a gap above 2**53.
        parameters.num_workers = min(threads, _MOST_WORKERS) if threads >= _FEWEST_WORKERS else 1
        if self._repeatable:
            parameters.max_deterministic_time = effort
        return solver

    def _run(
        self, solvers: list[cp_model.CpSolver], probes: list[tuple[Corner, CornerModel]], budget: Budget
    ) -> list[cp_model.CpSolverStatus]:
        """Solve on other threads, so that this one can report progress, see Ctrl-C and watch the memory."""
        with ThreadPoolExecutor(self._threads) as pool:
            runs = [pool.submit(solver.solve, model.model) for solver, (_, model) in zip(solvers, probes, strict=True)]
            corners = {run: corner for run, (corner, _) in zip(runs, probes, strict=True)}
            try:
                while (waiting := _undecided(corners)) and not budget.expired():
                    wait(waiting, _POLL, FIRST_COMPLETED)
                    if _memory_in_use() > self._memory_limit:
                        self._too_big = True
                        self.obstacle = "CP-SAT stopped at the memory limit."
                        break
            finally:
                cut_short = [not run.done() for run in runs]
                while not all(run.done() for run in runs):  # A request that comes before a search has begun is lost.
                    for solver in solvers:
                        solver.stop_search()
                    wait(runs, _POLL)
        # A search that was told to stop is not taken at its word that there is no solution, or no better one.
        return [
            cp_model.UNKNOWN if stopped and run.result() in _FINAL else run.result()
            for run, stopped in zip(runs, cut_short, strict=True)
        ]


def _undecided(corners: dict[Future[Any], Corner]) -> list[Future[Any]]:
    """Return the runs on corners for which no run has ended."""
    decided = {corner for run, corner in corners.items() if run.done()}
    return [run for run, corner in corners.items() if corner not in decided]


def _memory_in_use() -> int:
    """Return the bytes that this process holds now."""
    return int(psutil.Process().memory_info().rss)

"""``local-search``: any one or two objectives, on identical machines or in a shop, by a heuristic.

A Pareto local search (Paquete, Chiarandini and Stützle, 2004) over a pool of non-dominated schedules. The pool starts
from dispatch rules and from the tuned solvers' answers to relaxed problems. Each round sends out short walks, side by
side on all cores. A walk starts from a point of the pool, aims at a gap in the front or beyond one of its ends, and
brings back every schedule on its way that the pool does not dominate. On identical machines a walk is an iterated
descent, and in a shop simulated annealing. With links, tabu search lowers a maximum, and a large shop also gets rounds
in which the dispatch rule is tuned.

Effort is counted in steps, not in seconds, and all chance is seeded: the clock decides only when the search ends.
"""

import random
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial

import numpy as np

from paretosched.model.arrays import Array, Ints
from paretosched.model.choice import spread
from paretosched.model.dominance import non_dominated
from paretosched.solvers.base import rules
from paretosched.solvers.base.algorithm import Plan
from paretosched.solvers.base.budget import Budget, OutOfTime, thread_count
from paretosched.solvers.base.findings import Findings
from paretosched.solvers.base.link_rules import Settings
from paretosched.solvers.search import LOCAL_SEARCH
from paretosched.solvers.search.aims import Aim, choose_aim
from paretosched.solvers.search.elites import Elites, LinkedElites, ListElites
from paretosched.solvers.search.graph_walkers import graph_walker
from paretosched.solvers.search.rule_tuning import RuleTuning
from paretosched.solvers.search.scoring import Tables, plan_of
from paretosched.solvers.search.walker import SLICE, Annealing, Descent, Walker

_STEPS_A_SECOND = 250_000_000  # About; it only turns effort into a unit that other methods share.
_WALKS = 8  # in a round, unless there are more threads
_SHORT_WALK = 1_500_000  # steps, in a shop
_LONG_WALK = 0.02  # of all the steps so far
# The steps of a descent: so many more for each second spent, and at most so many for each pair of jobs.
_ALONG_A_FRONT, _TO_A_POINT = (200_000, 500), (20_000_000, 150)
_FRESH_STARTS = 0.85  # of the walks that fill the elites
_CROSSINGS = 0.5  # of the walks from elites
_CHILD_WARMTH = 0.5
_REVIEW = 15  # steps
_STANDING = Aim(0, [1, 1], [None, None])
_POOL_POINTS, _POOL_CELLS = 2_000, 4_000_000


class Search:
    """The pool, and the rounds of walks that improve it.

    Attributes
    ----------
    spent
        The effort used so far, in about seconds.
    """

    def __init__(self, findings: Findings) -> None:
        self.findings, self.instance = findings, findings.instance
        self.spent = self._last_gain = 0.0
        self._tables: Tables | None = None
        self._walker: Callable[[Tables, Array, Aim, int], Walker] = Descent
        self._elites: dict[int, Elites] = {}
        self._tuning: RuleTuning | None = None
        self._dice = random.Random(1)
        self._points = np.empty((0, 2), np.int64)
        self._sequences: list[Array] = []
        self._reported: set[tuple[int, ...]] = set()
        self._taken: set[tuple[int | float, ...]] = set()
        self._nearest: list[Array] = []  # While no schedule meets the deadline, the one that misses it least.

    @property
    def stalled(self) -> bool:
        """Whether the search has found nothing for as long as its last find took."""
        return self.spent > 2 * self._last_gain + self.instance.n**2 / 20_000

    @property
    def exhausted(self) -> bool:
        """Whether it has found nothing for so long that more time is unlikely to help."""
        return self.spent > 20 * self._last_gain + self.instance.n**3 / 20_000

    def step(self, budget: Budget) -> None:
        """Take in what other methods have found, search for a while, and report to the findings."""
        try:
            tables = self._tables or self._set_up(budget)
        except OutOfTime:
            return
        self._take_findings(tables, budget)
        until = self.spent * 1.25 + min(self.instance.n**2 / 20_000, 0.1)
        with ThreadPoolExecutor(thread_count()) as threads:
            while self.spent < until and not budget.expired(f"{len(self._points):,} points"):
                if self._tuning is not None and self._tuning.is_due(self.spent):
                    self._round_of_rules(self._tuning, tables, threads, budget)
                else:
                    self._round(tables, threads, budget)
        self._report(tables)

    def _set_up(self, budget: Budget) -> Tables:
        """Make the tables, and choose the walks and their aids for this kind of problem."""
        instance, ends = self.instance, range(len(self.instance.objectives))
        tables = self._tables = Tables(self.findings, budget)
        if instance.links is not None:
            self._walker = graph_walker
            self._elites = {end: LinkedElites(end, tables) for end in ends}
            self._tuning = RuleTuning(rules.dispatcher_of(instance))
        elif instance.shop is not None:
            self._walker = Annealing
            self._elites = {end: Elites(end, instance.n) for end in ends}
        elif len(ends) == 1 and tables.suits_list and (elites := ListElites(0, tables)).may_restart:
            self._elites = {0: elites}
        return tables

    def _standing(self, tables: Tables, plan: Plan, known: Ints) -> Walker:
        """Return a walk that has only looked at a plan."""
        walk = self._walker(tables, tables.sequence_of(plan), _STANDING, 0)
        walk.advance(known, 0)
        return walk

    def _round_of_rules(self, tuning: RuleTuning, tables: Tables, threads: ThreadPoolExecutor, budget: Budget) -> None:
        def run(settings: Settings) -> tuple[Settings, Walker, int] | None:
            if budget.expired():
                return None
            plan, reviews = rules.dispatcher_of(self.instance).plan(settings)
            return settings, self._standing(tables, plan, self._points[:0]), reviews

        done = list(filter(None, threads.map(run, [tuning.draw(self._dice) for _ in range(_WALKS)])))
        effort = sum(_REVIEW * reviews + 20 * walk.work for _, walk, reviews in done) / 2 / _STEPS_A_SECOND
        has_gained = self._merge([walk for _, walk, _ in done])
        plans = [(tuple(point), settings) for settings, walk, _ in done for point in walk.finds()[0].tolist()]
        tuning.record(plans, effort, has_gained)
        self.spent += effort
        if has_gained:
            self._last_gain = self.spent

    def _take_findings(self, tables: Tables, budget: Budget) -> None:
        findings = self.findings
        if not len(findings) and not self._nearest:
            self._nearest = [tables.sequence_of(rules.packed(self.instance))]
        rows = spread(findings.values, self._capacity) if len(findings) else ()
        for row in rows:
            values = tuple(column[row].item() for column in findings.values)
            if values not in self._taken and not budget.expired():
                self._taken.add(values)
                walk = self._standing(tables, findings.plan(row), self._points)
                self._merge([walk])
                for elites in self._elites.values():
                    if elites.is_full:  # Until then, walks start from the pool.
                        elites.offer(*walk.finds())

    @property
    def _capacity(self) -> int:
        cells = _POOL_CELLS // 40 if "max_cost" in self.instance.kinds else _POOL_CELLS
        return min(_POOL_POINTS, max(2, cells // self.instance.n))

    def _round(self, tables: Tables, threads: ThreadPoolExecutor, budget: Budget) -> None:
        sums = [objective.is_sum for objective in self.instance.objectives]
        floors = [
            0 if kind == "max_cost" else int(column.min())
            for kind, column in zip(self.instance.kinds, self.findings.floors, strict=True)
        ]
        steps, patience = self._walk_length(), 2 * SLICE + int(self.spent * _STEPS_A_SECOND / 16)

        def run(start: tuple[Aim, Array], seed: int) -> Walker:
            aim, sequence = start
            walk = self._walker(tables, sequence, aim, seed)
            walk.run(self._points[:0] if aim.end in self._elites else self._points, steps, patience, budget)
            return walk

        count = max(_WALKS, thread_count())
        starts = [self._start(choose_aim(self._points, sums, floors, self._dice)) for _ in range(count)]
        walks = list(threads.map(run, starts, [self._dice.getrandbits(60) for _ in starts]))
        for (aim, _), walk in zip(starts, walks, strict=True):
            if aim.end is not None and aim.end in self._elites:
                self._elites[aim.end].offer(*walk.finds())
        self.spent += sum(walk.work + 50_000 for walk in walks) / count * 4 / _STEPS_A_SECOND
        if self._merge(walks):
            self._last_gain = self.spent
        if not self._sequences:
            self._nearest = [min(walks, key=lambda walk: tables.overrun(walk.kept)).kept]

    def _walk_length(self) -> int:
        """Short walks fill the front; as they run dry, longer ones get out of deeper hollows."""
        n = self.instance.n
        if self.instance.shop is None:
            growth, per_pair = _TO_A_POINT if len(self._points) == 1 else _ALONG_A_FRONT
            return min(n**2 * per_pair, 120_000 + int(self.spent * growth), SLICE)
        shortest = min(n**2 * 500, _SHORT_WALK)
        return int(shortest * (1 + self.spent * _STEPS_A_SECOND * _LONG_WALK / shortest) ** self._dice.random())

    def _start(self, aim: Aim) -> tuple[Aim, Array]:
        """Return the sequence that a walk starts from, with its aim suited to it."""
        elites = None if aim.end is None else self._elites.get(aim.end)
        sequence = (self._sequences or self._nearest)[aim.row]
        if elites is None:
            return aim, sequence
        if not elites.is_full:
            # Not every start is fresh, since tight deadlines may leave all walks from a random order infeasible.
            is_fresh = elites.may_restart and self._dice.random() < _FRESH_STARTS
            return aim, elites.shuffled(sequence, self._dice) if is_fresh else sequence
        if self._dice.random() < _CROSSINGS:
            return replace(aim, warmth=_CHILD_WARMTH), elites.cross(self._dice)
        return aim, elites.pick(self._dice)

    def _merge(self, walks: list[Walker]) -> bool:
        """Put the walks' finds in the pool, and tell whether there were any."""
        finds = [walk.finds() for walk in walks]
        sequences = self._sequences + [sequence for _, found in finds for sequence in found]
        if len(sequences) == len(self._sequences):
            return False
        points = np.concatenate([self._points, *(values for values, _ in finds)])
        rows = non_dominated(tuple(points.T))
        if rows.max() < len(self._sequences):
            return False
        if len(rows) > self._capacity:
            rows = rows[spread(tuple(points[rows].T), self._capacity)]
        self._points, self._sequences = points[rows], [sequences[row] for row in rows.tolist()]
        return True

    def _report(self, tables: Tables) -> None:
        if not tables.sampled:
            values = tuple(self._points.T.copy())[: len(self.instance.objectives)]
            self.findings.add(values, [partial(plan_of, self.instance, each) for each in self._sequences], LOCAL_SEARCH)
            self._taken.update(zip(*(column.tolist() for column in values), strict=True))
            return
        grace = Budget(0.3)
        for point, sequence in zip(map(tuple, self._points.tolist()), self._sequences, strict=True):
            if point not in self._reported and not grace.expired():
                self._reported.add(point)
                self._taken.add(self.findings.add_plan(plan_of(self.instance, sequence), LOCAL_SEARCH))

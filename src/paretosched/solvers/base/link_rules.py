"""Dispatch rules for a shop with links.

One rule with a few settings spans the classic ones of the job shop: least slack, most or least work remaining, and the
apparent tardiness cost of Vepsalainen and Morton (1987), each with a price on waiting and on changeovers.
"""

import weakref
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from paretosched.model.arrays import Array, Floats, Ints
from paretosched.model.features import CHANGEOVERS, MACHINE_TIMES
from paretosched.model.instance import Instance
from paretosched.model.shop import NOT_ALLOWED, NOT_FIXED
from paretosched.model.terms import UNLIMITED
from paretosched.solvers.base import link_queues
from paretosched.solvers.base.algorithm import Plan
from paretosched.solvers.base.link_queues import Rule
from paretosched.solvers.base.link_tables import link_tables
from paretosched.solvers.base.shop_timing import shop_tables

_PLACEMENTS = 20_000_000  # in one plan, about
_FEWEST_CANDIDATES, _MOST_CANDIDATES = 2, 600
_PATIENCES_AND_THRIFTS = ((1.0, 1.0), (1.0, 3.0), (0.5, 0.3), (1.0, 20.0))


class Settings(NamedTuple):
    """What makes a `Rule`. Times count mean lengths of a job.

    Attributes
    ----------
    patience
        The greatest claim.
    thrift, notice
        As in a `Rule`.
    lead
        A job is urgent so many times its remaining work before it is due.
    contrast
        The power of a job's rank, from 0 to 1, that gives its claim.
    by_slack, by_work, by_length, by_weight
        How far each raises the rank: little slack, little work remaining, a short time, a great weight.
    """

    patience: float = 1.0
    thrift: float = 1.0
    notice: float = 8.0
    lead: float = 2.0
    contrast: float = 1.0
    by_slack: float = 0.0
    by_work: float = 0.0
    by_length: float = 0.0
    by_weight: float = 0.0


class Dispatcher:
    """The rules for one instance, which the caller keeps alive."""

    def __init__(self, instance: Instance) -> None:
        shop = instance.shop
        assert shop is not None
        assert shop.links is not None
        self._instance, self._shop, self._links = weakref.ref(instance), shop, shop.links
        self._mean = max(1.0, float(instance.p.mean()))
        allowed = np.count_nonzero(shop.times != NOT_ALLOWED) / instance.n
        candidates = _PLACEMENTS / instance.n / (1 + allowed)
        self._candidates = int(np.clip(candidates, _FEWEST_CANDIDATES, _MOST_CANDIDATES))
        self._longest = float(shop.times.max() + shop.setup.max() + shop.between.max() + shop.tables.max())
        self._uses_due = any(objective.uses_due for objective in instance.objectives)

    @property
    def instance(self) -> Instance:
        instance = self._instance()
        assert instance is not None
        return instance

    def in_order(self, order: Ints, patience: float = 1.0) -> Plan:
        """Return the plan in which claims fall along an order."""
        return self._dispatch(order, np.zeros(self.instance.n, np.int64), Settings(patience))[0]

    def by_deadline(self) -> Plan:
        """Return a plan that finishes early: by slack against deadlines, and then by most work remaining."""
        return self.in_order(np.lexsort((-self._work_remaining, self._latest_starts(self._deadlines))), 4.0)

    def usual_settings(self) -> Iterator[Settings]:
        """Yield those that suit the objectives, the likeliest first."""
        rules = []
        sums = [objective.is_sum and not objective.counts_work for objective in self.instance.objectives]
        if any(sums):
            rules.append(Settings(contrast=0.3 if self._uses_due else 1, by_work=1, by_weight=1))
        if self._uses_due or self._deadlines.min() < UNLIMITED:
            rules.append(Settings(notice=1e6, by_slack=1))
        if "makespan" in self.instance.kinds or not rules:
            rules.append(Settings(notice=1e6, by_work=-1))
        has_choice = not {CHANGEOVERS, MACHINE_TIMES}.isdisjoint(self._shop.features)
        for patience, thrift in _PATIENCES_AND_THRIFTS if has_choice else _PATIENCES_AND_THRIFTS[::2]:
            yield from (rule._replace(patience=patience, thrift=thrift) for rule in rules)

    def plans(self) -> Iterator[Plan]:
        return (self.plan(settings)[0] for settings in self.usual_settings())

    def plan(self, settings: Settings) -> tuple[Plan, int]:
        """Return the plan of a rule, and how often a job was reviewed for it."""
        factors = np.array([settings.by_slack, settings.by_work, settings.by_length, settings.by_weight])
        order = np.argsort((factors[:, None] * self._keys).sum(axis=0), kind="stable")
        urgent = np.zeros(self.instance.n, np.int64)
        if self._uses_due:
            urgent = np.maximum(self._due_starts - (settings.lead - 1) * self._work_remaining, 0).astype(np.int64)
        return self._dispatch(order, urgent, settings)

    def _dispatch(self, order: Ints, urgent: Ints, settings: Settings) -> tuple[Plan, int]:
        instance = self.instance
        claim = np.empty(instance.n)
        claim[order] = (1 - np.arange(instance.n) / instance.n) ** settings.contrast * settings.patience * self._mean
        rule = Rule(claim, urgent, settings.notice * self._mean, settings.thrift, self._candidates, self._longest)
        start, machine = np.empty((2, instance.n), np.int64)
        reviews = link_queues.dispatch(
            shop_tables(instance), link_tables(self._links), instance.p, rule, start, machine
        )
        return (start, machine), reviews

    @cached_property
    def _keys(self) -> Floats:
        """For each of the four grounds of a rank, a standard score that is low for the jobs to go first."""
        slack = np.unique(self._due_starts, return_inverse=True)[1]
        keys = np.array(
            [slack, *np.log1p([self._work_remaining, self.instance.p]), -np.log1p(self._weights_at_stake())]
        )
        scores: Floats = (keys - keys.mean(axis=1, keepdims=True)) / (keys.std(axis=1, keepdims=True) + 1e-9)
        return scores

    @cached_property
    def _due_starts(self) -> Ints:
        due = np.minimum(self.instance.d, self.instance.horizon) if self._uses_due else self.instance.horizon
        return self._latest_starts(np.minimum(due, self._deadlines))

    @cached_property
    def _deadlines(self) -> Ints:
        fixed = self._shop.fixed_start
        deadlines = shop_tables(self.instance).jobs["deadline"]
        return np.where(fixed == NOT_FIXED, deadlines, np.minimum(deadlines, fixed + self.instance.p))

    @cached_property
    def _work_remaining(self) -> Ints:
        return -self._latest_starts(np.zeros(self.instance.n, np.int64))

    def _latest_starts(self, ends: Ints) -> Ints:
        return self._links.latest_ends(ends, self.instance.p) - self.instance.p

    def _weights_at_stake(self) -> Array:
        """Return for each job the greatest weight, in the first objective, among itself and all that wait for it."""
        weights = self.instance.weights(0).tolist()
        for before, after in zip(self._links.before[::-1].tolist(), self._links.after[::-1].tolist(), strict=True):
            weights[before] = max(weights[before], weights[after])
        return np.array(weights)

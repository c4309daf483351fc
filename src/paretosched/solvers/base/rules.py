"""Dispatch rules: quick schedules for each objective, and for trade-offs between the two.

The rules are those of Smith (1956), Jackson (1955), Moore (1968) and Graham (1969). Here they are only starts.
"""

from collections.abc import Iterator
from weakref import WeakKeyDictionary

import numpy as np

from paretosched.model.arrays import Array, Ints
from paretosched.model.instance import Instance
from paretosched.solvers.base import queues, shop_rules
from paretosched.solvers.base.algorithm import Plan
from paretosched.solvers.base.budget import Budget
from paretosched.solvers.base.findings import Findings, moved
from paretosched.solvers.base.latest_ends import last_end, latest_ends
from paretosched.solvers.base.link_rules import Dispatcher
from paretosched.solvers.base.scope import LINKED_FEATURES, SHOP_OBJECTIVES, Scope
from paretosched.solvers.base.windows import NO_WINDOWS, windows_of

SCOPE = Scope(SHOP_OBJECTIVES, LINKED_FEATURES)
"""Where the plans of these rules are feasible, unless they are too late."""

_FRACTIONS = (0, 1 / 2, 1 / 4, 3 / 4, 1 / 8, 3 / 8, 5 / 8, 7 / 8, 1 / 16, 1 / 64)
_DISPATCHERS: WeakKeyDictionary[Instance, Dispatcher] = WeakKeyDictionary()


def dispatcher_of(instance: Instance) -> Dispatcher:
    """Return the rules of an instance with links. They are made once."""
    if instance not in _DISPATCHERS:
        _DISPATCHERS[instance] = Dispatcher(instance)
    return _DISPATCHERS[instance]


def ascending(key: Array) -> Ints:
    return np.argsort(key, kind="stable")


def list_schedule(instance: Instance, order: Ints, *, eager: bool = False) -> Plan:
    """Put the jobs in this order on the machine that is free first. If `eager`, a released job may jump the queue.

    In the order of another schedule's starts, and not eager, no job starts later than it does there. That does not
    hold in a shop, where each job goes to the machine that suits it best.
    """
    if instance.links is not None:
        return dispatcher_of(instance).in_order(order)
    if instance.shop is not None:
        return shop_rules.assign(instance, order)
    gate = instance.r if eager else np.zeros(instance.n, np.int64)
    return _dispatch(instance, order, instance.r, gate, windows_of(instance))


def _dispatch(instance: Instance, order: Ints, release: Ints, gate: Ints, windows: Array) -> Plan:
    found, plan = np.empty((2, 2, instance.n), np.int64)
    machines, gate = min(instance.machines, instance.n), gate[order]
    queues.dispatch(instance.p[order], release[order], gate, ascending(gate), windows, machines, found[0], found[1])
    plan[:, order] = found
    return plan[0].copy(), plan[1].copy()


def try_order(findings: Findings, order: Ints, finder: str) -> None:
    if not SCOPE.handles(findings.instance):
        return
    findings.add_plan(list_schedule(findings.instance, order, eager=True), finder)
    if findings.instance.shop is None and findings.instance.r.any():
        findings.add_plan(list_schedule(findings.instance, order), finder)


def first_schedule(findings: Findings, finder: str) -> None:
    """Add the schedule of one rule, whatever the time. Only deadlines and fixed starts can leave the findings empty."""
    instance = findings.instance
    if not SCOPE.handles(instance):
        return
    findings.add_plan(list_schedule(instance, _by_objectives(instance, 0), eager=True), finder)
    if not len(findings):
        findings.add_plan(packed(instance), finder)


def packed(instance: Instance) -> Plan:
    """Return a plan that finishes early: longest job first, or in a shop by deadline."""
    if instance.links is not None:
        return dispatcher_of(instance).by_deadline()
    if instance.shop is not None:
        return shop_rules.assign(instance, shop_rules.by_deadline(instance))
    return list_schedule(instance, ascending(-instance.p), eager=True)


def apply_rules(findings: Findings, budget: Budget, finder: str) -> None:
    """Add the schedules of all rules that suit the objectives."""
    if not SCOPE.handles(findings.instance):
        return
    for plan in _shop_plans(findings.instance):
        findings.add_plan(plan, finder)
        if findings.proved or budget.expired("dispatch rules"):
            return
    for order in () if findings.instance.links else _orders(findings, budget):
        if findings.proved or budget.expired("dispatch rules"):
            return
        try_order(findings, order, finder)


def _shop_plans(instance: Instance) -> Iterator[Plan]:
    if instance.links is not None:
        yield from dispatcher_of(instance).plans()
    elif instance.shop is not None:
        order = _by_objectives(instance, 0)
        # A job with a deadline moves up to where the jobs around it end by half that time.
        ends = np.cumsum(instance.p[order]) // instance.machines
        order = order[ascending(np.minimum(ends, instance.shop.deadlines[order] // 2))]
        yield shop_rules.assign(instance, order)
        yield from shop_rules.batched_plans(instance, order)


def _orders(findings: Findings, budget: Budget) -> Iterator[Ints]:
    instance = findings.instance
    for position in range(len(instance.objectives)):
        yield _by_objectives(instance, position)
    for position, objective in enumerate(instance.objectives):
        if objective.term in ("tardy", "late_work"):
            yield _on_time_first(instance, position)
        elif objective.is_sum and objective.term == "tardiness":
            yield from _tardiness_orders(instance, position)
        elif objective.kind in ("max_cost", "max_weighted_tardiness"):
            yield ascending(-instance.terms(position, np.maximum(last_end(instance), instance.r + instance.p)))
            yield from _deadline_orders(findings, position, budget)
    if len(findings) > 1:
        yield from _trade_off_orders(findings, budget)


def _key(instance: Instance, position: int) -> Array:
    """Return the classic priority for one objective; jobs that do not count come last."""
    objective, factors = instance.objectives[position], instance.weights(position)
    key: Array
    if objective.term == "completion":
        key = instance.p / np.maximum(factors, 1) if objective.is_sum else -instance.p
    else:
        key = instance.d
    return np.where(factors > 0, key, np.inf)


def _by_objectives(instance: Instance, position: int) -> Ints:
    """Order by one objective's priority, and by the other's among equals."""
    return np.lexsort((_key(instance, len(instance.objectives) - 1 - position), _key(instance, position)))


def _by_ratio(instance: Instance, position: int) -> Ints:
    return ascending(-instance.weights(position) / instance.p)


def _on_time_first(instance: Instance, position: int) -> Ints:
    factors = instance.weights(position)
    worth = factors if instance.objectives[position].term == "late_work" else factors / instance.p
    jobs = ascending(worth)
    dropped = np.zeros(instance.n, np.bool_)
    due = np.where(factors > 0, instance.d, 0)[jobs]
    queues.drop_late_jobs(instance.p[jobs], due, ascending(due), instance.machines, dropped)
    order: Ints = np.concatenate((jobs[~dropped][ascending(due[~dropped])], jobs[dropped][::-1]))
    return order


def _backwards(instance: Instance, order: Ints, latest: Ints) -> Ints:
    """Smith's backward rule: from the end, place the last job of an order among those that may end so late."""
    finish = max(int(instance.r.min()) + int(instance.p.sum()) // instance.machines, int(instance.r.max()))
    start, _ = _dispatch(instance, order[::-1], np.zeros(instance.n, np.int64), finish - latest, NO_WINDOWS)
    return ascending(-(start + instance.p))


def _tardiness_orders(instance: Instance, position: int) -> Iterator[Ints]:
    by_ratio = _by_ratio(instance, position)
    yield _on_time_first(instance, position)
    yield by_ratio
    # Among the jobs that are about to be late, go by ratio; while there are none, by due date.
    span = int(instance.p.sum()) // instance.machines
    due = np.where(instance.weights(position) > 0, instance.d, instance.horizon)
    for notice in (span // 200, span // 20, span // 5):
        gate = np.maximum(instance.r, due - instance.p - notice)
        yield ascending(_dispatch(instance, by_ratio, instance.r, gate, NO_WINDOWS)[0])


def _deadline_orders(findings: Findings, position: int, budget: Budget) -> Iterator[Ints]:
    """Bisect on the value of a maximum, and order by the deadlines that each value sets."""
    if not len(findings):
        return
    low = findings.floors[position].min().item()
    for _ in range(8):
        target = low / 2 + findings.values[position].min().item() / 2
        yield ascending(latest_ends(findings, moved(findings.unlimited, position, target), budget))
        if findings.values[position].min() >= target:
            low = target


def _trade_off_orders(findings: Findings, budget: Budget) -> Iterator[Ints]:
    instance = findings.instance
    first, last = findings.plan(0)[0], findings.plan(-1)[0]
    high, low = findings.values[1][[0, -1]].tolist()
    order = ascending(first)
    for fraction in _FRACTIONS:
        if instance.objectives[1].is_sum:
            yield ascending(first * fraction + last * (1 - fraction))
        else:
            corner = moved(findings.unlimited, 1, low * (1 - fraction) + high * fraction)
            yield _backwards(instance, order, latest_ends(findings, corner, budget))

"""How late a job may end: in any schedule worth having, and under limits on the objectives."""

import math

import numpy as np

from paretosched.model.arrays import Ints
from paretosched.model.clocks import ending_at, reading_at
from paretosched.model.instance import Instance
from paretosched.model.shop import NOT_ALLOWED, NOT_FIXED
from paretosched.solvers.base.budget import Budget
from paretosched.solvers.base.findings import Corner, Findings
from paretosched.solvers.base.scope import CLASSIC_FEATURES, JOB_OBJECTIVES, Scope

LIST_SCHEDULING = Scope(JOB_OBJECTIVES, CLASSIC_FEATURES)
"""Where it harms no objective to take a schedule's jobs by their starts, each to the machine that is free first."""


def last_end(instance: Instance) -> int:
    """Return a time by which some schedule for each point of the front has ended.

    List scheduling makes no job later, and from the last release to the last start it keeps all machines busy, except
    in a window and for the length of one job before it.
    """
    if not LIST_SCHEDULING.handles(instance):
        return instance.horizon
    longest, released = int(instance.p.max()), int(instance.r.max())
    windows = np.concatenate((instance.downtime, instance.breaks))
    windows = windows[windows[:, 1] > released]
    end = released + (int(instance.p.sum()) - longest) // instance.machines + longest
    for opens, closes in windows[windows[:, 0].argsort()].tolist():
        if opens >= end:
            break
        end += closes - opens + longest
    return min(end, instance.horizon, instance.horizon if instance.deadline is None else instance.deadline)


def largest_value(instance: Instance, position: int, end: int) -> int:
    """Return a value that a named objective cannot pass if all jobs have ended by this time."""
    objective, shop = instance.objectives[position], instance.shop
    if shop is None or not (objective.counts_work or objective.term == "late_work"):
        return int(instance.value(position, np.full(instance.n, end)))
    if objective.term == "late_work":
        return int(instance.weights(position) @ shop.times.max(axis=1).clip(max=end))
    return end * (sum(shop.cost.tolist()) if objective.term == "machine_time" else instance.machines)


def feasible_ends(instance: Instance) -> Ints:
    """Return each job's latest end by `last_end`, and by the deadlines and fixed starts of itself and later jobs."""
    return along_links(instance, _own_ends(instance))


def along_links(instance: Instance, latest: Ints) -> Ints:
    """Return latest ends that leave time for the jobs that wait."""
    return latest if instance.links is None else instance.links.latest_ends(latest, instance.p)


def _own_ends(instance: Instance) -> Ints:
    """A fixed start counts on the job's slowest machine."""
    latest: Ints = np.full(instance.n, last_end(instance))
    shop = instance.shop
    if shop is None:
        return latest
    latest = np.minimum(latest, shop.deadlines)
    if instance.deadline is not None:
        latest = np.minimum(latest, instance.deadline)
    fixed = np.flatnonzero(shop.fixed_start != NOT_FIXED)
    if len(fixed):
        start, slowest = shop.fixed_start[fixed], np.zeros(len(fixed), np.int64)
        for clock, length in zip(shop.clocks, shop.times[fixed].T, strict=True):
            end = np.maximum(ending_at(clock, reading_at(clock, start) + length), start)
            slowest = np.maximum(slowest, np.where(length == NOT_ALLOWED, 0, end))
        latest[fixed] = np.minimum(latest[fixed], slowest)
    return latest


def latest_ends(findings: Findings, corner: Corner, budget: Budget) -> Ints:
    """Return the latest ends that keep deadlines and fixed starts, and each maximum strictly below a corner.

    A MaxCost is searched job by job. If the budget ends first, the other jobs get too much time, never too little.
    """
    instance = findings.instance
    latest = _own_ends(instance)
    for position, (objective, limit) in enumerate(zip(instance.objectives, corner, strict=True)):
        if objective.is_sum or limit == math.inf:
            continue
        if objective.term != "custom":
            latest = instance.formula(position).latest_ends(int(limit) - 1, latest)
            continue
        for job in range(instance.n):
            if budget.expired():
                break
            samples, number = findings.samples(position, job)
            latest[job] = min(latest[job], samples.last_below(number, limit))
    return along_links(instance, latest)

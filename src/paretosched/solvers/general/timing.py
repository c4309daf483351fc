"""When a job may run: its earliest start among the windows, and its latest end under limits on the objectives."""

import math

import numpy as np

from paretosched.model.arrays import Floats, Ints
from paretosched.model.instance import Instance
from paretosched.solvers.budget import Budget
from paretosched.solvers.general.findings import Corner, Findings


class OutOfTime(Exception):
    """The budget ended in work that is of no use unless it is finished."""

    @classmethod
    def check(cls, budget: Budget) -> None:
        if budget.expired():
            raise cls


def window_table(instance: Instance) -> Floats:
    """Return the downtime and the breaks as one array, padded with windows that never come.

    Floats hold every time exactly, since ``limits.STEPS`` is below 2**53.
    """
    count = max(len(instance.downtime), len(instance.breaks))
    table = np.full((2, count + bool(count), 2), math.inf)
    table[0, : len(instance.downtime)] = instance.downtime
    table[1, : len(instance.breaks)] = instance.breaks
    return table


def earliest_start(start: float, length: float, windows: Floats) -> tuple[float, int]:
    """Return the first time from `start` on that the windows allow, and how many were in the way.

    A downtime (a, b) forbids the starts in (a - length, b); a break those in (a, b) and in (a - length, b - length).
    Kernels compile this function too.
    """
    rule, passed, jumps = 0, 0, 0
    while passed < 3:
        kind = min(rule, 1)
        opens_early = 0.0 if rule == 1 else length
        closes_early = length if rule == 2 else 0.0
        low, high = 0, windows.shape[1] - 1
        while low < high:
            middle = (low + high) >> 1
            if windows[kind, middle, 1] - closes_early > start:
                high = middle
            else:
                low = middle + 1
        if windows[kind, low, 0] - opens_early < start:
            start, passed, jumps = windows[kind, low, 1] - closes_early, 0, jumps + 1
        else:
            rule, passed = (rule + 1) % 3, passed + 1
    return start, jumps


def counted(instance: Instance, position: int) -> Ints:
    """Return the jobs that count in one objective."""
    mask = instance.members[position]
    return np.arange(instance.n) if mask is None else np.flatnonzero(mask)


def weights(instance: Instance, position: int) -> Ints:
    """Return each job's factor in one objective: 0 where it does not count."""
    factors = instance.w if instance.objectives[position].weighted else np.ones(instance.n, np.int64)
    mask = instance.members[position]
    return factors if mask is None else factors * mask


def last_end(instance: Instance) -> int:
    """Return a time by which some schedule for each point of the front has ended.

    List scheduling makes no job later, and from the last release to the last start it keeps all machines busy, except
    in a window and for the length of one job before it.
    """
    longest, released = int(instance.p.max()), int(instance.r.max())
    windows = np.concatenate((instance.downtime, instance.breaks))
    windows = windows[windows[:, 1] > released]
    end = released + (int(instance.p.sum()) - longest) // instance.machines + longest
    for opens, closes in windows[windows[:, 0].argsort()].tolist():
        if opens >= end:
            break
        end += closes - opens + longest
    return min(end, instance.horizon, instance.horizon if instance.deadline is None else instance.deadline)


def latest_ends(findings: Findings, corner: Corner, budget: Budget) -> Ints:
    """Return the latest ends that keep the deadline, and each objective that is a maximum strictly below a corner.

    A MaxCost is searched job by job. If the budget ends first, the other jobs get too much time, never too little.
    """
    instance = findings.instance
    latest = np.full(instance.n, last_end(instance))
    for position, (objective, limit) in enumerate(zip(instance.objectives, corner, strict=True)):
        if objective.is_sum or limit == math.inf:
            continue
        jobs = counted(instance, position)
        if objective.term != "custom":
            latest[jobs] = np.minimum(latest[jobs], ends_within(instance, position, int(limit) - 1)[jobs])
            continue
        for job in jobs.tolist():
            if budget.expired():
                break
            samples, number = findings.samples(position, job)
            latest[job] = min(latest[job], samples.last_below(number, limit))
    return latest


def ends_within(instance: Instance, position: int, most: int) -> Ints:
    """Return for each job the latest end at which its term in a built-in maximum is at most this."""
    objective = instance.objectives[position]
    if objective.term == "completion" or (objective.term == "tardiness" and most < 0):
        return np.full(instance.n, most)
    if not objective.weighted:
        return instance.d + most
    return np.where(instance.w > 0, instance.d + most // np.maximum(instance.w, 1), instance.horizon)

"""A problem in whole steps: what solvers work on."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from numbers import Integral

import numpy as np

from paretosched.model import limits
from paretosched.model.arrays import Array, Bools, Ints
from paretosched.model.decimals import as_text, is_number
from paretosched.model.errors import InputError, quote
from paretosched.model.objectives import Objective

_NO_WINDOWS = np.empty((0, 2), np.int64)


@dataclass(frozen=True, eq=False)
class Instance:
    """Checked data as contiguous int64 arrays, which nobody may write to.

    Every time, and `horizon`, is at most ``limits.STEPS`` in size (`d` twice that), and no objective of a schedule
    that ends by `horizon` exceeds ``limits.VALUE``.

    Attributes
    ----------
    p, r, w
        Processing times, release times and weights.
    d
        Due date less delivery time, so that lateness is ``C - d``.
    members
        For each objective, which jobs count, or None for all.
    shifts
        For each objective, what is added before a factor 1 + epsilon applies: the largest due date for
        ``max_lateness``, and otherwise 0. So ``shift - d`` are the non-negative tails of the literature.
    downtime, breaks
        Rows (start, end) of open intervals: sorted, disjoint and not empty. Two breaks may touch.
    job_index
        Each job's row in the user's table, or None if they are the same.
    """

    p: Ints
    r: Ints
    d: Ints
    w: Ints
    objectives: tuple[Objective, ...]
    members: tuple[Bools | None, ...]
    shifts: tuple[int, ...]
    machines: int
    deadline: int | None
    downtime: Ints
    breaks: Ints
    time_decimals: int
    weight_decimals: int
    job_index: Ints | None = None

    @property
    def n(self) -> int:
        return len(self.p)

    @cached_property
    def kinds(self) -> tuple[str, ...]:
        return tuple(objective.kind for objective in self.objectives)

    @cached_property
    def horizon(self) -> int:
        """A time by which every schedule without needless idle time has ended."""
        ends = [int(windows[-1, 1]) for windows in (self.downtime, self.breaks) if len(windows)]
        return max([int(self.r.max()), *ends]) + int(self.p.sum())

    def with_jobs(self, jobs: Ints) -> "Instance":
        """Return the instance of only these jobs, in this order."""
        return replace(
            self,
            p=self.p[jobs],
            r=self.r[jobs],
            d=self.d[jobs],
            w=self.w[jobs],
            members=tuple(None if mask is None else mask[jobs] for mask in self.members),
            job_index=jobs if self.job_index is None else self.job_index[jobs],
        )

    def with_objectives(self, *positions: int) -> "Instance":
        """Return the instance of only these objectives, in this order."""
        return replace(
            self,
            objectives=tuple(self.objectives[k] for k in positions),
            members=tuple(self.members[k] for k in positions),
            shifts=tuple(self.shifts[k] for k in positions),
        )

    def time_text(self, steps: int) -> str:
        """Return a time as the user would write it."""
        return as_text(int(steps), self.time_decimals)

    def custom_cost(self, position: int, job: int, end: int) -> int | float:
        """Call the MaxCost at this position among the objectives, in the user's numbering and unit."""
        cost = self.objectives[position].cost
        assert cost is not None
        index = int(job if self.job_index is None else self.job_index[job])
        time = int(end) / 10**self.time_decimals if self.time_decimals else int(end)
        value = cost.function(index, time)
        if type(value) is int or isinstance(value, Integral):
            if abs(value) <= limits.STEPS:
                return int(value)
        elif is_number(value) and math.isfinite(value):
            return float(value)
        raise InputError(
            f"MaxCost: the function returned {quote(value)} for job {index} at time {time}. "
            f"It must return a finite float, or an integer within the limit of {limits.STEPS:.0e}."
        )

    def terms(self, position: int, end: Ints) -> Array:
        """Return what each job would add to one objective, member or not, given the completion times."""
        objective = self.objectives[position]
        if objective.term == "custom":
            return np.array([self.custom_cost(position, job, time) for job, time in enumerate(end.tolist())])
        terms = end if objective.term == "completion" else end - self.d
        if objective.term == "tardy":
            terms = (terms > 0).astype(np.int64)
        elif objective.term == "tardiness":
            terms = np.maximum(terms, 0)
        elif objective.term == "late_work":
            terms = np.clip(terms, 0, self.p)
        return terms * self.w if objective.weighted else terms

    def evaluate(self, end: Ints) -> tuple[int | float, ...]:
        """Return the objectives' values, in steps, given the completion times."""
        values = []
        for position, (objective, mask) in enumerate(zip(self.objectives, self.members, strict=True)):
            terms = self.terms(position, end)
            terms = terms if mask is None else terms[mask]
            values.append((terms.sum() if objective.is_sum else terms.max()).item())
        return tuple(values)


def guard_overflow(instance: Instance) -> None:
    """Refuse data on which a time or an objective could pass the stated limits."""
    step = as_text(1, instance.time_decimals)
    way_out = "Use a larger unit or fewer decimal places."
    work = float(instance.p.sum(dtype=np.float64))
    horizon = work if work > 2 * limits.STEPS else instance.horizon
    if horizon > limits.STEPS:
        raise InputError(
            f"processing: a schedule could last {horizon:.3g} steps of {step}, "
            f"beyond the limit of {limits.STEPS:.0e}. {way_out}"
        )
    for objective in instance.objectives:
        if not (objective.is_sum or objective.weighted):
            continue
        weights = instance.w if objective.weighted else np.ones(instance.n, np.int64)
        term = 1.0 if objective.term == "tardy" else float(horizon)
        if objective.term == "tardiness":
            term += max(0, -int(instance.d.min()))
        largest = term * float(weights.sum(dtype=np.float64) if objective.is_sum else weights.max())
        if largest > limits.VALUE:
            raise InputError(
                f"objectives: {objective.kind} could reach {largest:.3g} steps on these jobs, "
                f"beyond the limit of {limits.VALUE:.0e}. {way_out}"
            )


def merge_windows(windows: Ints, *, touching: bool) -> Ints:
    """Return the union of open intervals. With `touching`, the instant between two of them is closed as well."""
    if not len(windows):
        return _NO_WINDOWS
    merged: list[list[int]] = []
    for start, end in sorted(windows.reshape(-1, 2).tolist()):
        if start == end:
            continue
        if merged and start < merged[-1][1] + touching:
            merged[-1][1] = max(merged[-1][1], end)
        else:
            merged.append([start, end])
    return np.array(merged, dtype=np.int64).reshape(-1, 2)

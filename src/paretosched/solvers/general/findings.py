"""What several methods have found and proved about one instance, and the factor that follows from it.

All proof has one form: a *corner* is a value for each objective, and *excluding* it says that no schedule lies
strictly below it in every objective. Between neighbouring points of a front lies one corner, and one more lies
beyond each end. The front is exact once all of these are excluded.
"""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial

import numpy as np

from paretosched.model.arrays import Array, Bools
from paretosched.model.dominance import Columns, non_dominated, proved_epsilon, take, thin
from paretosched.model.instance import Instance
from paretosched.solvers.algorithm import Outcome, Plan
from paretosched.solvers.cost_samples import CostSamples

Corner = tuple[int | float, ...]
Builder = Callable[[], Plan]

_BEYOND = 2**62  # More than any objective in steps.
_BLOCK = 256  # Jobs whose costs are first sampled together, which cannot be interrupted.


class Findings:
    """The best points so far, each with its plan, and the corners excluded so far.

    Attributes
    ----------
    values
        The staircase of points.
    builders
        For each point, a function that returns its plan.
    unlimited
        The corner above every schedule. To exclude it is to prove the instance infeasible.
    """

    def __init__(self, instance: Instance, wanted: Fraction) -> None:
        self.instance = instance
        self.wanted = wanted
        self.values: Columns = tuple(np.empty(0, np.int64) for _ in instance.objectives)
        self.builders: list[Builder] = []
        self._finders: list[str] = []
        self._samples: dict[tuple[int, int], CostSamples] = {}
        # A MaxCost may return a float at any time, so nothing is ever rounded to a whole number there.
        self.unlimited: Corner = tuple(math.inf if kind == "max_cost" else _BEYOND for kind in instance.kinds)
        self._excluded: Columns = tuple(np.array([top])[:0] for top in self.unlimited)
        for position, least in enumerate(instance.evaluate(instance.r + instance.p)):
            self.raise_floor(position, least)

    def __len__(self) -> int:
        return len(self.builders)

    def samples(self, position: int, job: int) -> tuple[CostSamples, int]:
        """Return what is known of a MaxCost for a block of jobs, and this job's number in the block."""
        block, number = divmod(job, _BLOCK)
        if (position, block) not in self._samples:
            jobs = self.instance.with_jobs(np.arange(block * _BLOCK, min((block + 1) * _BLOCK, self.instance.n)))
            self._samples[position, block] = CostSamples.spanning(jobs, position, self.instance.horizon)
        return self._samples[position, block], number

    def add(self, values: Columns, builders: Sequence[Builder], finder: str) -> None:
        """Take in feasible points."""
        joined = tuple(map(np.concatenate, zip(self.values, values, strict=True)))
        rows = non_dominated(joined)
        everyone, finders = [*self.builders, *builders], self._finders + [finder] * len(builders)
        self.values = take(joined, rows)
        self.builders, self._finders = [everyone[row] for row in rows], [finders[row] for row in rows]

    def add_plan(self, plan: Plan, finder: str) -> Corner:
        """Take in a plan unless it misses the deadline, and return its values."""
        end = plan[0] + self.instance.p
        values = self.instance.evaluate(end)
        if self.instance.deadline is None or end.max() <= self.instance.deadline:
            self.add(tuple(np.array([value]) for value in values), [partial(_stored, plan)], finder)
        return values

    def merge(self, outcome: Outcome) -> None:
        """Take in another method's points and its proof."""
        outcome = outcome.staircase()
        self.add(outcome.values, [partial(outcome.build, row) for row in range(len(outcome))], outcome.algorithm)
        if outcome.epsilon is not None:
            self.exclude_all(corners_of(outcome.values, outcome.epsilon, self.instance.shifts, self.unlimited))

    def exclude_all(self, corners: Columns) -> None:
        joined = tuple(map(np.concatenate, zip(self._excluded, corners, strict=True)))
        self._excluded = take(joined, non_dominated(tuple(-column for column in joined))[::-1])

    def exclude(self, corner: Corner) -> None:
        self.exclude_all(tuple(np.array([value]) for value in corner))

    def is_excluded(self, corner: Corner) -> bool:
        return not self._open(tuple(np.array([value]) for value in corner))[0]

    def _open(self, corners: Columns) -> Bools:
        beside = np.searchsorted(self._excluded[0][:-1], corners[0])
        return self._excluded[-1][beside] < corners[-1]

    def raise_floor(self, position: int, least: int | float) -> None:
        """Record that no schedule has less than this in one objective."""
        self.exclude(moved(self.unlimited, position, least))

    @property
    def floors(self) -> Columns:
        """A staircase such that every schedule is at least as large as one of its points; empty if infeasible."""
        if len(self._excluded) == 2:
            return self._excluded[0][:-1], self._excluded[1][1:]
        return take(self._excluded, self._excluded[0] < self.unlimited[0])

    @property
    def epsilon(self) -> Fraction | None:
        return proved_epsilon(self.values, self.floors, self.instance.shifts)

    @property
    def proved(self) -> bool:
        """Whether the proof is as good as was asked for."""
        epsilon = self.epsilon
        return epsilon is not None and epsilon <= self.wanted

    def open_corners(self, epsilon: Fraction) -> list[Corner]:
        """Return corners that, once excluded, prove this factor: the ends first, then by the gap that they span."""
        shifts = self.instance.shifts
        points = take(self.values, thin(self.values, epsilon / 8, shifts)) if epsilon else self.values
        corners = corners_of(points, epsilon, shifts, self.unlimited)
        rows = np.flatnonzero(self._open(corners))
        if len(rows) > 1:
            areas = np.diff(points[0]).astype(float) * np.diff(points[1])
            rows = rows[np.concatenate(([-math.inf], areas, [-math.inf]))[rows].argsort(kind="stable")]
        return list(zip(*(column[rows].tolist() for column in corners), strict=True))

    def outcome(self) -> Outcome:
        """Return the points with their proved factor, under the name of the method that found most of them."""
        finder = Counter(self._finders).most_common(1)[0][0] if self._finders else ""
        return Outcome(self.values, partial(_build, self.builders), self.epsilon, algorithm=finder)


def moved(corner: Corner, position: int, value: int | float) -> Corner:
    """Return a corner with one value replaced."""
    return (*corner[:position], value, *corner[position + 1 :])


def corners_of(staircase: Columns, epsilon: Fraction, shifts: Sequence[int], unlimited: Corner) -> Columns:
    """Return the corners below which lies all that a staircase does not cover within 1 + epsilon."""
    columns = [column.astype(type(top)) for column, top in zip(staircase, unlimited, strict=True)]
    if epsilon:
        columns = [_shrink(column, 1 + epsilon, shift) for column, shift in zip(columns, shifts, strict=True)]
    first = np.concatenate((columns[0], [unlimited[0]]))
    return (first[:1],) if len(columns) == 1 else (first, np.concatenate(([unlimited[1]], columns[1])))


def _shrink(column: Array, factor: Fraction, shift: int) -> Array:
    """Return the least values that these cover within a factor, exactly."""

    def least(value: int | float) -> int | float:
        if value + shift <= 0:
            return value
        if isinstance(value, int):
            return -(-(value + shift) * factor.denominator // factor.numerator) - shift
        exact = Fraction(value) / factor
        return float(exact) if float(exact) >= exact else math.nextafter(float(exact), math.inf)

    return np.array(list(map(least, column.tolist())), column.dtype)


def _build(builders: Sequence[Builder], row: int) -> Plan:
    return builders[row]()


def _stored(plan: Plan) -> Plan:
    return plan

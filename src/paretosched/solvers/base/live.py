"""The front so far, for `Progress`. None of this runs unless someone listens.

A method works on a restated instance: without the jobs of length 0, with its objectives in another order, or just one
part of a shop. Each restatement has a `LiveFront`, which hands what is known to that of the instance it came from.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import reduce
from typing import NamedTuple, NoReturn

import numpy as np

from paretosched.model.choice import spread
from paretosched.model.decimals import from_steps
from paretosched.model.dominance import Columns, take
from paretosched.model.floors import coarsened, highest, proved_floors, staircase_of
from paretosched.model.gaps import short_gap_text
from paretosched.model.instance import Instance
from paretosched.model.problem import Problem
from paretosched.model.terms import NOTHING
from paretosched.solvers.base.algorithm import Outcome
from paretosched.solvers.base.budget import Budget, Progress, Standing

MOST_ROWS = 500


class Known(NamedTuple):
    """A staircase of values that schedules have, and one such that every schedule is at least as large as a point."""

    values: Columns
    floors: Columns


class LiveFront(ABC):
    """Gathers what the methods know about one instance."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self._standings: list[Standing] = []

    @property
    def has_points(self) -> bool:
        return any(len(standing.values[0]) for standing in self._standings)

    def follow(self, standing: Standing) -> None:
        """Pass over what concerns any other instance, such as a relaxed one."""
        if standing.instance is self.instance:
            self._standings.append(standing)

    def progress(self, report: Progress, restated: Known | None = None) -> Progress:
        """Add the user's front to a report. `restated` is what a restatement tells about this instance."""
        own = [Known(standing.values, standing.floors) for standing in self._standings]
        return self._pass_on(report, together([*own, restated]))

    @abstractmethod
    def _pass_on(self, report: Progress, known: Known | None) -> Progress: ...


class WholeFront(LiveFront):
    """That of the user's problem. It remembers the last front, since not every stage of a solve can tell one."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem._instance)
        self._problem = problem
        self._last: Known | None = None

    def _pass_on(self, report: Progress, known: Known | None) -> Progress:
        known = together([known, self._last])
        if known is None:
            return report
        values, floors = known
        if self._last is None:
            floors = proved_floors(self.instance, values, None, floors)
        points = len(values[0])
        gap = short_gap_text(self._problem, values, floors)
        message = ", ".join(filter(None, [f"{points:,} point{'' if points == 1 else 's'}", gap and f"gap {gap}"]))
        self._last = values, floors = thinned(Known(values, floors))
        return replace(
            report, message=message, points=points, gap=gap, values=self._rows(values), bounds=self._rows(floors)
        )

    def _rows(self, steps: Columns) -> tuple[tuple[float, ...], ...]:
        columns = (from_steps(column, self.instance.decimals(k)).tolist() for k, column in enumerate(steps))
        return tuple(zip(*columns, strict=True))


class _RestatedFront(LiveFront):
    def __init__(self, instance: Instance, lift: Callable[[Outcome], Outcome], outer: LiveFront) -> None:
        super().__init__(instance)
        self._lift = lift
        self._outer = outer

    def _pass_on(self, report: Progress, known: Known | None) -> Progress:
        if known is None:
            return self._outer.progress(report)
        lifted = self._lift(Outcome(known.values, no_plan, None, floors=known.floors))
        assert lifted.floors is not None
        return self._outer.progress(report, Known(lifted.values, lifted.floors))


@contextmanager
def restated(budget: Budget, instance: Instance, lift: Callable[[Outcome], Outcome]) -> Iterator[None]:
    """Surround the solving of an instance whose outcome `lift` turns into one of the instance solved until now."""
    outer = budget.live
    budget.live = outer and _RestatedFront(instance, lift, outer)
    try:
        yield
    finally:
        budget.live = outer


def together(sources: Sequence[Known | None]) -> Known | None:
    """Return all that they know, or None if that is no point. Floors that a point contradicts are dropped."""
    given = [source for source in sources if source is not None]
    if not any(len(source.values[0]) for source in given):
        return None
    values = staircase_of(*(source.values for source in given))
    floors = (staircase_of(source.floors) for source in given)
    sound = [each for each in floors if _lies_under(each, values)]
    return Known(values, reduce(highest, sound) if sound else tuple(np.array([NOTHING]) for _ in values))


def thinned(known: Known) -> Known:
    return Known(take(known.values, spread(known.values, MOST_ROWS)), coarsened(known.floors, MOST_ROWS))


def no_plan(_: int) -> NoReturn:
    raise AssertionError("A live front has no schedules.")


def _lies_under(floors: Columns, values: Columns) -> bool:
    before = floors[0].searchsorted(values[0], side="right") - 1
    return bool((before >= 0).all() and (floors[-1][before] <= values[-1]).all())

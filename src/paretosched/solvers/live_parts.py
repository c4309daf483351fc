"""The front so far of a shop that is solved in parts: the join of the part at work with all the others."""

from collections.abc import Sequence
from typing import Protocol

from paretosched.model.instance import Instance
from paretosched.solvers.base.algorithm import EXACT
from paretosched.solvers.base.budget import Budget, Progress
from paretosched.solvers.base.live import Known, LiveFront, no_plan, thinned, together
from paretosched.solvers.joining import Joined, join

_SLOW_TURN = 0.05  # seconds
_PREVIEWS_AT_ONCE = 0.2  # seconds


class Part(Protocol):
    """`known` is what its turns have found, or before the first what it would get with no time."""

    instance: Instance
    known: Known | None

    def preview(self, budget: Budget) -> None: ...


class PartFront(LiveFront):
    """That of one part, for one turn."""

    def __init__(self, part: Part, parts: Sequence[Part], outer: LiveFront, budget: Budget) -> None:
        super().__init__(part.instance)
        self._part = part
        self._others = [other for other in parts if other is not part]
        self._outer = outer
        self._budget = budget
        self._begun = budget.elapsed
        self._rest: list[Known] | None = None

    def _pass_on(self, report: Progress, known: Known | None) -> Progress:
        known = together([known, self._part.known])
        if known is None or (rest := self._joined_others()) is None:
            return self._outer.progress(report)
        return self._outer.progress(report, self._join([known, *rest]))

    def _joined_others(self) -> list[Known] | None:
        """Return their join, or None while one has no point. They do not change during this turn."""
        if self._rest is None:
            self._preview_others()
            fronts = [other.known for other in self._others if other.known and len(other.known.values[0])]
            if len(fronts) == len(self._others):
                self._rest = [self._join(fronts)] if fronts else []
        return self._rest

    def _preview_others(self) -> None:
        """Parts come smallest first. So while turns are quick, to wait is better than to solve the rest twice."""
        if self._budget.elapsed - self._begun < _SLOW_TURN:
            return
        previews = self._budget.aside(_PREVIEWS_AT_ONCE)
        for other in self._others:
            if other.known is None and not previews.expired():
                other.preview(self._budget.aside(0))

    def _join(self, fronts: list[Known]) -> Known:
        """With no time, only a sample of the pairs is tried. Its points are true, and so are its floors."""
        sums = [objective.is_sum for objective in self.instance.objectives]
        whole = join([Joined(*thinned(front), no_plan) for front in fronts], sums, EXACT, self._budget.aside(0))
        return Known(whole.values, whole.floors)

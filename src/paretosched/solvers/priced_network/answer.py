"""What an attempt has found and proved, and what it has spent."""

import numpy as np

from paretosched.model.arrays import Array, Ints
from paretosched.solvers.base.algorithm import Plan
from paretosched.solvers.base.budget import Budget, OutOfTime
from paretosched.solvers.priced_network.placing import NOWHERE, run_in_order
from paretosched.solvers.priced_network.question import Question


class Answer:
    """At all times, a schedule whose values have a `Blend.cost` of at most `covered` is no better than one of `plans`.

    That need not hold of its cost in the network, which a swap to better values may raise where terms are rounded.

    Attributes
    ----------
    most
        The highest cost that is still looked into. It only falls.
    floor
        No schedule that is still to be looked into costs less.
    spent
        The effort so far, in edges read.
    is_cramped
        Whether more effort would not have helped, for lack of memory.
    """

    def __init__(self, question: Question, budget: Budget) -> None:
        self.question, self.most = question, question.most
        self.plans: list[Plan] = []
        self.floor = self.spent = 0
        self.is_cramped = False
        self._budget = budget
        self._seen: set[tuple[int, int]] = set()

    @property
    def covered(self) -> int:
        return min(self.most, self.floor - 1)

    def spend(self, edges: int) -> None:
        """Count some work, and raise `OutOfTime` once the budget has ended."""
        self.spent += edges
        OutOfTime.check(self._budget)

    def raise_floor(self, bound: int) -> None:
        self.floor = max(self.floor, bound)

    def follow(self, usage: Array) -> None:
        """Try the jobs at the mean places that they have had in the cheapest paths."""
        count, total, _ = usage.T
        if count.min() > 1e-9:  # Each job has been on a path, and not so long ago that it has faded.
            self.try_places(np.rint(total / count).astype(np.int64))

    def try_places(self, places: Ints) -> None:
        """If a schedule has its jobs end at these places, this finds one that is as good."""
        model = self.question.model
        kind, end = np.divmod(places, model.times)
        are_identical = model.machines["copies"][0] > 1
        self.try_order((end - model.shop.times[:, 0] // model.step if are_identical else end).argsort(), kind)

    def try_order(self, order: Ints, kind: Ints) -> None:
        """Keep a schedule if it is cheap enough. Where only the cheapest is sought, look only for better ones then."""
        question = self.question
        if not question.is_exact:
            return
        start, machine = np.empty((2, len(order)), np.int64)
        cost, first, second = run_in_order(question.model, order, kind, start, machine)
        if cost == NOWHERE or cost > self.most or (first, second) in self._seen:
            return
        self._seen.add((first, second))
        self.plans.append((start, machine))
        if question.model.by_cost:
            self.most = cost - 1
        elif len(question.blend.positions) == 1:
            self.most = min(self.most, question.blend.cost([first - 1]))

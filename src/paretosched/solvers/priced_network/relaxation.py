"""A network with its best prices so far, which drops the edges that they show to be too dear."""

from collections.abc import Iterator
from typing import Generic, TypeVar

from paretosched.model.arrays import Array
from paretosched.solvers.priced_network.answer import Answer
from paretosched.solvers.priced_network.network import Network
from paretosched.solvers.priced_network.pairs import Pairs
from paretosched.solvers.priced_network.prices import Ascent
from paretosched.solvers.priced_network.values import PATH_BITS

_SLICE = 20_000_000  # edges
_ROUND = 0.2  # passes for each job
_FIRST_STEP = 0.5  # of the gap
_PASSES_A_SHRINK = 5
_WORTH_A_SHRINK = 1 / 6  # of the gap

Graph = TypeVar("Graph", Network, Pairs)


class Relaxation(Generic[Graph]):
    """`prices` are those of the best bound. If the graph is the whole question's, that bound is the answer's floor."""

    def __init__(self, graph: Graph, prices: Array, answer: Answer, *, is_whole: bool) -> None:
        self.graph: Graph = graph
        self._answer, self._is_whole = answer, is_whole
        model, metric = answer.question.model, answer.question.metric
        longest = max(len(metric), model.times * int(model.machines["copies"].sum()))
        self._ascent = Ascent.starting_at(prices, metric, 2**PATH_BITS // longest)
        self.prices, self.usage = self._ascent.best, self._ascent.usage
        self._evaluate()
        self._shrunk_at = self.bound
        self._ascent.state["gap"] = _FIRST_STEP * (min(self.gap, max(abs(self.bound), answer.most // 100)) + 2)

    @property
    def bound(self) -> int:
        """No schedule in the network costs less."""
        return int(self._ascent.state["bound"][0])

    @property
    def gap(self) -> int:
        """It is below 0 once the network holds nothing of interest."""
        return self._answer.most - self.bound

    def shrink(self) -> None:
        """Drop the edges that are on no path within the gap, and leave the rest evaluated."""
        if self.gap < 0:
            return
        effort = self.graph.effort
        self._evaluate()
        if self.gap >= 0:
            self.graph = self.graph.shrunk(self.prices, self.gap)
            self._evaluate()
        self._shrunk_at = self.bound
        self._answer.spend(_PASSES_A_SHRINK * effort + 30_000)

    def rounds(self, patience: int) -> Iterator[float]:
        """Raise the bound while there is a gap. After each round, yield the share of it that the last few closed."""
        self.shrink()
        bounds = [self.bound]
        while self.gap >= 0 and self._climb(int(_ROUND * len(self.usage)) + 10):
            bounds.append(self.bound)
            if self.bound - self._shrunk_at > _WORTH_A_SHRINK * self.gap:
                self.shrink()
            yield (self.bound - bounds[-1 - patience]) / self._gap_in_reach if len(bounds) > patience else 1.0

    @property
    def _gap_in_reach(self) -> float:
        """A limit far above the bound says nothing of how far it can rise, and a tiny gap magnifies noise."""
        unit = self._answer.question.blend.weights[0]
        return max(0, min(self.gap, abs(self.bound) // 20 + self._answer.most // 1000)) + unit / 10

    def _evaluate(self) -> None:
        self._ascent.state["bound"] = self.graph.evaluate(self.prices)
        self._report()

    def _report(self) -> None:
        if self._is_whole:
            self._answer.raise_floor(self.bound)

    def _climb(self, passes: int) -> bool:
        """Try so many prices, and tell whether more might help."""
        effort = self.graph.effort + len(self.usage) ** 2 // 3 + 500
        while passes:
            done = self.graph.climb(self._ascent, self._answer.most, min(passes, 1 + _SLICE // effort))
            self._report()
            self._answer.spend(done * effort)
            if self.gap < 0 or self._ascent.state["is_schedule"][0]:
                return False
            passes -= done
        return True

"""One attempt at a question: prices on single jobs, then on pairs, then labels and branching, as far as effort goes."""

from contextlib import suppress
from operator import attrgetter

from paretosched.model.arrays import Array
from paretosched.solvers.base.budget import Budget, OutOfTime
from paretosched.solvers.priced_network.answer import Answer
from paretosched.solvers.priced_network.branching import branch, try_labels
from paretosched.solvers.priced_network.network import Network, build
from paretosched.solvers.priced_network.pairs import Pairs
from paretosched.solvers.priced_network.question import Question
from paretosched.solvers.priced_network.relaxation import Relaxation
from paretosched.solvers.priced_network.swaps import PAIR_EFFORT, count_pairs, pair_up

_MOST_NODES, _MOST_PAIRS = 3_000_000, 100_000_000
_PATIENCE, _LEAST_GAIN = 3, 0.1
_HALVINGS = 10
_USUAL_EFFORT, _MOST_PATIENCE = 150_000_000, 500_000_000  # in edges
# On one machine the first prices get this share of the effort of making pairs, and more for each corner they serve.
_FIRST_SHARE, _SHARE_A_CORNER = 0.3, 0.03


def most_bytes(edges: int, jobs: int) -> int:
    """Return about the most memory that an attempt takes, given the size of the first network."""
    return 20 * edges + 150 * min(edges, _MOST_NODES) + 4 * min(edges * jobs, _MOST_PAIRS) + 2**28


class Attempt:
    """`prices` are those to start from, for the first network and perhaps for the pairs. `run` leaves better ones.

    `corners` is about how many more questions will start from them.
    """

    def __init__(self, question: Question, prices: list[Array], effort: int, corners: int, budget: Budget) -> None:
        self.question, self.prices = question, prices
        self.answer = Answer(question, budget)
        self._effort = effort
        self._first_share = _FIRST_SHARE + _SHARE_A_CORNER * corners

    def run(self) -> None:
        """The first bound is not counted against the effort."""
        answer = self.answer
        with suppress(OutOfTime):
            single = self._price_singles()
            if single.bound > min(answer.most, self.question.enough):
                return
            answer.most = min(answer.most, self.question.enough)
            if self._make_room(single):
                pairs = self._price_pairs(single)
                if self.question.is_exact and answer.covered < answer.most:
                    branch(pairs, answer, self._effort)

    def _price_singles(self) -> Relaxation[Network]:
        """On one machine the pairs close most of the gap in a few passes, so this goes on only while it pays."""
        answer = self.answer
        network = build(self.question.model, answer.most, answer.spend)
        single = Relaxation(network, self.prices[0], answer, is_whole=True)
        self.prices = [single.prices, *self.prices[1:]]
        for gain in single.rounds(_PATIENCE):
            has_paid = answer.spent > self._first_share * PAIR_EFFORT * count_pairs(single.graph)
            if gain <= _LEAST_GAIN or (self.question.is_one_machine and has_paid):
                break
        answer.follow(single.usage)
        return single

    def _make_room(self, single: Relaxation[Network]) -> bool:
        """While the pairs would be too many, look into only half of the gap. Tell whether any of it is left."""
        answer = self.answer
        affordable = self._effort if self.question.is_one_machine else 2 * self._effort // len(single.usage)
        for _ in range(_HALVINGS):
            single.shrink()
            if single.gap < 0:
                return False
            pairs = count_pairs(single.graph)
            if pairs <= affordable:
                if pairs <= _MOST_PAIRS and len(single.graph.edges) <= _MOST_NODES:
                    return True
                answer.is_cramped = True
            answer.most = single.bound + min(single.gap, abs(single.bound) + answer.most // 100) // 2
        return False

    def _price_pairs(self, single: Relaxation[Network]) -> Relaxation[Pairs]:
        """Labels often settle it long before the prices are at their best, so they get a try now and then."""
        question, answer = self.question, self.answer
        graph = pair_up(question.model, single.graph, single.prices, single.gap, answer.spend)
        pairs = max((Relaxation(graph, each, answer, is_whole=True) for each in self.prices), key=attrgetter("bound"))
        self.prices = [single.prices, pairs.prices]
        began = answer.spent
        # Prices can rise slowly for long. So on one machine, a corner that has held out gets more patience.
        at_least = (self._effort - _USUAL_EFFORT) // 3 if question.is_one_machine else 0
        for count, gain in enumerate(pairs.rounds(_PATIENCE), 1):
            if gain <= _LEAST_GAIN and answer.spent - began >= min(at_least, _MOST_PATIENCE):
                break
            if question.is_one_machine and question.is_exact and count in (1, 3, 9):
                pairs.shrink()
                answer.raise_floor(try_labels(pairs, answer, (answer.spent - began) // 2))
                if answer.covered == answer.most:
                    break
        return pairs

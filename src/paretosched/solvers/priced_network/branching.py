"""The last stage: labels where they are few enough, and otherwise a split of the times at which one job may end."""

import heapq
from dataclasses import dataclass, field

import numpy as np

from paretosched.model.arrays import Ints
from paretosched.solvers.priced_network.answer import Answer
from paretosched.solvers.priced_network.labels import search_labels
from paretosched.solvers.priced_network.pairs import Pairs
from paretosched.solvers.priced_network.relaxation import Relaxation
from paretosched.solvers.priced_network.values import NO_BOUND

_LABEL_EFFORT = 150  # in edges
_FEWEST_LABELS, _MOST_LABELS = 5_000, 400_000
_LABEL_SEARCHES = 16  # The effort of an attempt allows so many.
_MOST_BRANCHES = 20_000
_PATIENCE, _LEAST_GAIN = 2, 0.15


@dataclass(order=True)
class _Branch:
    """The schedules in which each job ends within a range of places. None of them costs less than `bound`.

    Of equal bounds the lowest `height` goes first. A dive finds a schedule sooner where very many paths tie.
    """

    bound: int
    height: int
    low: Ints = field(compare=False)
    high: Ints = field(compare=False)
    prices: Ints = field(compare=False)


def branch(root: Relaxation[Pairs], answer: Answer, effort: int) -> None:
    """Work on the branch with the lowest bound, until none is left or the effort is spent."""
    until = answer.spent + effort
    branches = _split(root, answer, answer.floor, 0, effort // _LABEL_SEARCHES)
    while branches and branches[0].bound <= answer.most:
        answer.raise_floor(branches[0].bound)
        answer.is_cramped |= len(branches) > _MOST_BRANCHES
        if answer.spent > until or len(branches) > _MOST_BRANCHES:
            return
        lowest = heapq.heappop(branches)
        relaxation = Relaxation(root.graph.within(lowest.low, lowest.high), lowest.prices, answer, is_whole=False)
        for gain in relaxation.rounds(_PATIENCE):
            if gain <= _LEAST_GAIN:
                break
        for half in _split(relaxation, answer, lowest.bound, lowest.height - 1, effort // _LABEL_SEARCHES):
            heapq.heappush(branches, half)
    answer.raise_floor(NO_BOUND)


def try_labels(relaxation: Relaxation[Pairs], answer: Answer, effort: int) -> int:
    """Search a network of one machine that has just been shrunk. Return a bound on what that leaves unsettled."""
    model = answer.question.model
    low, high = relaxation.graph.ranges(len(model.jobs))
    if relaxation.gap < 0 or (low > high).any():
        return answer.most + 1
    room = min(_MOST_LABELS, max(_FEWEST_LABELS, effort // _LABEL_EFFORT))
    weights = answer.question.blend.weights
    unit = weights[0] if len(weights) == 1 else 0
    found = search_labels(
        model, relaxation.graph, relaxation.prices, high, answer.most, room, blur=unit, seed=answer.spent
    )
    for order in found.orders:
        answer.try_order(order, np.zeros(len(order), np.int64))
    answer.spend(_LABEL_EFFORT * found.labels)
    return found.floor


def _split(relaxation: Relaxation[Pairs], answer: Answer, bound: int, height: int, label_effort: int) -> list[_Branch]:
    """Settle a branch if that can be done, or else return its two halves."""
    question = answer.question
    answer.follow(relaxation.usage)
    relaxation.shrink()
    bound = max(bound, relaxation.bound)
    if question.is_one_machine and bound <= answer.most:
        bound = max(bound, try_labels(relaxation, answer, label_effort))
    if bound > answer.most:
        return []
    low, high = relaxation.graph.ranges(len(question.model.jobs))
    if (low > high).any():
        return []
    if (low == high).all():
        answer.try_places(low)
        return []
    # Split a long job whose place in the cheapest paths varies much.
    count, total, squares = relaxation.usage.T
    mean = total / np.maximum(count, 1e-9)
    spread = (np.maximum(squares - mean * total, 0) + 1) * question.model.shop.times.max(axis=1)
    job = int((spread * (low < high)).argmax())
    middle = min(max(int(mean[job]), low[job]), high[job] - 1)
    is_job = np.arange(len(low)) == job
    if len(question.blend.weights) == 1:  # Bounds that allow the same whole values are equal.
        bound -= (bound - 1) % question.blend.weights[0]
    return [
        _Branch(bound, height, low, np.where(is_job, middle, high), relaxation.prices),
        _Branch(bound, height, np.where(is_job, middle + 1, low), high, relaxation.prices),
    ]

"""Each bound and pruning rule by itself, against all orders of a few jobs on one machine, at any prices."""

from itertools import permutations

import numpy as np
import pytest

from paretosched.solvers.base.latest_ends import feasible_ends
from paretosched.solvers.base.shop_timing import plan_of_orders
from paretosched.solvers.priced_network.grid import Grid
from paretosched.solvers.priced_network.labels import search_labels
from paretosched.solvers.priced_network.network import build
from paretosched.solvers.priced_network.question import Blend
from paretosched.solvers.priced_network.sizes import natural_step
from paretosched.solvers.priced_network.swaps import count_pairs, pair_up
from paretosched.solvers.priced_network.values import NO_BOUND, NO_TAG, TAG_BITS
from paretosched.solvers.reduction import Reduction
from tests.naive.shops import small_shop
from tests.solvers.priced_network.cases import tied_problem

UNIT = 16
BLEND = Blend((0,), (UNIT,), (0,))


class Small:
    """A first network with random prices, and the cost of every order that keeps the deadlines."""

    def __init__(self, seed):
        instance = Reduction(tied_problem(seed, 5)._instance).instance.with_objectives(0)
        grid, latest = Grid(instance, natural_step(instance)), feasible_ends(instance)
        self.model = grid.model(BLEND, latest, by_cost=False)
        self.costs = {}
        for order in permutations(range(instance.n)):
            plan = plan_of_orders(grid.tables, [order])
            if (instance.blocks(*plan).end <= latest).all():
                self.costs[order] = UNIT * instance.evaluate_plan(*plan)[0]
        self.least = min(self.costs.values(), default=None)
        self.network = build(self.model, 2**28, lambda _: None)
        self.prices = np.zeros(NO_TAG + 1, np.int64)
        self.prices[: instance.n] = np.random.default_rng(seed).integers(-3 * UNIT, 9 * UNIT, instance.n)

    def shrunk(self, most):
        network = self.network.shrunk(self.prices, most - self.network.evaluate(self.prices))
        return network, most - network.evaluate(self.prices)

    def pairs(self, most):
        network, gap = self.shrunk(most)
        return pair_up(self.model, network, self.prices, gap, lambda _: None)


@pytest.fixture(scope="module")
def smalls():
    return [small for small in map(Small, range(50)) if small.costs]


def is_path(network, order):
    vertex = network.sources[0]
    for job in order:
        links = network.edges["link"][network.first[vertex] : network.first[vertex + 1]]
        heads = links[links & NO_TAG == job] >> TAG_BITS
        if not len(heads):
            return False
        vertex = heads[0]
    return network.is_final[vertex]


def paths(pairs, number=0, jobs=()):
    """Yield the jobs and the cost of every path that takes no job twice in three."""
    node = pairs.nodes[number]
    if node["is_final"]:
        yield jobs, 0
    for slot in pairs.arcs[node["first"] :][: node["count"]].tolist():
        after = pairs.nodes[node["base"] + slot]
        if after["job"] not in jobs[-2:]:
            for whole, cost in paths(pairs, node["base"] + slot, (*jobs, int(after["job"]))):
                yield whole, cost + int(after["cost"])


def test_any_prices_give_a_lower_bound_and_pairs_a_higher_one(smalls):
    higher = 0
    for small in smalls:
        first, second = small.network.evaluate(small.prices), small.pairs(small.least).evaluate(small.prices)
        assert first <= second <= small.least
        higher += first < second
    assert higher > 20


def test_the_bound_of_the_pairs_is_that_of_their_cheapest_path(smalls):
    for small in smalls[:25]:
        pairs = small.pairs(small.least)
        priced = min(cost - small.prices[list(jobs)].sum() for jobs, cost in paths(pairs))
        assert pairs.evaluate(small.prices) == priced + small.prices.sum()


def test_shrinking_keeps_every_order_within_the_limit(smalls):
    dropped = 0
    for small in smalls:
        most = sorted(small.costs.values())[len(small.costs) // 8]
        network, _ = small.shrunk(most)
        assert all(is_path(network, order) for order, cost in small.costs.items() if cost <= most)
        dropped += len(network.edges) < len(small.network.edges)
    assert dropped > 20


def test_swaps_and_shrinking_of_pairs_keep_a_best_order(smalls):
    fewer = 0
    for small in smalls[:25]:
        pairs = small.pairs(small.least)
        fewer += len(pairs.arcs) < count_pairs(small.shrunk(small.least)[0]) / 2
        pairs = pairs.shrunk(small.prices, small.least - pairs.evaluate(small.prices))
        assert small.least in {small.costs.get(jobs) for jobs, _ in paths(pairs)}
    assert fewer > 10


@pytest.mark.parametrize("room", [6, 12, 10_000])
def test_labels_find_a_best_order_or_give_a_floor_below_it(smalls, room):
    cut_short = 0
    for small in smalls:
        most = max(small.costs.values())
        pairs = small.pairs(most)
        pairs.evaluate(small.prices)
        found = search_labels(small.model, pairs, small.prices, pairs.ranges(5)[1], most, room, blur=UNIT, seed=room)
        best = min((small.costs[tuple(order)] for order in found.orders.tolist()), default=NO_BOUND)
        assert min(best, found.floor) <= small.least <= best
        cut_short += found.floor < NO_BOUND
    assert (cut_short > 10) == (room < 100)


def test_the_natural_step_divides_every_time_of_a_plan():
    steps = set()
    for seed in range(150):
        case = small_shop(seed, 4, most_machines=1)
        case.jobs["due"] = [due and due + 0.5 for due in case.jobs["due"]]
        instance = Reduction(case.problem()._instance).instance
        if instance.n and instance.shop is not None:
            grid = Grid(instance, natural_step(instance))
            for order in permutations(range(instance.n)):
                plan = plan_of_orders(grid.tables, [order])
                assert not (instance.blocks(*plan).end % grid.step).any()
            steps.add(grid.step)
    assert max(steps) > 1

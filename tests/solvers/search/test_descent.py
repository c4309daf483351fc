"""The descent's steps, run as plain Python, against a recomputation and against brute force."""

import itertools
import random

import numpy as np
import pytest

from paretosched.solvers.base import rules
from paretosched.solvers.base.budget import Budget
from paretosched.solvers.base.findings import Findings
from paretosched.solvers.search import descent, descent_list, descent_moves, descent_pairs
from paretosched.solvers.search.aims import Aim
from paretosched.solvers.search.descent_list import Scratch
from paretosched.solvers.search.scoring import Tables, plan_of
from paretosched.solvers.search.walker import Descent
from tests.naive.general import workshop

OBJECTIVES = ("sumwT,Lmax", "sumwU,sumC", "sumwY:A,Cmax")


@pytest.fixture(autouse=True)
def uncompiled(monkeypatch):
    for module in (descent, descent_list, descent_moves, descent_pairs):
        for name, function in vars(module).items():
            if hasattr(function, "py_func"):
                monkeypatch.setattr(module, name, function.py_func)
    with np.errstate(over="ignore"):
        yield


class Walk:
    """A walk that stands at a random schedule, with a limit on any maximum that the schedule misses."""

    def __init__(self, problem, seed):
        self.instance = instance = problem._instance
        tables = Tables(Findings(instance, 0), Budget())
        plan = rules.list_schedule(instance, np.random.default_rng(seed).permutation(instance.n))
        limits = [int(value) - 20 for value in instance.evaluate_plan(*plan)]
        walker = Descent(tables, tables.sequence_of(plan), Aim(0, [1, 2], limits), seed)
        self.latest = tables.latest_ends(limits)
        self.jobs, self.sequence, self.windows = walker.jobs.view(np.recarray), walker.sequence, tables.windows
        self.state = walker.state.view(np.recarray)[0]
        self.state.most_work = 10**9
        self.state.noise = 200
        self.state.neighbours = instance.machines
        scratch = Scratch.empty(instance.n, instance.machines)
        self.scratch = scratch._replace(pair=scratch.pair.view(np.recarray))
        self.load()

    def load(self):
        descent._load(self.jobs, self.sequence, self.windows, self.state)

    def cost_of(self, ends):
        cost = self.state.penalty * np.maximum(ends - self.latest, 0).sum(axis=-1)
        for position, objective in enumerate(self.instance.objectives):
            cost += objective.is_sum * (1 + position) * self.instance.value(position, ends)
        return cost

    def cost(self):
        assert sorted(self.sequence) == list(range(len(self.sequence)))
        return self.cost_of(plan_of(self.instance, self.sequence)[0] + self.instance.p)

    def resplit(self, one, other):
        descent_list.make_list(self.jobs, self.sequence, self.state, self.scratch)
        gain = descent_pairs._resplit(self.jobs, self.windows, self.state, self.scratch, one, other)
        descent_list.adopt_list(self.jobs, self.sequence, self.state, self.scratch, wake=True)
        self.load()
        return gain


@pytest.mark.parametrize("objectives", OBJECTIVES)
@pytest.mark.parametrize(("releases", "windows"), [(False, False), (True, False), (True, True)])
def test_each_step_changes_the_cost_by_what_it_says(objectives, releases, windows):
    walk, dice = Walk(workshop(12, objectives, 3, releases=releases, windows=windows), 1), random.Random(1)
    moves = gains = 0
    for _ in range(10):
        before = walk.cost()
        gain = walk.resplit(*dice.sample(range(3), 2))
        assert walk.cost() == pytest.approx(before - gain)
        gains += gain > 0
        before, place = walk.cost(), int(walk.jobs[dice.randrange(12)].place)
        if descent_moves.improve_job(walk.jobs, walk.sequence, walk.windows, walk.state, place):
            assert walk.cost() == pytest.approx(before + walk.state.change)
            moves += 1
        descent._change_list(walk.jobs, walk.sequence, walk.windows, walk.state, walk.scratch, 2)
        assert walk.state.total == pytest.approx(walk.cost())
    assert moves
    assert gains


@pytest.mark.parametrize("objectives", OBJECTIVES)
@pytest.mark.parametrize("seed", range(3))
def test_sharing_out_finds_the_best_assignment_whose_loads_stay_close(objectives, seed):
    walk = Walk(workshop(10, objectives, 2, seed=seed), seed)
    before = walk.cost()
    walk.resplit(0, 1)
    order = walk.scratch.pair["job"]
    lengths, sides = walk.instance.p[order], np.array(list(itertools.product((0, 1), repeat=10)))
    loads, totals = np.cumsum(sides * lengths, axis=1), np.cumsum(lengths)
    ends = np.where(sides, loads, totals - loads)[:, order.argsort()]
    is_close = (np.minimum(loads, totals - loads) >= totals // 2 - walk.state.half_width).all(axis=1)
    assert walk.cost() == pytest.approx(min(before, walk.cost_of(ends[is_close]).min()))

import random
from functools import partial

import pytest

import paretosched as ps
from paretosched.model import limits
from paretosched.solvers.two_agents import zhang
from tests import naive
from tests.naive.two_agents import all_four_part_schedules, problem
from tests.solvers.two_agents.cases import assert_all_exact, draw, small

EXACT = ("zhang-dp1", "zhang-dp2")
ALL = (*EXACT, "zhang-fptas")


@pytest.mark.parametrize("name", EXACT)
def test_equals_brute_force(name, cases):
    assert_all_exact(partial(ps.solve, algorithm=name), cases(2000))


def test_the_scheme_keeps_its_guarantee(cases):
    for number, (case, truth) in enumerate(small(cases(2000))):
        epsilon = (1e-300, 0.05, 0.5, 1, 2, 50, 1e9)[number % 7]
        naive.assert_within(ps.solve(case, algorithm="zhang-fptas", epsilon=epsilon), epsilon, truth)


@pytest.mark.parametrize("name", ALL)
def test_larger_sets_of_states(name, monkeypatch):
    monkeypatch.setattr(zhang, "_QUICK_SORT", 200)
    rng = random.Random(1)
    for _ in range(8):
        data = draw(rng, 5, 5, 30, 9)
        front = ps.solve(problem(*data), algorithm=name)
        naive.assert_within(front, 0 if name in EXACT else 0.1, all_four_part_schedules(*data))


def test_the_scheme_really_trims():
    case = problem(*draw(random.Random(2), 6, 6, 1100, 1100, least=1000)[:2], 5500)
    front, truth = ps.solve(case, algorithm="zhang-fptas", epsilon=2), naive.points_of(ps.solve(case))
    assert naive.points_of(front) != truth
    naive.assert_within(front, 2, truth)


@pytest.mark.parametrize("name", ALL)
@pytest.mark.parametrize(("longest", "heaviest"), [(10**14, 100), (30, 10**14)])
def test_extreme_values_are_truthful(name, longest, heaviest):
    rng = random.Random(3)
    for _ in range(10):
        front = ps.solve(problem(*draw(rng, 3, 3, longest, heaviest)), algorithm=name)
        naive.assert_truthful(front)
        assert front.stopped is None or (name, longest, front.stopped) == ("zhang-dp1", 10**14, "memory limit")


@pytest.mark.parametrize("name", ALL)
@pytest.mark.parametrize("limit", ["time limit", "memory limit"])
def test_a_limit_leaves_greedy_schedules_and_says_so(name, limit, monkeypatch):
    data = (*draw(random.Random(4), 5, 5, 30, 9)[:2], 70)
    monkeypatch.setattr(limits, "MEMORY", 20_000)
    front = ps.solve(problem(*data), algorithm=name, time_limit=0 if limit == "time limit" else None)
    assert (front.status, front.stopped) == ("approximate", limit)
    assert "greedy rule" in front.notes[0]
    naive.assert_truthful(front, all_four_part_schedules(*data))

"""`assert_truthful` holds every algorithm's bounds against brute force. Here they pass each lift, and stay tight."""

import random
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

import paretosched as ps
from paretosched.model import floors
from paretosched.solvers import auto, dispatch
from paretosched.solvers.base.algorithm import EXACT, Outcome
from paretosched.solvers.base.findings import Findings
from tests.naive import assert_truthful, staircase
from tests.naive.shop_front import true_front
from tests.naive.shops import busy_shop, small_shop
from tests.solvers.test_every_algorithm import stop_after

pytestmark = pytest.mark.usefixtures("without_earliest_finish")

FAR = ps.Jobs([10, 1, 1, 1, 4, 2, 7, 3, 1], due=[10, 11, 12, 12, 15, 16, 20, 30, 600_000])


def columns(points):
    return tuple(map(np.array, zip(*points, strict=True)))


def rows(points):
    return list(zip(*(column.tolist() for column in points), strict=True))


def allows(bounds, point):
    return any(a <= point[0] and b <= point[1] for a, b in bounds)


def test_two_sets_of_floors_together_allow_just_what_both_allow():
    dice = random.Random(1)
    for _ in range(100):
        one, other = (staircase([(dice.randrange(6), dice.randrange(6)) for _ in range(4)]) for _ in range(2))
        both, coarse = rows(floors.highest(columns(one), columns(other))), rows(floors.coarsened(columns(one), 2))
        assert len(coarse) <= 2
        assert all(allows(coarse, point) for point in one)
        for point in np.ndindex(7, 7):
            assert allows(both, point) == (allows(one, point) and allows(other, point))


def test_an_exact_front_is_its_own_bound_and_an_infeasible_one_has_none():
    front = ps.solve(ps.Problem(ps.Jobs([1, 2, 3], due=[6, 4, 3]), "sumC,Lmax"))
    assert front.bounds is front.values
    assert front.gap() == front.gap(0) == ""
    assert ps.solve(ps.Problem(ps.Jobs([5]), "sumC,Lmax", deadline=3)).bounds.shape == (0, 2)


@pytest.mark.parametrize("objectives", ["sumC,Lmax", "Lmax,sumC"])
def test_thinning_keeps_both_ends_and_the_whole_front_as_its_bounds(objectives):
    problem = ps.Problem(FAR, objectives)
    whole = ps.solve(problem)
    for front in (ps.solve(problem, epsilon=0.01), whole.thin(3).thin(2)):
        assert front.values.tolist() == whole.values[[0, -1]].tolist()
        assert front.bounds.tolist() == whole.values.tolist()
        assert "%" not in front.statement
        assert "at most 10 more maximum lateness" in front.statement


def with_floors_alone(monkeypatch):
    """Let the innermost solver keep one point and claim no factor, with its exact front as floors."""

    def solve(instance, epsilon, budget):
        exact = real(instance, EXACT, budget).staircase()
        return replace(exact.only(np.arange(1)), epsilon=None, floors=exact.values) if len(exact) else exact

    real = auto._solve_as_it_is
    monkeypatch.setattr(auto, "_solve_as_it_is", solve)


def test_floors_lose_nothing_on_the_way_back_from_parts_and_plainer_problems(monkeypatch):
    with_floors_alone(monkeypatch)
    unproven = 0
    for seed in range(60):
        case = small_shop(seed, 4, linked=seed % 3 == 0)
        front, truth = ps.solve(case.problem()), true_front(case)
        assert_truthful(front, truth)
        assert front.bounds.tolist() == [pytest.approx(list(map(float, point))) for point in truth], seed
        unproven += front.status != "exact"
    assert unproven > 20


def stopped_shops(seeds, monkeypatch):
    for seed in seeds:
        case = small_shop(seed, linked=seed % 2)
        with monkeypatch.context() as patch:
            stop_after(patch, seed % 7)
            front = ps.solve(case.problem(), epsilon=(None, 0.3, None)[seed % 3])
        assert_truthful(front, true_front(case))
        if len(front) > 2:
            assert_truthful(front.thin(2), true_front(case))


def test_bounds_hold_in_shops_wherever_the_search_is_stopped(monkeypatch):
    stopped_shops(range(24), monkeypatch)


@pytest.mark.sweep
def test_bounds_hold_in_many_more_shops(monkeypatch):
    stopped_shops(range(24, 1500), monkeypatch)


def test_a_scheme_that_works_on_tails_gives_bounds_on_lateness():
    jobs = ps.Jobs([5, 6, 7, 4], release=[0, 1, 2, 9], due=[100, 90, 95, 91])
    front = ps.solve(ps.Problem(jobs, "Lmax"), algorithm="kacem-kellerer", epsilon=0.5)
    assert front.status == "approximate"
    assert_truthful(front)


def test_bounds_from_a_factor_gain_nothing_of_the_jobs_of_length_0(monkeypatch):
    def within_a_tenth(instance, epsilon, budget):
        return Outcome.of_plans(instance, [(np.array([0, 10]), np.zeros(2, int))], Fraction(1, 10))

    monkeypatch.setattr("paretosched.solvers.running.solve_auto", within_a_tenth)
    front = ps.solve(ps.Problem(ps.Jobs([10, 13, 0], release=[0, 0, 1000]), "sumC"))
    assert (front.values.tolist(), front.bounds.tolist()) == ([[1033]], [[1030]])


def test_a_dropped_proof_leaves_each_job_alone(monkeypatch):
    def wrong(instance, method, epsilon, budget):
        findings = Findings(instance, epsilon)
        findings.raise_floor(0, 100, "liar")
        findings.add_plan((np.array([0, 2]), np.zeros(2, int)))
        return findings.outcome()

    monkeypatch.setattr(dispatch, "run_method", wrong)
    front = ps.solve(ps.Problem(ps.Jobs([2, 3]), "sumC"))
    assert front.notes[0].startswith("Warning")
    assert front.bounds.tolist() == [[5]]


def test_findings_take_in_the_floors_of_an_outcome_with_no_factor():
    instance = ps.Problem(ps.Jobs([2, 3, 4], due=4), "sumC,sumU")._instance
    findings = Findings(instance, EXACT)
    findings.merge(replace(Outcome.of_plans(instance, [], None), floors=columns([(17, 1), (12, 2)])))
    assert findings.floor_points == [(12, 2), (17, 1)]


def test_progress_tells_the_points_and_the_gap_in_the_users_order(monkeypatch):
    monkeypatch.setattr("paretosched.solvers.base.budget._REPORT_EVERY", 0)
    stop_after(monkeypatch, 12)
    seen = []
    front = ps.solve(busy_shop(20, "total_changeover,total_completion"), algorithm="local-search", progress=seen.append)
    last = seen[-1]
    assert 1 <= last.points <= len(front) + 2
    assert last.gap.index("changeover time") < last.gap.index("completion time")
    assert last.message.endswith(f", gap {last.gap}")

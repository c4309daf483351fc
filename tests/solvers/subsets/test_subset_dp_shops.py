import itertools
from functools import cache

import numpy as np
import pytest

import paretosched as ps
from benchmarks import subset_cases
from paretosched.model import limits
from paretosched.solvers.base.algorithm import EXACT
from paretosched.solvers.base.budget import Budget
from paretosched.solvers.base.findings import Findings
from paretosched.solvers.base.scope import SHOP_FEATURES, SHOP_OBJECTIVES, Scope
from paretosched.solvers.subsets import moves, passes, rules, solver, tables
from paretosched.solvers.subsets.program import Program
from tests import naive
from tests.naive.shop_front import true_front
from tests.naive.shops import busy_shop, shop_instances, small_shop

RULES = ("WAIT_FOR_RELEASE", "FILL_IDLE_TIME", "LEAVE_TIME_FOR_THE_REST")


def solve(problem, **options):
    return ps.solve(problem, algorithm="subset-dp", **options)


@cache
def shops(count, **options):
    cases = [small_shop(seed, **options) for seed in range(count)]
    return [(case.problem(), true_front(case)) for case in cases]


@cache
def instances(count, **options):
    return [(instance, points(front)) for instance, front in shop_instances(range(count), **options)]


def points(columns):
    return list(zip(*(column.tolist() for column in columns), strict=True))


def unpruned_front(instance):
    """Return the front of one pass that knows no schedule beforehand."""
    program = Program(Findings(instance, EXACT), Budget())
    program.bound_subsets()
    assert program.run_pass(4096) == "complete"
    return program.findings.points


@pytest.mark.parametrize(
    ("count", "options"),
    [
        (250, {}),
        (40, {"scale": 10**11, "without": ("speeds",)}),
        pytest.param(3000, {"most_jobs": 6, "most_machines": 4}, marks=pytest.mark.sweep),
    ],
)
def test_equals_brute_force_in_every_mix_of_features(count, options, caplog):
    for problem, truth in shops(count, **options):
        naive.assert_exact(solve(problem), truth)
    assert "contradicts" not in caplog.text


def test_narrow_passes_claim_only_what_is_true(monkeypatch, caplog):
    monkeypatch.setattr(solver, "_WIDTHS", (1,))
    stopped = set()
    for problem, truth in shops(250):
        front = solve(problem)
        naive.assert_truthful(front, truth)
        stopped.add((front.stopped, problem.machines > 1))
    assert {("memory limit", False), ("memory limit", True)} <= stopped
    assert "contradicts" not in caplog.text


def test_moved_jobs_blends_and_short_slices_lose_no_point(monkeypatch):
    monkeypatch.setattr(solver, "_WIDTHS", (1, 2, 4096))
    monkeypatch.setattr(moves, "_SUBSETS_PER_ROUND", 512)
    monkeypatch.setattr(passes, "_LABELS_AT_ONCE", 7)
    for problem, truth in shops(250)[:120]:
        naive.assert_exact(solve(problem), truth)


def test_bounds_alone_lie_below_every_point():
    blended = 0
    for instance, truth in instances(400, without=("max_cost",)):
        program = Program(findings := Findings(instance, EXACT), Budget())
        program.bound_subsets()
        if program.can_add_blends and len(truth) > 1:
            program.bounds.add_blends(program.models, 1.0)
            first, second = np.array(truth).T.copy()
            assert (program.bounds.least_seconds(first) <= second).all()
            blended += 1
        assert all(any(np.less_equal(floor, point).all() for floor in findings.floor_points) for point in truth)
    assert blended > 10


@pytest.mark.parametrize("rule", [None, *range(len(RULES))])
def test_each_rule_alone_loses_no_point(rule, monkeypatch):
    def only(instance):
        return rules.Rules(*(holds and k == rule for k, holds in enumerate(rules.rules_for(instance))))

    monkeypatch.setattr(tables, "rules_for", only)
    cases = instances(150, most_machines=1, without=("max_cost", "table", "own table", "one time", "setups"))
    for instance, truth in cases + instances(400, without=("max_cost",))[:40]:
        assert unpruned_front(instance) == truth


@pytest.mark.parametrize("rule", RULES)
def test_each_rule_is_false_outside_its_scope(rule, monkeypatch):
    monkeypatch.setattr(rules, rule, Scope(SHOP_OBJECTIVES, SHOP_FEATURES))
    assert any(unpruned_front(instance) != truth for instance, truth in instances(400, without=("max_cost",)))


@pytest.mark.parametrize("machines", [1, 3])
def test_claims_only_what_is_true_wherever_it_is_stopped(machines, monkeypatch, caplog):
    problem = subset_cases.case("total_weighted_completion,machine_cost", 3, 6, machines)
    truth = naive.points_of(ps.solve(problem, algorithm="enumeration"))
    monkeypatch.setattr(solver, "_WIDTHS", (1, 4096))
    statuses = set()
    for checks in range(70):
        calls = itertools.count()
        monkeypatch.setattr(Budget, "expired", lambda *_, calls=calls, checks=checks: next(calls) >= checks)
        front = solve(problem)
        naive.assert_truthful(front, truth)
        statuses.add(front.status)
    assert {"approximate", "exact"} <= statuses
    assert "contradicts" not in caplog.text


@pytest.mark.parametrize("machines", [2, 3])
def test_joins_fronts_that_outgrow_the_work_space(machines, monkeypatch):
    """Cost falls as completion rises, and nearly every split is on the front."""
    monkeypatch.setattr(solver, "_WIDTHS", (1, 2, 4, 8, 16, 32, 4096))
    shop = [ps.Machine(f"M{k}", speed=2**k, cost=5**k) for k in range(machines)]
    problem = ps.Problem(ps.Jobs([4 * 2**k for k in range(7)]), "sumC,machine_cost", shop)
    front = solve(problem)
    assert len(front) > 32
    naive.assert_exact(front, naive.points_of(ps.solve(problem, algorithm="enumeration")))


def test_proves_a_factor_at_the_memory_limit(monkeypatch):
    problem = busy_shop(8, "sumwC,machine_cost", families=2)
    truth = naive.points_of(solve(problem))
    monkeypatch.setattr(solver, "_WIDTHS", (2048,))
    monkeypatch.setattr(limits, "MEMORY", 400_000)
    front = solve(problem)
    assert (front.status, front.stopped) == ("approximate", "memory limit")
    naive.assert_truthful(front, truth)


def test_solves_identical_machines():
    jobs = ps.Jobs([4, 2, 7, 3, 5, 1], release=[0, 3, 1, 0, 6, 2], due=[5, 4, 9, 3, 12, 4], weight=[3, 1, 4, 1, 5, 2])
    for machines in (2, 3, 8):
        naive.assert_exact(solve(ps.Problem(jobs, "sumwC,Lmax", machines, downtime=[(8, 9), (11, 12)])))


@pytest.mark.parametrize(
    ("jobs", "machines", "reason"),
    [(21, 1, "would not fit the memory limit"), (19, 2, "up to 18 jobs, not 19"), (17, 3, "up to 16 jobs, not 17")],
)
def test_declines_what_is_too_large(jobs, machines, reason):
    with pytest.raises(ps.InputError, match=reason):
        solve(subset_cases.case("sumC", 1, jobs, machines))


def test_front_survives_pickling():
    naive.assert_survives_pickling(solve(busy_shop(6, "sumwT,total_changeover")))

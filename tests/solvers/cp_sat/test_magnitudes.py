"""CP-SAT's word is proof up to the limits on times and values, and never beyond them."""

import pytest
from ortools.sat.python import cp_model

import paretosched as ps
from paretosched.solvers.base.latest_ends import largest_value
from paretosched.solvers.cp_sat import prover
from paretosched.solvers.cp_sat.magnitudes import MOST_TIME, MOST_VALUE, why_no_proof
from paretosched.solvers.cp_sat.shop_variants import LinearShopModel
from tests import naive
from tests.naive.shops import shop_instances
from tests.solvers.cp_sat.alone import assert_proves, quick_and_sweep, run_alone
from tests.solvers.cp_sat.large import KINDS, large_case

YEAR = 365 * 24 * 3600


def six_jobs(time, weight=1, **constraints):
    """Their times add up to about `time`, and their weights to about `weight`. The bounds alone prove no front."""
    jobs = ps.Jobs(
        [time * share // 31 + 1 for share in (7, 3, 8, 2, 6, 4)],
        due=[time * share // 31 for share in (8, 9, 10, 14, 6, 5)],
        weight=[weight * share // 21 + 1 for share in (1, 4, 6, 2, 3, 5)],
    )
    return ps.Problem(jobs, "sumwC,Lmax", 2, **constraints)


@quick_and_sweep(6, 150)
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("time", "value"), [(MOST_TIME, MOST_VALUE), (YEAR, 10**12), (10**4, MOST_TIME)])
def test_equals_brute_force_just_within_the_limits(kind, time, value, seeds, monkeypatch):
    monkeypatch.setenv("PARETOSCHED_THREADS", "1")
    cases = [case for seed in seeds if (case := large_case(kind, seed, time, value)) and not why_no_proof(case[0])]
    # On a rare case CP-SAT raises its bound one step at a time, which at these sizes does not end.
    runs = [(run_alone(instance, effort=3), truth) for instance, truth in cases]
    assert sum(findings.proved for findings, _ in runs) >= len(seeds) / 2
    assert all(findings.points == truth for findings, truth in runs if findings.proved)


@pytest.mark.parametrize(("seed", "time", "value"), [(20113, 10**9, 42542966725262), (20752, 247839521, 10**9)])
def test_no_best_schedule_is_cut_off_at_times_of_nine_digits(seed, time, value, monkeypatch):
    monkeypatch.setenv("PARETOSCHED_THREADS", "1")
    monkeypatch.setattr(prover, "shop_models", lambda _: [LinearShopModel])
    assert_proves([large_case("shop", seed, time, value)])


def test_seconds_over_a_year_with_weights_in_thousands_are_proved():
    naive.assert_exact(ps.solve(six_jobs(2 * YEAR, 30_000), algorithm="cp-sat"))


@pytest.mark.parametrize(("time", "weight", "cause"), [(10**10, 1, "times beyond"), (10**8, 10**9, "values beyond")])
def test_beyond_a_limit_it_finds_schedules_ends_and_says_why(time, weight, cause):
    front = ps.solve(six_jobs(time, weight), algorithm="cp-sat", time_limit=None)
    assert (front.status, front.stopped) == ("approximate", None)
    assert [cause in note for note in front.notes] == [True]
    assert naive.points_of(front) == naive.brute_force(front.problem)
    naive.assert_truthful(front)


@pytest.mark.parametrize("status", [cp_model.INFEASIBLE, cp_model.UNKNOWN])
def test_beyond_a_limit_no_answer_is_a_proof_or_keeps_the_loop_going(status, monkeypatch):
    monkeypatch.setattr(prover.Prover, "_run", lambda _, solvers, *__: [status] * len(solvers))
    monkeypatch.setattr(cp_model.CpSolver, "deterministic_time", 0.0)
    front = ps.solve(six_jobs(10**10), algorithm="cp-sat", time_limit=None)
    assert front.status == "approximate"
    assert "only looked for schedules" in front.notes[0]
    naive.assert_truthful(front)


def test_a_far_due_date_costs_no_proof():
    instance = ps.Problem(ps.Jobs([3, 4], due=[2, 10**12]), "sumT", 2)._instance
    assert why_no_proof(instance) is None


def test_no_point_of_a_shop_passes_the_largest_value():
    for instance, truth in shop_instances(range(60), without=("max_cost",)):
        for position, column in enumerate(truth):
            assert (column <= largest_value(instance, position, instance.horizon)).all()

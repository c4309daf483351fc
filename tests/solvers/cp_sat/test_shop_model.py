"""The prover on shops, with no rule or bound to help it."""

import random

import numpy as np
import pytest
from ortools.sat.python import cp_model

import paretosched as ps
from paretosched.solvers import cp_sat
from paretosched.solvers.base.algorithm import EXACT
from paretosched.solvers.base.budget import Budget
from paretosched.solvers.base.findings import Findings
from paretosched.solvers.base.latest_ends import feasible_ends
from paretosched.solvers.cp_sat import prover
from paretosched.solvers.cp_sat.shop_model import ShopModel
from paretosched.solvers.cp_sat.shop_variants import LinearShopModel
from paretosched.solvers.enumeration import splits
from tests import naive
from tests.naive.general import rows_of
from tests.naive.shop_front import true_front
from tests.naive.shops import busy_shop, shop_instances, small_shop
from tests.solvers.cp_sat.alone import assert_proves, quick_and_sweep, run_alone


def shops(seeds, scale=1):
    return [(instance, rows_of(truth)) for instance, truth in shop_instances(seeds, scale=scale)]


@quick_and_sweep(120, 1500)
@pytest.mark.parametrize("model", [ShopModel, LinearShopModel])
def test_equals_brute_force_in_every_mix_of_features(model, seeds, monkeypatch):
    monkeypatch.setenv("PARETOSCHED_THREADS", "1")
    monkeypatch.setattr(prover, "shop_models", lambda _: [model])
    assert_proves(shops(2 * seed + (model is ShopModel) for seed in seeds))


@quick_and_sweep(6, 100)
@pytest.mark.parametrize("digits", range(1, 14))
def test_equals_brute_force_at_every_magnitude(digits, seeds, monkeypatch):
    monkeypatch.setenv("PARETOSCHED_THREADS", "1")
    assert_proves(shops((1000 * digits + seed for seed in seeds), scale=10 ** (digits - 1) * 2 + 1))


@quick_and_sweep(4, 60)
@pytest.mark.parametrize("workers", [2, 4, 8, 16])
def test_equals_brute_force_with_any_number_of_workers(workers, seeds, monkeypatch):
    monkeypatch.setenv("PARETOSCHED_THREADS", str(workers))
    for seed in seeds:
        assert_proves(shops([100 * workers + seed], scale=10 ** random.Random(seed).randrange(12)))


@pytest.mark.parametrize(("seed", "scale"), [(10085, 2 * 10**9 + 1), (12045, 2 * 10**11 + 1)])
def test_a_wrong_proof_about_late_work_at_vast_times_is_not_passed_on(seed, scale, monkeypatch):
    case = small_shop(seed, scale=scale)
    assert_proves(shops([seed], scale))
    monkeypatch.setattr(prover, "safe_settings", lambda _: {})  # This lets OR-Tools take the step that goes wrong.
    ((instance, _),) = shops([seed], scale)
    assert not run_alone(instance).proved
    naive.assert_truthful(ps.solve(case.problem(), algorithm="cp-sat", time_limit=None), true_front(case))


def test_a_hint_fixes_the_plan_that_it_was_made_from():
    for instance, _ in shop_instances(range(60)):
        truth = splits.solve(instance, EXACT, Budget())
        if len(truth):
            model = ShopModel(instance, feasible_ends(instance), Budget())
            model.hint(truth.build(0))
            solver = cp_model.CpSolver()
            solver.parameters.fix_variables_to_their_hinted_value = True
            solver.parameters.num_workers = 1
            assert solver.solve(model.model) == cp_model.OPTIMAL
            assert np.array_equal(model.plan(solver), truth.build(0))


def test_a_known_point_is_a_solution_of_the_probe_beside_it(monkeypatch):
    instance = busy_shop(6, "sumwC,Cmax")._instance
    truth, findings = splits.solve(instance, EXACT, Budget()).staircase(), Findings(instance, EXACT)
    point = findings.add_plan(truth.build(0))
    model = prover.Prover(findings)._model((point[0], findings.unlimited[1]), 0, Budget())
    solver = cp_model.CpSolver()
    solver.parameters.fix_variables_to_their_hinted_value = True
    assert len(model.model.proto.solution_hint.vars)
    assert (solver.solve(model.model), solver.objective_value) == (cp_model.OPTIMAL, point[0])


def test_builds_no_model_with_too_many_arcs(monkeypatch):
    monkeypatch.setattr(prover, "shop_models", None)
    front = ps.solve(busy_shop(200, "sumwT,sumS"), algorithm="cp-sat", time_limit=None)
    assert front.stopped == "memory limit"
    assert "choices of machine" in front.notes[0]
    assert ps.check(front)


@pytest.mark.parametrize(
    ("jobs", "objectives", "expected"),
    [
        (10, "sumwT", (True, True)),
        (25, "Cmax", (True, True)),
        (25, "sumwT", (True, False)),
        (200, "Cmax", (False, False)),
    ],
)
def test_tells_its_reach_beforehand(jobs, objectives, expected):
    instance = busy_shop(jobs, objectives)._instance
    assert (cp_sat.within_reach(instance), cp_sat.proof_is_likely(instance)) == expected

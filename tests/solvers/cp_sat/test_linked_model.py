"""The prover on jobs that wait for others, with no rule or bound to help it."""

import numpy as np
import pytest
from ortools.sat.python import cp_model

import paretosched as ps
from paretosched.solvers import cp_sat
from paretosched.solvers.base.algorithm import EXACT
from paretosched.solvers.base.budget import Budget
from paretosched.solvers.base.findings import Findings
from paretosched.solvers.base.shop_timing import plan_of_turns
from paretosched.solvers.cp_sat import prover
from paretosched.solvers.cp_sat.horizon import last_end_in_turn
from paretosched.solvers.cp_sat.shop_model import ShopModel
from paretosched.solvers.cp_sat.shop_variants import LinearShopModel, PairwiseShopModel, WindowShopModel, shop_models
from paretosched.solvers.enumeration import splits
from tests.naive import points_of
from tests.naive.shop_front import true_front
from tests.naive.shops import Case, busy_routes, small_shop
from tests.solvers.cp_sat.alone import assert_proves, quick_and_sweep
from tests.solvers.linked import linked_shop

MODELS = [ShopModel, LinearShopModel, PairwiseShopModel, WindowShopModel]


@quick_and_sweep(27, 600)
@pytest.mark.parametrize("model", MODELS)
def test_equals_brute_force_in_every_mix_of_features(model, seeds, monkeypatch):
    monkeypatch.setenv("PARETOSCHED_THREADS", "1")
    monkeypatch.setattr(prover, "shop_models", lambda _: [model])
    assert_proves(linked_shop(4 * seed + MODELS.index(model)) for seed in seeds)


@quick_and_sweep(3, 60)
@pytest.mark.parametrize("digits", range(1, 14))
def test_equals_brute_force_at_every_magnitude(digits, seeds, monkeypatch):
    monkeypatch.setenv("PARETOSCHED_THREADS", "2")
    assert_proves(linked_shop(1000 * digits + seed, 10 ** (digits - 1) * 2 + 1) for seed in seeds)


@quick_and_sweep(15, 400)
def test_its_schedules_pass_the_checker(seeds):
    for seed in seeds:
        case = small_shop(seed, linked=True)
        front = ps.solve(case.problem(), algorithm="cp-sat", time_limit=None)
        assert points_of(front) == true_front(case)
        assert front.status in ("exact", "infeasible")
        assert ps.check(front)


def test_the_hint_is_complete_and_gives_the_plan_that_it_was_made_from():
    hinted = 0
    for instance, truth in map(linked_shop, range(40)):
        if truth and instance.kinds[0] != "max_cost":
            findings, plan = Findings(instance, EXACT), splits.solve(instance, EXACT, Budget()).staircase().build(0)
            corner = (findings.add_plan(plan)[0], *findings.unlimited[1:])
            if model := prover.Prover(findings)._model(corner, 0, Budget()):
                solver = cp_model.CpSolver()
                solver.parameters.fix_variables_to_their_hinted_value = True
                solver.parameters.num_workers = 1
                assert len(model.model.proto.solution_hint.vars) == len(model.model.proto.variables)
                assert solver.solve(model.model) == cp_model.OPTIMAL
                assert np.array_equal(model.plan(solver)[0], plan[0])
                hinted += 1
    assert hinted > 5


def test_no_plan_ends_after_the_last_end_in_turn():
    dice, shortened = np.random.default_rng(0), 0
    for seed in range(100):
        instance = small_shop(seed, linked=True).problem()._instance
        last_end = last_end_in_turn(instance)
        shortened += last_end < instance.horizon
        for _ in range(5 * (last_end < instance.horizon)):
            usable = np.where(instance.p[:, None] > 0, instance.shop.times > 0, instance.shop.times == 0)
            plan = plan_of_turns(instance, instance.links.order, (usable * dice.random(usable.shape)).argmax(axis=1))
            assert instance.blocks(*plan).end.max() <= last_end
    assert shortened > 10


def on_two_shifts(objective):
    """Six orders of four steps, of which each takes two hours on the early or on the late machine."""
    jobs = {"name": np.repeat(list("abcdef"), 4), "step": [1, 2, 3, 4] * 6, "processing": [2] * 24}
    jobs |= {"machine": ["Early", "Late"] * 12, "due": [30] * 24}
    return Case(jobs, [{"name": "Early"}, {"name": "Late"}], [objective], {}, [(6, 14), (14, 22)]).problem()._instance


@pytest.mark.parametrize(
    ("objective", "limit", "days"), [("tardy_jobs", 4, 25), ("total_tardiness", 50, 5), ("makespan", 64, 4)]
)
def test_only_the_pauses_that_a_plan_can_reach_are_modelled(objective, limit, days):
    instance = on_two_shifts(objective)
    model = prover.Prover(Findings(instance, EXACT))._model((limit,), 0, Budget())
    assert len(instance.shop.clocks[0]) > 7 * instance.n
    assert len(model.model.proto.variables) < instance.n * (5 + 2 * days)
    assert not model._arcs


def test_only_a_choice_of_machine_or_a_changeover_earns_a_linear_relaxation():
    def models(machines_each, families):
        return shop_models(busy_routes(5, 3, "makespan", 3, machines_each, families)._instance)

    assert models(1, 1) == [PairwiseShopModel]
    assert models(2, 1) == [WindowShopModel, PairwiseShopModel]
    assert models(1, 3) == [LinearShopModel, PairwiseShopModel]


@pytest.mark.parametrize("threads", ["1", "8"])
def test_late_work_at_vast_times_loses_no_point(threads, monkeypatch):
    monkeypatch.setenv("PARETOSCHED_THREADS", threads)
    monkeypatch.setattr(prover, "shop_models", lambda _: [LinearShopModel])
    assert_proves(linked_shop(seed, 2 * 10**10 + 1) for seed in (11016, 11020, 11036, 11041))


@pytest.mark.parametrize(
    ("orders", "objectives", "machines_each", "families", "expected"),
    [
        (10, "sumT,Cmax", 1, 1, (True, True)),
        (25, "sumT,Cmax", 1, 1, (True, False)),
        (35, "Cmax", 1, 1, (True, True)),
        (35, "Cmax", 2, 1, (True, False)),
        (5, "sumT,sumS", 1, 5, (True, True)),
        (10, "Cmax", 1, 5, (True, False)),
        (100, "Cmax", 1, 5, (False, False)),
    ],
)
def test_tells_its_reach_beforehand(orders, objectives, machines_each, families, expected):
    instance = busy_routes(orders, 4, objectives, 4, machines_each, families)._instance
    assert (cp_sat.within_reach(instance), cp_sat.proof_is_likely(instance)) == expected

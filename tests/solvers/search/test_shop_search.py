import math
import random

import numpy as np
import pytest

import paretosched as ps
from paretosched.solvers.base import rules, shop_rules
from paretosched.solvers.base.budget import Budget
from paretosched.solvers.base.findings import Findings
from paretosched.solvers.search.aims import Aim
from paretosched.solvers.search.elites import Elites
from paretosched.solvers.search.scoring import Tables, plan_of
from paretosched.solvers.search.walker import Annealing
from tests import naive
from tests.naive.shop_front import true_front
from tests.naive.shops import busy_shop, shop_instances, small_shop
from tests.solvers.search.test_local_search import searched

NOTHING_KNOWN = np.empty((0, 2), np.int64)


def test_claims_are_true_and_nearly_all_fronts_are_found():
    missed = 0
    for seed in range(100):
        case = small_shop(seed, 5)
        front, truth = ps.solve(case.problem(), algorithm="local-search", time_limit=None), true_front(case)
        naive.assert_truthful(front, truth)
        missed += naive.points_of(front) != truth
    assert missed <= 2


def test_a_walk_keeps_its_totals_in_step_and_reports_true_values():
    finds = 0
    for instance, _ in shop_instances(range(160), most_jobs=5, without=["max_cost"]):
        tables = Tables(Findings(instance, 0), Budget())
        walk = Annealing(tables, tables.sequence_of(rules.packed(instance)), Aim(0, [1, 1], [5, 5]), finds)
        walk.run(NOTHING_KNOWN, 20_000, math.inf, Budget())
        assert walk.routes.visits["end"].tolist() == instance.blocks(*plan_of(instance, walk.kept)).end.tolist()
        for values, sequence in zip(*walk.finds(), strict=True):
            start, machine = plan_of(instance, sequence)
            assert instance.in_time(start, instance.blocks(start, machine).end)
            assert instance.evaluate_plan(start, machine) == tuple(values[: len(instance.objectives)])
            finds += 1
    assert finds > 100


@pytest.mark.parametrize(("jobs", "machines"), [(40, 1), (150, 4), (30, 40), (3_000, 10)])
@pytest.mark.parametrize("objectives", ["sumwT,sumS", "sumM,Cmax", "sumwU,sumY"])
def test_larger_schedules_pass_the_checker(objectives, jobs, machines):
    front = ps.solve(busy_shop(jobs, objectives, machines), time_limit=0.15)
    assert len(front)
    assert ps.check(front)


def test_finds_a_front_that_no_rule_gives():
    problem = busy_shop(9, "sumwT,sumS", 2)
    exact = ps.solve(problem, algorithm="enumeration").values.tolist()
    assert len(exact) > 2
    assert np.column_stack(searched(problem, 0.05).values).tolist() == exact


def test_meets_deadlines_that_the_rules_miss():
    (point,) = ps.solve(busy_shop(9, "Cmax", 2), algorithm="enumeration")
    problem = busy_shop(9, "sumwT,sumS", 2, deadline=point.values[0])
    assert not len(searched(problem, 0))
    assert len(searched(problem, 0.02))


def test_the_rules_keep_many_fixed_starts():
    fixed = [400 * (job // 4) if job % 4 == 0 else None for job in range(400)]
    front = ps.solve(busy_shop(400, "sumwT,sumS", 3, fixed_start=fixed), time_limit=0)
    assert len(front)
    assert ps.check(front)


def test_batching_rules_change_over_less():
    instance = busy_shop(200, "sumwT,sumS")._instance
    order = np.argsort(instance.d)
    batched = min(instance.evaluate_plan(*plan)[1] for plan in shop_rules.batched_plans(instance, order))
    assert 5 * batched < instance.evaluate_plan(*shop_rules.assign(instance, order))[1]


def test_result_does_not_depend_on_the_threads(monkeypatch):
    problem, fronts = busy_shop(30, "sumwT,sumS"), []
    for threads in "13":
        monkeypatch.setenv("PARETOSCHED_THREADS", threads)
        fronts.append(np.column_stack(searched(problem, 0.1).values).tolist())
    assert fronts[0] == fronts[1]


def test_crossed_and_shuffled_sequences_keep_each_job_once_and_on_a_machine_of_a_parent():
    dice, elites = random.Random(1), Elites(0, 6)
    parents = np.array([[6, 0, 1, 2, 7, 8, 3, 4, 5, 9], [6, 7, 2, 1, 8, 5, 0, 4, 3, 9]], np.int32)
    for value, parent in enumerate(parents):
        elites.offer(np.array([[value, 0]]), [parent])

    def placed(sequence):
        return {(job, machine) for job, machine in zip(sequence, np.cumsum(sequence >= 6), strict=True) if job < 6}

    children = {tuple(elites.cross(dice).tolist()) for _ in range(100)}
    assert len(children) > 5
    for child in map(np.array, children):
        assert (sorted(child), child[child >= 6].tolist()) == (list(range(10)), [6, 7, 8, 9])
        assert placed(child) <= placed(parents[0]) | placed(parents[1])
    assert placed(elites.shuffled(parents[0], dice)) == placed(parents[0])


def test_front_survives_pickling():
    naive.assert_survives_pickling(ps.solve(busy_shop(20, "sumwT,sumS"), algorithm="local-search", time_limit=0.1))

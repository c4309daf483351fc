import math
import random
import weakref
from dataclasses import replace

import numpy as np
import pytest

import paretosched as ps
from paretosched.files.jobs import load
from paretosched.solvers.base import rules
from paretosched.solvers.base.budget import Budget
from paretosched.solvers.base.findings import Findings
from paretosched.solvers.base.link_rules import Dispatcher
from paretosched.solvers.base.shop_timing import plan_of_turns
from paretosched.solvers.search.aims import Aim
from paretosched.solvers.search.elites import LinkedElites
from paretosched.solvers.search.graph_walkers import GraphAnnealing, Tabu
from paretosched.solvers.search.local_search import Search
from paretosched.solvers.search.rule_tuning import RuleTuning
from paretosched.solvers.search.scoring import Tables, plan_of
from tests import naive
from tests.naive.shop_front import true_front
from tests.naive.shops import busy_routes, small_shop
from tests.solvers.search.test_local_search import searched
from tests.solvers.search.test_shop_search import NOTHING_KNOWN

CALENDARS = ("downtime", "breaks", "own downtime", "shifts")


def instances(seeds, without=()):
    return (small_shop(seed, 9, without=("max_cost", *without), linked=True).problem()._instance for seed in seeds)


def assert_topological(instance, sequence):
    order = sequence[: instance.n]
    assert sorted(order) == list(range(instance.n))
    place = order.argsort()
    assert (place[instance.links.before] < place[instance.links.after]).all()


def test_claims_are_true_and_nearly_all_fronts_are_found():
    missed = 0
    for seed in range(60):
        case = small_shop(seed, 5, linked=True)
        front, truth = ps.solve(case.problem(), algorithm="local-search", time_limit=None), true_front(case)
        naive.assert_truthful(front, truth)
        missed += naive.points_of(front) != truth
    assert missed <= 1


@pytest.mark.parametrize(("walker", "without"), [(GraphAnnealing, ()), (Tabu, CALENDARS)])
def test_a_walk_keeps_its_graph_in_step_and_reports_true_values(walker, without):
    finds = moved = 0
    for seed, instance in enumerate(instances(range(120), without)):
        tables = Tables(Findings(instance, 0), Budget())
        first = tables.sequence_of(rules.packed(instance))
        walk = walker(tables, first, Aim(0, [1, 1], [5, 5]), seed)
        walk.run(NOTHING_KNOWN, 20_000, math.inf, Budget())
        assert_topological(instance, walk.kept)
        assert walk.graph.nodes["start"][: instance.n].tolist() == plan_of(instance, walk.kept)[0].tolist()
        moved += (walk.kept != first).any()
        for values, sequence in zip(*walk.finds(), strict=True):
            start, machine = plan_of(instance, sequence)
            assert instance.in_time(start, instance.blocks(start, machine).end)
            assert instance.evaluate_plan(start, machine) == tuple(values[: len(instance.objectives)])
            finds += 1
    assert finds > 80
    assert moved > 60


def test_the_rules_put_each_block_as_early_as_their_order_allows():
    for instance in instances(range(60)):
        for start, machine in (rules.packed(instance), next(Dispatcher(instance).plans())):
            order = np.lexsort((instance.links.rank, start))
            assert plan_of_turns(instance, order, machine)[0].tolist() == start.tolist()
            assert instance.blocks(start, machine).end.max() <= instance.horizon


def test_the_rules_keep_many_fixed_starts():
    fixed = [150 * (row // 4) if row % 20 == 0 else None for row in range(400)]
    front = ps.solve(busy_routes(100, 4, "sumwT,sumS", fixed_start=fixed), time_limit=0)
    assert len(front)
    assert ps.check(front)


@pytest.mark.parametrize(("orders", "steps"), [(10, 4), (300, 8)])
@pytest.mark.parametrize("objectives", ["sumwT,sumS", "sumM,Cmax"])
def test_larger_schedules_pass_the_checker(objectives, orders, steps):
    front = ps.solve(busy_routes(orders, steps, objectives), algorithm="local-search", time_limit=0.15)
    assert len(front)
    assert ps.check(front)


def test_reaches_the_optimum_of_a_hard_job_shop(data):
    problem = ps.Problem(load(data / "jobshop" / "la16.txt", format="jobshop").jobs, "makespan")
    assert searched(problem, 0).values[0][0] > 945 == searched(problem, 0.3).values[0][0]


def test_meets_deadlines_that_the_rules_miss():
    best = searched(busy_routes(6, 4, "Cmax", machines_each=1), 0.05).values[0][0]
    problem = busy_routes(6, 4, "sumwT,sumS", machines_each=1, deadline=np.full(24, best))
    assert not len(searched(problem, 0))
    assert len(searched(problem, 0.05))


def test_result_does_not_depend_on_the_threads(monkeypatch):
    problem, fronts = busy_routes(8, 4, "sumwT,Cmax"), []
    for threads in "13":
        monkeypatch.setenv("PARETOSCHED_THREADS", threads)
        fronts.append(np.column_stack(searched(problem, 0.05).values).tolist())
    assert fronts[0] == fronts[1]


def test_a_child_keeps_the_pairs_that_its_parents_share():
    instance = busy_routes(6, 4, "Cmax")._instance
    dice, elites = random.Random(1), LinkedElites(0, Tables(Findings(instance, 0), Budget()))
    parents = [elites.shuffled(None, dice) for _ in range(2)]
    for value, parent in enumerate(parents):
        elites.offer(np.array([[value, 0]]), [parent])

    def ahead(sequence):
        place = sequence[:24].argsort()
        return place[:, None] < place

    children = {tuple(elites.cross(dice).tolist()) for _ in range(50)}
    assert len(children) > 5
    for child in map(np.array, children):
        assert_topological(instance, child)
        assert ahead(child)[ahead(parents[0]) & ahead(parents[1])].all()
        assert ((child == parents[0]) | (child == parents[1]))[24:].all()


def test_front_survives_pickling():
    naive.assert_survives_pickling(ps.solve(busy_routes(5, 3, "sumwT,sumS"), algorithm="local-search", time_limit=0.1))


def test_an_instance_has_one_dispatcher_which_does_not_keep_it_alive():
    instance = replace(ps.generate("steps", 5)._instance)
    assert rules.dispatcher_of(instance) is rules.dispatcher_of(instance)
    reference = weakref.ref(instance)
    del instance
    assert reference() is None


def test_tuning_the_rule_beats_its_usual_settings():
    instance = busy_routes(60, 6, "sumwT")._instance
    dispatcher, dice = Dispatcher(instance), random.Random(1)
    usual = min(instance.evaluate_plan(*plan) for plan in dispatcher.plans())
    tuning, best, rounds = RuleTuning(dispatcher), (math.inf,), 0
    while tuning.is_due(0):
        plans = [(instance.evaluate_plan(*dispatcher.plan(s)[0]), s) for s in [tuning.draw(dice) for _ in range(8)]]
        tuning.record([((*point, 0), settings) for point, settings in plans], 1, min(plans)[0] < best)
        best, rounds = min(best, min(plans)[0]), rounds + 1
    assert best < usual
    assert rounds <= 20


def test_a_large_shop_gets_rounds_of_rules_and_a_small_one_none():
    for orders, is_tuned in ((60, True), (10, False)):
        findings = Findings(busy_routes(orders, 6, "sumwT,sumS")._instance, 0)
        rules.first_schedule(findings, "")
        search = Search(findings)
        search.step(Budget())
        assert (search._tuning.spent > 0) == is_tuned
        assert [findings.instance.evaluate_plan(*findings.plan(row)) for row in range(len(findings))] == findings.points

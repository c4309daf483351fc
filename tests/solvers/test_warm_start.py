import random

import numpy as np
import pytest

import paretosched as ps
from paretosched.model.given_plan import parse_plan
from paretosched.solvers import dispatch, starts
from paretosched.solvers.base.algorithm import EXACT, Outcome
from paretosched.solvers.base.budget import Budget
from paretosched.solvers.warm_start import is_in_time, plans_from
from tests.naive import assert_exact, assert_truthful, brute_force
from tests.naive.shop_front import true_front
from tests.naive.shops import busy_shop, small_shop
from tests.solvers.test_every_algorithm import problems_for, stop_after

pytestmark = pytest.mark.usefixtures("without_earliest_finish")


def matches(front, values):
    return bool((front.values <= values).all(axis=1).any())


def first_plan(problem, plan):
    return plans_from(problem, parse_plan(problem, plan, "start"), Budget())[0]


def started_shops(seeds, monkeypatch):
    for seed in seeds:
        case, dice = small_shop(seed, linked=seed % 2), random.Random(seed)
        problem, truth = case.problem(), true_front(case)
        rows = len(problem.jobs)
        wild = {
            "start": [dice.choice([np.nan, dice.randrange(-8, 100) / 4, 10**6]) for _ in range(rows)],
            "machine": [dice.choice([None, *range(1, problem.machines + 1)]) for _ in range(rows)],
        }
        assert_exact(whole := ps.solve(problem, start=wild), truth)
        loose = [{"start": point.schedule.start + dice.choice([0, 0.5])} for point in whole[:1]]
        orders = [dice.sample(range(rows), count) for count in (dice.randrange(rows), rows)]
        for start in [wild, *orders, *loose, *whole[-1:]]:
            with monkeypatch.context() as patch:
                stop_after(patch, seed % 4)
                front = ps.solve(problem, start=start)
            assert_truthful(front, truth)
            assert not any(note.startswith("Warning") for note in front.notes)
            if start is not wild and start is not orders[0] and not (given := ps.evaluate(problem, start)).faults:
                assert matches(front, given.values), seed
            if isinstance(start, ps.Point):
                times, machines = first_plan(problem, start)
                assert (times / 10**problem._instance.time_decimals).tolist() == start.schedule.start.tolist()
                assert (machines + 1).tolist() == start.schedule.machine.tolist()


def test_no_start_makes_a_front_untrue_and_a_feasible_one_is_matched(monkeypatch):
    started_shops(range(8), monkeypatch)


@pytest.mark.sweep
def test_starts_in_many_more_shops(monkeypatch):
    started_shops(range(8, 300), monkeypatch)


@pytest.mark.parametrize("algorithm", ["schrage", "alhadi-fptas", "sum-max", "two-agents"])
def test_a_method_that_takes_no_hint_still_matches_the_start(algorithm, monkeypatch):
    for problem in problems_for(algorithm, 8, seed=3):
        for best in ps.solve(problem, algorithm="enumeration")[:1]:
            with monkeypatch.context() as patch:
                stop_after(patch, 0)
                front = ps.solve(problem, algorithm=algorithm, epsilon=0.5, start=best)
            assert matches(front, best.values)
            assert_truthful(front, brute_force(problem))


def test_thinning_keeps_a_match_for_the_start():
    problem = ps.Problem(ps.Jobs([1, 2, 3, 4], due=[10, 9, 8, 4]), "sumC,Lmax")
    assert len(ps.solve(problem, epsilon=10)) == 2
    assert ps.solve(problem, epsilon=10, start=[0, 1, 3, 2]).values.tolist() == [[20, 6], [21, 3], [30, 0]]


def test_a_start_that_beats_a_proof_drops_it(monkeypatch):
    def wrong(instance, method, epsilon, budget):
        return Outcome.of_plans(instance, [(np.array([0, 3]), np.zeros(2, int))], EXACT)

    monkeypatch.setattr(dispatch, "run_method", wrong)
    front = ps.solve(ps.Problem(ps.Jobs([3, 2]), "sumC"), start=[1, 0])
    assert (front.values.tolist(), front.bounds.tolist()) == ([[7]], [[5]])
    assert front.status != "exact"
    assert any(note.startswith("Warning") for note in front.notes)


def test_the_search_begins_with_the_start_in_each_part(monkeypatch):
    def spy(findings, finder):
        real(findings, finder)
        begun.append(findings.points[-1])

    real, begun = starts.add_hints, []
    monkeypatch.setattr(starts, "add_hints", spy)
    stop_after(monkeypatch, 1)
    jobs = busy_shop(40, "sumC").jobs
    jobs = ps.Jobs(jobs.processing, family=jobs.family, machine=["A", "B"] * 20)
    problem = ps.Problem(jobs, "total_changeover,sumC", changeovers=7)
    ps.solve(problem, start=range(40))
    assert tuple(np.sum(begun, axis=0)[::-1]) == ps.evaluate(problem, range(40)).values


def test_a_new_row_goes_where_it_does_least_harm_and_the_others_keep_their_sequence():
    problem = ps.Problem(ps.Jobs([4, 4, 4, 2, 2], due=[4, 10, 20, 6, 99]), "sumT")
    start, _ = first_plan(problem, {"start": [0, 4, 8, np.nan, np.nan], "machine": [1, 1, 1, 0, None]})
    assert start.tolist() == [0, 6, 10, 4, 14]


def test_a_new_row_joins_its_family_if_changeovers_count():
    jobs = ps.Jobs([2] * 5, family=list("aabca"), due=99)
    plan = first_plan(ps.Problem(jobs, "total_changeover", [ps.Machine("M", family="c")], changeovers=5), [3, 0, 1, 2])
    assert plan[0].argsort().tolist() == [3, 0, 1, 4, 2]


def test_a_job_that_would_miss_its_deadline_moves_forward():
    problem = ps.Problem(ps.Jobs([4, 4, 4, 2], deadline=[None, None, None, 7]), "sumC")
    plan = first_plan(problem, range(4))
    assert is_in_time(problem._instance, plan)
    assert plan[0][:3].tolist() == sorted(plan[0][:3])


def test_the_builder_of_schedules_gets_the_plan_as_given_if_it_is_feasible(monkeypatch):
    got = []
    monkeypatch.setattr(dispatch, "schedule_builder", lambda *arguments: got.append(arguments[3][0].tolist()))
    problem = ps.Problem(ps.Jobs([3, 2, 1], release=[0, 0, 20], due=50), "sumT")
    for start in ([4, 1, 20], [400, 100, 500], [1, 0, 0]):
        ps.solve(problem, start={"start": start})
    assert got == [[4, 1, 20], [2, 0, 20], [21, 0, 20]]


def test_a_malformed_start_is_refused_by_its_name():
    with pytest.raises(ps.InputError, match=r"^start, order: .5. is not a row"):
        ps.solve(ps.Problem(ps.Jobs([3, 2]), "sumC"), start=[5])

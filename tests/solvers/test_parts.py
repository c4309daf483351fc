import random
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

import paretosched as ps
from paretosched.solvers import joining, parts
from paretosched.solvers.auto import solve_auto
from paretosched.solvers.base import budget
from paretosched.solvers.base.algorithm import EXACT
from tests import naive
from tests.naive.shop_front import true_front
from tests.naive.shops import small_shop
from tests.solvers.test_every_algorithm import stop_after

pytestmark = pytest.mark.usefixtures("without_earliest_finish")


def falling_shops(seeds):
    """Yield shops in which most jobs are tied to a machine, and others share the first two, with their true fronts."""
    for seed in seeds:
        case, dice = small_shop(seed, 6, 4, without=("times", "allowed")), random.Random(seed)
        names = [machine["name"] for machine in case.machines]
        case.jobs["machine"] = [dice.choice([*names, *names, names[:2]]) for _ in case.jobs["name"]]
        if len(names) > 1:
            yield case.problem(), true_front(case)


def tied_shop(sizes, objectives):
    dice, n = np.random.default_rng(0), sum(sizes)
    machine = [f"M{k}" for k, size in enumerate(sizes) for _ in range(size)]
    due = dice.integers(0, 50 * np.repeat(sizes, sizes))
    return ps.Problem(
        ps.Jobs(dice.integers(1, 100, n), due=due, weight=dice.integers(1, 9, n), machine=machine), objectives
    )


def test_equals_brute_force():
    in_parts = 0
    for problem, truth in falling_shops(range(300)):
        naive.assert_exact(front := ps.solve(problem), truth)
        if any("falls into" in note for note in front.notes):
            in_parts += 1
            if not any(isinstance(objective, ps.MaxCost) for objective in problem.objectives):
                naive.assert_survives_pickling(front)
    assert in_parts > 100


@pytest.mark.sweep
def test_equals_brute_force_on_thousands():
    for problem, truth in falling_shops(range(300, 5000)):
        naive.assert_exact(ps.solve(problem), truth)


def test_keeps_epsilon():
    for problem, truth in falling_shops(range(300, 400)):
        naive.assert_within(ps.solve(problem, epsilon=0.3), 0.3, truth)


def test_is_truthful_wherever_it_is_stopped(monkeypatch):
    statuses = set()
    for number, (problem, truth) in enumerate(falling_shops(range(400, 560))):
        with monkeypatch.context() as patch:
            stop_after(patch, number % 12)
            front = ps.solve(problem)
        naive.assert_truthful(front, truth)
        statuses.add(front.status)
    assert "approximate" in statuses


def test_groups_are_linked_through_chains_of_jobs_and_leave_out_unused_machines():
    jobs = ps.Jobs([1, 2, 3, 4], machine=[["D", "E"], "C", ["A", "E"], ["D", "F"]])
    groups = parts.split(ps.Problem(jobs, "Cmax", list("ABCDEF"))._instance)
    assert [(g.jobs.tolist(), g.machines.tolist()) for g in groups] == [([1], [2]), ([0, 2, 3], [0, 3, 4, 5])]


def test_jobs_tied_to_machines_are_solved_by_the_tuned_method():
    front = ps.solve(tied_shop([50] * 8, "sumC,Lmax"))
    assert (front.status, front.algorithm) == ("exact", "sum-max")
    assert front.notes == ("The shop falls into 8 parts that share no job. They were solved separately: 8 by sum-max.",)
    assert ps.check(front)


def test_every_part_gets_a_schedule_and_the_whole_a_factor_with_no_time():
    front = ps.solve(tied_shop([30, 40, 50], "sumwC,Lmax"), time_limit=0)
    assert (front.status, front.stopped) == ("approximate", "time limit")
    assert ps.check(front)


def test_two_sums_keep_a_true_factor_when_their_join_is_thinned_or_cut_short(monkeypatch):
    problem = tied_shop([6] * 8, "sumwC,sumT")
    truth = naive.points_of(ps.solve(problem))
    naive.assert_within(ps.solve(problem, epsilon=0.1), 0.1, truth)
    monkeypatch.setattr(joining, "_FEW_PAIRS", 4)
    naive.assert_within(ps.solve(problem, epsilon=0.005), 0.005, truth)
    monkeypatch.setattr(joining, "_BYTES_PER_PAIR", 2**40)
    naive.assert_truthful(front := ps.solve(problem), truth)
    assert (front.status, front.stopped) == ("approximate", "memory limit")
    assert "more combinations" in front.notes[-1]
    naive.assert_survives_pickling(front)


def turns_of(problem, needs, limit, monkeypatch):
    """Solve on a clock that only the parts move: each needs so many seconds, by its jobs, or else proves little."""
    now, turns = [0.0], []
    monkeypatch.setattr(budget.CLOCK, "now", lambda: now[0])

    def solve(part, epsilon, stage):
        turns.append((part.n, seconds := stage.remaining))
        outcome = solve_auto(part, epsilon, budget.Budget())
        now[0] += min(seconds + 1e-9, needs[part.n])
        return outcome if seconds >= needs[part.n] else replace(outcome, epsilon=Fraction(1, 10))

    instance = problem._instance
    return parts.solve_in_parts(instance, parts.split(instance), solve, EXACT, budget.Budget(limit)), turns


@pytest.mark.parametrize("hard", [3, 4, 5])
def test_a_hard_part_gets_the_time_that_the_easy_ones_leave(hard, monkeypatch):
    needs = {3: 0.1, 4: 0.1, 5: 0.1, hard: 80}
    outcome, turns = turns_of(tied_shop([3, 4, 5], "sumC,Lmax"), needs, 100, monkeypatch)
    assert outcome.epsilon == EXACT
    assert [jobs for jobs, _ in turns] == [3, 4, 5, hard]


def test_with_no_limit_hard_parts_take_ever_longer_turns(monkeypatch):
    outcome, turns = turns_of(tied_shop([3, 4], "sumC,Lmax"), {3: 50, 4: 10}, None, monkeypatch)
    assert outcome.epsilon == EXACT
    assert [round(seconds) for _, seconds in turns[:6]] == [1, 1, 4, 4, 16, 16]


def test_an_unfinished_part_weighs_only_as_much_as_its_share_of_a_sum(monkeypatch):
    outcome, _ = turns_of(tied_shop([3, 20], "sumC"), {3: 1000, 20: 0}, 100, monkeypatch)
    assert 0 < outcome.epsilon < Fraction(1, 100)
    assert (outcome.stopped, outcome.notes[-1]) == ("time limit", "1 of the parts was left unfinished.")


def test_a_part_that_cannot_set_the_maximum_need_not_be_finished(monkeypatch):
    outcome, turns = turns_of(tied_shop([3, 20], "Cmax"), {3: 1000, 20: 0}, 100, monkeypatch)
    assert (outcome.epsilon, len(turns)) == (EXACT, 2)


@pytest.mark.parametrize("seeds", [range(50), pytest.param(range(50, 2000), marks=pytest.mark.sweep)], ids=str)
def test_shops_with_links_equal_brute_force(seeds):
    in_parts = 0
    for seed in seeds:
        case, dice = small_shop(seed, 5, 4, without=("times", "allowed"), linked=True), random.Random(seed)
        names = [machine["name"] for machine in case.machines]
        homes = {name: dice.choice(names) for name in case.jobs["name"]}
        rows = zip(case.jobs["name"], case.jobs["processing"], strict=True)
        case.jobs["machine"] = [homes[name] if length else None for name, length in rows]
        if case.jobs["step"] and len(homes) < len(case.jobs["name"]):
            case.jobs["after"] = None
        naive.assert_exact(front := ps.solve(case.problem()), true_front(case))
        in_parts += any("falls into" in note for note in front.notes)
    assert in_parts > len(seeds) / 10


def test_a_link_ties_machines_together_and_a_row_of_length_0_ties_no_others():
    jobs = ps.Jobs([1, 2, 0, 3], name=list("abcd"), machine=["C", "B", None, "A"], after=[[], ["c"], ["a"], []])
    groups = parts.split(ps.Problem(jobs, "Cmax", list("ABC"))._instance)
    assert [(g.jobs.tolist(), g.machines.tolist()) for g in groups] == [([3], [0]), ([0, 1, 2], [1, 2])]


def test_a_part_with_no_link_gets_its_tuned_method_beside_one_with_steps():
    alone = tied_shop([40], "sumC,Lmax").jobs
    jobs = ps.Jobs(
        [*alone.processing, 0, 2, 3],
        name=[*alone.name, "Nothing", "Hub", "Hub"],
        step=[None] * 41 + [1, 2],
        due=[*alone.due, 10**4, None, 10**4],
        machine=["M0"] * 41 + ["Saw", "Mill"],
    )
    front = ps.solve(ps.Problem(jobs, "sumC,Lmax"))
    assert (front.status, front.algorithm) == ("exact", "sum-max")
    assert front.values.tolist() == (ps.solve(ps.Problem(alone, "sumC,Lmax")).values + np.array([5, 0])).tolist()
    assert ps.check(front)

"""What `Progress` shows must be true of the user's whole problem, however the solvers have restated it."""

import json
import random
import threading
from dataclasses import asdict
from types import SimpleNamespace

import numpy as np
import pytest

import paretosched as ps
from paretosched.solvers import auto, live_parts
from paretosched.solvers.base import budget as budget_module
from paretosched.solvers.base import live
from paretosched.solvers.base.algorithm import EXACT
from paretosched.solvers.base.budget import Budget
from paretosched.solvers.base.findings import Findings
from paretosched.solvers.dispatch import solve_until
from tests import naive
from tests.naive.shop_front import true_front
from tests.naive.shops import busy_shop, small_shop

pytestmark = pytest.mark.usefixtures("without_earliest_finish")


@pytest.fixture
def every_look(monkeypatch):
    monkeypatch.setattr(budget_module, "_REPORT_EVERY", 0)
    monkeypatch.setattr(live_parts, "_SLOW_TURN", 0)


@pytest.fixture
def followed_enumeration(monkeypatch, every_look):
    """Let `auto` report each answer to a restated instance, as a longer search would. That needs no kernel."""
    solve = auto._solve_as_it_is

    def reporting(instance, epsilon, budget):
        findings = Findings(instance, epsilon)
        budget.follow(findings)
        findings.merge(outcome := solve(instance, epsilon, Budget()))
        budget.expired()
        return outcome

    monkeypatch.setattr(auto, "_solve_as_it_is", reporting)


def covers(rows, point):
    return any(all(a <= b + 1e-9 for a, b in zip(row, point, strict=True)) for row in rows)


def assert_true(report, truth):
    assert all(covers(truth, point) for point in report.values)
    assert all(covers(report.bounds, point) for point in truth)
    assert list(report.values) == naive.staircase(report.values)
    assert report.points == len(report.values)


def shops(seeds):
    """Every other one falls into parts."""
    for seed in seeds:
        dice = random.Random(seed)
        if seed % 2:
            case = small_shop(seed, 5, 3, without=("times", "allowed"))
            case.jobs["machine"] = [dice.choice(case.machines)["name"] for _ in case.jobs["name"]]
        else:
            case = small_shop(seed, linked=seed % 4 == 0)
        yield case.problem(), [tuple(map(float, point)) for point in true_front(case)]


@pytest.mark.usefixtures("followed_enumeration")
@pytest.mark.parametrize("seeds", [range(60), pytest.param(range(60, 2_000), marks=pytest.mark.sweep)])
def test_an_exact_answer_to_a_restated_problem_is_shown_as_the_true_front(seeds):
    shown = in_parts = 0
    for problem, truth in shops(seeds):
        seen = []
        front = ps.solve(problem, progress=seen.append)
        for report in filter(lambda report: report.values, seen):
            np.testing.assert_allclose(report.values, truth)
            assert_true(report, truth)
        if seen and seen[-1].values:
            assert seen[-1].gap == "" or any(isinstance(each, ps.MaxCost) for each in problem.objectives)
            shown += 1
            in_parts += any("falls into" in note for note in front.notes)
    assert shown > len(seeds) / 2
    assert in_parts > len(seeds) / 10


@pytest.mark.usefixtures("every_look")
@pytest.mark.parametrize("seeds", [range(16), pytest.param(range(16, 400), marks=pytest.mark.sweep)])
def test_every_report_of_the_portfolio_is_true(seeds, monkeypatch):
    monkeypatch.setattr(auto, "_exact_methods", lambda _: ())
    with_gap = 0
    for problem, truth in shops(seeds):
        seen, stop = [], threading.Event()

        def listen(report, seen=seen, stop=stop):
            seen.append(report)
            if len(seen) > 12:
                stop.set()

        front = solve_until(stop, problem, progress=listen)
        for report in filter(lambda report: report.values, seen):
            assert_true(report, truth)
            assert all(covers(front.values.tolist(), point) for point in report.values)
            with_gap += report.values != report.bounds
    assert with_gap > len(seeds)


@pytest.mark.parametrize("tied", [False, True])
def test_a_stop_keeps_the_first_front_that_was_shown(tied, monkeypatch):
    monkeypatch.setattr(live_parts, "_SLOW_TURN", 0)
    monkeypatch.setattr(budget_module, "_REPORT_EVERY", 1e9)
    columns = {"machine": [f"M{row % 3 + 1}" for row in range(120)]} if tied else {}
    problem = busy_shop(120, "total_changeover,total_tardiness", **columns)
    seen, stop = [], threading.Event()
    front = solve_until(stop, problem, time_limit=None, progress=lambda report: (seen.append(report), stop.set()))
    (first,) = seen
    assert first.values
    assert all(covers(front.values.tolist(), point) for point in first.values)
    assert all(covers(first.bounds, point) for point in front.values.tolist())
    assert front.stopped == "interrupt"
    assert json.loads(json.dumps(asdict(first)))["values"] == [list(point) for point in first.values]


def reports_on(problem):
    seen = []
    return seen, Budget(None, seen.append, live.WholeFront(problem))


@pytest.mark.usefixtures("every_look")
def test_a_relaxed_problem_is_not_taken_for_the_whole():
    problem = ps.Problem(ps.Jobs([2, 3]), "sumC")
    relaxed = Findings(ps.Problem(ps.Jobs([1, 1]), "sumC")._instance, EXACT)
    relaxed.add_plan((np.array([0, 1]), np.zeros(2, int)))
    seen, budget = reports_on(problem)
    budget.follow(relaxed)
    budget.expired("relaxing")
    assert (seen[0].message, seen[0].points, seen[0].values, seen[0].bounds) == ("relaxing", None, (), ())


def test_a_vast_front_is_thinned_and_keeps_its_ends_and_true_bounds():
    problem = ps.Problem(ps.Jobs([1, 1], due=5), "sumC,sumT")
    values = np.arange(10, 100_010), np.arange(100_000, 0, -1)
    seen, budget = reports_on(problem)
    budget.follow(SimpleNamespace(instance=problem._instance, values=values, floors=values))
    budget.expired()
    (report,) = seen
    assert (report.points, len(report.values), len(report.bounds)) == (100_000, 500, 500)
    assert (report.values[0], report.values[-1]) == ((10, 100_000), (100_009, 1))
    assert all(covers(report.bounds, (10 + k, 100_000 - k)) for k in range(0, 100_000, 997))


@pytest.mark.usefixtures("every_look")
def test_a_bound_that_a_later_point_refutes_is_no_longer_shown():
    problem = ps.Problem(ps.Jobs([2, 3]), "sumC")
    seen, budget = reports_on(problem)
    for value, floor in ((8, 8), (7, 6)):
        columns = {"values": (np.array([value]),), "floors": (np.array([floor]),)}
        budget.follow(SimpleNamespace(instance=problem._instance, **columns))
        budget.expired()
    assert [(report.values, report.bounds) for report in seen] == [(((8,),), ((8,),)), (((7,),), ((6,),))]


@pytest.mark.usefixtures("followed_enumeration")
def test_values_are_in_the_users_units_and_order_and_count_jobs_of_length_0():
    jobs = ps.Jobs([1.5, 0, 2.25], release=[0, 4, 0], due=[9, 3.5, 1], weight=[3, 1, 1])
    seen = []
    ps.solve(ps.Problem(jobs, "sumT,sumwC"), progress=seen.append)
    assert seen[-1].values == seen[-1].bounds == ((1.75, 17.5), (3.25, 12.25))


@pytest.mark.sweep
@pytest.mark.usefixtures("every_look")
@pytest.mark.parametrize(
    ("algorithm", "objectives", "machines"),
    [
        ("carlier", "Cmax,Lmax", 1),
        ("parallel-machines", "Cmax,Lmax", 3),
        ("branch-and-bound", "Lmax,sumwC", 1),
        ("subset-dp", "sumU,sumwC", 1),
    ],
)
def test_an_exact_method_shows_true_points_and_bounds(algorithm, objectives, machines):
    shown = 0
    for seed in range(20):
        dice = np.random.default_rng(seed)
        release = dice.integers(0, 40, 7) if algorithm == "carlier" else None
        due, weight = dice.integers(0, 60 // machines, 7), dice.integers(1, 9, 7)
        jobs = ps.Jobs([0, *dice.integers(1, 20, 6)], release=release, due=due, weight=weight)
        problem, seen = ps.Problem(jobs, objectives, machines), []
        ps.solve(problem, algorithm=algorithm, progress=seen.append)
        truth = ps.solve(problem, algorithm="enumeration").values.tolist()
        for report in filter(lambda report: report.values, seen):
            assert_true(report, truth)
            shown += 1
    assert shown

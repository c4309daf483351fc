import random
from functools import partial

import numpy as np
import pytest

import paretosched as ps
from paretosched.model import limits
from paretosched.solvers.base.budget import Budget
from paretosched.solvers.two_agents import grid, subproblems, tuned
from paretosched.solvers.two_agents.agents import Agents
from tests import naive
from tests.naive.two_agents import all_four_part_schedules, problem
from tests.solvers.two_agents.cases import assert_all_exact, draw, small

METHODS = ("grid", "lists")


def halfway(count, longest, heaviest=10):
    a, b, _ = draw(random.Random(count), count, count, longest, heaviest)
    return problem(a, b, sum(p for p, _ in a + b) // 2)


def assert_some_schedules_hold(front, count=12):
    verdict = ps.check(front.thin(count))
    assert verdict, verdict.faults


@pytest.mark.parametrize("method", METHODS)
def test_equals_brute_force(solve_by, method, monkeypatch, cases):
    monkeypatch.setattr(subproblems, "_HEURISTIC_RADIUS", 1)
    assert_all_exact(partial(solve_by, method), cases(2000))


def test_agrees_with_the_papers_algorithm_on_larger_instances(solve_by, cases):
    rng = random.Random(1)
    for _ in range(cases(10)):
        case = problem(*draw(rng, 9, 9, 8, 6))
        truth = naive.points_of(ps.solve(case, algorithm="zhang-dp1"))
        for method in METHODS:
            naive.assert_exact(solve_by(method, case), truth)


@pytest.mark.parametrize("radius", [1, 12])
def test_cores_lose_nothing_that_the_lists_find(solve_by, monkeypatch, radius, cases):
    monkeypatch.setattr(subproblems, "_HEURISTIC_RADIUS", radius)
    monkeypatch.setattr(grid, "_BATCH", 2000)
    rng = random.Random(radius)
    shapes = [lambda p, w: (p, w), lambda p, w: (p, p), lambda p, w: (p, p + 5), lambda p, w: (2 * p + (p == 3), w)]
    for number in range(cases(100)):
        a, b, d = draw(rng, rng.randint(1, 60), rng.randint(1, 60), rng.choice([3, 12, 30]), rng.choice([1, 5, 300]))
        case = problem(*([shapes[number % 4](*job) for job in jobs] for jobs in (a, b)), d)
        fronts = [solve_by(method, case) for method in METHODS]
        assert np.array_equal(fronts[0].values, fronts[1].values)
        for front in fronts:
            assert front.status == "exact"
            assert_some_schedules_hold(front, 5)


@pytest.mark.parametrize("method", METHODS)
def test_threads_change_nothing(solve_by, monkeypatch, method):
    monkeypatch.setattr(subproblems, "_SMALLEST_PART", 100)
    case, fronts = halfway(100, 20), []
    for threads in "13":
        monkeypatch.setenv("PARETOSCHED_THREADS", threads)
        fronts.append(solve_by(method, case))
    assert np.array_equal(fronts[0].values, fronts[1].values)
    assert_some_schedules_hold(fronts[1])


def test_a_thousand_jobs_are_exact_by_default():
    front = ps.solve(halfway(500, 100))
    assert (front.algorithm, front.status) == ("two-agents", "exact")
    assert len(front) > 20_000
    assert_some_schedules_hold(front, 50)


@pytest.mark.parametrize("method", METHODS)
def test_fronts_survive_pickling(solve_by, method):
    naive.assert_survives_pickling(solve_by(method, halfway(5, 10)))


@pytest.mark.parametrize(("longest", "heaviest"), [(10**14, 100), (100, 10**14), (3 * 10**7, 10**9), (86_400, 10)])
def test_extreme_values_stay_exact(longest, heaviest):
    rng = random.Random(2)
    for _ in range(25):
        case = problem(*draw(rng, 3, 3, longest, heaviest))
        truth = naive.brute_force(case)
        naive.assert_exact(ps.solve(case), truth)
        naive.assert_within(ps.solve(case, epsilon=0.02), 0.02, truth)


def test_large_weights_on_the_grid(solve_by):
    rng = random.Random(3)
    for _ in range(30):
        a, b, d = draw(rng, 20, 20, 10, 9)
        case = problem(*([(p, w * 10**12 + rng.randint(0, 2)) for p, w in jobs] for jobs in (a, b)), d)
        assert grid.fits_memory(Agents.of(case._instance))
        assert np.array_equal(solve_by("grid", case).values, solve_by("lists", case).values)


def test_ratios_that_floats_cannot_tell_apart():
    big = 3 * 10**8
    case = problem([(big, big - 1), (big + 1, big)], [(1, 1)], 1)
    assert big / (big - 1) == (big + 1) / big
    naive.assert_exact(ps.solve(case))


def test_a_month_in_seconds_is_exact():
    front = ps.solve(halfway(40, 65_000))
    assert front.status == "exact"
    assert_some_schedules_hold(front)


def test_the_first_front_proves_its_factor():
    for case, truth in small(600):
        front = ps.solve(case, time_limit=0)
        assert front.status in ("exact", "approximate")
        naive.assert_truthful(front, truth)


@pytest.mark.parametrize("epsilon", [0.02, 0.1, 0.5])
def test_trimmed_lists_keep_their_own_promise(epsilon):
    rng, trim, shortened = random.Random(4), naive.exact(epsilon), 0
    for _ in range(150):
        case = problem(*draw(rng, rng.randint(1, 12), rng.randint(1, 12), *rng.choices([5, 1000], k=2)))
        agents = Agents.of(case._instance)
        if agents.compete:
            truth, found = ps.solve(case).values, tuned.solve_with_lists(agents, trim, Budget())
            points = np.column_stack(found.values)
            assert (points[:, None] * trim.denominator <= truth * (1 + trim).numerator).all(axis=2).any(axis=0).all()
            for row in {0, len(found) // 2, len(found) - 1}:
                assert case._instance.evaluate(found.build(row)[0] + case._instance.p) == tuple(points[row])
            shortened += len(points) < len(truth)
    assert shortened > 5


@pytest.mark.parametrize("epsilon", [1e-300, 0.001, 0.05, 1e9])
def test_epsilon_is_kept(epsilon):
    rng = random.Random(5)
    for _ in range(30):
        data = draw(rng, 4, 4, 1000, 50)
        naive.assert_within(ps.solve(problem(*data), epsilon=epsilon), epsilon, all_four_part_schedules(*data))


def test_the_memory_limit_leaves_a_proved_factor(monkeypatch):
    case = halfway(12, 10**7, heaviest=1)
    truth, first = naive.points_of(ps.solve(case)), ps.solve(case, time_limit=0)
    monkeypatch.setattr(limits, "MEMORY", 1_000_000)
    front = ps.solve(case, time_limit=None)
    assert (front.status, front.stopped) == ("approximate", "memory limit")
    assert front.epsilon < first.epsilon
    naive.assert_truthful(front, truth)


def test_tables_past_the_memory_limit_are_not_made(monkeypatch):
    case = halfway(200, 20)
    assert tuned._suits_grid(Agents.of(case._instance))
    monkeypatch.setattr(limits, "MEMORY", 10_000)
    front = ps.solve(case)
    assert (front.status, front.stopped) == ("approximate", "memory limit")
    assert_some_schedules_hold(front)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("checks", [0, 3, 8])
def test_a_search_cut_short_is_truthful(solve_by, monkeypatch, method, checks):
    case = halfway(70, 6)
    truth = naive.points_of(solve_by(method, case))
    answers, expired = iter(range(checks)), Budget.expired

    def interrupt_in_time(budget, message=None):
        budget._run.interrupted |= next(answers, None) is None
        return expired(budget, message)

    monkeypatch.setattr(Budget, "expired", interrupt_in_time)
    front = solve_by(method, case)
    assert (front.status, front.stopped) == ("approximate", "interrupt")
    naive.assert_truthful(front, truth)


def test_a_coarse_run_can_prove_more_than_it_promises(monkeypatch):
    case, trims, solve_with_lists = halfway(100, 2000), [], tuned.solve_with_lists
    monkeypatch.setattr(tuned, "solve_with_lists", lambda *given: trims.append(given[1]) or solve_with_lists(*given))
    epsilon = ps.solve(case, time_limit=0).epsilon / 2
    trims.clear()
    front = ps.solve(case, epsilon=epsilon)
    assert front.epsilon <= epsilon < min(trims)
    truth = ps.solve(case).values
    assert (front.values[:, None] <= truth * (1 + front.epsilon)).all(axis=2).any(axis=0).all()

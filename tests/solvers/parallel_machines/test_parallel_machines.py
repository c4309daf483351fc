import random

import numpy as np
import pytest

import paretosched as ps
from paretosched.solvers.base.budget import Budget
from paretosched.solvers.base.classics import crowded_load
from paretosched.solvers.parallel_machines import packing
from tests import naive
from tests.naive.special import front_of_loads

pytestmark = pytest.mark.usefixtures("without_earliest_finish")


def solve(problem, **options):
    return ps.solve(problem, algorithm="parallel-machines", **options)


def draw(rng, unit=1):
    n, top, step = rng.randint(1, 7), rng.choice([2, 6, 40]) * unit, rng.choice([1, 1, 3])
    p = [step * rng.randint(0, top) for _ in range(n)]
    jobs = ps.Jobs(p, due=[rng.randint(-2, 2 * top) for _ in p], delivery=[rng.randint(0, top) for _ in p])
    objectives = rng.sample(["Lmax", "Tmax", "Cmax"], rng.choice([1, 2, 2]))
    deadline = rng.choice([None, None, max(p) + rng.randint(0, top // 2)])
    return ps.Problem(jobs, objectives, rng.choice([3, 3, 3, 4, 9]), deadline=deadline)


def with_truth(rng):
    n, machines, low = rng.randint(8, 18), rng.choice([3, 3, 4]), rng.choice([1, 4])
    p = [rng.randint(low, 8) for _ in range(n)]
    span = rng.choice([3, 10, sum(p) // machines])
    q = [rng.randint(0, span) for _ in p]
    return ps.Problem(ps.Jobs(p, delivery=q), ("Lmax", "Cmax"), machines), front_of_loads(p, q, machines)


@pytest.mark.parametrize(("unit", "count"), [(1, 500), (10**13 // 40, 60)])
def test_equals_brute_force(unit, count, cases):
    rng = random.Random(unit)
    for _ in range(cases(count)):
        naive.assert_exact(solve(draw(rng, unit)))


def test_windows_and_repairs_are_right_when_the_forward_search_gives_up_early(monkeypatch):
    monkeypatch.setattr(packing, "_FIRST_EFFORT", 1)
    monkeypatch.setattr(packing, "_SLICE", 20)
    rng = random.Random(1)
    for _ in range(100):
        problem, truth = with_truth(rng)
        naive.assert_exact(solve(problem), truth)


def test_refilling_alone_meets_exactly_the_deadlines_that_can_be_met(monkeypatch):
    monkeypatch.setattr(packing, "_FIRST_EFFORT", 1 << 16)
    rng = random.Random(3)
    for _ in range(20):
        p = np.array([1, *(rng.randint(1, 12) for _ in range(9))])
        q = np.array([rng.choice([0, 0, 3, 7]) for _ in p])
        lateness, makespan = rng.choice(front_of_loads(p.tolist(), q.tolist(), 3))
        for slack in (0, -1):
            deadlines = np.minimum(lateness - q, makespan + slack)
            order = np.argsort(deadlines)
            machine = packing.Packing(p, 3, Budget())._refill(p[order], deadlines[order])
            assert isinstance(machine, str) == (slack < 0)
            for jobs in () if slack else (order[machine == number] for number in range(3)):
                assert (np.cumsum(p[jobs]) <= deadlines[jobs]).all()
            assert slack or set(machine) <= {0, 1, 2}


@pytest.mark.parametrize(("machines", "load"), [(25, 200), (25, 2000), (33, 150)])
def test_finds_a_planted_perfect_packing_with_few_jobs_to_a_machine(machines, load):
    inside = [time for time in range(machines * load) if time % load]
    cuts = random.Random(1).sample(inside, 100 - machines) + list(range(0, machines * load + 1, load))
    front = solve(ps.Problem(ps.Jobs(np.diff(sorted(cuts))), "Cmax", machines), time_limit=60)
    assert front.values.tolist() == [[load]]
    assert ps.check(front)


def test_crowded_load_is_a_bound_that_counts_the_jobs_of_several_machines():
    assert crowded_load(np.array([10, 10, 10, 10, 10, 8, 8, 8]), 3) == 27
    rng = random.Random(4)
    for _ in range(100):
        machines, low = rng.randint(1, 4), rng.choice([1, 6])
        p = [rng.randint(low, 9) for _ in range(rng.randint(1, 9))]
        assert crowded_load(np.array(p), machines) <= front_of_loads(p, [0] * len(p), machines)[0][1]


def test_keeps_epsilon_and_proves_a_factor_with_no_time():
    rng = random.Random(2)
    for _ in range(30):
        problem, truth = with_truth(rng)
        naive.assert_within(solve(problem, epsilon=0.05), 0.05, truth)
        naive.assert_within(solve(problem, time_limit=0), 1, truth)


@pytest.mark.parametrize("machines", [3, 4])
@pytest.mark.parametrize("span", [500, 25_000])
def test_proves_a_thousand_jobs(machines, span):
    rng = random.Random(span)
    jobs = ps.Jobs([rng.randint(1, 100) for _ in range(1000)], delivery=[rng.randint(1, span) for _ in range(1000)])
    front = solve(ps.Problem(jobs, ("Lmax", "Cmax"), machines))
    assert front.status == "exact"
    assert front.values[-1, 1] == -(-jobs.processing.sum() // machines)
    naive.assert_survives_pickling(front)


@pytest.mark.parametrize(
    ("objectives", "machines", "reason"),
    [("Cmax", 2, "3 machines or more"), ("Cmax", 101, "up to 100 machines"), ("sumC", 3, "not total_completion")],
)
def test_misfit_says_why(objectives, machines, reason):
    with pytest.raises(ps.InputError, match=reason):
        solve(ps.Problem(ps.Jobs([1, 2]), objectives, machines))

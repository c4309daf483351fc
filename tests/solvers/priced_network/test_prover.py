"""The whole method, alone and through `solve`."""

from collections import Counter
from fractions import Fraction

import pytest

import paretosched as ps
from paretosched.solvers.base.budget import Budget
from paretosched.solvers.priced_network import affordable_step, attempt, branching
from paretosched.solvers.priced_network.labels import Labelled
from paretosched.solvers.priced_network.sizes import natural_step
from tests.naive import assert_exact, assert_truthful, brute_force
from tests.naive.general import rows_of, small_instances, small_problem, workshop
from tests.naive.shops import shop_instances
from tests.solvers.priced_network.cases import (
    ROW,
    assert_floors_hold,
    assert_proves,
    poor_start,
    run_alone,
    tied_problem,
    with_truth,
)
from tests.solvers.test_every_algorithm import stop_after

SIZES = pytest.mark.parametrize("size", [1, pytest.param(25, marks=pytest.mark.sweep)], ids=["quick", "sweep"])


def fitting(cases):
    return ((instance, rows_of(values)) for instance, values in cases if ROW.misfit(instance) is None)


@SIZES
def test_equals_brute_force(size):
    problems = [small_problem(seed, 6) for seed in range(40 * size)]
    for problem in (problem for problem in problems if "priced-network" in ps.algorithms(problem)):
        assert_exact(ps.solve(problem, algorithm="priced-network", time_limit=None), brute_force(problem))


@SIZES
def test_alone_it_equals_enumeration(size):
    assert_proves(fitting(small_instances(range(80 * size), 6)))


@SIZES
def test_alone_it_equals_enumeration_in_shops(size):
    assert_proves(fitting(shop_instances(range(80 * size), most_jobs=5)))


@SIZES
def test_alone_it_equals_subset_dp_among_ties(size):
    assert_proves(with_truth(tied_problem(seed, 6 + seed % 7) for seed in range(80 * size)))


@SIZES
def test_alone_it_equals_subset_dp_on_several_machines(size):
    assert_proves(with_truth(tied_problem(seed, 6, 2 + seed % 2) for seed in range(12 * size)))


@SIZES
@pytest.mark.parametrize("scales", [{"weight_scale": 10**13}, {"time_scale": 10**12}], ids=["weights", "times"])
def test_vast_values_lose_no_point_to_rounding(scales, size):
    assert_proves(with_truth(tied_problem(seed, 7, **scales) for seed in range(20 * size)))


@SIZES
@pytest.mark.parametrize("labels", [0, 30], ids=["branching alone", "few labels"])
def test_branching_makes_up_for_a_lack_of_labels(labels, size, monkeypatch):
    calls, search, split = Counter(), branching.search_labels, branching._split

    def few_labels(*arguments, **options):
        found = search(*arguments[:-1], labels, **options) if labels else Labelled([], 0, 0)
        calls["cut short"] += found.floor <= arguments[-2]
        return found

    def counted_split(*arguments):
        halves = split(*arguments)
        calls["split"] += bool(halves)
        return halves

    monkeypatch.setattr(branching, "search_labels", few_labels)
    monkeypatch.setattr(branching, "_split", counted_split)
    assert_proves(with_truth(tied_problem(seed, 8) for seed in range(500, 500 + 25 * size)))
    assert min(calls["cut short"], calls["split"]) > 10


@SIZES
def test_leaves_true_floors_wherever_it_is_stopped(size, monkeypatch):
    unfinished = 0
    problems = (tied_problem(seed, 8, 1 + (seed % 4 == 0)) for seed in range(60 * size))
    for number, (instance, truth) in enumerate(with_truth(problems)):
        with monkeypatch.context() as patch:
            stop_after(patch, 3 + number * 7 % 40)
            findings = run_alone(poor_start(instance, number))
        assert_floors_hold(findings, truth)
        unfinished += not findings.is_exact
    assert unfinished > 10


@SIZES
def test_a_coarse_grid_only_lowers_the_bound(size):
    raised = 0
    for seed in range(25 * size):
        problem = tied_problem(seed, 7, 1 + seed % 2, time_scale=7)
        for instance, truth in with_truth([problem]):
            has_changeovers = "changeovers" in instance.features
            step = min(2 + seed % 17, instance.p.min() if has_changeovers else instance.p.max())
            findings = poor_start(instance, 1)
            before = findings.floor_points
            assert_floors_hold(run_alone(findings, step=int(step), most_steps=3), truth)
            raised += findings.floor_points != before
    assert raised > 10


def test_a_wanted_epsilon_is_kept_and_does_not_depend_on_threads(monkeypatch):
    instance = workshop(25, "sumwT,Lmax", seed=3)._instance
    fronts = []
    for threads in "13":
        monkeypatch.setenv("PARETOSCHED_THREADS", threads)
        findings = run_alone(poor_start(instance, 1, Fraction(1, 20)))
        assert findings.epsilon <= Fraction(1, 20)
        fronts.append(findings.points)
    assert fronts[0] == fronts[1]
    assert_floors_hold(findings, run_alone(poor_start(instance, 1)).points)


def test_at_the_memory_limit_it_says_so_and_keeps_its_bound(monkeypatch):
    problem = workshop(12, "sumwT,sumC", seed=1)
    truth = ps.solve(problem, algorithm="subset-dp").values
    monkeypatch.setattr(attempt, "_MOST_PAIRS", 0)
    front = ps.solve(problem, algorithm="priced-network", time_limit=None)
    assert (front.status, front.stopped) == ("approximate", "memory limit")
    assert_truthful(front, list(map(tuple, truth.tolist())))


@pytest.mark.parametrize("objectives", ["sumwT", "sumwU,Tmax", "sumT,wTmax"])
def test_auto_proves_more_jobs_than_subsets_can(objectives):
    jobs = ps.generate("due-dates", 30, due_range=0.6).jobs
    front = ps.solve(ps.Problem(jobs, objectives), time_limit=None)
    assert (front.status, front.algorithm) == ("exact", "priced-network")
    assert ps.check(front)


def test_more_jobs_than_one_word_has_bits(monkeypatch):
    jobs = ps.Jobs([1 + job % 3 for job in range(70)], due=[job * 37 % 20 + 115 for job in range(70)])
    ((instance, truth),) = with_truth([ps.Problem(jobs, "sumC,Lmax", deadline=200)], "sum-max")
    found = []
    search = branching.search_labels
    monkeypatch.setattr(
        branching, "search_labels", lambda *given, **more: found.append(search(*given, **more)) or found[-1]
    )
    assert run_alone(poor_start(instance)).points == truth
    assert any(len(each.orders) for each in found)


def test_machines_that_differ_only_in_cost_need_not_share_the_work():
    machines = [ps.Machine("Cheap", cost=1), ps.Machine("Dear", cost=5)]
    assert_proves(with_truth([ps.Problem(ps.Jobs([3, 2, 2]), "machine_cost,makespan", machines)] * 2))


def test_late_work_on_a_slow_machine_is_not_taken_for_infeasible():
    jobs = ps.Jobs([{"Fast": 1, "Slow": 9}, {"Fast": 1}], due=0, deadline=[9, 9], fixed_start=[0, 0])
    assert_proves(with_truth([ps.Problem(jobs, "sumY", ["Fast", "Slow"])] * 2))


def test_long_times_get_a_coarse_grid_in_auto_and_a_reason_by_name():
    jobs = workshop(30, "sumwT").jobs
    problem = ps.Problem(ps.Jobs(jobs.processing * 10**6 + 1, due=jobs.due * 10**6, weight=jobs.weight), "sumwT")
    with pytest.raises(ps.InputError, match="its network would be too large"):
        ps.solve(problem, algorithm="priced-network")
    instance = problem._instance
    step = affordable_step(instance, 0.1)
    assert step > natural_step(instance) == 1
    findings = poor_start(instance, 1)
    run_alone(findings, Budget(), step)
    best = ps.solve(ps.Problem(jobs, "sumwT")).values[0, 0] * 10**6
    assert 0.8 * best < findings.floor_points[0][0] <= 1.001 * best


@pytest.mark.parametrize("number", [1, 21, 43, 123])
def test_proves_published_optima(data, number):
    optimum = int((data / "orlib-wt/wtopt40.txt").read_text().split()[number - 1])
    jobs = ps.read_jobs(data / "orlib-wt/wt40.txt", format="orlib-wt", instance=number)
    findings = run_alone(poor_start(ps.Problem(jobs, "sumwT")._instance, 1))
    assert (findings.points, findings.is_exact) == ([(optimum,)], True)

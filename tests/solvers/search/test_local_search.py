import numpy as np
import pytest

import paretosched as ps
from paretosched.solvers.base import rules
from paretosched.solvers.base.budget import Budget
from paretosched.solvers.base.findings import Findings
from paretosched.solvers.search.aims import Aim
from paretosched.solvers.search.local_search import Search
from paretosched.solvers.search.scoring import Tables, plan_of
from paretosched.solvers.search.walker import Descent
from tests import naive
from tests.naive.general import small_problem, workshop


def searched(problem, effort):
    findings = Findings(problem._instance, 0)
    rules.first_schedule(findings, "")
    search = Search(findings)
    while search.spent < effort:
        search.step(Budget())
    return findings


@pytest.mark.parametrize(("scale", "seeds"), [(1, range(120)), (10**13, range(30))])
def test_schedules_are_feasible_and_claims_true_and_nearly_all_fronts_are_found(scale, seeds):
    missed = 0
    for seed in seeds:
        problem = small_problem(seed, 5, scale)
        front, truth = ps.solve(problem, algorithm="local-search", time_limit=None), naive.brute_force(problem)
        naive.assert_truthful(front, truth)
        missed += naive.points_of(front) != truth
    assert missed <= len(seeds) // 30


@pytest.mark.parametrize("machines", [1, 3, 30])
@pytest.mark.parametrize("objectives", ["sumwT:A,Lmax:B", "sumwU,sumwY", "wTmax,Cmax"])
def test_larger_schedules_pass_the_checker(objectives, machines):
    problem = workshop(90, objectives, machines, releases=True, windows=True)
    front = ps.solve(problem, algorithm="local-search", time_limit=0.1)
    assert len(front)
    assert ps.check(front)


@pytest.mark.parametrize("machines", [1, 4])
def test_records_keep_in_step_with_the_sequence(machines):
    instance = workshop(50, "sumwT,Lmax", machines, releases=True, windows=True)._instance
    tables = Tables(Findings(instance, 0), Budget())
    for seed in range(20):
        walker = Descent(tables, tables.sequence_of(rules.packed(instance)), Aim(0, [1, 0], [None, 20]), seed)
        walker.advance(np.empty((0, 2), np.int64), 200_000)
        assert walker.jobs["end"][:50].tolist() == (plan_of(instance, walker.sequence)[0] + instance.p).tolist()


def test_finds_a_front_that_no_rule_gives():
    problem = workshop(11, "sumwC,Lmax", 2)
    exact = ps.solve(problem, algorithm="enumeration")
    assert np.column_stack(searched(problem, 0.05).values).tolist() == exact.values.tolist()


def test_meets_a_deadline_that_the_rules_miss():
    problem = ps.Problem(ps.Jobs([9, 9, 8, 8, 7, 7, 6, 6, 5, 5, 5]), "sumwC,sumT", 5, deadline=15)
    assert not len(searched(problem, 0))
    assert len(searched(problem, 0.01))


def test_result_does_not_depend_on_the_threads(monkeypatch):
    problem, fronts = workshop(60, "sumwC,Lmax", 2), []
    for threads in "13":
        monkeypatch.setenv("PARETOSCHED_THREADS", threads)
        fronts.append(np.column_stack(searched(problem, 0.05).values).tolist())
    assert fronts[0] == fronts[1]


def test_max_cost_is_reported_from_the_function_itself():
    cost = ps.MaxCost(lambda job, time: (job % 7 + 1) * time**1.5)
    front = ps.solve(workshop(120, ("sumwC", cost), 2), algorithm="local-search", time_limit=0.5)
    assert len(front)
    assert ps.check(front)


def test_falling_cost_is_refused():
    with pytest.raises(ps.InputError, match="never falls"):
        ps.solve(workshop(30, ("sumwT", ps.MaxCost(lambda job, time: -time)), 2), algorithm="local-search")


def test_reaches_published_weighted_tardiness(data):
    published = (data / "orlib-wt" / "wtopt40.txt").read_text().split()
    for instance in (8, 37, 62, 112):
        jobs = ps.read_jobs(data / "orlib-wt" / "wt40.txt", format="orlib-wt", instance=instance)
        assert searched(ps.Problem(jobs, "sumwT,Lmax"), 0.1).values[0][0] == int(published[instance - 1])


@pytest.mark.parametrize(("name", "machines", "published"), [("wt040_081", 2, 571), ("wt040_086", 4, 4725)])
def test_reaches_published_weighted_tardiness_on_several_machines(data, name, machines, published):
    p, d, w = np.loadtxt(data / "parallel-wt" / f"{name}.dat", skiprows=1, dtype=int).T
    problem = ps.Problem(ps.Jobs(p, due=d // machines, weight=w), "sumwT", machines)
    assert searched(problem, 0.05).values[0].tolist() == [published]


def test_takes_up_a_point_that_another_method_adds():
    problem = workshop(30, "sumwT", 3)
    findings, better = Findings(problem._instance, 0), searched(problem, 0.02)
    search = Search(findings)
    tables = search._set_up(Budget())
    elites = search._elites[0]
    while not elites.is_full:
        elites.offer(np.array([[10**9, 0]]), [tables.sequence_of(rules.packed(problem._instance))])
    findings.add_plan(better.plan(0))
    search._take_findings(tables, Budget())
    assert search._points[0, 0] == elites._elites[0].values[0] == better.values[0][0]


def test_front_survives_pickling():
    naive.assert_survives_pickling(ps.solve(workshop(8, "sumwC,Lmax", 2), algorithm="local-search", time_limit=0.1))

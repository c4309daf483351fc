"""The prover on identical machines, with no rule or bound to help it."""

import random
from fractions import Fraction

import numpy as np
import pytest
from ortools.sat.python import cp_model

import paretosched as ps
from paretosched.model import limits
from paretosched.solvers.base.findings import Findings
from paretosched.solvers.cp_sat import prover
from paretosched.solvers.cp_sat.models import TimeIndexedModel
from paretosched.solvers.reduction import Reduction
from tests import naive
from tests.naive.general import irregular_problem, workshop
from tests.solvers.cp_sat.alone import run_alone

DIGITS = range(1, 15)  # Six jobs of 15 digits would pass the limit on a schedule's length.
WORKERS = range(1, 17)


def assert_solves(problem):
    reduction = Reduction(problem._instance)
    values = reduction.lift(run_alone(reduction.instance).outcome()).staircase().values
    assert list(map(tuple, np.column_stack(values).tolist())) == naive.brute_force(problem)


def with_least_deadline(problem, slack):
    ((least,),) = naive.brute_force(ps.Problem(problem.jobs, "Cmax", 2))
    return ps.Problem(problem.jobs, "Cmax", 2, deadline=least + slack)


@pytest.mark.parametrize("seeds", [range(6), pytest.param(range(6, 200), marks=pytest.mark.sweep)], ids=len)
@pytest.mark.parametrize("digits", DIGITS)
def test_equals_brute_force_at_every_magnitude(digits, seeds, monkeypatch):
    monkeypatch.setenv("PARETOSCHED_THREADS", "1")
    for seed in seeds:
        problem = irregular_problem(1000 * digits + seed, digits)
        assert_solves(problem)
        if seed % 2:
            assert_solves(with_least_deadline(problem, -1 if seed % 3 == 0 else 0))


@pytest.mark.parametrize("seeds", [range(2), pytest.param(range(2, 40), marks=pytest.mark.sweep)], ids=len)
@pytest.mark.parametrize("workers", WORKERS)
def test_equals_brute_force_with_any_number_of_workers(workers, seeds, monkeypatch):
    monkeypatch.setenv("PARETOSCHED_THREADS", str(workers))
    for seed in seeds:
        assert_solves(irregular_problem(100 * workers + seed, random.Random(workers + seed).choice(DIGITS)))
    monkeypatch.setattr(prover, "suitable_models", lambda *_: [TimeIndexedModel])  # This one has no presolve.
    for seed in seeds[::2]:
        assert_solves(irregular_problem(100 * workers + seed, 1))


def test_a_search_without_presolve_never_gets_ten_workers(monkeypatch):
    monkeypatch.setenv("PARETOSCHED_THREADS", "64")
    workers, solve = [], cp_model.CpSolver.solve

    def counting(solver, model):
        workers.append(solver.parameters.num_workers)
        return solve(solver, model)

    monkeypatch.setattr(cp_model.CpSolver, "solve", counting)
    assert_solves(workshop(4, "sumwT", 2))
    assert 1 < max(workers) < 10


def test_a_deadline_of_eleven_digits_that_can_just_be_met_is_feasible():
    jobs = ps.Jobs(
        [2035616402, 7441712985, 5768032162, 1469302255, 8980486971, 8240969701],
        release=[848751326, 874594632, 648804129, 1024514387, 418940606, 567020378],
    )
    front = ps.solve(ps.Problem(jobs, "makespan", 2, deadline=17640397278), algorithm="cp-sat")
    assert front.values.tolist() == [[17640397278]]


def test_no_point_is_lost_at_nine_decimals():
    jobs = ps.Jobs(
        [8.775103774, 7.849117184, 8.433886643, 2.964231218, 6.752759756, 0.813634077],
        release=[0.797629668, 0.08683199, 0.149341787, 1.190376875, 1.11508681, 0.310969023],
        due=[0.982005133, 16.770723578, 16.845164669, 2.214844986, 15.531195673, 2.056483812],
    )
    front = ps.solve(ps.Problem(jobs, ("max_lateness", "makespan"), 2), algorithm="cp-sat")
    assert naive.points_of(front) == naive.brute_force(front.problem)


def test_the_memory_guard_counts_from_what_is_held_now_not_from_an_earlier_peak():
    np.ones(50_000_000).sum()  # 400 MB, held and given back.
    loop = prover.Prover(Findings(workshop(4, "sumwT", 2)._instance, Fraction(0)))
    before = prover._memory_in_use()
    held = np.ones(12_500_000)
    assert prover._memory_in_use() - before > 0.9 * held.nbytes
    assert abs(loop._memory_limit - limits.MEMORY - before) < 0.5 * held.nbytes

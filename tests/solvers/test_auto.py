import signal
import subprocess
import sys
from dataclasses import replace

import pytest

import paretosched as ps
from paretosched.solvers import auto
from paretosched.solvers.base import rules
from paretosched.solvers.base.algorithm import Algorithm, Outcome
from paretosched.solvers.base.budget import CLOCK
from tests import naive
from tests.naive.general import small_problem, workshop
from tests.naive.shops import busy_shop


@pytest.fixture
def portfolio_only(monkeypatch):
    monkeypatch.setattr(auto, "_first_fit", lambda *_: None)


def stop_method(monkeypatch, name, stopped, plans=1):
    """Make one method return an unfinished outcome."""
    run = Algorithm.run

    def unfinished(self, instance, epsilon, budget):
        if self.name != name:
            return run(self, instance, epsilon, budget)
        return replace(
            Outcome.of_plans(instance, [rules.packed(instance)] * plans, None), stopped=stopped, algorithm=name
        )

    monkeypatch.setattr(Algorithm, "run", unfinished)


def test_equals_brute_force(cases):
    for seed in range(1000, 1000 + cases(2000)):
        naive.assert_exact(ps.solve(small_problem(seed, 4)))


@pytest.mark.usefixtures("portfolio_only")
def test_portfolio_equals_brute_force():
    for seed in range(150):
        naive.assert_exact(ps.solve(small_problem(seed, 5)))


@pytest.mark.usefixtures("portfolio_only")
def test_portfolio_keeps_epsilon():
    for seed in range(150, 220):
        naive.assert_within(ps.solve(small_problem(seed, 5), epsilon=0.1), 0.1)


def test_is_truthful_with_no_time():
    for seed in range(200):
        problem = small_problem(seed, 5)
        front = ps.solve(problem, time_limit=0)
        naive.assert_truthful(front)
        assert len(front) or problem.deadline is not None


@pytest.mark.parametrize("algorithm", ["auto", "cp-sat", "local-search"])
def test_a_huge_problem_gets_a_schedule_and_a_factor_with_no_time(algorithm):
    front = ps.solve(workshop(100_000, "sumwC,Lmax", 3, releases=True, windows=True), algorithm=algorithm, time_limit=0)
    assert (front.status, front.stopped) == ("approximate", "time limit")
    assert ps.check(front)


@pytest.mark.parametrize(
    ("problem", "algorithm", "note"),
    [
        (workshop(30, "sumC,Lmax"), "sum-max", None),
        (workshop(6, "sumwT,Cmax", 2), "enumeration", "No tuned method minimises total_weighted_tardiness against"),
        (workshop(9, "sumC,Lmax", 2), "subset-dp", "sum-max does not fit: it needs 1 machine, not 2."),
        (workshop(9, "sumC,Lmax", releases=True), "subset-dp", "it needs equal processing times"),
        (workshop(12, "sumwC,Lmax"), "branch-and-bound", "sum-max does not fit"),
        (workshop(20, "Lmax,Cmax", 3), "parallel-machines", "two-machines does not fit"),
    ],
)
def test_names_the_method_and_why_no_faster_one_ran(problem, algorithm, note):
    front = ps.solve(problem)
    assert (front.status, front.algorithm) == ("exact", algorithm)
    assert note in front.notes[0] if note else not front.notes


@pytest.mark.parametrize(
    ("jobs", "machines", "first"),
    [(6, 3, ("enumeration", 5)), (7, 3, ("subset-dp", 5)), (16, 1, ("subset-dp", 5)), (15, 3, ("subset-dp", 1))],
)
def test_the_first_try_for_a_shop_and_its_seconds(jobs, machines, first, monkeypatch):
    tries = []

    def record(self, instance, epsilon, budget):
        tries.append((self.name, budget.remaining))
        raise InterruptedError

    monkeypatch.setattr(Algorithm, "run", record)
    monkeypatch.setattr(CLOCK, "now", lambda: 0.0)
    with pytest.raises(InterruptedError):
        ps.solve(busy_shop(jobs, "sumwT,sumS", machines))
    assert tries == [first]


def test_stops_once_bounds_meet_the_schedule():
    front = ps.solve(workshop(500, "sumC", 4), time_limit=None)
    assert (front.status, front.algorithm) == ("exact", "local-search")


def test_a_relaxed_problem_proves_a_deadline_infeasible():
    problem = ps.Problem(ps.Jobs([2] * 41), "sumwT,sumC", 2, deadline=41)
    front = ps.solve(problem, time_limit=None)
    assert front.status == "infeasible"
    assert "earliest possible finish is 42" in front.reason


def test_same_front_within_epsilon_each_time():
    problem = workshop(70, "sumwC,Lmax", 2)
    first, second = (ps.solve(problem, epsilon=0.08, time_limit=None) for _ in range(2))
    assert first.values.tolist() == second.values.tolist()


def test_keeps_the_answer_of_a_tuned_method_at_its_memory_limit(monkeypatch):
    stop_method(monkeypatch, "sum-max", "memory limit")
    front = ps.solve(workshop(6, "sumC,Lmax"))
    assert (front.algorithm, front.stopped, len(front)) == ("sum-max", "memory limit", 1)


def test_goes_on_if_a_tuned_method_found_nothing_within_its_memory(monkeypatch):
    stop_method(monkeypatch, "sum-max", "memory limit", plans=0)
    naive.assert_exact(ps.solve(workshop(6, "sumC,Lmax")))


@pytest.mark.parametrize("stopped", [None, "memory limit"])
def test_goes_on_after_an_unfinished_exact_method(stopped, monkeypatch):
    stop_method(monkeypatch, "enumeration", stopped)
    front = ps.solve(workshop(6, "sumwC,sumwT", 2))
    naive.assert_exact(front)
    assert "enumeration" in front.notes[1]


def test_ctrl_c_returns_the_front_so_far():
    sent = []

    def interrupt_once(_):
        if not sent:
            sent.append(signal.raise_signal(signal.SIGINT))

    front = ps.solve(workshop(100, "sumwC,sumwT", 3), time_limit=None, progress=interrupt_once)
    assert front.stopped == "interrupt"
    assert ps.check(front)


def test_a_tiny_problem_loads_no_compiler_and_no_solver():
    script = (
        "import sys, paretosched as ps\n"
        "assert ps.solve(ps.Problem(ps.Jobs([3, 1, 4, 1, 5], due=[2, 7, 1, 8, 2]), 'sumT,Cmax', 2)).status == 'exact'\n"
        "assert not {'numba', 'ortools'} & set(sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0

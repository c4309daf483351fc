import signal
import threading
from fractions import Fraction

import pytest
from ortools.sat.python import cp_model

import paretosched as ps
from paretosched.model import limits
from paretosched.solvers.base.budget import Budget
from paretosched.solvers.base.findings import Findings
from paretosched.solvers.cp_sat import prover as cp_sat
from paretosched.solvers.cp_sat.models import IntervalModel, SequenceModel, TimeIndexedModel
from tests import naive
from tests.naive.general import rows_of, small_instances, small_problem, workshop

HARD = workshop(40, "sumwC,sumwT", 3, releases=True)


def test_equals_brute_force():
    for seed in range(1000):
        naive.assert_exact(ps.solve(small_problem(seed, 4), algorithm="cp-sat"))


def test_steps_by_one_unit_where_floats_cannot():
    for seed in range(60):
        front = ps.solve(small_problem(seed, 5, 10**13), algorithm="cp-sat")
        assert naive.points_of(front) == naive.brute_force(front.problem)
        naive.assert_truthful(front)
    jobs = ps.Jobs([10**14 + 1, 10**14, 10**14 + 2], weight=[1000, 1000, 1000], due=[2 * 10**14, 4 * 10**14, 0])
    front = ps.solve(ps.Problem(jobs, "sumwC,Lmax"), algorithm="cp-sat")
    assert naive.points_of(front) == naive.brute_force(front.problem)
    assert front[0].values[0] > 2**53


@pytest.mark.parametrize("model", [IntervalModel, SequenceModel, TimeIndexedModel])
def test_each_model_finds_the_front_without_rules_or_bounds(model, monkeypatch):
    monkeypatch.setattr(cp_sat, "suitable_models", lambda *_: [model])
    for instance, truth in small_instances(range(70), 5):
        findings = Findings(instance, Fraction(0))
        prover = cp_sat.Prover(findings)
        while not findings.proved:
            prover.step(Budget())
        assert rows_of(findings.values) == rows_of(truth)


def test_keeps_epsilon():
    for seed in range(80):
        naive.assert_within(ps.solve(small_problem(seed, 5), algorithm="cp-sat", epsilon=0.15), 0.15)


def test_decimal_times_with_a_common_divisor():
    jobs = ps.Jobs([1.5, 0.5, 2.5, 1, 3], release=[0, 2, 0.5, 0, 0], due=[2.2, 3.1, 4, 1, 5], weight=[1, 3, 0.5, 2, 1])
    naive.assert_exact(ps.solve(ps.Problem(jobs, "sumwC,sumwT", 2, operator_breaks=[(2, 3)]), algorithm="cp-sat"))


@pytest.mark.parametrize("status", [cp_model.UNKNOWN, cp_model.MODEL_INVALID])
def test_no_answer_is_not_a_proof(status, monkeypatch):
    monkeypatch.setattr(cp_sat.Prover, "_run", lambda _, solvers, *__: [status] * len(solvers))
    monkeypatch.setattr(cp_model.CpSolver, "deterministic_time", 0.0)
    front = ps.solve(workshop(6, "sumwC,Lmax", 2), algorithm="cp-sat", time_limit=0.1)
    assert front.status == "approximate"
    naive.assert_truthful(front)


def test_time_limit_ends_the_search():
    front = ps.solve(HARD, algorithm="cp-sat", time_limit=0.2)
    assert front.stopped == "time limit"
    assert len(front)
    assert ps.check(front)


def test_ctrl_c_ends_the_search_and_its_threads():
    def interrupt_once(progress, done=[]):  # noqa: B006
        if progress.points and threading.active_count() > threads and not done:
            done.append(signal.raise_signal(signal.SIGINT))

    threads = threading.active_count()
    front = ps.solve(HARD, algorithm="cp-sat", time_limit=None, progress=interrupt_once)
    assert front.stopped == "interrupt"
    assert threading.active_count() == threads
    assert ps.check(front)


def test_stops_at_the_memory_limit(monkeypatch):
    monkeypatch.setattr(limits, "MEMORY", -1)
    front = ps.solve(HARD, algorithm="cp-sat", time_limit=None)
    assert (front.stopped, front.status) == ("memory limit", "approximate")


def test_builds_no_huge_model():
    front = ps.solve(workshop(3_000, "sumwC,Lmax", 2), algorithm="cp-sat", time_limit=None)
    assert (front.stopped, front.status) == ("memory limit", "approximate")
    assert "beyond 2,000 jobs" in front.notes[0]


def test_front_survives_pickling():
    naive.assert_survives_pickling(ps.solve(workshop(6, "sumwC,Lmax", 2), algorithm="cp-sat"))


@pytest.mark.parametrize("deadline", [None, 15])
def test_a_wrong_proof_that_a_schedule_contradicts_is_dropped(deadline, monkeypatch):
    """The rules miss this deadline, so only the search for the earliest finish can find the schedule."""
    monkeypatch.setattr(cp_sat.Prover, "step", lambda self, _, step=cp_sat.Prover.step: wrongly(self, step))

    def wrongly(prover, step):
        if prover.findings.refuted:
            return step(prover, Budget())
        return prover.findings.exclude(prover.findings.unlimited, "cp-sat")

    problem = ps.Problem(ps.Jobs([9, 9, 8, 8, 7, 7, 6, 6, 5, 5, 5]), "sumwC,Lmax", 5, deadline=deadline)
    front = ps.solve(problem, algorithm="cp-sat")
    assert front.status in ("approximate", "unproven")
    assert len(front)
    assert ps.check(front)
    assert any("contradicts a proof by cp-sat" in note for note in front.notes)

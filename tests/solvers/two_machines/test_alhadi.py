import math
import random
from fractions import Fraction

import numpy as np
import pytest

import paretosched as ps
from paretosched.model import limits
from paretosched.solvers.base.budget import Budget
from paretosched.solvers.two_machines.alhadi import boxed_states
from paretosched.solvers.two_machines.jackson import JacksonOrder
from paretosched.solvers.two_machines.merging import merge_jobs
from tests.naive import assert_exact, assert_survives_pickling, assert_truthful, assert_within, brute_force, points_of
from tests.naive.two_machines import front_by_loads
from tests.solvers.two_machines.cases import SPENT_TWICE, problem_of, shaped_jobs, small_problem

SCHEMES = ("alhadi-ptas", "alhadi-fptas", "alhadi-improved-fptas")
EPSILONS = (5e-324, 1e-13, 0.01, 0.1, 0.2, 0.3, 0.4, 0.8, 1, 1.5, 2, 7, 1e300)


def assert_all_four(problem, epsilon, truth):
    assert_exact(ps.solve(problem, algorithm="alhadi-dp"), truth)
    for scheme in SCHEMES:
        assert_within(ps.solve(problem, algorithm=scheme, epsilon=epsilon), epsilon, truth)


def test_small_problems_against_brute_force(cases):
    rng = random.Random(1)
    for _ in range(cases(2000)):
        problem = small_problem(rng)
        assert_all_four(problem, rng.choice(EPSILONS), brute_force(problem))


def test_problems_large_enough_to_merge_and_to_share_boxes(cases):
    rng = random.Random(2)
    for _ in range(cases(200)):
        p, q = shaped_jobs(rng, rng.randint(8, 50))
        assert_all_four(problem_of(p, q), rng.choice(EPSILONS), front_by_loads(p, q))


@pytest.mark.parametrize(
    ("p", "q", "epsilon"),
    [
        ([1, 3], [2, 1], 0.4),
        ([1, 2], [2, 1], 0.4),
        ([1], [1], 0.8),
        ([4, 1, 3], [1, 0, 0], 1),
        (*SPENT_TWICE, 0.2),
        ([3, 2, 2], [0, 0, 0], 0.4),
        ([0, 0], [1, 2], 0.4),
        ([1, 1, 2], [2, 2, 0], 0.1),
    ],
)
def test_the_examples_of_the_corrections(p, q, epsilon):
    truth = front_by_loads(p, q) if all(p) else [(2, 0)]
    assert_exact(ps.solve(problem_of(p, q)), truth)
    assert_all_four(problem_of(p, q), epsilon, truth)


def test_spending_epsilon_on_both_steps_breaks_the_guarantee():
    jobs = JacksonOrder(problem_of(*SPENT_TWICE)._instance)
    epsilon = Fraction(1, 5)
    merged = merge_jobs(jobs.p, jobs.q, epsilon)
    outcome = boxed_states(merged.p, merged.q, epsilon, Budget()).outcome(jobs, merged.merged_into, epsilon)
    assert front_by_loads(*SPENT_TWICE) == [(292, 291)]
    assert outcome.values[0].min() > 292 * (1 + epsilon)


def test_a_box_keeps_its_least_lateness_and_then_its_least_makespan():
    assert points_of(ps.solve(problem_of([4, 1, 3], [1, 0, 0]), algorithm="alhadi-fptas", epsilon=1)) == [(5, 4)]


@pytest.mark.parametrize("epsilon", [Fraction(1, 10), Fraction(2, 5), Fraction(1)])
def test_merging_leaves_the_papers_number_of_jobs(epsilon):
    rng = np.random.default_rng(3)
    p, q = rng.integers(1, 100, 20_000), np.sort(rng.integers(0, 500, 20_000))[::-1].copy()
    merged = merge_jobs(p, q, epsilon)
    assert len(merged.p) <= 8 / epsilon**2 + 2 / epsilon
    assert np.array_equal(np.bincount(merged.merged_into, p), merged.p)
    assert (np.diff(merged.q) <= 0).all()
    added = merged.q[merged.merged_into] - q
    assert added.min() >= 0
    assert added.max() <= epsilon * int(q[0]) / 2


def test_merging_leaves_at_most_the_stated_number_of_jobs():
    rng = np.random.default_rng(3)
    for epsilon in map(Fraction, ("0.05", "0.15", "0.3", "0.4", "0.7", "0.8", "0.99", "1.5", "1.99", "7")):
        classes = math.ceil(2 / epsilon)
        for longest, largest_tail in ((1, 500), (100, 500), (100, 2), (10**9, 10**9)):
            p = rng.integers(1, longest + 1, 20_000)
            q = np.sort(rng.integers(0, largest_tail + 1, len(p)))[::-1].copy()
            assert len(merge_jobs(p, q, epsilon).p) <= 2 * classes**2 + classes


def test_the_papers_number_of_jobs_needs_a_whole_number_of_classes():
    epsilon = Fraction(4, 5)
    merged = merge_jobs(np.ones(36, np.int64), np.repeat([3, 2, 1], [13, 12, 11]), epsilon)
    assert 8 / epsilon**2 + 2 / epsilon == 15 < len(merged.p) == 19


def test_boxes_bound_the_states_whatever_the_times():
    rng = np.random.default_rng(4)
    p, q = rng.integers(1, 10**12, 40), np.sort(rng.integers(0, 10**12, 40))[::-1].copy()
    assert len(boxed_states(p, q, Fraction(1), Budget()).cmax) <= (2 * 40 + 1) * (3 * 40 + 1)


@pytest.mark.parametrize("algorithm", ["alhadi-dp", *SCHEMES])
def test_a_limit_gives_a_truthful_list_schedule(monkeypatch, algorithm):
    p, q = [5, 5, 4, 4, 3, 3, 3], [9, 8, 7, 5, 4, 1, 0]
    assert_survives_pickling(ps.solve(problem_of(p, q), algorithm=algorithm))
    late = ps.solve(problem_of(p, q), algorithm=algorithm, time_limit=0)
    monkeypatch.setattr(limits, "MEMORY", 100)
    full = ps.solve(problem_of(p, q), algorithm=algorithm)
    assert (late.stopped, full.stopped) == ("time limit", "memory limit")
    for front in (late, full):
        assert_truthful(front)

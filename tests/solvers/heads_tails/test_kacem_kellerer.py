from fractions import Fraction
from itertools import product
from random import Random

import numpy as np
import pytest

import paretosched as ps
from paretosched.model import limits
from paretosched.solvers.heads_tails.guesses import chunks
from paretosched.study.recipes import generate
from tests import naive
from tests.naive.heads_tails import PAPERS_PROBLEMS, from_rows, random_problem
from tests.solvers.limits import run_out_of_time

BOTH = ("max_lateness", "makespan")


def solve(problem, epsilon, **options):
    return ps.solve(problem, algorithm="kacem-kellerer", epsilon=epsilon, **options)


@pytest.mark.parametrize("name", PAPERS_PROBLEMS)
def test_keeps_its_guarantee(name, cases):
    objectives, constraints = PAPERS_PROBLEMS[name]
    random = Random(name)
    for _ in range(cases(450)):
        problem = random_problem(random, random.randint(1, 6), objectives, **constraints)
        truth, epsilon = naive.brute_force(problem), random.choice((1e-17, 0.01, 0.03, 0.1, 0.4, 3))
        front = solve(problem, epsilon)
        naive.assert_within(front, epsilon, truth)
        assert (front.status == "infeasible") == (not truth)


def test_ptas2_loses_nothing_in_makespan(cases):
    random, trade_offs = Random(0), 0
    for _ in range(cases(300)):
        rows = [(random.randint(0, 40), random.randint(1, 20), random.randint(0, 80)) for _ in range(5)]
        truth, epsilon = naive.brute_force(problem := from_rows(rows, BOTH)), random.choice((0.02, 0.1))
        points = naive.points_of(solve(problem, epsilon))
        trade_offs += len(truth) > 1
        for lateness, makespan in truth:
            assert any(a <= (1 + naive.exact(epsilon)) * lateness and b <= makespan for a, b in points)
    assert trade_offs > cases(50)


def test_some_guess_of_ptas3_is_within_half_of_epsilon():
    random, merged = Random(0), 0
    for _ in range(60):
        lengths = [random.randint(1, 3) for _ in range(5)] + [random.randint(80, 150)]
        rows = sorted((random.randint(0, 6), p, random.choice((0, 190, 200))) for p in lengths)
        opens = random.randint(4, 14)
        closes = opens + random.choice((1, 1000))
        r, p, q = map(np.array, zip(*rows, strict=True))
        in_x = r + p <= opens
        chain, load = chunks(p, q, in_x, Fraction(1))
        merged += len(set(zip(chain.tolist(), load.tolist(), strict=True))) < len(rows)
        chains = sorted(set(chain[in_x].tolist()))
        values = []
        for loads in product(*({0, *load[chain == each].tolist()} for each in chains)):
            guess = dict(zip(chains, loads, strict=True))
            before = [row for row, c, work in zip(rows, chain, load, strict=True) if work <= guess.get(c, 0)]
            after = [
                (closes, *row[1:]) for row, c, work in zip(rows, chain, load, strict=True) if work > guess.get(c, 0)
            ]
            first = naive.brute_force(from_rows(before, deadline=opens)) if before else [(0,)]
            values += [max(value, naive.brute_force(from_rows(after))[0][0]) for (value,) in first]
        ((best,),) = naive.brute_force(from_rows(rows, downtime=[(opens, closes)]))
        assert best <= min(values) <= 1.5 * best
    assert merged > 20


@pytest.mark.parametrize(
    ("rows", "constraints", "optimum"),
    [
        ([(2, 14, 15), (2, 1, 29), (1, 4, 0)], {"downtime": [(0, 1)]}, 32),
        ([(0, 1, 0), (0, 15, 1)], {"downtime": [(1, 2)]}, 18),
        ([(0, 3, 0)], {"downtime": [(2, 2)]}, 3),
        ([(0, 1, 0)], {"operator_breaks": [(0, 1)]}, 1),
        ([(0, 3, 0)], {"operator_breaks": [(1, 2)]}, 3),
        ([(0, 1, 0)], {"operator_breaks": [(1, 2)]}, 1),
        ([(0, 2, 0)], {"operator_breaks": [(0, 1)]}, 2),
        ([(0, 1, 0), (0, 2, 0)], {"operator_breaks": [(0, 2)]}, 3),
    ],
)
def test_edge_cases_of_a_window(rows, constraints, optimum):
    problem = from_rows(rows, **constraints)
    assert naive.brute_force(problem) == [(optimum,)]
    naive.assert_exact(ps.solve(problem, algorithm="carlier"))
    for epsilon in (0.5, 0.01):
        naive.assert_within(solve(problem, epsilon), epsilon)


@pytest.mark.parametrize(
    ("rows", "window"),
    [
        ([(2559, 548, 14004), (2320, 9421, 10780), (3900, 2344, 12100), (4130, 826, 13256)], (13027, 13785)),
        ([(1186, 682, 724), (990, 618, 2476), (499, 311, 582), (572, 558, 894), (105, 315, 1186)], (2475, 2691)),
    ],
)
def test_a_grid_of_very_many_starts_is_not_walked_point_by_point(rows, window):
    problem = from_rows(np.multiply(rows, 10**9).tolist(), operator_breaks=[np.multiply(window, 10**9).tolist()])
    naive.assert_within(solve(problem, 1e-17), 1e-17)


@pytest.mark.parametrize("long_jobs", [0, 6])
@pytest.mark.parametrize(
    "arguments",
    [{"deadline": 10**5}, {"objectives": BOTH}, {"downtime": [(9000, 11_000)]}, {"operator_breaks": [(9000, 11_000)]}],
)
def test_one_percent_on_a_thousand_jobs(arguments, long_jobs):
    recipe = generate("carlier", 1000, seed=3, spread=30).jobs
    p = recipe.processing.copy()
    p[:long_jobs] = 1500 + 300 * np.arange(long_jobs)
    jobs = ps.Jobs(p, release=recipe.release, delivery=recipe.delivery)
    problem = ps.Problem(jobs, **{"objectives": "max_lateness"} | arguments)
    exact = ps.solve(problem, algorithm="carlier")
    assert exact.status == "exact"
    naive.assert_within(solve(problem, 0.01), 0.01, naive.points_of(exact))


@pytest.mark.parametrize("looks", [0, 1, 4])
def test_a_scheme_that_is_cut_short_tells_the_truth(monkeypatch, looks):
    run_out_of_time(monkeypatch, looks)
    random, cut = Random(looks), 0
    for objectives, constraints in list(PAPERS_PROBLEMS.values()) * 30:
        front = solve(random_problem(random, 6, objectives, **constraints), 0.001)
        assert front.status != "unproven"
        naive.assert_truthful(front)
        cut += front.stopped == "time limit"
    assert cut


@pytest.mark.parametrize("constraints", [{}, {"downtime": [(40, 41)]}])
def test_the_memory_limit_ends_the_search_with_a_true_factor(monkeypatch, constraints):
    monkeypatch.setattr(limits, "MEMORY", 0)
    front = solve(from_rows([(0, 9, 0), (1, 1, 30), (0, 8, 1)], **constraints), 0.001)
    assert (front.status, front.stopped) == ("approximate", "memory limit")
    naive.assert_truthful(front)


def test_the_front_can_be_pickled():
    naive.assert_survives_pickling(solve(from_rows([(0, 5, 0), (1, 1, 9)], BOTH), 0.01))


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ({"objectives": "makespan"}, "needs max_lateness"),
        ({"objectives": "max_tardiness"}, "not max_tardiness"),
        ({"downtime": [(1, 2)], "operator_breaks": [(5, 6)]}, "one downtime or operator break, not 2"),
        ({"downtime": [(1, 2)], "deadline": 20}, "no deadline together with"),
        ({"objectives": BOTH, "operator_breaks": [(1, 2)]}, "only max_lateness"),
    ],
)
def test_a_problem_beyond_the_paper_is_refused_with_the_reason(arguments, reason):
    with pytest.raises(ps.InputError, match=f"{reason}.*carlier"):
        solve(from_rows([(0, 5, 0), (1, 1, 9)], **arguments), 0.1)

"""What holds for every row of the table, on problems that several families share."""

import random

import pytest

import paretosched as ps
from paretosched.solvers.base.budget import Budget
from paretosched.solvers.cp_sat.magnitudes import why_no_proof
from paretosched.solvers.table import ALGORITHMS
from tests.naive import assert_exact, assert_survives_pickling, assert_truthful, assert_within, brute_force

MAXIMA = ["Lmax", "Tmax", "wTmax", "Cmax"]


def family_problem(rng, most_jobs):
    """A problem of one of the tuned families or just outside it, at any scale, with some jobs of length 0."""
    n, size = rng.randint(2, most_jobs), rng.choice([3, 12, 100, 10**6, 10**12])
    unit = rng.choice([1, 1, 1, 4]) if size < 10**12 else 1

    def times(low, high, count=n):
        return [rng.randint(low, high) / unit for _ in range(count)]

    def windows():
        starts = times(0, n * size // 2, rng.choice([0, 0, 1, 1, 2]))
        return [(start, start + times(0, size)[0]) for start in starts]

    columns = {
        "processing": times(rng.choice([0, 1]), size),
        "due": times(rng.choice([0, -size]), n * size // 2),
        "delivery": times(0, rng.choice([0, n * size // 2])),
        "weight": [rng.randint(0, 9) for _ in range(n)],
    }
    releases = times(0, n * size // 3)
    options = {"deadline": rng.choice([None, None, None, *times(n * size // 4, n * size, 1)])}
    family = rng.randrange(5)
    if family == 0:
        objectives, options["machines"] = ["Lmax", "Cmax"], rng.choice([2, 2, 3])
    elif family == 1:
        objectives = [rng.choice(["sumC", "sumwC"]), rng.choice(MAXIMA)]
    elif family == 2:
        objectives = [rng.choice(["sumC", "sumwC"]), rng.choice(MAXIMA)]
        columns |= {"processing": times(1, size, 1) * n, "release": releases if objectives[0] == "sumC" else None}
    elif family == 3:
        objectives, columns["release"] = rng.choice([["Lmax"], ["Lmax", "Cmax"], ["Tmax", "Cmax"]]), releases
        options |= {"downtime": windows(), "operator_breaks": windows()}
    else:
        objectives = [rng.choice(["sumC:A", "sumwC:A"]), rng.choice(["sumY:B", "sumwY:B"])]
        columns |= {"due": columns["due"][0], "delivery": 0, "agent": ["A", "B", *rng.choices("AB", k=n - 2)]}
    return ps.Problem(ps.Jobs(**columns), rng.sample(objectives, len(objectives)), **options)


def problems_for(algorithm, count, seed):
    rng = random.Random(seed)
    while count:
        problem = family_problem(rng, 6)
        # Zhang's first program has a state for every start time, so long jobs take it to the memory limit.
        if algorithm in ps.algorithms(problem) and (algorithm != "zhang-dp1" or problem.jobs.processing.max() <= 100):
            count -= 1
            yield problem


def stop_after(patch, looks):
    """End the budget at an exact point in the search, whatever the machine's speed."""
    left = iter(range(looks))

    def expired(self, message=None):
        if next(left, None) is None:
            self._run.interrupted = True
        return real(self, message)

    real = Budget.expired
    patch.setattr(Budget, "expired", expired)


@pytest.mark.parametrize(
    "algorithm", [name for name, row in ALGORITHMS.items() if row.guarantee in ("exact", "1 + epsilon")]
)
def test_keeps_its_guarantee(algorithm):
    for problem in problems_for(algorithm, 25, seed=1):
        truth = brute_force(problem)
        if algorithm == "cp-sat" and why_no_proof(problem._instance):
            assert_truthful(ps.solve(problem, algorithm=algorithm, epsilon=0.2, time_limit=None), truth)
            continue
        assert_within(front := ps.solve(problem, algorithm=algorithm, epsilon=0.2), 0.2, truth)
        if ALGORITHMS[algorithm].guarantee == "exact":
            assert_exact(front := ps.solve(problem, algorithm=algorithm), truth)
        assert_survives_pickling(front)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_is_truthful_wherever_it_is_stopped(algorithm, monkeypatch):
    for number, problem in enumerate(problems_for(algorithm, 24, seed=2)):
        with monkeypatch.context() as patch:
            stop_after(patch, number % 8)
            front = ps.solve(problem, algorithm=algorithm)
        assert_truthful(front)
        assert len(front) or problem.deadline is not None

import math
from itertools import product

import numpy as np
import pytest

import paretosched as ps


def naive_factor(front, exact):
    def ratio(value, target):
        return value / target if target else math.inf if value else 1

    return max(min(max(map(ratio, point, target)) for point in front) for target in exact)


def test_hypervolume_counts_the_dominated_unit_squares():
    random = np.random.default_rng(1)
    for _ in range(200):
        points = random.integers(-5, 8, (random.integers(1, 6), 2))
        squares = sum((points <= corner).all(axis=1).any() for corner in product(range(-5, 6), range(-5, 4)))
        assert ps.hypervolume(points, reference=(6, 4)) == squares


def test_hypervolume_keeps_units_that_a_float_would_lose():
    big = 10**18
    assert ps.hypervolume([[big + 1, big + 2], [big + 2, big + 1]], reference=(big + 3, big + 3)) == 3


def test_one_objective_and_no_points():
    assert ps.hypervolume([[7], [9]], reference=[10]) == 3
    assert ps.epsilon_indicator([[6]], [[4]]) == 1.5
    assert ps.hypervolume_ratio([], [[1, 1]], reference=(2, 2)) == 0
    assert ps.epsilon_indicator([], [[1, 1]]) == math.inf


def test_the_epsilon_indicator_follows_its_definition_with_zeros_and_dominated_points():
    random = np.random.default_rng(2)
    for _ in range(500):
        front, exact = (random.integers(0, 6, (random.integers(1, 6), 2)).tolist() for _ in range(2))
        assert ps.epsilon_indicator(front, exact) == pytest.approx(naive_factor(front, exact), abs=1e-100)


@pytest.mark.parametrize("size", [1, 7, 900])
def test_long_fronts_are_compared_in_blocks_with_the_same_result(size):
    random = np.random.default_rng(size)
    for _ in range(5):
        front, exact = (
            np.column_stack([np.sort(x), -np.sort(-y)]) for x, y in (random.uniform(1, 9, (2, n)) for n in (size, 1100))
        )
        expected = (front[None] / exact[:, None]).max(axis=2).min(axis=1).max()
        assert ps.epsilon_indicator(front, exact) == pytest.approx(expected)


def test_a_front_is_measured_as_its_guarantee_is():
    """With due dates lateness is negative here, and with decimals the shift is in the user's unit."""
    jobs = ps.generate("two-machines", 12, seed=3).jobs
    tails, dates = (
        ps.Problem(ps.Jobs(jobs.processing / 10, **column), ("makespan", "max_lateness"), machines=2)
        for column in ({"delivery": (jobs.delivery - jobs.delivery.min()) / 10}, {"due": (2000 - jobs.delivery) / 10})
    )
    factors = []
    for problem in (tails, dates):
        front, exact = (
            ps.solve(problem, algorithm="alhadi-fptas", epsilon=0.9),
            ps.solve(problem, algorithm="alhadi-dp"),
        )
        factors.append(ps.epsilon_indicator(front, exact))
    assert exact.values.min() < 0
    assert 1 < factors[0] == pytest.approx(factors[1])
    assert factors[0] <= 1.9


def test_fronts_of_other_objectives_are_not_compared():
    jobs = ps.Jobs([1, 1, 2], delivery=[2, 2, 0])
    one, other = (ps.solve(ps.Problem(jobs, pair, 2), algorithm="alhadi-dp") for pair in ("Lmax,Cmax", "Cmax,Lmax"))
    with pytest.raises(ps.InputError, match="same order"):
        ps.epsilon_indicator(one, other)
    with pytest.raises(ps.InputError, match="same order"):
        ps.hypervolume_ratio(one, other, reference=(9, 9))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ps.hypervolume([[1, 2]], reference=(3,)), "one value for each"),
        (lambda: ps.hypervolume([[1, 2]], reference=3), "one value for each"),
        (lambda: ps.hypervolume([[1, 2]], reference=(3, math.inf)), "finite"),
        (lambda: ps.hypervolume([[1, 2], [3]], reference=(4, 4)), "finite"),
        (lambda: ps.hypervolume([1, 2], reference=(4, 4)), "a row of one or two"),
        (lambda: ps.hypervolume_ratio([[1, 2]], [[1, 2]], reference=(1, 9)), "beyond the front"),
        (lambda: ps.epsilon_indicator([[1, -2]], [[1, 2]]), "Add a constant"),
        (lambda: ps.epsilon_indicator([[1, 2]], []), "no points"),
        (lambda: ps.epsilon_indicator([[1, 2]], [[1]]), "2 objectives"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(ps.InputError, match=message):
        call()

import random
from fractions import Fraction

import numpy as np

from paretosched.model import dominance
from tests.naive import staircase


def columns(points):
    return tuple(np.array(column) for column in zip(*points, strict=True))


def cloud(rng):
    low, high = rng.choice([(0, 6), (1, 1000), (-5, 20), (10**18 - 50, 10**18)])
    return [(rng.randint(low, high), rng.randint(low, high)) for _ in range(rng.randint(1, 25))]


def naive_epsilon(points, bounds, shifts):
    def excess(value, bound, shift):
        return 0 if value <= bound else Fraction(value - bound, bound + shift) if bound + shift > 0 else float("inf")

    return max(min(max(map(excess, point, bound, shifts)) for point in points) for bound in bounds)


def test_non_dominated_rows_are_the_staircase():
    rng = random.Random(1)
    for _ in range(500):
        points = cloud(rng)
        points = rng.choice([points, staircase(points), staircase(points)[::-1]])
        assert [points[row] for row in dominance.non_dominated(columns(points))] == staircase(points)


def test_the_proved_epsilon_is_the_least_true_one():
    rng = random.Random(2)
    for _ in range(1000):
        points = cloud(rng)
        bounds, kept = staircase(points), staircase(rng.sample(points, rng.randint(1, len(points))))
        shifts = rng.choice([(0, 0), (5, 0), (5, 7)])
        proved, true = (
            dominance.proved_epsilon(columns(kept), columns(bounds), shifts),
            naive_epsilon(kept, bounds, shifts),
        )
        assert proved is None if true == float("inf") else true <= proved <= true * (1 + Fraction(1, 10**9))


def test_thinning_keeps_its_factor():
    rng = random.Random(3)
    for _ in range(1000):
        points, shifts = staircase(cloud(rng)), rng.choice([(0, 0), (5, 0)])
        epsilon = Fraction(rng.choice(["1e-17", "0.1", "0.5", "3", "1e6"]))
        kept = [points[row] for row in dominance.thin(columns(points), epsilon, shifts)]
        assert kept == staircase(kept)
        assert naive_epsilon(kept, points, shifts) <= epsilon


def test_thinning_a_long_line_leaves_few_points():
    line = np.arange(10**5, 2 * 10**5)
    assert len(dominance.thin((line, line[::-1]), Fraction(1, 10), (0, 0))) <= 5


def test_a_stated_epsilon_is_rounded_up():
    assert [dominance.round_up(Fraction(text)) for text in ("1/3", "0.01", "0.010001", "0")] == [0.334, 0.01, 0.0101, 0]

"""Seeded instances: A's jobs and B's as (p, w) pairs, and the due date."""

import random
from functools import cache

from tests import naive
from tests.naive.two_agents import problem


def draw(rng, a_count, b_count, longest, heaviest, least=1):
    a, b = (
        [(rng.randint(least, longest), rng.randint(least, heaviest)) for _ in range(count)]
        for count in (a_count, b_count)
    )
    return a, b, rng.randint(0, sum(p for p, _ in a + b))


@cache
def small(count):
    """Return problems with their true fronts: ties, zeros, and due dates from before time 0 to past all the work."""
    rng, cases = random.Random(0), []
    for number in range(count):
        sizes = rng.randint(1, 3), rng.randint(1, 3), rng.choice([2, 5, 20]), rng.choice([1, 3, 12])
        a, b, d = draw(rng, *sizes, least=int(number % 4 > 0))
        work = sum(p for p, _ in a + b)
        case = problem(a, b, {0: 0, 1: -2, 2: work, 3: work + 5}.get(number % 41, d))
        cases.append((case, naive.brute_force(case)))
    return cases


def assert_all_exact(solve, count):
    """Values are compared on every case, and the schedules are checked on every fourth."""
    for number, (case, truth) in enumerate(small(count)):
        front = solve(case)
        assert (front.status, naive.points_of(front)) == ("exact", truth)
        if number % 4 == 1:
            naive.assert_exact(front, truth)

"""References for two agents. Jobs are (p, w) pairs, and points are (A's cost, B's cost).

The paper's algorithms are here in plain Python, with a switch for each place where the printed text is at fault.
"""

import math
from fractions import Fraction
from itertools import combinations

import paretosched as ps
from tests.naive import staircase


def problem(a, b, d):
    p, w = zip(*a, *b, strict=True)
    jobs = ps.Jobs(p, weight=w, agent=["A"] * len(a) + ["B"] * len(b), due=[None] * len(a) + [d] * len(b))
    return ps.Problem(jobs, ("total_weighted_completion:A", "total_weighted_late_work:B"))


def in_order(a, b):
    return sorted(a, key=lambda job: Fraction(*job) if job[1] else math.inf), sorted(b, key=lambda job: -job[1])


def splits(jobs):
    for size in range(len(jobs) + 1):
        for chosen in combinations(range(len(jobs)), size):
            yield [jobs[j] for j in chosen], [job for j, job in enumerate(jobs) if j not in chosen]


def all_four_part_schedules(a, b, d):
    """Return the front of all schedules with one block of B-jobs among the A-jobs, which serves up to 14 jobs."""
    a, b = in_order(a, b)
    points = []
    for before, after in splits(a):
        for block, rest in splits(b):
            time = cost = late = 0
            for part, is_a in ((before, True), (block, False), (after, True), (rest, False)):
                for p, w in part:
                    time += p
                    cost += w * time if is_a else 0
                    late += 0 if is_a else w * min(p, max(time - d, 0))
            points.append((cost, late))
    return staircase(points)


def undominated(states, key):
    keys = {state: key(state) for state in states}
    return {s for s in states if not any(o != s and all(map(int.__le__, keys[o], keys[s])) for o in states)}


def algorithm_1(a, b, d, *, negative_starts=False, reversed_dominance=False):
    a, b = in_order(a, b)
    sign = -1 if reversed_dominance else 1
    starts = range(d - max(a)[0] + 1, d + max(b)[0])
    sets = {(0, 0): {(0, t0, t0, 0, 0) for t0 in starts if t0 >= 0 or negative_starts}}
    for x in range(len(a) + 1):
        for y in range(not x, len(b) + 1):
            new = set()
            for t1, t2, t3, cost, late in sets.get((x - 1, y), ()):
                p, w = a[x - 1]
                new.add((t1, t2, t3 + p, cost + w * (t3 + p), late))
                if t1 + p <= t2:
                    new.add((t1 + p, t2, t3, cost + w * (t1 + p), late))
            for t1, t2, t3, cost, late in sets.get((x, y - 1), ()):
                p, w = b[-y]
                new.add((t1, t2, t3, cost, late + w * p))
                if t1 <= t2 - p < d:
                    new.add((t1, t2 - p, t3, cost, late + w * max(t2 - d, 0)))
            sets[x, y] = undominated(new, lambda s: [sign * v for v in (s[0], -s[1], *s[2:])])
    return staircase(state[3:] for state in sets[len(a), len(b)])


def algorithm_2(a, b, d, *, condition_of_text=False, any_k=False, eliminate=None):
    a, b = in_order(a, b)
    sets = {(0, 0): {(0,) * 7}}

    def dominance(states):
        return undominated(states, lambda s: (*s[:4], *s[5:]) if any_k else (*s, -s[4]))

    for x in range(len(a) + 1):
        for y in range(not x, len(b) + 1):
            new = set()
            for t1, t2, t3, weight, k, cost, late in sets.get((x - 1, y), ()):
                p, w = a[x - 1]
                new.add((t1, t2, t3 + p, weight + w, k, cost + w * (t3 + p), late))
                if t1 + p <= t2 if condition_of_text else k == 0 or t2 + p - d < b[k - 1][0]:
                    more = b[k - 1][1] * max(min(t2 + p - d, p), 0) if k else 0
                    new.add((t1 + p, t2 + p, t3 + p, weight, k, cost + w * (t1 + p) + weight * p, late + more))
            for t1, t2, t3, weight, k, cost, late in sets.get((x, y - 1), ()):
                p, w = b[y - 1]
                new.add((t1, t2, t3, weight, k, cost, late + w * p))
                if t2 < d:
                    new.add((t1, t2 + p, t3 + p, weight, y, cost + weight * p, late + w * max(t2 + p - d, 0)))
            sets[x, y] = (eliminate or dominance)(new)
    return staircase(state[5:] for state in sets[len(a), len(b)])


def algorithm_3(a, b, d, epsilon, *, zero_in_first_box=False):
    """Of the states in a box with the least t2, the paper does not say which stays. Here it is the largest."""
    delta = 1 + epsilon / (2 * (len(a) + len(b)))

    def box(value):
        return math.floor(math.log(value, delta)) if value else 0 if zero_in_first_box else -1

    def trim(states):
        by_t2 = sorted(states, key=lambda s: (-s[1], s[5:], s))
        return set({(s[4], *map(box, (s[0], s[2], s[3], *s[5:]))): s for s in by_t2}.values())

    return algorithm_2(a, b, d, eliminate=trim)

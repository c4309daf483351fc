"""One machine, total completion time against maximum lateness: p in 1..100, tardiness factor 0.6, due range 1.0.

Our time runs from NumPy columns through `Jobs`, `Problem` and `solve`, on all cores, to the whole front and one
schedule; the one-thread rows show what the cores add. The Smith peer is compiled with Numba. It sorts the due dates
once, and then runs the backward rule with a binary heap for each bound on lateness. Exact peers must return our front.

NSGA-II is pymoo's, with 200 permutations, a start that includes both dispatch rules (shortest first and earliest due
date), order crossover, a mutation that moves one job a few places, and vectorised evaluation. It is credited with every
point of the front that it ever evaluates, not only those in its last population.
"""

import os
import time
from collections.abc import Iterator
from functools import partial
from unittest import mock

import numba
import numpy as np

import paretosched as ps
from benchmarks.harness import Row, faster, load_sketch, median_time, memory, report, seconds_text, within
from paretosched.study.recipes import generate

NSGA_SECONDS = 30


def jobs(n):
    table = generate("due-dates", n).jobs
    return table.processing.copy(), table.due.copy()


def ours(p, d, algorithm="auto"):
    front = ps.solve(ps.Problem(ps.Jobs(p, due=d), ("total_completion", "max_lateness")), algorithm=algorithm)
    assert front.status == "exact"
    assert len(front[-1].schedule.start) == len(p)
    return front


def on_one_thread(p, d):
    with mock.patch.dict(os.environ, PARETOSCHED_THREADS="1"):
        return ours(p, d)


@numba.njit
def _smith_rounds(p, d, latest_first):
    """Jobs are sorted by (p, d), so the heap holds job numbers, from index 1."""
    n, bound = len(p), p.sum()
    heap, points = np.empty(n + 2, np.int64), [(0, 0)][:0]
    while True:
        time, size, entered, total, lateness = p.sum(), 0, 0, 0, -d.max()
        for _ in range(n):
            while entered < n and d[latest_first[entered]] + bound >= time:
                job, hole = latest_first[entered], size + 1
                while hole > 1 and heap[hole >> 1] < job:
                    heap[hole], hole = heap[hole >> 1], hole >> 1
                heap[hole], size, entered = job, size + 1, entered + 1
            if not size:
                return points
            job, moved, hole = heap[1], heap[size], 1
            size -= 1
            while 2 * hole <= size:
                child = 2 * hole + (heap[2 * hole + 1] > heap[2 * hole])
                if heap[child] <= moved:
                    break
                heap[hole], hole = heap[child], child
            heap[hole] = moved
            total, lateness, time = total + time, max(lateness, time - d[job]), time - p[job]
        if points and points[-1][0] == total:
            points.pop()
        points.append((total, lateness))
        bound = lateness - 1


def repeated_smith(p, d):
    order = np.lexsort((d, p))
    return np.array(_smith_rounds(p[order], d[order], np.argsort(-d[order])))


def once(work, *arguments):
    """Return the time and the result of one run of a slow peer, after a small run that compiles it."""
    work(*jobs(20))
    started = time.perf_counter()
    result = work(*arguments)
    return time.perf_counter() - started, result


def against_smith():
    p, d = jobs(2000)
    front = ours(p, d)
    case, mine = f"2,000 jobs, {len(front):,} points", median_time(lambda: ours(p, d), 11)
    peer, points = once(repeated_smith, p, d)
    assert np.array_equal(points, front.values)
    yield faster(case, mine, "repeated Smith's rule", peer, 100)
    yield faster(f"{case}, one thread", median_time(lambda: on_one_thread(p, d), 11), "repeated Smith's rule", peer)
    peer, published = once(partial(ours, algorithm="liu-li"), p, d)
    assert np.array_equal(published.values, front.values)
    yield faster(case, mine, "liu-li", peer)


def against_sketch():
    p, d = jobs(5000)
    front = ours(p, d)
    case = f"5,000 jobs, {len(front):,} points"
    setup = "from benchmarks.sum_max import jobs, ours\nours(*jobs(100))"
    yield memory(f"{case}, memory", setup, "ours(*jobs(5000)).values", 100)
    if not (sketch := load_sketch("sum_max")):
        yield Row(case, seconds_text(median_time(lambda: ours(p, d))), "sketch: skipped", "")
        return
    work = partial(sketch.solve, "local", 1, p, d, np.ones_like(p), None, "lateness")
    assert np.array_equal(np.column_stack(work()[:2]), front.values)
    peer = median_time(work)
    yield within(case, median_time(lambda: ours(p, d)), "sketch", peer, 1)
    yield faster(f"{case}, one thread", median_time(lambda: on_one_thread(p, d)), "sketch", peer)


def nsga2_points(p, d, seconds):
    """Return all the points that NSGA-II evaluates in the time."""
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.core.mutation import Mutation
    from pymoo.core.problem import Problem
    from pymoo.operators.crossover.ox import OrderCrossover
    from pymoo.optimize import minimize
    from pymoo.termination.max_time import TimeBasedTermination

    n, rng, seen = len(p), np.random.default_rng(0), set()

    class Sequencing(Problem):
        def _evaluate(self, orders, out, *_, **__):
            end = p[orders].cumsum(axis=1)
            out["F"] = np.column_stack((end.sum(axis=1), (end - d[orders]).max(axis=1)))
            seen.update(map(tuple, out["F"].tolist()))

    class MoveOneJob(Mutation):
        def _do(self, _, orders, **__):
            count = len(orders)
            places = np.tile(np.arange(n, dtype=float), (count, 1))
            distance = rng.choice((-1, 1), count) * (rng.geometric(0.2, count) + 0.5)
            places[np.arange(count), rng.integers(0, n, count)] += distance
            return np.take_along_axis(orders, places.argsort(axis=1), axis=1)

    start = np.array([np.lexsort((d, p)), np.lexsort((p, d)), *(rng.permutation(n) for _ in range(198))])
    search = NSGA2(200, sampling=start, crossover=OrderCrossover(), mutation=MoveOneJob())
    minimize(Sequencing(n_var=n, n_obj=2, xl=0, xu=n - 1, vtype=int), search, TimeBasedTermination(seconds), seed=1)
    return seen


def against_nsga2():
    p, d = jobs(100)
    front, seen = ours(p, d).values, nsga2_points(p, d, NSGA_SECONDS)
    sums, lateness = np.array(list(seen)).T
    assert sums.min() >= front[0, 0]
    assert (front[np.searchsorted(front[:, 0], sums, side="right") - 1, 1] <= lateness).all()
    found = len(seen & set(map(tuple, front.tolist())))
    return Row(
        f"100 jobs, {len(front):,} points",
        f"all in {seconds_text(median_time(lambda: ours(p, d), 101))}",
        f"NSGA-II: {found:,} in {NSGA_SECONDS} s",
        f"the peer finds {found / len(front):.1%} of the front",
    )


def run() -> Iterator[Row]:
    yield from against_smith()
    yield from against_sketch()
    yield against_nsga2()


if __name__ == "__main__":
    report("sum_max", run())

"""Two agents on one machine. Half of the jobs are each agent's, p is in 1..100, w in 1..10, and d is half the work.

CP-SAT runs an epsilon-constraint loop on all cores, and is stopped after 30 s. Its general model has one interval for
each job; where it is stopped, the ratio is a lower bound. Its second model is told the shape of an optimal schedule, so
that it has only one Boolean for each job to choose. Our times are for the whole front's values. The sketch runs on one
thread. The month has the same recipe with about 2.6 million seconds of work.
"""

import os
import time
from fractions import Fraction
from unittest import mock

import numpy as np

import paretosched as ps
from benchmarks.harness import Row, faster, load_sketch, median_time, memory, ratio_text, report, seconds_text

CAP = 30  # seconds
MONTH = 30 * 24 * 3600


def instance(n, longest=100):
    """Return A's jobs and B's as (p, w) pairs, and the due date."""
    rng = np.random.default_rng(1)
    p, w = rng.integers(1, longest + 1, n).tolist(), rng.integers(1, 11, n).tolist()
    jobs = list(zip(p, w, strict=True))
    return jobs[: n // 2], jobs[n // 2 :], sum(p) // 2


def ours(a, b, d):
    p, w = np.array(a + b).T
    jobs = ps.Jobs(p, weight=w, agent=["A"] * len(a) + ["B"] * len(b), due=d)
    return ps.solve(ps.Problem(jobs, ("total_weighted_completion:A", "total_weighted_late_work:B")))


def interval_model(model, a, b, d):
    work = sum(p for p, _ in a + b)
    ends = [model.new_int_var(p, work, "") for p, _ in a + b]
    jobs = list(zip(a + b, ends, strict=True))
    model.add_no_overlap(model.new_fixed_size_interval_var(end - p, p, "") for (p, _), end in jobs)
    late = 0
    for (p, w), end in jobs[len(a) :]:
        part, wholly = model.new_int_var(0, p, ""), model.new_bool_var("")
        model.add(part == p).only_enforce_if(wholly)
        model.add(part >= end - d).only_enforce_if(~wholly)
        late += w * part
    return sum(w * end for (_, w), end in jobs[: len(a)]), late


def block_model(model, a, b, d):
    """Each A-job goes before one block of B-jobs or after it, in Smith's order; the block is by falling weight."""
    a, b = sorted(a, key=lambda job: Fraction(*job)), sorted(b, key=lambda job: -job[1])
    work = sum(p for p, _ in a + b)
    before, inside = ([model.new_bool_var("") for _ in jobs] for jobs in (a, b))
    clock = cost = late = 0
    ends = [model.new_int_var(p, work, "") for p, _ in a]
    for (p, _), chosen, end in zip(a, before, ends, strict=True):
        model.add(end == clock + p).only_enforce_if(chosen)
        clock += p * chosen
    for (p, w), chosen in zip(b, inside, strict=True):
        part = model.new_int_var(0, p, "")
        model.add(part >= p - p * chosen)
        model.add(part >= clock + p - d).only_enforce_if(chosen)
        clock, late = clock + p * chosen, late + w * part
    for (p, w), chosen, end in zip(a, before, ends, strict=True):
        model.add(end == clock + p).only_enforce_if(~chosen)
        clock, cost = clock + p - p * chosen, cost + w * end
    return cost, late


def cp_sat(build, a, b, d):
    """Return the points that CP-SAT proves within the cap, and its time."""
    from ortools.sat.python import cp_model

    started, points = time.perf_counter(), []
    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    cost, late = build(model, a, b, d)
    model.minimize(cost)
    while (left := CAP - (time.perf_counter() - started)) > 0:
        solver.parameters.max_time_in_seconds = left
        if solver.solve(model) != cp_model.OPTIMAL:
            break
        if points and points[-1][0] == solver.value(cost):
            points.pop()
        points.append([solver.value(cost), solver.value(late)])
        model.add(late <= points[-1][1] - 1)
    return points, time.perf_counter() - started


def against_cp_sat():
    data = instance(20)
    front, seconds = ours(*data).values.tolist(), median_time(lambda: ours(*data), 51)
    for name, build, target in (("CP-SAT", interval_model, 10_000), ("CP-SAT, told the shape", block_model, None)):
        points, peer = cp_sat(build, *data)
        assert [cost for cost, _ in points] == [cost for cost, _ in front[: len(points)]]
        assert points == front or peer >= CAP - 1
        stopped = "" if points == front else f" (stopped with {len(points)} points)"
        yield faster(f"20 jobs, {len(front)} points", seconds, name + stopped, peer, target)


def against_the_sketch():
    data = instance(1000)
    front, seconds = ours(*data), median_time(lambda: ours(*data))
    assert front.status == "exact"
    case = f"1,000 jobs, {len(front):,} points"
    setup = "from benchmarks.two_agents import instance, ours\nours(*instance(300, 20))"
    yield memory(f"{case}, memory", setup, "ours(*instance(1000)).values", 300)
    if not (sketch := load_sketch("two_agents")):
        yield Row(case, seconds_text(seconds), "", "skipped: PARETOSCHED_SKETCHES is not set")
        return
    assert np.array_equal(sketch.solve(*data), front.values)
    yield faster(case, seconds, "sketch", median_time(lambda: sketch.solve(*data), 3), 1.5)


def on_threads(n):
    data, seconds = instance(n), []
    for threads in "12":
        with mock.patch.dict(os.environ, PARETOSCHED_THREADS=threads):
            seconds.append(median_time(lambda: ours(*data), 5))
    one, two = seconds
    return Row(
        f"{n:,} jobs, two threads",
        seconds_text(two),
        f"one thread: {seconds_text(one)}",
        f"{ratio_text(one / two)}x faster",
    )


def once(case, data, target=False):
    front = ours(*data)
    result = "exact" if front.status == "exact" else f"within {front.epsilon:.2%} at the {front.stopped}"
    goal = ("exact within 60 s", front.status == "exact") if target else ()
    return Row(f"{case}, {len(front):,} points", seconds_text(front.seconds), "", result, *goal)


def run():
    yield from against_cp_sat()
    yield from against_the_sketch()
    yield once("5,000 jobs", instance(5000), target=True)
    yield on_threads(5000)
    yield once("50,000 jobs", instance(50_000))
    for n in (200, 1000):
        yield once(f"{n:,} jobs, a month in seconds", instance(n, 2 * MONTH // n))


if __name__ == "__main__":
    report("two_agents", run())

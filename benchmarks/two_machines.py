"""Two machines, maximum lateness against makespan, with p in 1..100 and delivery times q as stated.

Our time runs from NumPy columns through `Jobs`, `Problem` and `solve` to one schedule. The CP-SAT peer uses all cores
on an assignment model: one Boolean for each job, jobs in Jackson's order, one running load for each distinct q, and the
symmetry broken. Each round of its epsilon-constraint loop minimises lateness and then makespan in one solve, and the
loop ends at the makespan bound. It is capped at 30 s, which would understate the ratio. The 1,000-job times are means
over five instances.
"""

import time
from collections.abc import Iterator

import numpy as np

import paretosched as ps
from benchmarks.harness import Row, faster, median_time, memory, report, within

CAP = 30.0


def jobs(n, largest_q, seed=0):
    rng = np.random.default_rng(seed)
    return rng.integers(1, 101, n), rng.integers(1, largest_q + 1, n)


def ours(p, q):
    front = ps.solve(ps.Problem(ps.Jobs(p, delivery=q), ("max_lateness", "makespan"), machines=2))
    assert front.status == "exact"
    assert len(front[0].schedule.start) == len(p)
    return front


def cp_sat_front(p, q):
    """Return the front, or None at the cap."""
    from ortools.sat.python import cp_model

    started, total = time.perf_counter(), int(p.sum())
    model = cp_model.CpModel()
    least_makespan = (total + 1) // 2
    makespan = model.new_int_var(least_makespan, total, "")
    lateness = model.new_int_var(0, total + int(q.max()), "")
    load, done = 0, 0
    for tail in np.unique(q)[::-1].tolist():
        lengths = p[q == tail].tolist()
        on_first = [model.new_bool_var("") for _ in lengths]
        if not done:
            model.add(on_first[0] == 1)
        done += sum(lengths)
        load, before = model.new_int_var(0, done, ""), load
        model.add(load == before + cp_model.LinearExpr.weighted_sum(on_first, lengths))
        model.add(lateness >= load + tail)
        model.add(lateness >= done - load + tail)
        model.add(lateness >= (done + 1) // 2 + tail)
    model.add(makespan >= load)
    model.add(makespan >= total - load)
    model.minimize(lateness * (int(p.max()) + 1) + makespan)
    model.add(makespan <= least_makespan + int(p.max()))
    points = []
    while not points or points[-1][1] > least_makespan:
        solver = cp_model.CpSolver()
        solver.parameters.max_time_in_seconds = max(0.0, CAP - (time.perf_counter() - started))
        status = solver.solve(model)
        if status == cp_model.INFEASIBLE:
            break
        if status != cp_model.OPTIMAL:
            return None
        points.append([solver.value(lateness), solver.value(makespan)])
        model.add(makespan < points[-1][1])
    return points


def against_cp_sat(label, largest_q):
    cp_sat_front(*jobs(5, 5))
    mine, peer, capped = 0.0, 0.0, 0
    for seed in range(5):
        p, q = jobs(1000, largest_q, seed)
        mine += median_time(lambda p=p, q=q: ours(p, q), 101) / 5
        started = time.perf_counter()
        points = cp_sat_front(p, q)
        peer += (time.perf_counter() - started) / 5
        capped += points is None
        assert points in (None, ours(p, q).values.tolist())
    return faster(f"1,000 jobs, {label}", mine, f"CP-SAT loop{f' ({capped} capped)' if capped else ''}", peer, 1000)


def million(label, largest_q):
    p, q = jobs(10**6, largest_q)
    assert ps.check(ours(p, q))
    case = f"1,000,000 jobs, {label}"
    sort = median_time(lambda: np.argsort(q, kind="stable"))
    yield within(case, median_time(lambda: ours(p, q)), "stable argsort of q", sort, 3)
    setup = "from benchmarks.two_machines import jobs, ours\nours(*jobs(100, 100))"
    yield memory(f"{case}, memory", setup, f"ours(*jobs(10**6, {largest_q}))", 300)


def nearly_common_divisor(label, largest_q):
    p, q = jobs(10**5, largest_q)
    tens = (p + 9) // 10 * 10
    tens[0] = 37
    assert ps.check(ours(tens, q))
    case = f"100,000 jobs, multiples of 10 but one, {label}"
    return within(case, median_time(lambda: ours(tens, q)), "ordinary case", median_time(lambda: ours(p, q)), 50)


def run() -> Iterator[Row]:
    for label, largest_q in (("q in 1..500", lambda n: 500), ("q in 1..25n", lambda n: 25 * n)):
        yield against_cp_sat(label, largest_q(1000))
        yield from million(label, largest_q(10**6))
        yield nearly_common_divisor(label, largest_q(10**5))


if __name__ == "__main__":
    report("two_machines", run())

"""One machine with heads and tails, on Carlier's recipe: p in 1..50, r and q in 1..nK, for K = 15, 18, 20, 22 and 25.

The deadline is the least possible makespan. The downtime is 50 long and the operator break 25, both halfway through the
work. Our time runs from NumPy columns through `Jobs`, `Problem` and `solve` to a proved result and one schedule, on one
core. Peers that finish must return our values. Against the sketch, times are means over the five instances.

CP-SAT has all cores, and its time includes building the model: one interval for each job under a no-overlap constraint,
downtime as a fixed interval, and breaks cut out of the start times' domains. It gets Schrage's schedule for free, as a
hint and as a bound that narrows every domain. For the front it alternates the objectives in an epsilon-constraint loop.
It is stopped after 5 s on an instance, which then counts as 5 s. Each row is the instance, of the five, on which our
lead is least.

The hard families get a time limit of 1 s. Their rows give the longest overrun and the largest proved epsilon. In the
3-partition family, n / 3 gaps between downtimes must each be filled almost exactly by three jobs.
"""

import time
from collections.abc import Iterator
from functools import partial
from statistics import mean

import numpy as np

import paretosched as ps
from benchmarks.harness import Row, faster, load_sketch, median_time, memory, report, seconds_text, within
from paretosched.study.recipes import generate

SPREADS = (15, 18, 20, 22, 25)
VARIANTS = ("deadline", "front", "downtime", "operator break")
PEER_SECONDS = 5
HARD_SECONDS = 1


def columns(n, seed):
    jobs = generate("carlier", n, seed=seed, spread=SPREADS[seed % len(SPREADS)]).jobs
    return jobs.release.copy(), jobs.processing.copy(), jobs.delivery.copy()


def settings(variant, r, p):
    """Return the arguments of `Problem` after the jobs."""
    middle, order = int(p.sum()) // 2, r.argsort()
    return {"objectives": "max_lateness"} | {
        "plain": {},
        "deadline": {"deadline": int((r[order] + p[order][::-1].cumsum()[::-1]).max())},
        "front": {"objectives": ("max_lateness", "makespan")},
        "downtime": {"downtime": [(middle, middle + 50)]},
        "operator break": {"operator_breaks": [(middle, middle + 25)]},
    }[variant]


def problem(r, p, q, arguments):
    return ps.Problem(ps.Jobs(p, release=r, delivery=q), **arguments)


def ours(r, p, q, arguments, **options):
    front = ps.solve(problem(r, p, q, arguments), **options)
    assert front.stopped is None
    assert len(front[0].schedule.start) == len(p)
    return front


def least_by_cp_sat(problem, objective, lateness, makespan, hint, stop):
    """Return the least "lateness" or "makespan" under a cap on both, and its start times; or None and None."""
    from ortools.sat.python import cp_model

    jobs, model = problem.jobs, cp_model.CpModel()
    tails = jobs.delivery - jobs.due
    counted = tails if objective == "lateness" else np.zeros_like(tails)
    value = model.new_int_var(int(counted.min()), lateness if objective == "lateness" else makespan, "")
    intervals = [model.new_fixed_size_interval_var(start, end - start, "") for start, end in problem.downtime]
    starts = []
    for r, p, q, added in np.column_stack((jobs.release, jobs.processing, tails, counted)).tolist():
        allowed = cp_model.Domain(r, min(lateness - q, makespan) - p)
        if problem.operator_breaks:
            barred = [[a + 1 - lead, b - 1 - lead] for a, b in problem.operator_breaks if b - a > 1 for lead in (0, p)]
            allowed = allowed.intersection_with(cp_model.Domain.from_intervals(barred).complement())
        if allowed.is_empty():
            return None, None
        starts.append(model.new_int_var_from_domain(allowed, ""))
        intervals.append(model.new_fixed_size_interval_var(starts[-1], p, ""))
        model.add(starts[-1] + p + added <= value)
    model.add_no_overlap(intervals)
    model.minimize(value)
    if hint is not None:
        for start, time_given in zip(starts, hint.tolist(), strict=True):
            model.add_hint(start, time_given)
        model.add_hint(value, int((hint + jobs.processing + counted).max()))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = max(0, stop - time.perf_counter())
    status = solver.solve(model)
    if status == cp_model.INFEASIBLE:
        return None, None
    if status != cp_model.OPTIMAL:
        raise TimeoutError
    return solver.value(value), np.array([solver.value(start) for start in starts])


def cp_sat(problem, seconds, known=None):
    """Return the points of max_lateness and perhaps makespan, or None if time runs out. `known` is a feasible Point."""
    stop, jobs = time.perf_counter() + seconds, problem.jobs
    ends = [end for _, end in (*problem.downtime, *problem.operator_breaks)]
    horizon = max([int(jobs.release.max()), *ends]) + int(jobs.processing.sum())
    no_cap = horizon + int((jobs.delivery - jobs.due).max())
    lateness, hint = (no_cap, None) if known is None else (known.values[0], known.schedule.start)
    makespan, points = horizon if problem.deadline is None else problem.deadline, []
    try:
        while True:
            lateness, hint = least_by_cp_sat(problem, "lateness", lateness, makespan, hint, stop)
            if lateness is None:
                return points
            if len(problem.objectives) == 1:
                return [[lateness]]
            makespan, _ = least_by_cp_sat(problem, "makespan", lateness, makespan, hint, stop)
            points.append([lateness, makespan])
            lateness, makespan, hint = no_cap, makespan - 1, None
    except TimeoutError:
        return None


def against_cp_sat(variant):
    cp_sat(problem(*columns(10, 0), {"objectives": "max_lateness"}), PEER_SECONDS)  # Imports the peer.
    runs = []
    for seed in range(len(SPREADS)):
        r, p, q = columns(1000, seed)
        work = partial(ours, r, p, q, settings(variant, r, p))
        mine = median_time(work, 21)
        scheme = median_time(partial(work, algorithm="kacem-kellerer", epsilon=0.01), 21)
        front, known, started = work(), work(algorithm="schrage")[0], time.perf_counter()
        points = cp_sat(front.problem, PEER_SECONDS, known)
        peer = min(PEER_SECONDS, time.perf_counter() - started)
        assert front.status == "exact"
        assert points in (None, front.values.tolist())
        runs.append((peer / mine, mine, scheme, peer, points is None))
    _, mine, scheme, peer, _ = min(runs)
    stopped = sum(run[-1] for run in runs)
    name = f"CP-SAT (stopped on {stopped} of {len(runs)})" if stopped else "CP-SAT"
    yield faster(f"1,000 jobs, {variant}", mine, name, peer, 500)
    yield faster(f"1,000 jobs, {variant}, kacem-kellerer at 1%", scheme, name, peer)


def run_sketch(sketch, rows, arguments):
    """Return its points, or None if it ran out of time."""
    solver = sketch.Solver(rows, arguments.get("downtime", ()), arguments.get("operator_breaks", ()), PEER_SECONDS)
    try:
        if arguments["objectives"] != "max_lateness":
            return [list(point) for point in solver.front()]
        low, high, _ = solver.solve(arguments.get("deadline", sketch.INF))
    except sketch.Out:
        return None
    return [[high]] if low == high else None


def against_sketch(sketch, variant):
    case, mine, peers, capped = f"100,000 jobs, {variant}", [], [], 0
    for seed in range(len(SPREADS)):
        r, p, q = columns(100_000, seed)
        arguments = settings(variant, r, p)
        front = ours(r, p, q, arguments)
        assert front.status == "exact"
        mine.append(median_time(partial(ours, r, p, q, arguments), 3))
        if sketch:
            peer = partial(run_sketch, sketch, np.column_stack((r, p, q)), arguments)
            points = peer()
            assert points in (None, front.values.tolist())
            peers.append(PEER_SECONDS if points is None else median_time(peer, 1))
            capped += points is None
    if not sketch:
        return Row(case, seconds_text(mean(mine)), "sketch: skipped", "")
    return within(case, mean(mine), f"sketch ({capped} stopped)" if capped else "sketch", mean(peers), 1)


def all_variants(n):
    r, p, q = columns(n, 2)
    for variant in VARIANTS:
        ours(r, p, q, settings(variant, r, p))


def scattered(kind, longest, n, seed):
    """Return a problem with five windows of length 10 or more at random times."""
    r, p, q = columns(n, seed)
    random = np.random.default_rng(seed)
    starts, lengths = random.integers(0, p.sum(), 5), random.integers(10, longest + 1, 5)
    return problem(r, p, q, {"objectives": "max_lateness", kind: np.column_stack((starts, starts + lengths)).tolist()})


def three_partition(n, seed):
    p = np.random.default_rng(seed).integers(251, 500, n)
    period = int(p.sum()) // (n // 3) + 2
    return ps.Problem(ps.Jobs(p), "makespan", downtime=[(k * period - 1, k * period) for k in range(1, n // 3 + 1)])


def hard_family(case, problems):
    overrun, epsilons = 0, []
    for hard in problems:
        started = time.perf_counter()
        front = ps.solve(hard, time_limit=HARD_SECONDS)
        overrun = max(overrun, time.perf_counter() - started - HARD_SECONDS)
        assert ps.check(front)
        epsilons.append(np.inf if front.epsilon is None else front.epsilon)
    result = f"{epsilons.count(0)} of {len(epsilons)} exact; epsilon at most {max(epsilons):.3g}"
    met = overrun <= 0.5 and max(epsilons) < np.inf
    return Row(case, f"{seconds_text(overrun)} over the limit", "", result, "within 0.5 s, with a proved factor", met)


def hard_families():
    ps.solve(three_partition(30, 0), time_limit=0.2)  # Compiles every method.
    yield hard_family("50 jobs, five downtimes", (scattered("downtime", 100, 50, seed) for seed in range(200)))
    yield hard_family("100,000 jobs, five breaks", (scattered("operator_breaks", 50, 100_000, k) for k in range(5)))
    for n in (30, 300, 30_000):
        yield hard_family(f"{n:,} jobs, 3-partition", (three_partition(n, seed) for seed in range(3)))


def run() -> Iterator[Row]:
    for variant in VARIANTS:
        yield from against_cp_sat(variant)
    sketch = load_sketch("heads_tails")
    for variant in ("plain", *VARIANTS):
        yield against_sketch(sketch, variant)
    setup = "from benchmarks.heads_tails import all_variants\nall_variants(1000)"
    yield memory("100,000 jobs, memory", setup, "all_variants(100_000)", 200)
    yield from hard_families()


if __name__ == "__main__":
    report("heads_tails", run())

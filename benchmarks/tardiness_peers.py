"""Peers for weighted tardiness on one machine. Each returns its proved front, or None if it was stopped at the cap."""

import time
from itertools import permutations

import numpy as np

from benchmarks.capped import solve_until
from benchmarks.harness import cores


def ordered_pairs(jobs):
    """Return pairs of jobs that some optimum has all in that order, by three dominance rules and transitivity."""
    p, d, w = columns(jobs)
    before = np.eye(len(p), dtype=bool)
    while True:
        known = before.sum()
        for i, j in permutations(range(len(p)), 2):
            if before[i, j] or before[j, i]:
                continue
            earliest_end, latest_end = before[:, j] @ p, sum(p) - before[i] @ p + p[i]
            if (
                (w[i] >= w[j] and p[i] <= p[j] and d[i] <= max(d[j], earliest_end))
                or (w[i] >= w[j] and d[i] <= d[j] and d[j] + p[j] >= latest_end)
                or d[j] >= latest_end
            ):
                before |= np.outer(before[:, i], before[j])
        if before.sum() == known:
            return [(i, j) for i, j in np.argwhere(before).tolist() if i != j]


def columns(jobs):
    return jobs.processing.tolist(), jobs.due.tolist(), jobs.weight.tolist()


def cp_sat(jobs, pairs, cap):
    from ortools.sat.python import cp_model

    stop, model = time.perf_counter() + cap, cp_model.CpModel()
    p, d, w = columns(jobs)
    starts = [model.new_int_var(0, sum(p) - length, "") for length in p]
    model.add_no_overlap([model.new_fixed_size_interval_var(*pair, "") for pair in zip(starts, p, strict=True)])
    delays = [model.new_int_var(0, max(0, sum(p) - due), "") for due in d]
    for start, length, due, delay in zip(starts, p, d, delays, strict=True):
        model.add(delay >= start + length - due)
    for i, j in pairs:
        model.add(starts[i] + p[i] <= starts[j])
    model.minimize(total := sum(weight * delay for weight, delay in zip(w, delays, strict=True)))
    try:
        return [[solve_until(model, stop).value(total)]]
    except TimeoutError:
        return None


def didppy(jobs, pairs, cap):
    import didppy as dp

    p, d, w = columns(jobs)
    model = dp.Model()
    kind = model.add_object_type(number=len(p))
    done, now = model.add_set_var(object_type=kind, target=[]), model.add_int_var(target=0)
    before = model.add_set_table([[i for i, k in pairs if k == j] for j in range(len(p))], object_type=kind)
    costs = [w[j] * dp.max(0, now + p[j] - d[j]) for j in range(len(p))]
    for j, cost in enumerate(costs):
        step = dp.Transition(
            name=str(j),
            cost=cost + dp.IntExpr.state_cost(),
            effects=[(done, done.add(j)), (now, now + p[j])],
            preconditions=[~done.contains(j), before[j].issubset(done)],
        )
        model.add_transition(step)
    model.add_base_case([now == sum(p)])
    model.add_dual_bound(sum(done.contains(j).if_then_else(0, cost) for j, cost in enumerate(costs)))
    solution = dp.CABS(model, time_limit=cap, threads=cores(), quiet=True).search()
    return [[solution.cost]] if solution.is_optimal else None

"""Peers for weighted tardiness on one machine. Each returns its proved front, or None if it was stopped at the cap."""

import time
from itertools import permutations

from benchmarks.capped import solve_until
from benchmarks.harness import cores


def ordered_pairs(p, d, w):
    """Return the pairs in which the first job is no longer, due no later and no lighter. An optimum keeps them all."""
    pairs = permutations(range(len(p)), 2)
    keys = list(zip(p, d, (-weight for weight in w), range(len(p)), strict=True))
    return [(i, j) for i, j in pairs if p[i] <= p[j] and d[i] <= d[j] and w[i] >= w[j] and keys[i] < keys[j]]


def columns(jobs):
    return jobs.processing.tolist(), jobs.due.tolist(), jobs.weight.tolist()


def cp_sat(jobs, cap):
    from ortools.sat.python import cp_model

    stop, model = time.perf_counter() + cap, cp_model.CpModel()
    p, d, w = columns(jobs)
    starts = [model.new_int_var(0, sum(p) - length, "") for length in p]
    model.add_no_overlap([model.new_fixed_size_interval_var(*pair, "") for pair in zip(starts, p, strict=True)])
    delays = [model.new_int_var(0, max(0, sum(p) - due), "") for due in d]
    for start, length, due, delay in zip(starts, p, d, delays, strict=True):
        model.add(delay >= start + length - due)
    for i, j in ordered_pairs(p, d, w):
        model.add(starts[i] + p[i] <= starts[j])
    model.minimize(total := sum(weight * delay for weight, delay in zip(w, delays, strict=True)))
    try:
        return [[solve_until(model, stop).value(total)]]
    except TimeoutError:
        return None


def didppy(jobs, cap):
    import didppy as dp

    p, d, w = columns(jobs)
    model, pairs = dp.Model(), ordered_pairs(p, d, w)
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

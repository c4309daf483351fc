"""The exact methods for special cases, through `solve` with ``auto`` and the default time limit.

Processing times are in 1..100 and weights in 1..10.

- 18 jobs: every pair of the named objectives, each on its own instance (tardiness factor 0.6, due range 1.0). "All
  constraints" adds releases over half the work, a downtime, two breaks and a deadline. With two agents, the first
  objective counts half of the jobs and the second the other half.
- 50 jobs: one instance for each tardiness factor and due range in 0.2, 0.4, ... 1.0, against each of two maxima.
- 1,000 jobs: ten seeds for each of three ranges of delivery times: to 500, to 25 n, and to 50 n / m. In the last, which
  is the hardest, deadlines rise as fast as the machines work, so that any job can be the tight one.
- Few jobs to a machine, least makespan: 100 jobs on 20 to 50 machines. A planted instance cuts equal loads at random
  points, so its optimum is known. The others have uniform times, or non-uniform ones with 98% in the top tenth of the
  range, after França and others (1994) and Dell'Amico and Martello (1995). The time limit is 2 s.

The peer is our own `cp-sat`, which starts from dispatch rules and simple bounds, on one instance of each kind. Its
time limit is 10 s.
"""

import csv
import itertools
import os
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

import paretosched as ps
from benchmarks.harness import SINGLE_RUNS, Row, Times, faster, range_text, skipped
from benchmarks.saved import report
from paretosched.model.objectives import JOB_NAMES

PEER_SECONDS = 10
PACKING_SECONDS = 2
PACKED_MACHINES = (20, 25, 33, 40, 50)
SHARES = (0.2, 0.4, 0.6, 0.8, 1.0)


def small(objectives, seed, constrained):
    table = ps.generate("due-dates", 18, seed=seed).jobs
    work = int(table.processing.sum())
    release = np.random.default_rng(seed).integers(0, work // 2, 18) * constrained
    jobs = ps.Jobs(table.processing, release=release, due=table.due, weight=table.weight, agent=list("AB" * 9))
    if not constrained:
        return ps.Problem(jobs, objectives)
    downtime, *breaks = ((start, start + 40) for start in (work // 2, work // 4, 3 * work // 4))
    return ps.Problem(jobs, objectives, deadline=3 * work // 2, downtime=[downtime], operator_breaks=breaks)


def weighted(n, maximum="max_lateness", **settings):
    return ps.Problem(ps.generate("due-dates", n, **settings).jobs, ("total_weighted_completion", maximum))


def parallel(machines, span, seed=1):
    return replace(ps.generate("two-machines", 1000, seed=seed, max_delivery=span), machines=machines)


def planted(machines, longest, dice):
    load = longest * 50 // machines
    inside = np.flatnonzero(np.arange(machines * load) % load)
    cuts = np.append(dice.choice(inside, 100 - machines, replace=False), np.arange(machines + 1) * load)
    return dice.permutation(np.diff(np.sort(cuts)))


def uniform(machines, longest, dice):
    return dice.integers(1, longest + 1, 100)


def non_uniform(machines, longest, dice):
    return np.append(dice.integers(longest * 9 // 10, longest + 1, 98), dice.integers(1, longest // 5 + 1, 2))


def checked(problem, **options):
    front = ps.solve(problem, **options)
    assert ps.check(front)
    return front


def summary(case, fronts, good, claim):
    times, points = Times([front.seconds for front in fronts], SINGLE_RUNS), range_text(map(len, fronts))
    return Row(case, str(times), "", f"{good} of {len(fronts)} {claim}", f"all {claim}", good == len(fronts), points)


def all_exact(case, problems):
    fronts = list(map(checked, problems))
    return summary(case, fronts, sum(front.status == "exact" for front in fronts), "exact within the default limit")


def against_cp_sat(case, problem):
    ours, peer = checked(problem), checked(problem, algorithm="cp-sat", time_limit=PEER_SECONDS)
    assert ours.status == "exact"
    assert peer.status != "exact" or np.array_equal(ours.values, peer.values)
    mine = Times([ours.seconds, *(ps.solve(problem).seconds for _ in range(4))])
    its = Times([peer.seconds], stopped=int(peer.status != "exact"))
    return faster(case, mine, "cp-sat", its, points=f"{len(ours):,}")


def published_optima():
    case = "pcmax: published least makespans, 6 to 2,285 jobs on 3 to 5 machines"
    if not (data := os.environ.get("PARETOSCHED_DATA")):
        return skipped(case, "PARETOSCHED_DATA is not set")
    folder = Path(data) / "pcmax"
    fronts, proved = [], 0
    for row in csv.DictReader((folder / "optima.csv").read_text().splitlines()):
        jobs = ps.read_jobs(folder / row["file"], format="pcmax")
        fronts.append(front := checked(ps.Problem(jobs, "makespan", int(row["machines"]))))
        proved += front.status == "exact" and front.values.item() == int(row["published_optimum"])
    return summary(case, fronts, proved, "reached and proved")


def few_jobs_to_a_machine(draw):
    """A planted instance's bound is its optimum, so there a proof means that the optimum was found."""
    fronts = []
    for machines, longest in itertools.product(PACKED_MACHINES, (100, 1000)):
        jobs = ps.Jobs(draw(machines, longest, np.random.default_rng([machines, longest])))
        fronts.append(checked(ps.Problem(jobs, "makespan", machines), time_limit=PACKING_SECONDS))
    case = f"Makespan, 100 jobs on 20 to 50 machines, {draw.__name__.replace('_', '-')} times to 100 and 1,000"
    row = summary(case, fronts, sum(front.status == "exact" for front in fronts), "proved")
    return replace(row, result=f"{row.result}, all within {max(front.epsilon for front in fronts):.2%}")


def run() -> Iterator[Row]:
    pairs = list(itertools.combinations(JOB_NAMES, 2))
    by_agent = [(f"{a}:A", f"{b}:B") for a, b in itertools.combinations_with_replacement(JOB_NAMES, 2)]
    for (kind, choices), constrained in itertools.product([("", pairs), (", two agents", by_agent)], [False, True]):
        case = f"One machine, 18 jobs, every pair{kind}{', all constraints' * constrained}"
        yield all_exact(case, [small(pair, seed, constrained) for seed, pair in enumerate(choices)])
    yield against_cp_sat("18 jobs, weighted completion against total tardiness", small(("sumwC", "sumT"), 1, False))

    settings = itertools.product(("max_lateness", "max_tardiness"), SHARES, SHARES)
    problems = [weighted(50, f, seed=k, tardiness_factor=t, due_range=r) for k, (f, t, r) in enumerate(settings)]
    yield all_exact("50 jobs, weighted completion against maximum lateness or tardiness", problems)
    yield against_cp_sat("50 jobs, weighted completion against maximum lateness", weighted(50))

    for machines in (3, 4):
        case = f"1,000 jobs on {machines} machines, maximum lateness against makespan"
        spans = (500, 25_000, 50_000 // machines)
        yield all_exact(case, [parallel(machines, span, seed) for span in spans for seed in range(1, 11)])
    for span in (500, 12_500):
        yield against_cp_sat(f"1,000 jobs on 4 machines, delivery times to {span:,}", parallel(4, span))
    yield published_optima()
    yield from map(few_jobs_to_a_machine, (planted, uniform, non_uniform))


if __name__ == "__main__":
    report("special", run())

"""Proofs about sums, through `solve` with `auto`. No published value is given to the solver, and each front is checked.

Weighted tardiness: OR-Library's wt40 and wt100. Each value that is called exact is compared with the published one. The
peers get every 21st instance, 5 s each, and for free the order of jobs that follows from the rules of Emmons (1969),
as Rinnooy Kan, Lageweg and Lenstra (1975) extend them to weights.
CP-SAT has one interval for each job. DIDPPy runs its complete anytime beam search over sets of jobs, with each
job's least tardiness as a bound. Times here are means.

All pairs: the 40 jobs of [General problems](#general-problems), on one machine without releases, and on three with
them. There are 8 sums and 4 maxima. A front with no proved factor counts as the worst.

Several machines: the 71 cases of Pessoa, Uchoa, Poggi de Aragão and Rodrigues (2010) that have a value by Oliveira and
Pessoa (2020) in our folder, with 40 and 100 jobs on 2 and 4 machines.

The settings of the network and of the search were tuned on samples of these same instances.

`python -m benchmarks.priced_network PART [K]` runs one part (alone, peers, wt40, wt100, maxima, sums, three, parallel),
on every K-th instance only, and saves nothing.
"""

import csv
import os
import statistics
from collections.abc import Iterator
from functools import partial
from itertools import combinations, product
from pathlib import Path

import numpy as np

import paretosched as ps
from benchmarks import tardiness_peers
from benchmarks.capped import time_peer
from benchmarks.general import drawn
from benchmarks.harness import SINGLE_RUNS, Row, Times, faster, over_instances, range_text, skipped
from benchmarks.saved import report_parts
from paretosched.model.objectives import JOB_NAMES, KINDS

DATA = os.environ.get("PARETOSCHED_DATA")
ANSWERS = {40: "wtopt40.txt", 100: "wtbest100b.txt"}
SUMS = [name for name in JOB_NAMES if KINDS[name].is_sum]
MAXIMA = [name for name in JOB_NAMES if not KINDS[name].is_sum]
PEER_SECONDS, PEER_SAMPLE = 5, 21
NO_DATA = "PARETOSCHED_DATA is not set"


def solved(problem, seconds):
    front = ps.solve(problem, time_limit=seconds)
    assert ps.check(front)
    assert not front.warnings
    return front


def tardiness_fronts(n, objectives, seconds, every):
    folder, fronts = Path(DATA) / "orlib-wt", []
    for number, best in list(enumerate(map(int, (folder / ANSWERS[n]).read_text().split()), 1))[::every]:
        jobs = ps.read_jobs(folder / f"wt{n}.txt", format="orlib-wt", instance=number)
        fronts.append(front := solved(ps.Problem(jobs, objectives), seconds))
        assert front.bounds[0, 0] <= best
        assert front.status != "exact" or front.values[0, 0] == best
    return fronts


def times_of(fronts):
    return Times([front.seconds for front in fronts], SINGLE_RUNS, average=statistics.mean)


def count_exact(fronts):
    return sum(front.status == "exact" for front in fronts)


def sizes(fronts):
    return range_text(map(len, fronts))


def factors(fronts):
    """Return the median proved epsilon, and a text with its spread."""
    each = [np.inf if front.epsilon is None else front.epsilon for front in fronts]
    spread = f"{range_text(each, '{:.2%}'.format)}, {len(each)} {SINGLE_RUNS}"
    return np.median(each), f"median proved epsilon {np.median(each):.2%} ({spread})"


def alone(every) -> Iterator[Row]:
    for n in ANSWERS:
        case = f"wt{n}, weighted tardiness alone"
        if not DATA:
            yield skipped(case, NO_DATA)
            continue
        fronts = tardiness_fronts(n, "sumwT", 60, every)
        times, exact = times_of(fronts), count_exact(fronts)
        goal = "all proved, in 1 s on average", exact == len(fronts) and times.seconds <= 1
        yield Row(case, str(times), "published values", f"{exact} of {len(fronts)} proved, and equal", *goal, "1")


def peers(every) -> Iterator[Row]:
    for n, (name, peer) in product(ANSWERS, (("CP-SAT", tardiness_peers.cp_sat), ("DIDPPy", tardiness_peers.didppy))):
        case = f"wt{n}, a sample, against {name}"
        if not DATA:
            yield skipped(case, NO_DATA)
            continue
        fronts = tardiness_fronts(n, "sumwT", 60, PEER_SAMPLE * every)
        theirs = []
        for front in fronts:
            jobs = front.problem.jobs
            theirs.append(time_peer(partial(peer, jobs, tardiness_peers.ordered_pairs(jobs)), PEER_SECONDS, front))
        yield faster(case, times_of(fronts), name, over_instances(theirs), points="1")


def against_lateness(n, sample, seconds, target, every) -> Iterator[Row]:
    case = f"{'Every fifth of ' * (sample > 1)}wt{n}, against maximum lateness, {seconds} s each"
    if not DATA:
        yield skipped(case, NO_DATA)
        return
    fronts = tardiness_fronts(n, "sumwT,Lmax", seconds, sample * every)
    exact, all_instances = count_exact(fronts), 125 // sample
    goal = f"at least {target} of {all_instances} exact", exact / len(fronts) >= target / all_instances
    yield Row(case, str(times_of(fronts)), "", f"{exact} of {len(fronts)} exact", *goal, sizes(fronts))


def maxima(every) -> Iterator[Row]:
    fronts = [solved(drawn(40, 1, pair, False), 10) for pair in list(product(SUMS, MAXIMA))[::every]]
    result, met = f"{count_exact(fronts)} of {len(fronts)} exact", count_exact(fronts) == len(fronts)
    case = "40 jobs on one machine, each sum against each maximum, 10 s each"
    yield Row(case, str(times_of(fronts)), "", result, "all exact", met, sizes(fronts))


def all_pairs(case, names, machines, seconds, target, every) -> Iterator[Row]:
    pairs = list(combinations(names, 2))[::every]
    fronts = [solved(drawn(40, machines, pair, machines > 1), seconds) for pair in pairs]
    median, text = factors(fronts)
    result, goal = f"{count_exact(fronts)} of {len(fronts)} exact", f"a median of at most {target:.0%}"
    yield Row(f"{case}, {seconds} s each", text, "", result, goal, median <= target, sizes(fronts))


def parallel(every) -> Iterator[Row]:
    values, gaps = (f"Weighted tardiness on 2 and 4 machines, 5 s each: {what}" for what in ("values", "proof"))
    if not DATA:
        yield from (skipped(case, NO_DATA) for case in (values, gaps))
        return
    folder, fronts, met = Path(DATA) / "parallel-wt", [], 0
    for row in list(csv.DictReader((folder / "answers.csv").read_text().splitlines()))[::every]:
        p, d, w = np.array((folder / row["file"]).read_text().split()[1:], int).reshape(-1, 3).T
        machines, best = int(row["machines"]), int(row["best_known"])
        fronts.append(front := solved(ps.Problem(ps.Jobs(p, due=d // machines, weight=w), "sumwT", machines), 5))
        assert front.bounds[0, 0] <= best
        met += front.values[0, 0] <= best
    goal = "at least 95%", met >= 0.95 * len(fronts)
    yield Row(values, str(times_of(fronts)), "published values", f"{met} of {len(fronts)} met", *goal, "1")
    median, text = factors(fronts)
    yield Row(
        gaps, text, "", f"{count_exact(fronts)} of {len(fronts)} exact", "a median under 0.2%", median < 0.002, "1"
    )


PARTS = {
    "alone": alone,
    "peers": peers,
    "wt40": partial(against_lateness, 40, 1, 10, 120),
    "wt100": partial(against_lateness, 100, 5, 60, 13),
    "maxima": maxima,
    "sums": partial(all_pairs, "40 jobs on one machine, all pairs of sums", SUMS, 1, 10, 0.01),
    "three": partial(all_pairs, "40 jobs on three machines with releases, all pairs", JOB_NAMES, 3, 4, 0.03),
    "parallel": parallel,
}


if __name__ == "__main__":
    report_parts("priced_network", PARTS)

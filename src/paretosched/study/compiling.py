"""Compiling every kernel ahead, by solving sample problems.

Only a real call shows which types a kernel gets, so there is no list of kernels to keep. A new algorithm gets the small
samples that it fits. A kernel that needs a special instance needs a sample here, and `make sweep` names it until then.
"""

import logging
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from paretosched.files.atomic import DiskError
from paretosched.model.jobs import Jobs
from paretosched.model.machine import Machine
from paretosched.model.objectives import MaxCost
from paretosched.model.problem import Problem
from paretosched.solvers.base.cache import STORE
from paretosched.solvers.dispatch import algorithms, solve
from paretosched.study.recipes import generate

_SECONDS = 2.0  # For a sample that is too hard to finish. Compiling does not count.
MOST_NEEDED = 4
"""So many of the samples, the first, are like the order lists of planners."""


class Sample(NamedTuple):
    problem: Problem
    algorithm: str = "auto"
    epsilon: float | None = None


def compile_all(watch: Callable[[int, int], None]) -> Path:
    """Fill the first folder for compiled code that can be written, and return it."""
    steps = list(samples())
    log = logging.getLogger("paretosched")
    level, roots = log.level, STORE.roots
    # Code in a later folder, such as this user's own, would be of no use to the other users of an install.
    STORE.roots = [STORE.first_writable()]
    log.setLevel(logging.ERROR)
    try:
        for done, sample in enumerate(steps):
            watch(done, len(steps))
            run(sample)
            if STORE.failure is not None:
                raise DiskError(STORE.failure)
        return STORE.roots[0]
    finally:
        log.setLevel(level)
        STORE.roots = roots


def run(sample: Sample) -> None:
    front = solve(sample.problem, algorithm=sample.algorithm, epsilon=sample.epsilon, time_limit=_SECONDS)
    if front.stopped == "interrupt":
        raise KeyboardInterrupt
    for point in front[:: max(1, len(front) // 20)]:
        _ = point.schedule  # Kernels of their own build these.


def samples() -> Iterator[Sample]:
    yield Sample(replace(generate("shop", 60), objectives="sumwU,sumS"))
    yield Sample(Problem(_jobs(60), "sumwU,Tmax", 2))
    yield Sample(replace(generate("shop", 10, machines=1), objectives="sumwU,sumS"))
    yield Sample(replace(generate("steps", 10), objectives="sumwU,sumS"))
    for problem in _small_problems():
        yield from (Sample(problem, algorithm) for algorithm in algorithms(problem))
    yield from _special_samples()


def _small_problems() -> Iterator[Problem]:
    """Every algorithm fits some of these, and finishes them at once."""
    plain, released = _jobs(6), _jobs(6, releases=True)
    for objectives in ("sumC,Lmax", "sumwC,wTmax", "sumwT,sumU", "sumY,Tmax", ("sumC", MaxCost(_cost))):
        yield Problem(plain, objectives)
        yield Problem(released, objectives)
    for machines in (1, 2, 3):
        yield Problem(plain, "Lmax,Cmax", machines)
        yield Problem(released, "sumC:A,sumU:B", machines, downtime=[(20, 25)], operator_breaks=[(40, 44)])
    for objectives in ("sumC,Lmax", "sumwC,Lmax"):
        yield Problem(_jobs(6, longest=1, releases="w" not in objectives), objectives)
    yield Problem(released, "Lmax,Cmax")
    yield Problem(released, "Lmax", deadline=200)
    yield Problem(released, "Lmax", downtime=[(20, 25)])
    yield Problem(released, "Lmax", operator_breaks=[(20, 25)])
    yield Problem(released, "sumwT,Cmax", ["M1", Machine("M2", downtime=[(20, 25)])], changeovers=2)
    yield Problem(Jobs([3, 1, 2, 4], release=[0, 1, 0, 2], due=[9, 2, 8, 6], after=[None, None, "1", None]), "Lmax")
    yield generate("two-agents", 8, max_processing=5, max_weight=3)


def _special_samples() -> Iterator[Sample]:
    """These reach the kernels for many jobs, for long times and for hard cases."""
    for jobs, longest in ((12, 10**9), (200, 100), (200, 10**6), (5_000, 100), (60, 10**12)):
        problem = generate("two-machines", jobs, max_processing=longest, max_delivery=jobs * longest // 4)
        yield Sample(problem, epsilon=1e-9)
    yield from (Sample(generate("two-machines", 200), name, 0.5) for name in ("alhadi-ptas", "alhadi-improved-fptas"))
    coarse = generate("two-machines", 40, max_delivery=2_000).jobs
    yield Sample(Problem(Jobs(coarse.processing * 10**9, delivery=coarse.delivery * 10**9 + 1), "Lmax,Cmax", 2))
    yield Sample(generate("due-dates", 300))
    yield Sample(Problem(_chain_of_delays(), "sumC,Lmax"))
    yield Sample(generate("two-agents", 300, max_processing=20))
    yield Sample(generate("two-agents", 40, max_processing=10**6), epsilon=0.01)
    for seed in range(1, 4):
        tight = generate("carlier", 40, seed=seed, spread=15).jobs
        windows = [(start, start + 7) for start in range(60, 1_200, 70)]
        yield Sample(Problem(tight, "Lmax,Cmax"))
        yield Sample(Problem(tight, "Lmax,Cmax", downtime=windows[::2], operator_breaks=windows[1::2]))
    yield Sample(Problem(_jobs(14, longest=10**4), "Lmax,Cmax", 3))
    yield Sample(Problem(_jobs(30, longest=100), "Cmax", 10))
    yield Sample(Problem(_jobs(30), "sumwC,Lmax"))
    yield from (Sample(Problem(_jobs(16, releases=late), "sumwT,sumwC"), "subset-dp") for late in (False, True))
    for changeover in (None, 3):
        yield Sample(Problem(_jobs(12), "sumwT,sumwC", 3, changeovers=changeover), "subset-dp")
    for machines in (1, 3):
        for objectives in ("sumwT,Lmax", "sumU,sumC"):
            yield Sample(Problem(_jobs(70, releases=machines > 1), objectives, machines), epsilon=0.01)
    yield Sample(Problem(_jobs(200), "sumwT", 2), epsilon=0.01)
    yield Sample(generate("shop", 40))
    routed = generate("steps", 10)
    yield from (Sample(replace(routed, objectives=objectives)) for objectives in ("sumwT,sumS", "Cmax"))
    yield Sample(Problem(_jobs(14), "Lmax,Cmax"))  # Its late jobs reach every kernel that breaks ties.


def _chain_of_delays() -> Jobs:
    """Equal jobs, where waiting for one urgent job makes the machine wait for the next."""
    urgent = np.arange(40) * 25 + 5
    release = np.concatenate((urgent, np.zeros(60, np.int64)))
    return Jobs([10] * 100, release=release, due=np.concatenate((urgent + 10, np.full(60, 2_000))))


def _jobs(count: int, longest: int = 20, *, releases: bool = False) -> Jobs:
    random = np.random.default_rng(count)
    span = count * longest // 2
    return Jobs(
        random.integers(1, longest + 1, count),
        release=random.integers(0, span // 2 + 2, count) if releases else None,
        due=random.integers(1, span + 1, count),
        weight=random.integers(1, 10, count),
        agent=["AB"[job % 2] for job in range(count)],
    )


def _cost(job: int, time: Any) -> float:
    return float((job + 1) * time)

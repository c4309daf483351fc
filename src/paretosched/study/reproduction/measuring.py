"""What a worker measures on one instance. Every algorithm is run through `solve`, as any user would run it."""

from collections.abc import Iterable
from dataclasses import asdict
from statistics import median

from paretosched.model.problem import Problem
from paretosched.solvers.dispatch import solve
from paretosched.study.indicators import epsilon_indicator
from paretosched.study.recipes import generate
from paretosched.study.reproduction.published import DP, EPSILONS, SCHEMES
from paretosched.study.sets import Member
from paretosched.study.workers import Result

TIME_LIMIT = 60
ZHANG = {"zhang-dp1": None, "zhang-dp2": None, "zhang-fptas": 1.0}
ZHANG_JOBS = (4, 6, 10)

_warm: set[str] = set()


def run_name(algorithm: str, epsilon: float | None) -> str:
    return algorithm if epsilon is None or algorithm == DP else f"{algorithm} {epsilon}"


def measure_two_machines(member: Member, repeats: int) -> Result:
    from paretosched.study.reproduction.probes import probe

    problem = member.problem()
    methods = [(DP, None), *((scheme, epsilon) for scheme in SCHEMES for epsilon in EPSILONS)]
    return {"status": "done", **asdict(member), "runs": _runs(problem, methods, repeats), **probe(problem)}


def measure_two_agents(jobs: int, seed: int, repeats: int) -> Result:
    """The recipe is that of Zhang, Geng and Yuan (2020), Section 5."""
    problem = generate("two-agents", jobs, seed=seed, max_processing=2, max_weight=2, due=5)
    return {"status": "done", "jobs": jobs, "seed": seed, "runs": _runs(problem, ZHANG.items(), repeats)}


def _runs(problem: Problem, methods: Iterable[tuple[str, float | None]], repeats: int) -> Result:
    """The first method is exact."""
    runs, exact = {}, None
    for algorithm, epsilon in methods:
        count = repeats + (algorithm not in _warm)  # A process's first run is not timed.
        _warm.add(algorithm)
        fronts = [solve(problem, algorithm=algorithm, epsilon=epsilon, time_limit=TIME_LIMIT) for _ in range(count)]
        for front in fronts:
            if front.stopped:
                raise RuntimeError(f"{algorithm} reached the {front.stopped}.")
        exact = exact or fronts[0]
        runs[run_name(algorithm, epsilon)] = {
            "values": fronts[0].values.tolist(),
            "seconds": round(median(front.seconds for front in fronts[-repeats:]), 6),
            "factor": epsilon_indicator(fronts[0], exact),
        }
    return runs

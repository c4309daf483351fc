"""solve(): from a Problem, through one algorithm, to a Front."""

import math
import threading
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

import numpy as np

from paretosched.model import dominance
from paretosched.model.decimals import is_number
from paretosched.model.errors import InputError, did_you_mean, quote
from paretosched.model.floors import proved_floors
from paretosched.model.front import Front, Status
from paretosched.model.given_plan import PlanLike, parse_plan
from paretosched.model.instance import Instance
from paretosched.model.problem import Problem
from paretosched.solvers.base.algorithm import EXACT, Algorithm, Outcome, Plan
from paretosched.solvers.base.budget import Budget, Progress
from paretosched.solvers.base.findings import contradiction_note, warn_of_contradiction
from paretosched.solvers.base.live import WholeFront
from paretosched.solvers.infeasibility import explain_infeasible
from paretosched.solvers.reduction import Reduction
from paretosched.solvers.running import fitting, run_method
from paretosched.solvers.schedules import schedule_builder
from paretosched.solvers.table import ALGORITHMS
from paretosched.solvers.warm_start import is_in_time, plans_from, with_plans

DEFAULT_TIME_LIMIT = 60.0
_SCHEME_EPSILON = Fraction(1, 10)
_LARGEST_EPSILON = Fraction(10**6)  # A tighter promise than the one asked for, which keeps the arithmetic in range.


def solve(
    problem: Problem,
    *,
    algorithm: str = "auto",
    epsilon: float | None = None,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    progress: Callable[[Progress], object] | None = None,
    start: PlanLike | None = None,
) -> Front:
    """Return the trade-off curve of a problem, with a schedule for each point and a statement of what is proved.

    Parameters
    ----------
    problem
        What to solve.
    algorithm
        "auto" takes the fastest method that fits. `algorithms` lists the others.
    epsilon
        A factor 1 + epsilon in both objectives is good enough: the search may stop there, and the front is thinned to
        it. By default the front is exact, and an approximation scheme uses 0.1.
    time_limit
        In seconds, or None for no limit. At the limit, or on Ctrl-C, the best front so far is returned with its true
        status. One-off compilation does not count.
    progress
        Called with a `Progress`, from the calling thread: as soon as there is a first front, and a few times a second.
    start
        A plan to begin with, in any form that `evaluate` takes. If it is feasible, the front has a point that is at
        least as good. Otherwise its sequence is used: it may break rules, and leave rows out or give them NaN as start.

    Examples
    --------
    >>> from paretosched import Jobs
    >>> jobs = Jobs(processing=[1, 1, 2], delivery=[2, 2, 0])
    >>> solve(Problem(jobs, ("max_lateness", "makespan"), machines=2)).values.tolist()
    [[3, 3], [4, 2]]
    """
    return solve_until(
        None, problem, algorithm=algorithm, epsilon=epsilon, time_limit=time_limit, progress=progress, start=start
    )


def solve_until(
    stop: threading.Event | None,
    problem: Problem,
    *,
    algorithm: str = "auto",
    epsilon: float | None = None,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    progress: Callable[[Progress], object] | None = None,
    start: PlanLike | None = None,
) -> Front:
    """Do as `solve` does. Any thread may set `stop`, which ends the search as Ctrl-C does."""
    require_problem(problem)
    method = find_algorithm(algorithm)
    wanted = parse_epsilon(epsilon, method)
    if progress is not None and not callable(progress):
        raise InputError(f"progress must be a function, not {quote(progress)}.")
    seconds = None if time_limit is None else parse_amount(time_limit, "time_limit", "seconds, or None")
    budget = Budget(seconds, progress, None if progress is None else WholeFront(problem), stop)
    instance = problem._instance
    given = None if start is None else parse_plan(problem, start, "start")
    with budget.catching_interrupts():
        hints = () if given is None else plans_from(problem, given, budget)
        outcome = run_method(replace(instance, hints=hints) if hints else instance, method, wanted, budget)
        feasible = [plan for plan in hints if is_in_time(instance, plan)]
        outcome = with_plans(instance, outcome, feasible)
        reason = None
        if outcome.epsilon is not None and not len(outcome):
            budget.live = None  # What is solved next is another problem.
            explanation = explain_infeasible(problem, budget)
            if isinstance(explanation, str):
                reason = explanation
            else:
                outcome = _contradicted(instance, outcome, explanation)
    infeasible = reason is not None
    if wanted and not (method and method.guarantee == "1 + epsilon"):
        outcome = _thin(instance, outcome, wanted, feasible[:1])
    status: Status = "unproven" if outcome.epsilon is None else "approximate" if outcome.epsilon else "exact"
    return Front(
        problem,
        "infeasible" if infeasible else status,
        None if infeasible or outcome.epsilon is None else _stated_epsilon(outcome.epsilon, wanted),
        outcome.algorithm,
        outcome.values,
        schedule_builder(problem, outcome, method, feasible[0] if feasible else None),
        reason=reason,
        stopped=None if infeasible or status == "exact" else budget.stopped or outcome.stopped,
        notes=outcome.notes,
        seconds=budget.elapsed,
        _known_floors=outcome.floors,
    )


def algorithms(problem: Problem | None = None) -> tuple[str, ...]:
    """Return the names of all algorithms, or of those that fit a problem."""
    if problem is None:
        return tuple(ALGORITHMS)
    require_problem(problem)
    return fitting(Reduction(problem._instance).instance)


def require_problem(problem: object) -> None:
    if not isinstance(problem, Problem):
        raise InputError(f"problem must be a Problem, not {type(problem).__name__}. Use Problem(jobs, objectives).")


def find_algorithm(name: object) -> Algorithm | None:
    if name == "auto":
        return None
    if not isinstance(name, str) or name not in ALGORITHMS:
        raise InputError(
            f"algorithm: {quote(name)} is not an algorithm.{did_you_mean(str(name), ALGORITHMS)} "
            f"The algorithms are auto, {', '.join(ALGORITHMS)}."
        )
    return ALGORITHMS[name]


def parse_amount(value: float, place: str, meaning: str) -> float:
    if not is_number(value) or value != value or value < 0:
        raise InputError(f"{place}: {quote(value)} is not a number of 0 or more. Give {meaning}.")
    return float(min(value, 1e300))


def parse_epsilon(epsilon: float | None, method: Algorithm | None) -> Fraction:
    is_scheme = method is not None and method.guarantee == "1 + epsilon"
    if epsilon is None:
        return _SCHEME_EPSILON if is_scheme else EXACT
    if epsilon == math.inf:
        raise InputError("epsilon must be finite. Give a fraction, such as 0.01 for 1%.")
    wanted = Fraction(str(parse_amount(epsilon, "epsilon", "a fraction, such as 0.01 for 1%")))
    if method is not None and is_scheme and not wanted:
        raise InputError(f"epsilon: {method.name} is an approximation scheme and needs an epsilon above 0.")
    return min(wanted, _LARGEST_EPSILON)


def _contradicted(instance: Instance, proof: Outcome, plan: Plan) -> Outcome:
    """Return a feasible plan, with no claim, in place of a proof that there is none."""
    warn_of_contradiction(proof.algorithm)
    notes = (*proof.notes, contradiction_note(proof.algorithm))
    return replace(Outcome.of_plans(instance, [plan], None), notes=notes, algorithm=proof.algorithm)


def _thin(instance: Instance, outcome: Outcome, wanted: Fraction, starts: list[Plan]) -> Outcome:
    """Spend what the solver left of epsilon on dropping points. Both ends stay, and a match for the user's plan."""
    if outcome.epsilon is None or outcome.epsilon >= wanted or len(outcome) <= 2:
        return outcome
    shifts = instance.shifts
    matches = [outcome.values[0].searchsorted(instance.evaluate_plan(*plan)[0], side="right") - 1 for plan in starts]
    rows = dominance.thin(outcome.values, (1 + wanted) / (1 + outcome.epsilon) - 1, shifts)
    rows = np.union1d(rows, [0, *matches, len(outcome) - 1])
    if len(rows) == len(outcome):
        return outcome
    kept = outcome.only(rows)
    return replace(
        kept,
        floors=proved_floors(instance, outcome.values, outcome.epsilon, outcome.floors),
        epsilon=dominance.compound(outcome.epsilon, dominance.proved_epsilon(kept.values, outcome.values, shifts)),
        notes=(*outcome.notes, f"Thinned from {len(outcome):,} points to {len(kept):,}, as epsilon allows."),
    )


def _stated_epsilon(proved: Fraction, wanted: Fraction) -> float:
    rounded = dominance.round_up(proved)
    return min(rounded, float(wanted)) if 0 < proved <= wanted else rounded

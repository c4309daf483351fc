"""A problem that is posted to /api/solves: reading it, and the task that solves it."""

import warnings
from dataclasses import replace
from typing import Any, NamedTuple

from paretosched.app import limits
from paretosched.app.tasks import Solver
from paretosched.files.result_problem import NOTHING, NUMBER, entry_of, require_known, saved_problem
from paretosched.files.result_reader import parse_json
from paretosched.files.result_writer import FORMATS, result_text
from paretosched.model.decimals import whole_number
from paretosched.model.errors import InputError
from paretosched.model.problem import Problem
from paretosched.solvers.dispatch import DEFAULT_TIME_LIMIT, find_algorithm, parse_amount, parse_epsilon

_PLACE = "the request"
_TIMELINE_KEYS = ("unit", "start", "shifts", "holidays", "timezone")


class Posted(NamedTuple):
    """The keys of the request."""

    objectives: list[str]
    problem: Problem
    time_limit: float
    algorithm: str
    epsilon: float | None
    points: int | None


def read_posted(body: bytes) -> Posted:
    """Refuse all that can be refused without solving."""
    request = parse_json(body, _PLACE)
    objectives = entry_of(request, "objectives", _PLACE, list)
    require_known(request, Posted._fields, _PLACE)
    seconds, epsilon = (entry_of(request, key, _PLACE, *NUMBER, NOTHING) for key in ("time_limit", "epsilon"))
    seconds = DEFAULT_TIME_LIMIT if seconds is None else parse_amount(float(seconds), "time_limit", "seconds")
    limits.require_time_limit(seconds)
    epsilon = None if epsilon is None else float(epsilon)
    algorithm = "auto" if request.get("algorithm") is None else request["algorithm"]
    parse_epsilon(epsilon, find_algorithm(algorithm))
    if (points := entry_of(request, "points", _PLACE, int, NOTHING)) is not None:
        whole_number(points, "points", 2)
    problem = _problem(entry_of(request, "problem", _PLACE, dict), objectives)
    return Posted(objectives, problem, seconds, algorithm, epsilon, points)


def _problem(saved: dict[str, Any], objectives: list[Any]) -> Problem:
    if "max_cost" in objectives:
        raise InputError("objectives: max_cost needs a Python function, which cannot be posted. Choose another.")
    require_known(entry_of(saved, "timeline", "problem", dict, NOTHING) or {}, _TIMELINE_KEYS, "problem.timeline")
    named = entry_of(saved, "named_machines", "problem", list, NOTHING)
    saved = {"machines": len(named) if named else 1} | saved
    rows = entry_of(entry_of(saved, "jobs", "problem", dict), "processing", "problem.jobs", list)
    limits.require_size(len(rows), entry_of(saved, "machines", "problem", int))
    return saved_problem(saved, objectives, max(FORMATS))


def solve_posted(body: bytes, solver: Solver) -> bytes:
    """Return the result file."""
    with warnings.catch_warnings(record=True) as doubts:
        warnings.simplefilter("always")
        posted = read_posted(body)
    front = solver.solve(
        posted.problem, time_limit=posted.time_limit, algorithm=posted.algorithm, epsilon=posted.epsilon
    )
    most = max(2, limits.SCHEDULE_ROWS // len(posted.problem.jobs))
    front = front.thin(min(most, posted.points or most))
    front = replace(front, warnings=tuple(str(doubt.message) for doubt in doubts))
    return "".join(result_text(front)).encode()

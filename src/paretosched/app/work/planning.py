"""The search for a piece of work, as the worker runs it."""

from dataclasses import replace
from typing import Any, NamedTuple

from paretosched.app.tasks import Solver
from paretosched.app.work.known import with_known
from paretosched.app.work.reading import options_of, read
from paretosched.app.work.saved import Work
from paretosched.app.work.wording import statement
from paretosched.files.reading_run import Run
from paretosched.files.replanning.comparing import carried_over
from paretosched.files.replanning.inherited import OldPlan
from paretosched.files.replanning.showing import counterpart, nearest
from paretosched.files.result_reader import parse_result
from paretosched.files.result_writer import result_text
from paretosched.model.errors import InputError
from paretosched.model.front import Front
from paretosched.model.problem import Problem
from paretosched.report.page.content import MOST_POINTS
from paretosched.study.again import solve_again
from paretosched.study.present import present_plan

_MOST_ROWS_OF_ALL_PLANS = 200_000


class Outcome(NamedTuple):
    result: bytes
    count_of_plans: int
    picked: int


def plan(work: Work, solver: Solver) -> Outcome:
    """Return the result with every plan in it. If there is none, say why, so that the last plans stay."""
    run, last = read(work), _last_plan(work)
    seconds = options_of(work)["time_limit"]
    points = max(2, min(MOST_POINTS, _MOST_ROWS_OF_ALL_PLANS // len(run.problem.jobs)))

    def search(problem: Problem, start: Any = None) -> Front:
        carried = last and carried_over(last, problem)
        front = solver.solve(problem, time_limit=seconds, start=carried[1] if carried else start)
        return front if last is None else with_known(front, last.point._front)

    if run.replanning is None:
        front, picked = _beside_the_last(run, search(run.problem), last), None
    else:
        front, picked = solve_again(run.replanning, search, points, lambda *_: None, choosing=_is_first(work))
    if not len(front):
        raise InputError(statement(front))
    if picked is None:
        front = front.thin(points)
        picked = _most_alike(front, last)
    front = replace(front, warnings=(*run.loaded.warnings, *run.remarks, *front.warnings))
    return Outcome("".join(result_text(front, picked=picked)).encode(), len(front), picked)


def _most_alike(front: Front, last: OldPlan | None) -> int:
    """Return the plan to show first: that nearest to the last pick, if their values can be compared."""
    if last is None:
        return front.pick("knee").index
    old, new = last.problem, front.problem
    is_alike = (old.objectives, old.timeline, len(old.jobs)) == (new.objectives, new.timeline, len(new.jobs))
    return nearest(front, last.point.values) if is_alike else counterpart(front, last.point)


def _is_first(work: Work) -> bool:
    """Tell whether the problem differs from the last one, so that a longer search is not held to the earlier plan."""
    return work.found is None or work.found.made_from != work.digest


def _last_plan(work: Work) -> OldPlan | None:
    if work.found is None:
        return None
    front = parse_result(work.found.result, "The saved plans").front
    return OldPlan("the last plan", front.problem, front.pick(work.found.picked), "")


def _beside_the_last(run: Run, front: Front, last: OldPlan | None) -> Front:
    present, doubts = present_plan(run)
    carried = last and carried_over(last, run.problem)
    return replace(front, warnings=tuple(doubts), _present=present, _earlier=carried[0] if carried else None)

"""Solving a problem that is planned again, and choosing the plan to show."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from paretosched.files.replanning.again import Replanned, Replanning
from paretosched.files.replanning.showing import counterpart, nearest, with_plan
from paretosched.model.baselines import Evaluation, Present
from paretosched.model.front import Front
from paretosched.model.problem import Problem
from paretosched.study.evaluation import evaluate

Search = Callable[[Problem, Any], Front]
"""Solves a problem from a start plan."""

_THAWED = "no plan was found that keeps the frozen work and meets every deadline and fixed start, so none is frozen."


def solve_again(
    replanning: Replanning, search: Search, points: int | None, tell: Callable[..., None], *, choosing: bool
) -> tuple[Front, int | None]:
    """Return the front, and with `choosing` the point that is the old plan's or nearest to it.

    `tell` gets lines for the user as they arise. The warnings among them are also in the front.
    """
    again = replanning.replanned()
    tell(*again.notes, *(f"Warning: {warning}" for warning in again.warnings))
    front = search(again.problem, again.start)
    if not len(front) and again.has_frozen and front.stopped != "interrupt":
        thawed = replanning.replanned(freezing=False)
        if len(freer := search(thawed.problem, thawed.start)):
            tell(f"Warning: {_THAWED}")
            front, again = freer, thawed._replace(warnings=(*thawed.warnings, _THAWED))
    old = _old_plan(again)
    present = Present(old, "the earlier plan") if old else None
    front = replace(front, warnings=again.warnings, _earlier=again.earlier, _present=present)
    if not choosing or not len(front):
        return front, None
    if points is not None:
        front = front.thin(points)
    if old is None:
        return front, counterpart(front, replanning.old.point)
    best = front[nearest(front, old.values)]
    if not again.is_unchanged:
        return front, best.index
    if all(new <= was for new, was in zip(best.values, old.values, strict=True)) and best.values != old.values:
        pairs = zip(front.objectives, front._texts(best.index), old.values, strict=True)
        gains = ", ".join(f"{name} {new} instead of {was:.15g}" for name, new, was in pairs if float(new) != was)
        advice = f"nothing has changed, so the earlier plan stays, though a better one exists: {gains}."
        advice += " To see the better plans, give --pick, such as --pick knee."
        tell(f"Warning: {advice}")
        front = replace(front, warnings=(*front.warnings, advice))
    return with_plan(front, old)


def _old_plan(again: Replanned) -> Evaluation | None:
    """Return the earlier plan as it stands, if it still has every row and keeps every rule."""
    start = again.start["start"]
    if (start != start).any():
        return None
    plan = evaluate(again.problem, again.start)
    return None if plan.faults else plan

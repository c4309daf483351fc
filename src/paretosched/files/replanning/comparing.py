"""An earlier plan beside a problem in which no time has passed, so that no work has to stay."""

from dataclasses import replace
from typing import Any

import numpy as np

from paretosched.files.replanning.axis import Conversion
from paretosched.files.replanning.draft import Draft
from paretosched.files.replanning.inherited import OldPlan
from paretosched.files.replanning.matching import NEW, match_rows
from paretosched.model.baselines import EarlierPlan
from paretosched.model.problem import Problem


def carried_over(old: OldPlan, problem: Problem) -> tuple[EarlierPlan, dict[str, Any]] | None:
    """Return where each row was, and the same as a start for `solve`. None if they share no row, or no kind of time."""
    before, timeline = old.problem.timeline, problem.timeline
    if (before and before.has_dates) != (timeline and timeline.has_dates):
        return None
    axis = timeline and replace(timeline, unit="seconds")
    from_old, plan = Conversion(before, axis), old.point.schedule
    was, draft = Draft.of(old.problem, from_old), Draft.of(problem, Conversion(timeline, axis))
    matched, _ = match_rows(draft, was, plan.start)
    if (matched == NEW).all():
        return None
    length = timeline._length(timeline.unit) if timeline else 1
    start = np.where(matched == NEW, np.nan, np.round(from_old.points(plan.start)[matched] / length, 9))
    names = tuple(None if row == NEW else old.problem.machine_names[plan.machine[row] - 1] for row in matched.tolist())
    removed = tuple(map(was.row_name, np.setdiff1d(np.arange(len(was)), matched).tolist()))
    numbers = {name: number for number, name in enumerate(problem.machine_names, 1)}
    hint = {"start": start.clip(0), "machine": [numbers.get(name or "") for name in names]}
    return EarlierPlan(start, names, np.zeros(len(draft), np.bool_), removed=removed), hint

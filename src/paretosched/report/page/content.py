"""The data that the page's script draws: the points on offer, with their words and their plans."""

import time
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from paretosched.model.choice import spread
from paretosched.model.front import Front
from paretosched.report import chart
from paretosched.report.changes import move_lines
from paretosched.report.differences import differences
from paretosched.report.figures import figure_texts, figures_of, first_on_time, on_time_text
from paretosched.report.page.axes import axes_of
from paretosched.report.page.baselines import earlier_content, move_letters, present_content, present_plan
from paretosched.report.page.plans import packed, shared_work
from paretosched.report.plan import UNSAVED, Plan, plan_of
from paretosched.report.wording import Choice, knee_of, listed, meanings, nouns

MOST_POINTS = 1000
MOST_JOBS = 100_000
MOST_BARS = 500_000
"""Of all plans together."""
BUILD_SECONDS = 20.0
"""Some methods take long to rebuild a schedule. After this time, the page makes do with the plans it has.

The slowest plan does not count, as it may have waited for a kernel to compile.
"""


def page_content(front: Front, choice: Choice, schedules: bool) -> tuple[dict[str, Any], list[str]]:
    """Return the script's data, and sentences on what was left out of it."""
    front = replace(front, _build=cache(front._build))
    problem, knee = front.problem, knee_of(front)
    fits = len(problem.jobs) <= MOST_JOBS
    has_plans = schedules and fits
    plans = _gather(front, choice, every=has_plans, chosen=(schedules or choice.picked) and fits)
    on_time = first_on_time(front if has_plans else replace(front, _build=lambda row: None), plans)
    if on_time is not None and on_time not in plans:
        plans[on_time] = plan_of(front, on_time) if has_plans else None
    rows = sorted(plans)
    curve = chart.curve_rows(front, rows)
    real = [plan for plan in plans.values() if plan]
    missing = UNSAVED if schedules else "Schedules were left out of this page."
    if not fits:
        missing = f"A page shows plans of up to {MOST_JOBS:,} {nouns(problem).row}s. Write this one to a .csv file."
    present = present_plan(front) if real else None
    work, left_out = shared_work(real, present) if real else (None, [])
    places = np.searchsorted(curve, rows).tolist()
    content = {
        "count": len(front),
        "axes": axes_of(front, curve),
        "points": [
            {"at": places[index], **_point(front, row, rows[max(index - 1, 0) : index + 2], plans[row])}
            for index, row in enumerate(rows)
        ],
        "onTime": None if on_time is None else {"number": on_time + 1, "text": on_time_text(front, on_time)},
        "present": present_content(front, present),
        "earlier": earlier_content(real[0], front._earlier) if real else None,
        "nouns": nouns(problem)._asdict(),
        "meanings": meanings(problem),
        "knee": None if knee is None else knee + 1,
        "picked": choice.row + 1 if choice.picked else None,
        "missing": missing,
        "work": work,
    }
    omissions = []
    if len(rows) < len(front):
        omissions.append(
            f"To stay quick, this page offers {len(rows):,} of the {len(front):,} points, spread along the front"
            + (f", and draws the curve through {len(curve):,}." if len(curve) < len(front) else ".")
            + " What is proved applies to the whole front. Choose any other point with --pick."
        )
    if work and problem._calendar and work["clock"] is None:
        omissions.append("The plans last too long for a calendar, so their times are shown as numbers.")
    if left_out:
        omissions.append(
            f"To stay quick, this page leaves out {listed(left_out, 5, 30)}. A .csv file has every column."
        )
    return content, omissions


def _gather(front: Front, choice: Choice, *, every: bool, chosen: bool) -> dict[int, Plan | None]:
    """Return the points on offer with their plans: the chosen one, the knee, the ends, then ever closer ones."""
    needed = list(dict.fromkeys([choice.row, knee_of(front) or 0, 0, len(front) - 1]))
    room = min(MOST_POINTS, MOST_BARS // len(front.problem.jobs)) if every else MOST_POINTS
    rows = spread(front._steps, max(room, 2)).tolist()
    coarse_first = sorted(range(len(rows)), key=lambda place: -(place & -place))
    plans: dict[int, Plan | None] = {}
    spent = longest = 0.0
    for row in dict.fromkeys(needed + [rows[place] for place in coarse_first]):
        if row not in needed and spent - longest > BUILD_SECONDS:
            break
        started = time.monotonic()
        plans[row] = plan_of(front, row) if every or (chosen and row == choice.row) else None
        seconds = time.monotonic() - started
        spent += seconds
        longest = max(longest, seconds)
    return plans


def _point(front: Front, row: int, near: list[int], plan: Plan | None) -> dict[str, Any]:
    """Return a point's values as exact text, and what it has against the points near it and the present plan."""
    values = front._texts(row)
    point: dict[str, Any] = {
        "number": row + 1,
        "values": values,
        "proof": front.gap(row),
        "against": {
            other + 1: differences(front.problem, values, front._texts(other)) for other in near if other != row
        },
        "plan": plan and packed(plan),
    }
    if front._present:
        others = front._present.plan.values
        point["againstPresent"] = {
            "words": differences(front.problem, values, others),
            "isBetter": [bool(own < other) for own, other in zip(front[row].values, others, strict=True)],
        }
    if plan:
        point["figures"] = figure_texts(plan)
        point["load"] = figures_of(plan).load.tolist()
    if plan and front._earlier:
        point["moves"] = {"lines": move_lines(plan, front._earlier), "letters": move_letters(plan, front._earlier)}
    return point

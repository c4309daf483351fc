"""All that the first three screens show of a piece of work, whether or not its list can be read yet."""

import time
from dataclasses import replace
from typing import Any

from paretosched.app.work.choices import Choices
from paretosched.app.work.goals import goals_of
from paretosched.app.work.reading import read
from paretosched.app.work.saved import Work
from paretosched.app.work.shop import shop_of, with_form_place
from paretosched.app.work.table import layout_of, place_of, table_of
from paretosched.app.work.wording import ROLES, message
from paretosched.files.options import Loaded
from paretosched.files.sight import Sight
from paretosched.files.tables.layout.table import Layout
from paretosched.model.errors import InputError
from paretosched.model.problem import Problem
from paretosched.report.wording import problem_text

_MOST_FAULTS = 20
_SECONDS_FOR_FAULTS = 3.0
_MOST_WARNINGS = 50


def view_of(work: Work, first: int, around: int | None) -> dict[str, Any]:
    sight = Sight()
    seen: list[Loaded] = []
    problem, fault, remarks = None, None, []
    try:
        run = read(work, sight, seen.append)
        again = run.replanning and run.replanning.replanned()
        problem = again.problem if again else run.problem
        remarks = [*run.remarks, *(again.warnings if again else ())]
    except InputError as error:
        fault = str(error)
    loaded = seen[-1] if seen else None
    layout = layout_of(sight, work.choices.get("column", {}))
    warnings = list(dict.fromkeys([*(loaded.warnings if loaded else ()), *remarks]))
    return {
        "sheets": sight.sheets,
        "roles": ROLES,
        "skip": work.choices.get("skip", []),
        "table": layout and table_of(layout, sight.chosen, first, around),
        "faults": [] if fault is None else _faults(work, fault, layout),
        "warnings": [_placed(text, work, layout) for text in warnings[:_MOST_WARNINGS]],
        "moreWarnings": max(len(warnings) - _MOST_WARNINGS, 0),
        "shop": shop_of(work.choices, sight, loaded),
        "calendar": _calendar(loaded),
        "problem": problem and _summary(problem),
    }


def _placed(text: str, work: Work, layout: Layout | None) -> dict[str, Any]:
    text = with_form_place(text, work.choices)
    place = place_of(text, layout) if layout else {"text": text, "rows": [], "column": None}
    return place | message(place["text"])


def _faults(work: Work, text: str, layout: Layout | None) -> list[dict[str, Any]]:
    """The reader stops at one bad cell. Others are found by reading on without its row, and without its column."""
    first = _placed(text, work, layout)
    faults = [first]
    end = time.monotonic() + _SECONDS_FOR_FAULTS
    for without in (_without_row, _without_column):
        fault, choices = first, work.choices
        while layout and _is_of_one_cell(fault) and len(faults) < _MOST_FAULTS and time.monotonic() < end:
            choices = without(choices, fault, layout)
            try:
                read(replace(work, choices=choices))
                break
            except InputError as error:
                former, fault = fault, _placed(str(error), work, layout)
            if fault == former:
                break
            # Without a column, the reader may complain of a whole row, which is no fault of the list as it is.
            is_real = without is _without_row or fault["column"] is not None
            if is_real and _is_of_one_cell(fault) and all(_cell(fault) != _cell(known) for known in faults):
                faults.append(fault)
    return faults


def _without_row(choices: Choices, fault: dict[str, Any], layout: Layout) -> Choices:
    return choices | {"skip": [*choices.get("skip", ()), f"row {fault['rows'][0]}"]}


def _without_column(choices: Choices, fault: dict[str, Any], layout: Layout) -> Choices:
    unread = {field: "none" for field, position in layout.fields.items() if position == fault["column"]}
    return choices | {"column": choices.get("column", {}) | unread}


def _cell(fault: dict[str, Any]) -> tuple[int, int | None]:
    return fault["rows"][0], fault["column"]


def _is_of_one_cell(fault: dict[str, Any]) -> bool:
    return bool(fault["rows"]) and not fault["asks"]


def _calendar(loaded: Loaded | None) -> dict[str, Any] | None:
    timeline = loaded and loaded.jobs.timeline
    if not timeline:
        return None
    return {"start": timeline.start and f"{timeline.start:%Y-%m-%d %H:%M}"}


def _summary(problem: Problem) -> dict[str, Any]:
    return {"text": problem_text(problem), "machines": problem.machine_names, "goals": goals_of(problem)}

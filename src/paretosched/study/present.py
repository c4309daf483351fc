"""The plan that the shop has now: the table's planned starts and machines, or else its order as listed."""

from dataclasses import replace
from typing import Any

import numpy as np

from paretosched.files.reading_run import Run
from paretosched.model.baselines import Present
from paretosched.model.errors import InputError, quote
from paretosched.study.evaluation import evaluate

# A plan is measured in plain Python. Beyond these sizes that would be felt, so the front goes without the comparison.
_MOST_ROWS = 20_000
_MOST_ROWS_OF_A_SHOP = 2_000
_MOST_PAIRS_OF_A_SHOP = 20_000

_AS_LISTED = "the order as listed"


def present_plan(run: Run) -> tuple[Present | None, list[str]]:
    """Return the present plan, and the warnings about its columns. A benchmark file has none."""
    problem, rows = run.problem, len(run.problem.jobs)
    is_large_shop = rows > _MOST_ROWS_OF_A_SHOP or rows * problem.machines > _MOST_PAIRS_OF_A_SHOP
    if run.loaded.places is None or rows > _MOST_ROWS or (problem._has_shop_rules and is_large_shop):
        return None, []
    warnings = []
    try:
        if present := _as_planned(run):
            return present, []
    except InputError as error:
        warnings.append(f"{error} Until then, the present plan is taken to be {_AS_LISTED}.")
    return Present(evaluate(problem, np.arange(rows)), _AS_LISTED), warnings


def _as_planned(run: Run) -> Present | None:
    """Starts that break a rule, as those of a system that ignores capacity do, still tell the order."""
    problem = run.problem
    if not problem.jobs._carried:
        return None
    from paretosched.files.shop_floor import times_of

    timeline = problem.timeline
    axis = timeline and replace(timeline, unit="seconds")
    found = times_of("planned start", problem.jobs, run.loaded, run.reader.table, axis)
    if found is None or np.isnan(found.times).all():
        return None
    start = found.times / (timeline._length(timeline.unit) if timeline else 1)
    machine = _planned_machines(run)
    if not np.isnan(start).any():
        plan = evaluate(problem, {"start": start, "machine": machine})
        if not plan.faults:
            return Present(plan, "the planned starts")
    order = np.argsort(start, kind="stable")
    return Present(evaluate(problem, {"order": order, "machine": machine}), "the order of the planned starts")


def _planned_machines(run: Run) -> list[Any] | None:
    """Identical machines have no names, so any names will do for them."""
    from paretosched.files.shop_floor import header_of
    from paretosched.files.tables.fields.labels import Spellings

    problem = run.problem
    if (header := header_of("planned machine", problem.jobs)) is None:
        return None
    cells = list(map(Spellings(problem.machine_names), problem.jobs._carried[header]))
    names = dict.fromkeys(filter(None, cells))
    if not (unknown := [name for name in names if name not in problem.machine_names]):
        return [cell or None for cell in cells]
    if problem._machines or len(names) > problem.machines:
        raise InputError(f"column {quote(header)}: {quote(unknown[0])} is not one of the machines. Check --machines.")
    numbers = {name: number for number, name in enumerate(names, 1)}
    return [numbers.get(cell) for cell in cells]

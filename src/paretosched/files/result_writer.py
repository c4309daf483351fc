"""Writing a result as JSON. docs/developers/result-format.md describes it."""

import json
import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from paretosched.files.atomic import PathLike, whole_file
from paretosched.files.result_baselines import baselines_of
from paretosched.files.result_days import written_dates
from paretosched.model import limits
from paretosched.model.arrays import Array, Ints
from paretosched.model.changeovers import Changeovers
from paretosched.model.decimals import as_text, whole_number
from paretosched.model.errors import InputError
from paretosched.model.floors import coarsened
from paretosched.model.front import Front
from paretosched.model.jobs import Jobs
from paretosched.model.problem import Problem
from paretosched.model.schedule import Schedule
from paretosched.model.timeline import MOMENT, Timeline
from paretosched.model.zones import offset_text

FORMATS = (1, 2)
_ROWS_AT_ONCE = 50_000
_MOST_BOUNDS = 10_000


def write_result(front: Front, path: PathLike, *, schedules: bool = True, picked: int | None = None) -> None:
    """Save a front as JSON, with all that `read_result` and `check` need. The file is written whole or not at all.

    Parameters
    ----------
    schedules
        Whether to store every point's schedule. A file that would pass 1 GB is refused before anything is written.
    picked
        The index of a chosen point. It is recorded, and its schedule is stored in any case.
    """
    pieces = result_text(front, schedules=schedules, picked=picked)
    with whole_file(path) as file:
        file.writelines(piece.encode() for piece in pieces)


def result_text(front: Front, *, schedules: bool = True, picked: int | None = None) -> Iterator[str]:
    """Return the JSON in pieces, all ASCII. An oversized result is refused at once, not on the first piece."""
    if not isinstance(front, Front):
        raise InputError(f"front must be a Front, not {type(front).__name__}.")
    if picked is not None:
        picked = whole_number(picked, "picked", 0, len(front) - 1)
    head = json.dumps(_head(front, picked), allow_nan=False)[:-1] + _bounds(front)
    names = _row_names(front.problem.jobs)
    _guard_size(front, len(head), names, len(front) if schedules else int(picked is not None))
    return _pieces(front, head, names, schedules, picked)


def _row_names(jobs: Jobs) -> list[str]:
    """Return what follows the key "job" in each entry of a schedule: the name, and the step if there are steps."""
    names = list(map(json.dumps, jobs.name))
    if (steps := jobs.step) is None:
        return names
    return [f'{name}, "step": {"null" if step is None else step}' for name, step in zip(names, steps, strict=True)]


def format_of(problem: Problem) -> int:
    """Return 1 if a program that knows only that format would see the whole problem, and otherwise 2."""
    instance, undated = problem._instance, problem.jobs._undated
    if problem._is_shop or any(objective.counts_work for objective in instance.objectives):
        return 2
    if problem.timeline and problem.timeline._has_clock_changes:
        return 2
    if undated is None:
        return 1
    if problem.jobs.agent is None:
        return 2
    # In format 1, only jobs whose due date no objective would read may lack one.
    agents = {agent for agent, lacks in zip(problem.jobs.agent, undated.tolist(), strict=True) if lacks}
    return 2 if any(o.uses_due and (o.agent is None or o.agent in agents) for o in instance.objectives) else 1


def _head(front: Front, picked: int | None) -> dict[str, Any]:
    return {
        "format": format_of(front.problem),
        "objectives": front.objectives,
        "algorithm": front.algorithm,
        "status": front.status,
        "epsilon": front.epsilon,
        "statement": front.statement,
        "reason": front.reason,
        "stopped": front.stopped,
        "notes": front.notes,
        "warnings": front.warnings,
        "seconds": round(front.seconds, 6),
        "picked": picked,
        "problem": problem_entry(front.problem),
        **baselines_of(front),
        **written_dates(front.problem.jobs),
    }


def _bounds(front: Front) -> str:
    """Those of an exact front are its values. One that was thinned to save room must not keep all its points here."""
    if front.status in ("exact", "infeasible"):
        return ""
    floors = coarsened(front._floors, max(_MOST_BOUNDS, 2 * len(front)))
    columns = (
        ["null" if value == -math.inf else as_text(value, places) for value in column.tolist()]
        for column, places in zip(floors, front._decimals, strict=True)
    )
    rows = (f"[{', '.join(row)}]" for row in zip(*columns, strict=True))
    return f',\n"bounds": [{", ".join(rows)}]'


def problem_entry(problem: Problem) -> dict[str, Any]:
    columns = {}
    for field in problem.jobs.columns:
        values = getattr(problem.jobs, field)
        columns[field] = values if isinstance(values, tuple) else [x if x == x else None for x in values.tolist()]
    if own_times := problem.jobs.machine_times:
        columns["processing"] = [own or time for own, time in zip(own_times, columns["processing"], strict=True)]
    saved: dict[str, Any] = {
        "machines": int(problem.machines),
        "deadline": problem.deadline,
        "downtime": problem.downtime,
        "operator_breaks": problem.operator_breaks,
        "timeline": problem.timeline and _timeline(problem.timeline),
        "jobs": columns,
    }
    if carried := problem.jobs.carried:
        saved["carried"] = carried
    if format_of(problem) == 2:
        saved["named_machines"] = [
            vars(machine) | {"changeovers": _changeovers(machine.changeovers)} for machine in problem._machines
        ] or None
        saved["changeovers"] = _changeovers(problem.changeovers)
    return saved


def _changeovers(changeovers: Changeovers) -> Any:
    return [[*pair, time] for pair, time in changeovers.items()] if isinstance(changeovers, dict) else changeovers


def _timeline(timeline: Timeline) -> dict[str, Any]:
    saved = {
        "unit": timeline.unit,
        "start": timeline.start and timeline.start.isoformat(),
        "shifts": timeline.shifts,
        "holidays": [day.isoformat() for day in timeline.holidays],
    }
    if timeline._has_clock_changes and timeline.start and timeline.start.fold:
        saved["start"] = _iso_texts(timeline, np.array([timeline._start_instant]))[0]
    return saved if timeline.timezone is None else saved | {"timezone": timeline.timezone}


def date_texts(timeline: Timeline, start: Array, end: Array) -> tuple[list[str], list[str]]:
    """Return when jobs start and end, in ISO 8601. One of length 0 on a shift's edge ends when it starts."""
    first = timeline._instants(start.astype(np.float64))
    last = np.maximum(first, timeline._instants(end.astype(np.float64), ending=True))
    return _iso_texts(timeline, first), _iso_texts(timeline, last)


def _iso_texts(timeline: Timeline, instants: Ints) -> list[str]:
    """Where clocks change, a time needs its offset, since the clock may show it twice."""
    zone = timeline._zone
    texts: list[str] = np.datetime_as_string(zone.wall(instants).astype(MOMENT)).tolist()
    if not timeline._has_clock_changes:
        return texts
    offsets = list(map(offset_text, zone.offsets.tolist()))
    return [text + offsets[period] for text, period in zip(texts, zone.period(instants).tolist(), strict=True)]


def _machine_names(problem: Problem) -> dict[int, str]:
    """Return the names by number. A faulty result that was read may have other numbers."""
    return dict(enumerate(map(json.dumps, problem.machine_names), 1))


def _guard_size(front: Front, head: int, names: list[str], schedules: int) -> None:
    instance = front.problem._instance
    time = len(str(instance.horizon)) + (instance.time_decimals + 2 if instance.time_decimals else 0)
    calendar = front.problem._calendar
    dates = 72 + 12 * calendar._has_clock_changes if calendar else 0
    shop = 36 + time + max(map(len, _machine_names(front.problem).values())) if format_of(front.problem) == 2 else 0
    schedule = sum(map(len, names)) + len(names) * (45 + dates + shop + len(str(instance.machines)) + 2 * time)
    size = head + 64 * len(front) + schedules * schedule
    if size > limits.RESULT_BYTES:
        raise InputError(
            f"The result, {len(front):,} points and {schedules:,} schedules of {len(names):,} jobs, would take about "
            f"{size / 1e9:,.1f} GB; the limit is {limits.RESULT_BYTES / 1e9:.0f} GB. Keep fewer points with --points K "
            "or --epsilon E, or leave schedules out with --no-schedules, which still stores the one of --pick. "
            "In Python: front.thin(K), or schedules=False."
        )


def _pieces(front: Front, head: str, names: list[str], schedules: bool, picked: int | None) -> Iterator[str]:
    machines = _machine_names(front.problem) if format_of(front.problem) == 2 else None
    yield head + ',\n"points": ['
    for first in range(0, len(front), _ROWS_AT_ONCE):
        columns = (
            [as_text(value, places) for value in column[first : first + _ROWS_AT_ONCE].tolist()]
            for column, places in zip(front._steps, front._decimals, strict=True)
        )
        bare: list[str] = []  # Points without a schedule leave together: there may be millions.
        for index, values in enumerate(map(", ".join, zip(*columns, strict=True)), first):
            bare.append(f'{"," if index else ""}\n{{"values": [{values}]')
            schedule = front._build(index) if schedules or index == picked else None
            if schedule is not None:
                yield "".join(bare)
                bare.clear()
                yield from _schedule(names, machines, schedule, front.problem._calendar)
            bare.append("}")
        yield "".join(bare)
    yield "\n]}\n"


def _schedule(
    names: list[str], machines: dict[int, str] | None, schedule: Schedule, timeline: Timeline | None
) -> Iterator[str]:
    yield ', "schedule": ['
    for first in range(0, len(names), _ROWS_AT_ONCE):
        part = slice(first, first + _ROWS_AT_ONCE)
        columns = (column[part].tolist() for column in (schedule.machine, schedule.start, schedule.end))
        more = [""] * len(names[part])
        if timeline:
            pairs = zip(*date_texts(timeline, schedule.start[part], schedule.end[part]), strict=True)
            more = [f', "start_date": "{start}", "end_date": "{end}"' for start, end in pairs]
        if machines is not None:
            extras = zip(schedule.machine[part].tolist(), schedule.changeover[part].tolist(), more, strict=True)
            more = [
                f', "machine_name": {machines.get(k, "null")}, "changeover": {time}{rest}' for k, time, rest in extras
            ]
        yield (",\n" if first else "\n") + ",\n".join(
            f' {{"job": {name}, "machine": {machine}, "start": {start}, "end": {end}{rest}}}'
            for name, machine, start, end, rest in zip(names[part], *columns, more, strict=True)
        )
    yield "]"

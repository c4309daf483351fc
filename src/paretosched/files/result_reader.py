"""Reading a result from JSON, as it stands: judging it is the checker's job."""

import json
import math
import os
from contextlib import nullcontext
from decimal import Decimal
from fractions import Fraction
from typing import Any, BinaryIO, NamedTuple, get_args

import numpy as np

from paretosched.files.atomic import PathLike
from paretosched.files.result_baselines import saved_earlier, saved_present, texts_of
from paretosched.files.result_days import restore_dates
from paretosched.files.result_problem import NOTHING, NUMBER, entry_of, saved_problem
from paretosched.files.result_writer import FORMATS, date_texts
from paretosched.model import limits
from paretosched.model.arrays import Array
from paretosched.model.errors import InputError, printable, quote
from paretosched.model.front import Front, Status, Stop
from paretosched.model.jobs import Jobs
from paretosched.model.objectives import Objective
from paretosched.model.problem import Problem
from paretosched.model.schedule import Schedule

_WITHOUT_OFFSET = len("2026-03-02T08:00:00")
_Row = tuple[str, float | None]
"""A name and a step."""


class ResultFault(InputError):
    """A well-formed result whose points cannot belong to its problem. To ``check`` this is a failed check."""


class SavedResult(NamedTuple):
    front: Front
    picked: int | None


def read_result(path: PathLike) -> Front:
    """Open a result saved by `write_result` or the command line. Use `check` to verify it."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"read_result takes a path, not {type(path).__name__}.")
    return open_result(path).front


def open_result(source: PathLike | BinaryIO) -> SavedResult:
    """Return the front in a file, or on standard input, and the point that was picked, if any."""
    place = printable(os.fspath(source)) if isinstance(source, str | os.PathLike) else "standard input"
    try:
        with open(source, "rb") if isinstance(source, str | os.PathLike) else nullcontext(source) as file:
            oversized = file is not source and os.fstat(file.fileno()).st_size > limits.RESULT_BYTES
            data = b"" if oversized else file.read(limits.RESULT_BYTES + 1)
    except OSError as error:
        raise InputError(f"{place}: cannot be read: {error.strerror}.") from None
    if oversized or len(data) > limits.RESULT_BYTES:
        raise InputError(f"{place}: the file is beyond the limit of {limits.RESULT_BYTES / 1e9:.0f} GB for a result.")
    return parse_result(data, place)


def parse_json(data: bytes, place: str) -> Any:
    """Return a document with every digit of its numbers. Messages begin with `place`."""
    try:
        return json.loads(data, parse_float=_parse_float, parse_constant=_refuse_constant)
    except (ValueError, RecursionError, ArithmeticError) as error:
        raise InputError(f"{place}: this is not JSON, or it is cut short: {printable(str(error))[:200]}.") from None


def parse_result(data: bytes, place: str) -> SavedResult:
    """Return the result in these bytes. Messages begin with `place`."""
    document = parse_json(data, place)
    try:
        return _result(document)
    except InputError as error:
        raise (ResultFault if isinstance(error, ResultFault) else InputError)(f"{place}: {error}") from None


def _parse_float(text: str) -> float | Decimal:
    """Keep every digit of a number that is too long for a float."""
    value = float(text)
    if not math.isfinite(value) or len(text) > 400:
        raise ValueError(f"{text[:20]} is out of range")
    return value if len(text) <= 16 or not value else Decimal(text)


def _refuse_constant(text: str) -> None:
    raise ValueError(f"{text} is not a number")


def _result(document: Any) -> SavedResult:
    if type(document) is not dict or "format" not in document:
        raise InputError('this is not a result: it has no "format". Save one with solve --out result.json.')

    def get(key: str, *kinds: type) -> Any:
        return entry_of(document, key, "the result", *kinds)

    if get("format", int) not in FORMATS:
        raise InputError(
            f"format {document['format']} is unknown: this version reads formats 1 and 2. Upgrade to open it."
        )
    problem = saved_problem(get("problem", dict), get("objectives", list), document["format"])
    restore_dates(problem.jobs, get("written_dates", dict, NOTHING))
    status, stopped, epsilon = get("status", str), get("stopped", str, NOTHING), get("epsilon", *NUMBER, NOTHING)
    for key, value, allowed in (("status", status, get_args(Status)), ("stopped", stopped, get_args(Stop))):
        if value is not None and value not in allowed:
            raise InputError(f'"{key}" is {quote(value)}, not one of {", ".join(allowed)}.')
    points, picked = get("points", list), get("picked", int, NOTHING)
    if picked is not None and not 0 <= picked < len(points):
        raise InputError(f'"picked" is {picked}, but there are {len(points):,} points.')
    values = _values(points, problem)
    has_shop_keys = document["format"] > 1
    schedules = [_schedule(point, problem, f"point {index + 1}", has_shop_keys) for index, point in enumerate(points)]
    front = Front(
        problem,
        status,
        None if epsilon is None else float(epsilon) or 0,
        get("algorithm", str),
        values,
        schedules.__getitem__,
        reason=get("reason", str, NOTHING),
        stopped=stopped,
        notes=texts_of(document, "notes", "the result"),
        seconds=float(get("seconds", *NUMBER, NOTHING) or 0),
        warnings=texts_of(document, "warnings", "the result"),
        _present=saved_present(get("present", dict, NOTHING), problem),
        _earlier=saved_earlier(get("earlier", dict, NOTHING), problem),
        _known_floors=_bounds(get("bounds", list, NOTHING), problem),
    )
    return SavedResult(front, picked)


def _values(points: list[Any], problem: Problem) -> tuple[Array, ...]:
    instance = problem._instance
    rows = [entry_of(point, "values", f"point {index + 1}", list) for index, point in enumerate(points)]
    for index, row in enumerate(rows):
        if len(row) != len(instance.objectives) or any(type(x) not in NUMBER for x in row):
            raise InputError(f'point {index + 1}: "values" must hold one number for each objective.')
    return _columns(rows, problem, "point")


def _bounds(rows: list[Any] | None, problem: Problem) -> tuple[Array, ...] | None:
    """Of a MaxCost, nothing may be known."""
    if rows is None:
        return None
    kinds = [(*NUMBER, NOTHING) if objective.cost else NUMBER for objective in problem._instance.objectives]
    for index, row in enumerate(rows):
        if (
            type(row) is not list
            or len(row) != len(kinds)
            or any(type(x) not in own for x, own in zip(row, kinds, strict=True))
        ):
            raise InputError(f'"bounds": entry {index + 1} must be a list with one number for each objective.')
    return _columns([[-math.inf if x is None else x for x in row] for row in rows], problem, "bound")


def _columns(rows: list[Any], problem: Problem, noun: str) -> tuple[Array, ...]:
    instance = problem._instance
    return tuple(
        _column([row[k] for row in rows], objective, instance.decimals(k), noun)
        for k, objective in enumerate(instance.objectives)
    )


def _column(values: list[Any], objective: Objective, decimals: int, noun: str) -> Array:
    if objective.cost and all(type(x) is not int or abs(x) <= limits.STEPS for x in values):
        return np.array([x if type(x) is int else float(x) for x in values])
    if -math.inf in values:
        raise ResultFault(f"the {noun}s of {quote(objective)} have a number that is out of range.")
    steps = [(x if type(x) is int else Fraction(str(x))) * 10**decimals for x in values]
    for index, value in enumerate(steps):
        if value.denominator != 1 or abs(value) > 4 * limits.VALUE:
            raise ResultFault(
                f"{noun} {index + 1}: {quote(values[index])} is not a value that {quote(objective)} can have here."
            )
    return np.array(list(map(int, steps)), dtype=np.int64)


def _schedule(point: dict[str, Any], problem: Problem, place: str, has_shop_keys: bool) -> Schedule | None:
    entries = entry_of(point, "schedule", place, list, NOTHING)
    if entries is None:
        return None
    place = f"{place}, schedule"
    names = tuple(_field(entries, "job", place, str))
    rows = _entries_in_row_order(names, entries, problem.jobs, place)
    machine = np.array(_field(entries, "machine", place, int), dtype=np.int64)
    start, end = (_times(_field(entries, key, place, *NUMBER), problem) for key in ("start", "end"))
    if problem.timeline and problem.timeline.has_dates:
        _compare_dates(entries, date_texts(problem.timeline, start, end), place)
    columns = [start, end, machine]
    if has_shop_keys:
        _compare_machine_names(entries, problem.machine_names, place)
        changeovers = [{"changeover": entry.get("changeover", 0)} for entry in entries]
        columns.append(_times(_field(changeovers, "changeover", place, *NUMBER), problem))
    return Schedule(*(column if rows is None else column[rows] for column in columns))


def _compare_machine_names(entries: list[dict[str, Any]], names: tuple[str, ...], place: str) -> None:
    """The checker judges the machines' numbers, so the names beside them must say the same."""
    for number, entry in enumerate(entries, 1):
        machine = entry["machine"]
        if 1 <= machine <= len(names) and entry.get("machine_name", names[machine - 1]) != names[machine - 1]:
            given, true = quote(entry["machine_name"]), quote(names[machine - 1])
            raise ResultFault(f'{place}, entry {number}: "machine_name" is {given}, but machine {machine} is {true}.')


def _compare_dates(entries: list[dict[str, Any]], dates: tuple[list[str], list[str]], place: str) -> None:
    """The checker judges the numbers, so the dates beside them must say the same."""
    for key, texts in zip(("start_date", "end_date"), dates, strict=True):
        for number, (entry, text) in enumerate(zip(entries, texts, strict=True), 1):
            if entry.get(key, text) not in (text, text[:_WITHOUT_OFFSET]):
                raise ResultFault(f'{place}, entry {number}: "{key}" is {quote(entry[key])}, but its time is {text}.')


def _field(entries: list[Any], key: str, place: str, *kinds: type) -> list[Any]:
    """Return one key of every entry. Only a doubtful list is gone through entry by entry."""
    if set(map(type, entries)) == {dict}:
        values: list[Any] = [entry.get(key) for entry in entries]
        if set(map(type, values)) <= set(kinds) and (str in kinds or -(2**63) < min(values) <= max(values) < 2**63):
            return values
    return [entry_of(entry, key, f"{place}, entry {index + 1}", *kinds) for index, entry in enumerate(entries)]


def _times(values: list[Any], problem: Problem) -> Array:
    whole = not problem._instance.time_decimals and set(map(type, values)) <= {int}
    return np.array(values, dtype=np.int64 if whole else np.float64)


def _entries_in_row_order(names: tuple[str, ...], entries: list[Any], jobs: Jobs, place: str) -> list[int] | None:
    """Return the entry for each row of the table, or None if they are in its order. Steps may be left out."""
    if jobs.step is None or not any("step" in entry for entry in entries):
        return None if names == jobs.name else _match([(n, None) for n in names], [(n, None) for n in jobs.name], place)
    steps = [entry_of(entry, "step", f"{place}, entry {k}", *NUMBER, NOTHING) for k, entry in enumerate(entries, 1)]
    listed = [(name, float(step) if type(step) is Decimal else step) for name, step in zip(names, steps, strict=True)]
    return _match(listed, list(zip(jobs.name, jobs.step, strict=True)), place)


def _match(listed: list[_Row], rows: list[_Row], place: str) -> list[int]:
    """Return the place of each row in the list. Entries that are alike go to their rows in turn."""
    entries_of: dict[_Row, list[int]] = {}
    for index in reversed(range(len(listed))):
        entries_of.setdefault(listed[index], []).append(index)
    matched = []
    for row in rows:
        if not entries_of.get(row):
            raise ResultFault(f"{place}: {_row_text(*row)} is missing.")
        matched.append(entries_of[row].pop())
    for row, left in entries_of.items():
        if left:
            fault = "is listed too often" if row in rows else "is not in the problem"
            raise ResultFault(f"{place}: {_row_text(*row)} {fault}.")
    return matched


def _row_text(name: str, step: float | None) -> str:
    return f"job {quote(name)}" if step is None else f"job {quote(name)} step {step}"

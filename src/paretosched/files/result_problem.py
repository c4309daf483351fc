"""Reading the problem in a saved result."""

from collections.abc import Sequence
from dataclasses import fields
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from paretosched.model.errors import InputError, did_you_mean, quote
from paretosched.model.jobs import FIELDS, ROUTING_FIELDS, SHOP_FIELDS, Jobs
from paretosched.model.machine import Machine
from paretosched.model.objectives import MaxCost, unsaved_cost
from paretosched.model.problem import Problem
from paretosched.model.timeline import Timeline

NUMBER = (int, float, Decimal)
NOTHING = type(None)

_CHANGEOVER_ROWS = [[str, str, kind] for kind in NUMBER]
_PROBLEM_KEYS = (
    "machines",
    "named_machines",
    "changeovers",
    "deadline",
    "downtime",
    "operator_breaks",
    "timeline",
    "jobs",
    "carried",
)
_KIND_NAMES = {dict: "an object", list: "a list", str: "text", int: "a whole number", float: "a number"}


def entry_of(holder: Any, key: str, place: str, *kinds: type) -> Any:
    """Return the value under a key of a JSON object, which must be of one of these kinds."""
    if type(holder) is not dict:
        raise InputError(f"{place} must be an object.")
    value = holder.get(key)
    if type(value) not in kinds:
        expected = _KIND_NAMES[float if float in kinds else kinds[0]]
        raise InputError(f'{place}: "{key}" {"is missing" if value is None else f"must be {expected}"}.')
    if type(value) is int and abs(value) >= 2**63:
        raise InputError(f'{place}: "{key}" is out of range.')
    return value


def saved_problem(saved: dict[str, Any], objectives: list[Any], version: int) -> Problem:
    table = entry_of(saved, "jobs", "problem", dict)
    known = FIELDS if version == 1 else (*FIELDS, *SHOP_FIELDS, *ROUTING_FIELDS)
    if version > 1:
        require_known(saved, _PROBLEM_KEYS, "problem")
        require_known(table, known, "problem.jobs")
    columns = {field: entry_of(table, field, "problem.jobs", list, NOTHING) for field in known}
    processing = entry_of(table, "processing", "problem.jobs", list)
    jobs = Jobs(**columns | {"processing": processing}, carried=_carried(saved, len(processing)))
    jobs._timeline = _timeline(entry_of(saved, "timeline", "problem", dict, NOTHING))
    return Problem(
        jobs,
        [MaxCost(unsaved_cost) if name == "max_cost" else name for name in objectives],
        entry_of(saved, "machines", "problem", int) if version == 1 else _machines(saved, jobs),
        changeovers=None if version == 1 else _changeovers(saved, "problem"),
        deadline=entry_of(saved, "deadline", "problem", *NUMBER, NOTHING),
        downtime=entry_of(saved, "downtime", "problem", list, NOTHING),
        operator_breaks=entry_of(saved, "operator_breaks", "problem", list, NOTHING),
    )


def require_known(saved: dict[str, Any], keys: Sequence[str], place: str) -> None:
    """A key that is passed over may be a constraint, which the checker would then miss."""
    for key in saved:
        if key not in keys:
            raise InputError(f"{place}: the key {quote(key)} is unknown to this version.{did_you_mean(key, keys)}")


def _carried(saved: dict[str, Any], count: int) -> dict[str, list[str]] | None:
    carried: dict[str, Any] | None = entry_of(saved, "carried", "problem", dict, NOTHING)
    for header, cells in (carried or {}).items():
        if type(cells) is not list or len(cells) != count or not set(map(type, cells)) <= {str}:
            raise InputError(f"problem.carried: {quote(header)} must be a list of {count:,} texts, one for each row.")
    return carried


def _machines(saved: dict[str, Any], jobs: Jobs) -> int | list[Machine]:
    count: int = entry_of(saved, "machines", "problem", int)
    entries = entry_of(saved, "named_machines", "problem", list, NOTHING)
    if entries is None:
        if any(jobs.machine or ()) or jobs.machine_times:
            raise InputError('problem: the jobs name machines, but "named_machines" is missing.')
        return count
    if len(entries) != count:
        raise InputError(f'problem: "machines" is {count}, but "named_machines" lists {len(entries):,}.')
    return [_machine(entry, f"problem.named_machines, entry {number}") for number, entry in enumerate(entries, 1)]


def _machine(saved: Any, place: str) -> Machine:
    texts = {key: entry_of(saved, key, place, str, NOTHING) for key in ("group", "family", "shifts")}
    numbers = {key: entry_of(saved, key, place, *NUMBER, NOTHING) for key in ("speed", "ready", "cost")}
    downtime = entry_of(saved, "downtime", place, list, NOTHING)
    name = entry_of(saved, "name", place, str)
    require_known(saved, [field.name for field in fields(Machine)], place)
    return Machine(name, downtime=downtime, changeovers=_changeovers(saved, place), **texts, **numbers)


def _changeovers(holder: dict[str, Any], place: str) -> Any:
    saved = entry_of(holder, "changeovers", place, list, *NUMBER, NOTHING)
    if type(saved) is not list:
        return saved
    if not all(type(row) is list and list(map(type, row)) in _CHANGEOVER_ROWS for row in saved):
        raise InputError(f'{place}: "changeovers" must be a number, or a list of [from, to, time].')
    table = {(before, after): time for before, after, time in saved}
    if len(table) < len(saved):
        raise InputError(f'{place}: "changeovers" lists a pair twice.')
    return table


def _timeline(saved: dict[str, Any] | None) -> Timeline | None:
    if saved is None:
        return None
    place = "problem.timeline"
    start, holidays = entry_of(saved, "start", place, str, NOTHING), entry_of(saved, "holidays", place, list, NOTHING)
    try:
        moment = None if start is None else datetime.fromisoformat(start)
        days = tuple(map(date.fromisoformat, holidays or ()))
    except (TypeError, ValueError):
        raise InputError(f'{place}: "start" and "holidays" must be dates in ISO 8601, such as 2026-03-02.') from None
    shifts, zone = (entry_of(saved, key, place, str, NOTHING) for key in ("shifts", "timezone"))
    return Timeline(entry_of(saved, "unit", place, str), moment, shifts, days, zone)

"""The options of ``solve``, and the values that each takes in a settings file or in Python."""

import os
from collections.abc import Callable, Mapping
from datetime import date, time, timedelta
from typing import Any, NamedTuple

import numpy as np

from paretosched.model.decimals import is_number
from paretosched.model.errors import InputError, quote
from paretosched.model.machine import Machine
from paretosched.model.objectives import MaxCost

Test = Callable[[Any], bool]

_LARGEST = 10**18


class Kind(NamedTuple):
    """A test of a value's type, and what to say if it fails. What a value means is checked where it is used."""

    accepts: Test
    wanted: str


class NoPath(str):
    """A text for machines or changeovers that is never taken for the name of a file."""


def _is_text(value: Any) -> bool:
    return isinstance(value, str)


def _is_number(value: Any) -> bool:
    return is_number(value) and not isinstance(value, bool) and value == value and bool(abs(value) < _LARGEST)


def _is_whole(value: Any) -> bool:
    return isinstance(value, int | np.integer) and _is_number(value)


def _is_percentage(value: Any) -> bool:
    return isinstance(value, str) and value.strip().endswith("%")


def _is_name(value: Any) -> bool:
    return _is_text(value) or _is_whole(value)


def _is_day(value: Any) -> bool:
    return isinstance(value, str | date | np.datetime64)


def _is_time(value: Any) -> bool:
    return _is_day(value) or isinstance(value, time | timedelta | np.timedelta64) or _is_number(value)


def _is_window(value: Any) -> bool:
    return _is_day(value) or (isinstance(value, list | tuple) and len(value) == 2 and all(map(_is_time, value)))


def _is_cell(value: Any) -> bool:
    return value is None or isinstance(value, bool) or _is_time(value)


def is_table(value: Any) -> bool:
    """Tell whether a value is a path, an open file or a data frame."""
    return isinstance(value, os.PathLike) or hasattr(type(value), "read") or hasattr(value, "columns")


def is_rows(value: Any) -> bool:
    """Tell whether a value is a table that is written out: rows by their headers, or lines of cells."""
    if not isinstance(value, list | tuple) or not value:
        return False
    is_plain = _is(str, int, float, date)
    is_line = _either(_by_name(is_plain), lambda line: isinstance(line, list) and all(map(is_plain, line)))
    return all(map(is_line, value))


def _is_fix(value: Any) -> bool:
    if not isinstance(value, Mapping):
        return _is_text(value)
    if value.keys() - {"nth"} != {"job", "machine", "start"}:
        return False
    nth = value.get("nth", 1)
    return (
        _is_name(value["job"])
        and _is_name(value["machine"])
        and _is_time(value["start"])
        and _is_whole(nth)
        and nth > 0
    )


def _is_table_of_pairs(value: Any) -> bool:
    return isinstance(value, Mapping) and all(isinstance(pair, tuple) for pair in value)


def _is(*types: type) -> Test:
    return lambda value: isinstance(value, types)


def _either(*tests: Test) -> Test:
    return lambda value: any(test(value) for test in tests)


def _several(test: Test) -> Test:
    """One such value, or a list of them."""
    return lambda value: all(map(test, value)) if isinstance(value, list | tuple) else test(value)


def _by_name(test: Test) -> Test:
    return lambda value: isinstance(value, Mapping) and all(map(_is_name, value)) and all(map(test, value.values()))


def _text(example: str) -> Kind:
    return Kind(_is_text, f'a text in quotes, such as "{example}"')


def _row_choice(example: str) -> Kind:
    return Kind(_several(_either(_is_text, _by_name(_several(_is_cell)))), f'a list of texts, such as ["{example}"]')


_WINDOWS = _several(_is_window)
_HOURS = _several(_is_text)
_FLAG = Kind(_is(bool), "true or false, without quotes")

# In the order in which they are saved. Settings files hold these names, so none may be removed or change its meaning.
OPTIONS = {
    "objectives": Kind(_several(_is(str, MaxCost)), 'one or two names, such as ["max_lateness", "makespan"]'),
    "machines": Kind(
        _either(is_table, is_rows, _several(_either(_is_name, _is(Machine)))),
        'a count, names such as ["Saw", "Mill"], or the path of a table',
    ),
    "changeovers": Kind(_either(is_table, is_rows, _is_time, _is_table_of_pairs), "a time, or the path of a table"),
    "deadline": Kind(_is_time, "a number, a duration or a date"),
    "downtime": Kind(_either(_WINDOWS, _by_name(_WINDOWS)), 'a list of windows, such as ["8..10", "Mill=12..14"]'),
    "operator_break": Kind(_WINDOWS, 'a list of windows, such as ["8..10"]'),
    "fix": Kind(_several(_is_fix), 'a list such as [{ job = "Hub", machine = "Mill", start = "2026-03-02 10:00" }]'),
    "start": Kind(_is_day, 'a date, such as "2026-03-02 08:00" or "today"'),
    "shifts": Kind(_either(_HOURS, _by_name(_HOURS)), 'working hours, such as ["Mon-Fri 8-16", "Mill=daily 6-22"]'),
    "holidays": Kind(_several(_is_day), 'a list of dates, such as ["2026-05-01", "2026-12-24..2026-12-31"]'),
    "timezone": _text("Europe/Berlin"),
    "unit": _text("hours"),
    "skip": _row_choice("Status=Done,Cancelled"),
    "only": _row_choice("Line=2"),
    "priorities": Kind(_either(_is_text, _by_name(_is_number)), 'weights, such as "High=5,Low=1"'),
    "column": Kind(
        _either(_several(_is_text), _by_name(_either(_is(type(None)), _several(_is_name)))),
        'the header of each field, such as ["processing=cut time"]',
    ),
    "sheet": Kind(_is_name, "a name in quotes, or a number from 1"),
    "date_order": _text("dmy"),
    "decimal": _text("comma"),
    "encoding": _text("cp1250"),
    "format": _text("swf"),
    "instance": Kind(_is_whole, "a whole number, without quotes"),
    "from": _text("monday.json"),
    "now": Kind(_is_time, 'a number or a date, such as "2026-03-03 10:00" or "now"'),
    "freeze": Kind(_is_time, 'a duration, such as "4h", or a date'),
    "algorithm": _text("auto"),
    "epsilon": Kind(
        _either(_is_number, _is_percentage), 'a number without quotes, such as 0.01, or a text such as "1%"'
    ),
    "time_limit": Kind(_either(_is_number, _is_text), 'a number of seconds, or "none"'),
    "pick": Kind(_is_name, 'the number of a plan, or a rule such as "knee"'),
    "points": Kind(_is_whole, "a whole number, without quotes"),
    "json": _FLAG,
    "no_schedules": _FLAG,
    "verbose": _FLAG,
    "out": Kind(_several(_is_text), 'a list of paths, such as ["plan.html"]'),
}


def check_option(name: str, value: Any, place: str) -> None:
    if not OPTIONS[name].accepts(value):
        raise InputError(f"{place}: {_shown(value)} does not fit here. Give {OPTIONS[name].wanted}.")


def _shown(value: Any) -> str:
    if isinstance(value, str):
        return f"the text {quote(value)}"
    if isinstance(value, Mapping | list | tuple):
        return "this table" if isinstance(value, Mapping) else "this list"
    return str(value).lower() if isinstance(value, bool) else quote(value)[1:-1]


def as_list(value: Any) -> list[Any]:
    """Return the values of a repeatable option."""
    return [] if value is None else list(value) if isinstance(value, list | tuple) else [value]


def column_choices(given: Any) -> dict[str, Any]:
    """Return each field's column, from a mapping or from texts such as "due=Need date"."""
    if isinstance(given, Mapping):
        return {str(field).strip().lower(): column for field, column in given.items()}
    choices: dict[str, Any] = {}
    for pair in as_list(given):
        field, equals, header = pair.partition("=")
        if not equals:
            raise InputError(f'--column: {quote(pair)} is not FIELD=HEADER, such as processing="cut time".')
        if choices.setdefault(field.strip().lower(), header) != header:
            raise InputError(f"--column: {quote(field)} is given twice. A field has one column.")
    return choices

"""The machines and changeovers as the forms show them, whether they come from the workbook, a file or the forms."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, timedelta
from typing import Any

import numpy as np

from paretosched.app import limits
from paretosched.app.work.choices import Choices
from paretosched.files.options import Loaded, TableOptions
from paretosched.files.problem_options import time_text
from paretosched.files.sight import Sight
from paretosched.files.tables.fields.as_written import written_texts
from paretosched.files.tables.fields.changeovers import FORMS, find_changeovers
from paretosched.files.tables.fields.machines import MachineTable
from paretosched.files.tables.fields.shop_headers import CHANGEOVERS, MACHINES
from paretosched.files.tables.header import Header, split_header
from paretosched.files.tables.opening import Tables
from paretosched.files.tables.remarks import Remarks
from paretosched.files.tables.sources.grid import Grid
from paretosched.model.changeovers import families_in
from paretosched.model.errors import InputError, quote
from paretosched.model.machine import Machine

_MOST_FAMILIES = 40
"""A form for more would be of no use. Such a table is read all the same."""
_MOST_COLUMNS = 30
_MOST_CELLS = 100_000
_IN_A_FORM = re.compile(r'(machines|changeovers), (?:machine|changeover) (\d{1,9})(?:, column "time")?')


def shop_of(choices: Choices, sight: Sight, loaded: Loaded | None) -> dict[str, Any]:
    beside = sight.tables.beside if sight.tables else {}
    named = list(loaded.jobs._machine_names()) if loaded else []
    machines = getattr(loaded and loaded.machines, "machines", ())
    rows = choices.get("machines")
    if rows is None and MACHINES.row in beside:
        with suppress(InputError):
            rows = _machine_rows(beside[MACHINES.row])
    if rows is None and loaded and (machines or named):
        rows = [_row_of(machine, loaded, choices.get("decimal")) for machine in machines or map(Machine, named)]
    rows = rows[: limits.MACHINES + 1] if isinstance(rows, list) else None
    headers = dict.fromkeys(header for row in rows or () for header in row)
    families = _families(loaded) if loaded else []
    return {
        "inWorkbook": {"machines": MACHINES.row in beside, "changeovers": CHANGEOVERS.row in beside},
        "areNamed": bool(named) or MACHINES.row in beside,
        "machineRows": rows,
        "machineFields": {header: MACHINES.field_of(header) for header in headers},
        "count": int((loaded and loaded.machines) or len(named) or 1),
        "hasFamilies": bool(loaded and loaded.jobs.family),
        "familyCount": len(families),
        "families": families if len(families) <= _MOST_FAMILIES else None,
        "pairs": list(_pairs(loaded, choices.get("decimal"))) if loaded and len(families) <= _MOST_FAMILIES else [],
        "oneTime": _text(loaded.changeovers, loaded, choices.get("decimal"))
        if loaded and _is_time(loaded.changeovers)
        else None,
        "unit": loaded and loaded.unit,
    }


def _row_of(machine: Machine, loaded: Loaded, decimal: str | None) -> dict[str, str]:
    """Return a machine that has no table: one that the jobs name, or that is taken over from the earlier plan."""
    ready = machine.ready
    cells = {
        "Machine": machine.name,
        "Group": machine.group,
        "Speed": machine.speed != 1 and time_text(machine.speed, decimal),
        "Set up for": machine.family,
        "Ready from": ready and (str(ready) if isinstance(ready, date) else _text(ready, loaded, decimal)),
        "Working hours": machine.shifts,
        "Changeover time": _is_time(machine.changeovers) and _text(machine.changeovers, loaded, decimal),
        "Cost": machine.cost != 1 and time_text(machine.cost, decimal),
    }
    return {header: str(text) for header, text in cells.items() if text}


def _tables(loaded: Loaded) -> dict[str, Any]:
    """Return each table of changeovers by its machine. That for all machines has an empty name."""
    own = {machine.name: machine.changeovers for machine in getattr(loaded.machines, "machines", ())}
    return {name: table for name, table in {"": loaded.changeovers, **own}.items() if isinstance(table, dict)}


def _families(loaded: Loaded) -> list[str]:
    listed = [family for table in _tables(loaded).values() for family in families_in(table)]
    return list(dict.fromkeys([*listed, *loaded.jobs._family_keys]))


def _pairs(loaded: Loaded, decimal: str | None) -> Iterator[dict[str, str]]:
    tables = _tables(loaded)
    for machine, table in tables.items():
        for (before, after), time in table.items():
            if not machine or tables.get("", {}).get((before, after)) != time:
                yield {"from": before, "to": after, "time": _text(time, loaded, decimal), "machine": machine}


def _is_time(changeovers: Any) -> bool:
    return changeovers is not None and not isinstance(changeovers, dict)


def with_form_place(text: str, choices: Choices) -> str:
    """Return a message about a row of a form with that row's names in place of its number."""
    if found := _IN_A_FORM.match(text):
        rows, number = choices.get(found[1]), int(found[2])
        row = rows[number - 1] if isinstance(rows, list) and 0 < number <= len(rows) else None
        if isinstance(row, dict) and {"from", "to"} <= row.keys():
            return f"Changeovers, from {quote(row['from'])} to {quote(row['to'])}{text[found.end() :]}"
        return f"{found[1].capitalize()}, line {number}{text[found.end(2) :]}"
    return text


def _text(time: Any, loaded: Loaded, decimal: str | None) -> str:
    """A time keeps its unit, so that it means the same if the list's changes."""
    if (timeline := loaded.jobs.timeline) and not isinstance(time, timedelta):
        time = timedelta(seconds=float(time) * timeline._length(timeline.unit))
    if not isinstance(time, timedelta):
        return str(time_text(time, decimal))
    seconds = time.total_seconds()
    return f"{time_text(seconds, decimal)} s" if seconds % 60 else f"{int(seconds // 60)} min"


def table_in(data: bytes, name: str, option: str, encoding: str | None) -> list[Any]:
    """Return an uploaded table of "machines" or "changeovers" as the rows that the option takes."""
    schema = MACHINES if option == "machines" else CHANGEOVERS
    grid = Tables(data, name, None, schema, TableOptions(encoding=encoding), Remarks()).grid(schema, {}, [])
    if option == "machines":
        return _machine_rows(grid)
    if find_changeovers(grid, {}, Remarks()) is None:
        raise InputError(f"{grid.place}: this is no table of changeovers. {FORMS}")
    if grid.firsts[-1] > _MOST_CELLS:
        raise InputError(f"{grid.place}: it has over {_MOST_CELLS:,} cells. Put it on a sheet of the list's workbook.")
    lines = grid.filled_lines.tolist()
    return [written_texts(grid.cells(line, np.arange(grid.widths[line]), spread=True)) for line in lines]


def _machine_rows(grid: Grid) -> list[dict[str, str]]:
    """Return the cells under their own headers, so that they are read just as they were."""
    reading = MachineTable(grid, {}, Remarks()).reading
    layout = reading.layout
    kept = sorted({*reading.fields.values(), *range(min(len(layout.headers), _MOST_COLUMNS))})
    columns: dict[str, list[str]] = {}
    for position in kept:
        if header := _title(layout.headers[position]):
            unique = f"{header} {position + 1}" if header in columns else header
            columns[unique] = written_texts(reading.grid.cells(reading.lines, position, spread=True))
    return [dict(zip(columns, cells, strict=True)) for cells in zip(*columns.values(), strict=True)]


def _title(header: Header) -> str:
    """A unit may have stood on a line of its own."""
    return f"{header.text} ({header.unit})" if header.unit != split_header(header.text).unit else header.text

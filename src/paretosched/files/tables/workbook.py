"""XLSX and ODS workbooks, and the choice of their sheet."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time
from itertools import chain
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from paretosched.files.tables.grid import Grid
from paretosched.files.tables.layout import Choices, best_header, listed
from paretosched.files.tables.unpacking import damaged, guard_workbook
from paretosched.model.errors import InputError, quote


def read_workbook(data: bytes, place: str, sheet: str | int | None, choices: Choices, notes: list[str]) -> Grid:
    """Return the chosen sheet, or else the only visible one with a table of jobs."""
    guard_workbook(data, place)
    with _refusing_damage(place):
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
    names = [each.name for each in sheets]
    if sheet is not None:
        return _grid(book, _find_sheet(names, sheet, place), place)
    filled: list[str] = []
    tables: dict[str, Grid | None] = {}
    for name in [each.name for each in sheets if each.visible == SheetVisibleEnum.Visible]:
        grid = _grid(book, name, place)
        if (best := best_header(grid, choices)) is not None:
            filled.append(name)
            only = grid
            if best.has_amounts and len(tables) < 20:
                tables[name] = None if tables else grid
    if len(filled) == 1:
        return only
    if len(tables) == 1 and (chosen := next(iter(tables.values()))) is not None:
        notes.append(f"other sheets, with no processing times: {listed([n for n in filled if n not in tables])}")
        return chosen
    cause = f"{listed(list(tables))} each hold jobs" if tables else "none is plainly a table with one row for each job"
    raise InputError(f"{place}: the sheets are {listed(names) or 'none'}, and {cause}. Choose one with --sheet NAME.")


@contextmanager
def _refusing_damage(place: str) -> Iterator[None]:
    try:
        yield
    except (KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException:  # A panic in the library's Rust is no Exception.
        raise damaged(place) from None


def _find_sheet(names: list[str], sheet: str | int, place: str) -> str:
    wanted = str(sheet).strip().casefold()
    by_name = [name for name in names if name == sheet] or [name for name in names if name.strip().casefold() == wanted]
    by_number = [name for number, name in enumerate(names, 1) if str(number) == wanted]
    found = by_number if isinstance(sheet, int) else by_name or by_number
    if not found:
        raise InputError(f"{place}: there is no sheet {quote(sheet)}. The sheets are {listed(names)}.")
    return found[0]


def _grid(book: CalamineWorkbook, name: str, place: str) -> Grid:
    with _refusing_damage(place):
        rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
    values: list[Any] = list(chain.from_iterable(rows))
    if {date, datetime} & set(map(type, values)):
        values = [_as_duration(value) if isinstance(value, date) and value.year <= 1900 else value for value in values]
    return Grid.of_values(f"{place}, sheet {quote(name)}", values, map(len, rows))


def _as_duration(value: date) -> Any:
    """A time of 24 hours or more in the format h:mm is stored as a day early in 1900."""
    moment = value if isinstance(value, datetime) else datetime.combine(value, time())
    return moment - datetime(1899, 12, 31 if moment < datetime(1900, 3, 1) else 30)

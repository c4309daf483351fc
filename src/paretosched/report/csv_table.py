"""The chosen plan and the front as one CSV table."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import repeat
from typing import BinaryIO

import numpy as np

from paretosched.model.front import Front
from paretosched.report.plan import Column, chosen_plan, front_columns
from paretosched.report.wording import choose, marks_of

# Where a spreadsheet could start a formula, also one that splits the line at semicolons or tabs.
FORMULA = re.compile(r'(^|[;\t\r\n])(?=[ "]*[=+\-@])')

_ROWS_AT_ONCE = 50_000


def write_csv(front: Front, file: BinaryIO, picked: int | None, schedules: bool) -> None:
    """Write a row for each job of the chosen plan, then one for each point. The column ``part`` tells them apart."""
    choice, marks = choose(front, picked), marks_of(front, picked)
    plan = chosen_plan(front, choice, schedules)
    jobs = plan.columns() if plan else []
    points = front_columns(front, np.arange(len(front)))

    def write(rows: Iterable[Iterable[object]]) -> None:
        text = io.StringIO()
        csv.writer(text).writerows(rows)
        file.write(text.getvalue().encode(errors="backslashreplace"))

    file.write("\N{BYTE ORDER MARK}".encode())  # Without it, Excel takes UTF-8 for a Windows code page.
    write([["part", *(kept_as_text(column.header) for column in jobs + points), "mark", "status"]])
    if choice and plan:
        point = [choice.row + 1, *front._texts(choice.row), marks.get(choice.row, ""), front.status]
        for _, cells in _batches(jobs):
            write(zip(repeat("plan"), *cells, *map(repeat, point)))
    for rows, cells in _batches(points):
        words = map(marks.get, rows, repeat(""))
        write(zip(repeat("front"), *(repeat("") for _ in jobs), *cells, words, repeat(front.status)))


def _batches(columns: list[Column]) -> Iterator[tuple[range, list[list[str]]]]:
    """Yield some rows at a time, with each column's texts for them."""
    rows = range(len(columns[0].cells))
    for first in rows[::_ROWS_AT_ONCE]:
        part = slice(first, first + _ROWS_AT_ONCE)
        yield rows[part], [list(map(kept_as_text, c.texts(part))) if c.is_text else c.texts(part) for c in columns]


def kept_as_text(text: str) -> str:
    """Put an apostrophe before whatever a spreadsheet would run as a formula."""
    return FORMULA.sub(r"\1'", text) if FORMULA.search(text) else text

"""The chosen plan and the front as one CSV table."""

import csv
import io
import re
from collections.abc import Iterable
from itertools import repeat
from typing import BinaryIO

import numpy as np

from paretosched.model.front import Front
from paretosched.report.plan import Column, chosen_plan, front_columns
from paretosched.report.wording import choose, marks_of

_ROWS_AT_ONCE = 50_000

# Where a spreadsheet could start a formula, also one that splits the line at semicolons or tabs.
_FORMULA = re.compile(r"(^|[;\t\r\n])(?=[\s\"]*[=+\-@])")


def write_csv(front: Front, file: BinaryIO, picked: int | None, schedules: bool) -> None:
    """Write a row for each job of the chosen plan, then one for each point. The column ``part`` tells them apart."""
    choice = choose(front, picked)
    plan = chosen_plan(front, choice, schedules)
    marks = marks_of(front, picked)
    job_headers = [column.header for column in plan.columns(plan.order[:1])] if plan else []

    def write(rows: Iterable[Iterable[object]]) -> None:
        text = io.StringIO()
        csv.writer(text).writerows(rows)
        file.write(text.getvalue().encode(errors="backslashreplace"))

    file.write("\N{BYTE ORDER MARK}".encode())  # Without it, Excel takes UTF-8 for a Windows code page.
    write([["part", *job_headers, "point", *map(_as_text, front.objectives), "mark", "status"]])
    if choice and plan:
        point = [choice.row + 1, *front._texts(choice.row), marks.get(choice.row, ""), front.status]
        for first in range(0, len(plan.order), _ROWS_AT_ONCE):
            cells = map(_cells, plan.columns(plan.order[first : first + _ROWS_AT_ONCE]))
            write(zip(repeat("plan"), *cells, *map(repeat, point)))
    for first in range(0, len(front), _ROWS_AT_ONCE):
        rows = np.arange(first, min(first + _ROWS_AT_ONCE, len(front)))
        words = (marks.get(row, "") for row in rows.tolist())
        blanks = (repeat("") for _ in job_headers)
        write(zip(repeat("front"), *blanks, *map(_cells, front_columns(front, rows)), words, repeat(front.status)))


def _cells(column: Column) -> list[str]:
    return list(map(_as_text, column.texts())) if column.is_text else column.texts()


def _as_text(text: str) -> str:
    """Put an apostrophe before whatever a spreadsheet would run as a formula."""
    return _FORMULA.sub(r"\1'", text)

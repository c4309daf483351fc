"""The order list as its screen shows it: a page of rows, each column's role, and the cells that messages are about."""

import re
from collections import Counter
from contextlib import suppress
from typing import Any

import numpy as np

from paretosched.files.sight import Sight
from paretosched.files.tables.fields.as_written import written_texts
from paretosched.files.tables.fields.chosen_rows import ChosenLayout
from paretosched.files.tables.fields.job_layout import JOBS
from paretosched.files.tables.fields.row_rules import ANY_VALUE, Rule, comparable
from paretosched.files.tables.layout.candidates import best_header, positions_of
from paretosched.files.tables.layout.rows import find_rows
from paretosched.files.tables.layout.table import Layout
from paretosched.files.tables.remarks import Remarks
from paretosched.model.arrays import Ints
from paretosched.model.errors import InputError

PAGE = 100
_MOST_COLUMNS = 100
_LONGEST_CELL = 200


def layout_of(sight: Sight, columns: dict[str, Any]) -> Layout | None:
    """Return the reader's layout. If it found none, return the cells under the line that looks most like a header."""
    if sight.layout is not None or sight.tables is None:
        return sight.layout
    try:
        best = best_header(sight.tables.grid(JOBS, {}, []), JOBS, {})
    except InputError:
        return None
    if best is None:
        return None
    grid, headers = best.grid, best.headers
    lines = np.arange(len(grid.widths)) if grid.record else grid.filled_lines
    surest_last = sorted(enumerate(headers), key=lambda pair: (pair[1].rank, pair[0]), reverse=True)
    fields = {header.field: at for at, header in surest_last if header.field and header.field != JOBS.required}
    for field, column in columns.items():
        found = [column - 1] if isinstance(column, int) else positions_of(headers, str(column))
        fields = {other: at for other, at in fields.items() if other != field and at not in found[:1]}
        if found and 0 <= found[0] < len(headers):
            fields[field] = found[0]
    first = best.line + (not best.holds_amounts)
    return Layout(grid, JOBS, {}, headers, lines[:0], lines[lines >= first], fields)


def place_of(text: str, layout: Layout) -> dict[str, Any]:
    """Return the "rows" and the "column" with which a message begins, and its "text" without the file's name."""
    grid = layout.grid
    if not text.startswith((f"{grid.place}, ", f"{grid.place}: ")):
        return {"text": text, "rows": [], "column": None}
    text = text[len(grid.place) + 2 :]
    lines = re.match(rf"{grid.naming[0]}s? (\d+(?:, \d+)*)(?: and [\d,]+ more)?(?:, )?", text)
    rest = text[lines.end() :] if lines else text
    titles = [f"{grid.field_word} {layout.title(at)}:" for at in range(min(len(layout.headers), _MOST_COLUMNS))]
    return {
        "text": text[:1].upper() + text[1:],
        "rows": list(map(int, lines[1].split(", "))) if lines else [],
        "column": next((at for at, title in enumerate(titles) if rest.startswith(title)), None),
    }


def table_of(layout: Layout, chosen: Layout | None, first: int, around: int | None) -> dict[str, Any]:
    """Return the page of rows from place `first` on, or else the one that holds the row with the number `around`."""
    grid, (word, offset) = layout.grid, layout.grid.naming
    if around is not None:
        first = int(np.searchsorted(layout.body, around - offset))
    first = min(first, max(len(layout.body) - 1, 0)) // PAGE * PAGE
    lines = layout.body[first : first + PAGE]
    positions = range(min(len(layout.headers), _MOST_COLUMNS))
    cells = [written_texts(grid.cells(lines, at, spread=True)) for at in positions] if len(lines) else []
    fields = (chosen or layout).fields
    # The required field's column may have been read as another field after all.
    roles = {at: field for field, at in sorted(fields.items(), key=lambda pair: pair[0] != layout.schema.required)}
    left_out = set(chosen.left_out.tolist()) if isinstance(chosen, ChosenLayout) else set()
    jobs = _job_lines(layout)
    return {
        "word": word,
        "count": len(layout.body),
        "leftOut": len(left_out),
        "first": first,
        "page": PAGE,
        "moreColumns": len(layout.headers) - len(positions),
        "columns": [
            {"header": each.text[:_LONGEST_CELL], "key": _key(layout, at), "role": roles.get(at), "usual": each.field}
            for at, each in enumerate(layout.headers[:_MOST_COLUMNS])
        ],
        "rows": [
            {
                "number": line + offset,
                "cells": [column[row][:_LONGEST_CELL] for column in cells],
                "rule": rule,
                "isLeftOut": line in left_out,
                "isJob": line in jobs or line in left_out,
            }
            for row, (line, rule) in enumerate(zip(lines.tolist(), _rules(layout, lines), strict=True))
        ],
    }


def _job_lines(layout: Layout) -> set[int]:
    """Leave out totals, footnotes and the like, if the reader gets far enough to tell."""
    if layout.schema.required in layout.fields:
        with suppress(InputError):
            return set(find_rows(layout, Remarks()).tolist())
    return set(layout.body.tolist())


def _key(layout: Layout, position: int) -> str | int:
    """Return what names a column in an option: its header if that is clear, since it will hold for the next list."""
    text = layout.headers[position].text
    is_plain = text.isprintable() and "=" not in text and not text.isdecimal() and text.lower() not in ("", "none")
    return text if is_plain and positions_of(layout.headers, text) == [position] else position + 1


def _rules(layout: Layout, lines: Ints) -> list[str]:
    """Return for each line the --skip that leaves out just it: by its name if that is its own, or else by number."""
    rules = [Rule("skip", numbers=(line + layout.grid.naming[1],)) for line in lines.tolist()]
    if (position := layout.fields.get("name")) is not None and len(lines):
        every = Counter(map(comparable, written_texts(layout.grid.cells(layout.body, position, spread=True))))
        for row, name in enumerate(written_texts(layout.grid.cells(lines, position, spread=True))):
            if every[comparable(name)] == 1 and name.isprintable() and comparable(name) not in ("", ANY_VALUE):
                rules[row] = Rule("skip", str(_key(layout, position)), (name,))
    return [rule.text for rule in rules]

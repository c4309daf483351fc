"""From a source of any kind to the tables in it. Each kind of source imports only its own reader."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from paretosched.files.options import TableOptions
from paretosched.files.tables.layout.finding import GridFinder
from paretosched.files.tables.remarks import Remarks
from paretosched.files.tables.schema import Choices, Schema
from paretosched.files.tables.sources.encoding import to_utf8
from paretosched.files.tables.sources.grid import Grid
from paretosched.model.errors import InputError, quote

if TYPE_CHECKING:
    from paretosched.files.tables.sources.workbook import Workbook

_HEAD_BYTES = 1 << 16
_HTML = re.compile(rb"(?is)\s*(?=<)(?:<!doctype html|.*?<(?:html|table)[\s>])")
_OTHER_EXPORT = re.compile(rb"(?s)\s*(?:MIME-Version:|<\?xml(?!.*<html).*<(?:ss:)?Workbook[\s>])")
# A line with a bar, and under it one of dashes and bars.
_MARKDOWN = re.compile(rb"(?m)^[^|\n]*+\|.*+\n(?=[^-\n]*+-)(?=.*[|+])(?=[ \t]*\||.*--)[-:|+ \t]++\r*$")
_JSON = re.compile(rb'\s*(\{\s*["}]|\[\s*[\[{\]])')
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_ZIP = b"PK\x03\x04"


class Tables:
    """Bytes or a data frame, opened in search of one kind of table.

    Attributes
    ----------
    grid
        Returns the cells of that table.
    beside
        The tables of the `others` kinds that stand under their titles in a workbook or in JSON, by ``Schema.row``.
    machines
        The number of machines, if the source states one beside the table.
    """

    grid: GridFinder

    def __init__(
        self,
        source: object,
        place: str,
        format: str | None,
        schema: Schema,
        options: TableOptions,
        remarks: Remarks,
        others: Sequence[Schema] = (),
    ) -> None:
        self.beside: dict[str, Grid] = {}
        self.machines: int | None = None
        code_page = None
        book = _workbook(source, place, format) if isinstance(source, bytes) else None
        if book is None and isinstance(source, bytes):
            text, code_page = to_utf8(source, place, options.encoding, schema.field_of)
            format = format if format in ("csv", "tsv", "json") else _kind_of_text(text, place, format)
            book = _page(text, place, format)
        if options.sight is not None:
            options.sight.sheets = [] if book is None else book.names
        if book is not None:
            self._choose_sheets(book, options.sheet, schema, others)
        elif options.sheet is not None:
            raise InputError(f"{place}: this is not a workbook, so it has no sheet {quote(options.sheet)}.")
        elif not isinstance(source, bytes):
            from paretosched.files.tables.sources.frames import read_frame

            self._hold(read_frame(source))
        elif format == "json":
            from paretosched.files.tables.sources.json_text import read_json

            grid, self.machines, self.beside = read_json(text, place, schema, others, remarks.warnings)
            self._hold(grid)
        else:
            self.grid = lambda schema, choices, notes: _delimited(text, place, format, schema, choices)
        if code_page:
            remarks.warnings.append(
                f"{place}: read as {code_page}, as it is not UTF-8. If names look wrong, give --encoding."
            )
            find = self.grid
            self.grid = lambda schema, choices, notes: replace(find(schema, choices, notes), code_page=code_page)

    def _hold(self, grid: Grid) -> None:
        self.grid = lambda schema, choices, notes: grid

    def _choose_sheets(
        self, book: "Workbook", sheet: str | int | None, schema: Schema, others: Sequence[Schema]
    ) -> None:
        from paretosched.files.tables.layout.sheets import find_sheet, titled_sheet

        chosen = titled_sheet(book, schema) if sheet is None else book.find(sheet)
        titled = {other.row: name for other in others if (name := titled_sheet(book, other)) not in (None, chosen)}
        left = [name for name in book.visible if name not in titled.values()]
        if chosen is not None or any(map(book.is_filled, left if titled else ())):
            self.beside = {row: book.grid(name) for row, name in titled.items() if name and book.is_filled(name)}
        else:
            left = book.visible
        if chosen is None:
            self.grid = partial(find_sheet, book, left)
        else:
            self._hold(book.grid(chosen))


def _workbook(data: bytes, place: str, format: str | None) -> "Workbook | None":
    if not data.startswith((_OLD_OFFICE, _ZIP)) and format not in ("xlsx", "ods"):
        return None
    from paretosched.files.tables.sources.workbook import Workbook

    if data.startswith(_OLD_OFFICE):
        from paretosched.files.tables.sources.xls import XlsSheets

        return Workbook(XlsSheets(data, place), place)
    from paretosched.files.tables.sources.zipped import ZippedSheets

    return Workbook(ZippedSheets(data, place), place)


def _kind_of_text(text: bytes, place: str, format: str | None) -> str:
    """Return "json", "html", "md" or "csv". What is called an XLS file may be any of them."""
    head = text[:_HEAD_BYTES]
    if format in ("html", "md"):
        return format
    if _JSON.match(text) or place.lower().endswith(".json"):
        return "json"
    if _OTHER_EXPORT.match(head):
        raise InputError(
            f"{place}: this is an XML workbook or a web archive. Open it in a spreadsheet and save it as XLSX or CSV."
        )
    if _HTML.match(head):
        return "html"
    table = _MARKDOWN.search(head) if b"|" in head else None
    if table and not head.count(b'"', 0, table.start()) % 2:  # Or else it stands in a cell of a CSV file.
        has_rows_before = head.count(b"|", 0, table.start()) > 1 and not place.lower().endswith((".md", ".markdown"))
        return "csv" if has_rows_before else "md"
    return "csv"


def _page(text: bytes, place: str, format: str | None) -> "Workbook | None":
    if format not in ("html", "md"):
        return None
    from paretosched.files.tables.sources.html_text import read_html
    from paretosched.files.tables.sources.markdown import read_markdown
    from paretosched.files.tables.sources.workbook import Workbook

    return Workbook((read_html if format == "html" else read_markdown)(text, place), place, "table")


def _delimited(text: bytes, place: str, format: str | None, schema: Schema, choices: Choices) -> Grid:
    from paretosched.files.tables.layout.delimiter import find_delimiter
    from paretosched.files.tables.sources.delimited import read_delimited

    if format == "tsv":
        return read_delimited(text, place, lambda data: "\t")
    return read_delimited(text, place, partial(find_delimiter, schema=schema, choices=choices))

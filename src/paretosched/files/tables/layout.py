"""Where the header is, which way the jobs run, and which column holds which field."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from paretosched.files.tables.grid import Cells, Grid
from paretosched.files.tables.headers import Header, read_header
from paretosched.files.tables.vocabulary import UNIT_WORDS, plain, words_of
from paretosched.model.arrays import Ints
from paretosched.model.errors import InputError, did_you_mean, printable, quote
from paretosched.model.jobs import FIELDS

Choices = Mapping[str, str | int | None]

_ROWS_SEARCHED = 60
_COLUMNS_SEARCHED = 12
_WIDEST = 16_384
_AMOUNT = re.compile(r"[-+]?[.,]?\d|PT?\d")


@dataclass(frozen=True, eq=False)
class Layout:
    """A grid, turned if need be, with its header and the lines above and below that."""

    grid: Grid
    headers: list[Header]
    above: Ints
    body: Ints
    fields: dict[str, int]

    def cells(self, field: str, lines: Ints) -> Cells:
        return self.grid.cells(lines, self.fields[field])

    def has_values(self, lines: Ints, position: int) -> bool:
        """Tell whether a column holds anything. Its first lines mostly show that."""
        return any(not self.grid.cells(part, position).blank().all() for part in (lines[:10], lines))

    def place(self, position: int) -> str:
        return f"{self.grid.place}, {self.grid.field_word} {self.title(position)}"

    def title(self, position: int) -> str:
        """Return what to call a column in a message."""
        text = self.headers[position].text
        is_unique = text and sum(header.text == text for header in self.headers) == 1
        return quote(text) if is_unique else f"{position + 1} ({quote(text)})" if text else str(position + 1)


@dataclass(frozen=True, eq=False)
class Candidate:
    """A line that may be the header. The best one has the greatest `score`."""

    grid: Grid
    line: int
    headers: list[Header]
    has_processing: bool
    has_amounts: bool
    known: int

    @property
    def score(self) -> tuple[bool, bool, int]:
        is_table = self.has_amounts or self.known > 1
        return self.has_processing and is_table, is_table, self.known


def parse_choices(columns: object) -> Choices:
    """Check the user's choice of columns. A number is a position, and None or "none" leaves a field unread."""
    if not isinstance(columns, Mapping):
        raise InputError('columns must be a dict from field to header, such as {"processing": "cut time"}.')
    choices: dict[str, str | int | None] = {}
    for given, column in columns.items():
        field = str(given).strip().lower()
        if field not in FIELDS:
            raise InputError(
                f"column: {quote(given)} is not a field.{did_you_mean(field, FIELDS)} "
                f'The fields are {", ".join(FIELDS)}, as in --column processing="cut time".'
            )
        text = "none" if column is None else str(column).strip()
        is_position = text.isascii() and text.isdecimal() and len(text) < 10
        choices[field] = int(text) if is_position else None if text.lower() in ("", "none") else text
    if choices.get("processing", 1) is None:
        raise InputError("column: every job needs a processing time, so that field cannot be left out.")
    return choices


def best_header(grid: Grid, choices: Choices, *, turn: bool = True) -> Candidate | None:
    """Return the row, or the column, that looks most like a header. Of equals, the first row wins."""
    if grid.record:
        return _candidate(grid, 0, choices)
    candidates = [_candidate(grid, line, choices) for line in grid.filled_lines[:_ROWS_SEARCHED].tolist()]
    if turn and candidates and not any(each.score[0] and each.known > 2 for each in candidates):
        turned = grid.turned()
        columns = range(min(_COLUMNS_SEARCHED, int(grid.widths.max())))
        candidates += [_candidate(turned, line, choices) for line in columns]
    return max(candidates, key=lambda each: each.score, default=None)


def _candidate(grid: Grid, line: int, choices: Choices) -> Candidate:
    texts = grid.line(line, _ROWS_SEARCHED * 4 if grid.across else _WIDEST)
    headers = list(map(read_header, texts))
    if sum(len(header.text) == 1 and header.text.isalpha() and not header.field for header in headers) > 5:
        # Jobs called A, B, C, ...: their D and P are no symbols.
        headers = [Header(header.text) if len(header.text) == 1 else header for header in headers]
    chosen = {field: _named(headers, name) for field, name in choices.items() if isinstance(name, str)}
    timed = chosen.get("processing") or [at for at, header in enumerate(headers) if header.field == "processing"]
    count = int(grid.widths.max()) if grid.across else len(grid.widths)
    below = np.arange(line + 1, min(line + 9, count))
    has_amounts = any(_AMOUNT.match(text) for at in timed[:20] for text in grid.cells(below, at).texts())
    known = {header.field for header in headers if header.field} | {field for field in chosen if chosen[field]}
    return Candidate(grid, line, headers, bool(timed), has_amounts, len(known))


def _named(headers: list[Header], name: str) -> list[int]:
    """Return the positions of the headers that are called so: exactly, or but for case, or but for the unit."""
    key = plain(name)
    return (
        [at for at, header in enumerate(headers) if header.text == name]
        or [at for at, header in enumerate(headers) if key and header.words and plain(header.text) == key]
        or [at for at, header in enumerate(headers) if key and "".join(header.words) == key]
    )


def find_layout(grid: Grid, choices: Choices) -> Layout:
    """Return the layout, or say what keeps it from being clear."""
    position = choices.get("processing")
    best = best_header(grid, choices, turn=not isinstance(position, int))
    if best is None or (grid.record and not len(grid.filled_lines)):
        raise _nothing(grid)
    line, headers = best.line, best.headers
    if isinstance(position, int) and not grid.record and not (best.known > 1 and _is_words(best.headers)):
        line, headers = _header_by_position(grid, position - 1)
    elif not (best.has_processing or isinstance(position, int)):
        raise _no_processing(grid, best, choices)
    else:
        grid = best.grid
    lines = np.arange(len(grid.widths)) if grid.record else grid.filled_lines
    above, body = lines[lines < line + (not any(header.text for header in headers))], lines[lines > line]
    if len(body) and not grid.record and (units := _unit_line(grid.line(int(body[0]), len(headers)))):
        headers = [header._replace(aside=header.aside + units.get(at, ())) for at, header in enumerate(headers)]
        body = body[1:]
    layout = Layout(grid, headers, above, body, {})
    _assign(layout, choices)
    return layout


def _is_words(headers: list[Header]) -> bool:
    return not any(_AMOUNT.match(header.text) for header in headers)


def _header_by_position(grid: Grid, position: int) -> tuple[int, list[Header]]:
    """Return the last line before the jobs, or -1, and the headers, which are empty if that line is only a title."""
    lines = grid.filled_lines[:_ROWS_SEARCHED]
    found = -1, [Header("")] * min(int(grid.widths[lines].max()), _WIDEST)
    for line in lines.tolist():
        headers = list(map(read_header, grid.line(line, _WIDEST)))
        cell = headers[position] if 0 <= position < len(headers) else Header("")
        if _AMOUNT.match(cell.text) or not (_is_words(headers) or cell.field == "processing"):
            break
        if cell.text:
            return line, headers
        found = line, found[1]
    return found


def _unit_line(texts: list[str]) -> dict[int, tuple[str, ...]]:
    """Return the units in a line that holds nothing else, by position."""
    words = {at: tuple(words_of(text[:40])) for at, text in enumerate(texts) if plain(text[:40])}
    is_units = all(len(found) == 1 and found[0] in UNIT_WORDS for found in words.values())
    # A lone D or M in the first column is the name of a job.
    return words if is_units and not (list(words) == [0] and len(texts) > 1) else {}


def _nothing(grid: Grid) -> InputError:
    return InputError(f"{grid.place}: there is nothing in it. It needs a header and a row for each job.")


def _no_processing(grid: Grid, best: Candidate, choices: Choices) -> InputError:
    if best.known < 2 or best.grid.across:
        lines = grid.filled_lines[:_ROWS_SEARCHED].tolist()
        fullest = max(lines, key=lambda line: sum(map(bool, grid.line(line, _WIDEST))))
        best = _candidate(grid, 0 if grid.record else fullest, choices)
    texts = [header.text for header in best.headers if header.text]
    if not texts:
        return _nothing(grid)
    if not best.known and not _is_words(best.headers) and not grid.record:
        return InputError(
            f"{grid.place}: there is no header: {grid.name_lines([best.line])} already holds numbers. Add one, or give "
            "the columns by number, as in --column processing=1 --column due=2. For a benchmark file, give --format."
        )
    if isinstance(name := choices.get("processing"), str):
        return _no_such_column(grid, name, texts)
    return InputError(
        f"{grid.place}: no column is known as the processing time. The headers are {listed(texts)}. "
        'Name it with --column processing="HEADER".'
    )


def _no_such_column(grid: Grid, name: str | int, texts: list[str]) -> InputError:
    headers = f"The headers are {listed(texts)}." if any(texts) else "The table has no header, so give a number."
    hint = printable(did_you_mean(str(name), [text for text in texts if len(text) < 60]))
    return InputError(f"{grid.place}: there is no {grid.field_word} {quote(name)}.{hint} {headers}")


def listed(texts: list[str], most: int = 20) -> str:
    texts = [text for text in texts if text]
    return ", ".join(map(quote, texts[:most])) + (f" and {len(texts) - most:,} more" if len(texts) > most else "")


def _assign(layout: Layout, choices: Choices) -> None:
    """Give each field its column: first as the user chose, then by the headers."""
    grid, headers = layout.grid, layout.headers
    for field, name in choices.items():
        if name is None:
            continue
        if isinstance(name, int) and not 1 <= name <= len(headers):
            raise InputError(f"{grid.place}: there is no column {name}. They count from 1 to {len(headers):,}.")
        found = [name - 1] if isinstance(name, int) else _named(headers, name)
        if not found:
            raise _no_such_column(grid, name, [header.text for header in headers])
        layout.fields[field] = _only(layout, field, found)
    taken = set(layout.fields.values())
    for field in FIELDS:
        found = [at for at, header in enumerate(headers) if header.field == field and at not in taken]
        if field != "processing":
            found = [at for at in found if layout.has_values(layout.body, at)]
        if field in choices or not found:
            continue
        # "Time" is no surer than "cut time" beside it.
        ranks = {at: min(headers[at].rank, 2) for at in found}
        surest = [at for at in found if ranks[at] == min(ranks.values())]
        layout.fields[field] = surest[0] if field == "name" else _only(layout, field, surest)
    if "processing" not in layout.fields:
        raise InputError(f'{grid.place}: no column is left for the processing time. Add --column processing="HEADER".')


def _only(layout: Layout, field: str, positions: list[int]) -> int:
    if len(positions) == 1:
        return positions[0]
    titles = [layout.title(at) for at in positions[:20]]
    example = titles[0] if titles[0].startswith('"') else positions[0] + 1
    meaning = {"processing": "processing time", "due": "due date"}.get(field, field)
    raise InputError(
        f"{layout.grid.place}: the {layout.grid.field_word}s {', '.join(titles[:-1])} and {titles[-1]} could each be "
        f"the {meaning}. Choose one, as in --column {field}={example}."
    )

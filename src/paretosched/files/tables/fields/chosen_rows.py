"""Leaving rows out with --skip and --only, before any of their cells is read as a field."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from paretosched.files.options import TableOptions
from paretosched.files.tables.fields.as_written import written_texts
from paretosched.files.tables.fields.row_rules import ANY_VALUE, Rule, comparable, parse_rules
from paretosched.files.tables.layout.candidates import positions_of
from paretosched.files.tables.layout.rows import find_rows
from paretosched.files.tables.layout.table import Layout
from paretosched.files.tables.remarks import Remarks, listed
from paretosched.files.tables.sources.cell_errors import errors_in, is_error
from paretosched.files.tables.sources.grid import Cells, Grid
from paretosched.model.arrays import Bools, Ints
from paretosched.model.errors import InputError, quote
from paretosched.model.labels import nearest_name

_OF_WHOLE_JOB = ("due", "weight", "agent", "quantity")
_VALUES_LISTED = 10


@dataclass(frozen=True, eq=False)
class ChosenLayout(Layout):
    """A layout whose `body` is just the rows that are kept. `left_out` are its other rows."""

    left_out: Ints = field(kw_only=True)

    def cells(self, field: str, lines: Ints) -> Cells:
        """A job keeps its due date, weight, agent and quantity if they stand only on a step that is left out."""
        if field not in _OF_WHOLE_JOB or "step" not in self.fields or not self.partly_kept:
            return super().cells(field, lines)
        sources: dict[int, int] = {}
        every = np.union1d(self.body, self.left_out)
        filled = set(every[~self.grid.cells(every, self.fields[field]).blank()].tolist())
        for kept, others in self.partly_kept:
            if filled.isdisjoint(kept) and not filled.isdisjoint(others):
                sources[kept[0]] = max(filled.intersection(others))
        return super().cells(field, np.array([sources.get(line, line) for line in lines.tolist()], np.int64))

    @cached_property
    def partly_kept(self) -> list[tuple[list[int], list[int]]]:
        """The kept and the other lines of each name that has both. An empty name is the one above it."""
        if "name" not in self.fields:
            return []
        every = np.union1d(self.body, self.left_out)
        names = self.grid.cells(every, self.fields["name"]).texts()
        groups: dict[str, tuple[list[int], list[int]]] = {}
        latest = ""
        for line, name, is_left_out in zip(every.tolist(), names, np.isin(every, self.left_out).tolist(), strict=True):
            latest = name or latest
            groups.setdefault(latest, ([], []))[is_left_out].append(line)
        return [group for group in groups.values() if all(group)]


def choose_rows(layout: Layout, options: TableOptions, remarks: Remarks) -> Layout:
    """Return the layout without the rows that the options leave out, and say how many those are."""
    only, skip = parse_rules(options.only, "only"), parse_rules(options.skip, "skip")
    if not only and not skip:
        return layout
    grid = layout.grid
    # Rows are found first, as a total is known by the sum of them all.
    failed = _skipped_errors(layout, skip)
    lines = find_rows(replace(layout, body=np.setdiff1d(layout.body, failed)) if len(failed) else layout, remarks)
    lines = np.union1d(lines, failed) if len(failed) else lines
    kept = np.ones(len(lines), np.bool_)
    for option, unwanted, hint in _unwanted(layout, lines, only, skip, remarks):
        gone = lines[kept & unwanted]
        kept &= ~unwanted
        if not kept.any():
            raise InputError(f"{grid.place}: {option} leaves no {grid.naming[0]} to plan.{hint} Change or remove it.")
        if len(gone):
            count = f"{len(gone):,} of {len(lines):,} {grid.naming[0]}s"
            remarks.notes.append(f"{count} left out by {option}: {grid.name_lines(gone)}")
    _refuse_errors(layout, lines[kept], [*only, *skip])
    parts: dict[str, Any] = vars(layout) | {"above": lines[:0], "body": lines[kept], "fields": dict(layout.fields)}
    chosen = ChosenLayout(**parts, left_out=lines[~kept])
    _drop_emptied_fields(chosen)
    return chosen


def hidden_among(grid: Grid, lines: Ints) -> Bools:
    return np.isin(lines, () if grid.across else grid.hidden)


def _skipped_errors(layout: Layout, skip: list[Rule]) -> Ints:
    """Return the failed look-ups that are skipped, such as a hidden row of #N/A. Finding rows would refuse them."""
    lines = layout.body[errors_in(layout.unchecked(layout.body))]
    is_skipped = np.zeros(len(lines), np.bool_)
    for _, unwanted, _ in _unwanted(layout, lines, [], skip, Remarks()) if len(lines) else ():
        is_skipped |= unwanted
    return lines[is_skipped]


def _unwanted(
    layout: Layout, lines: Ints, only: list[Rule], skip: list[Rule], remarks: Remarks
) -> Iterator[tuple[str, Bools, str]]:
    """Yield each option, the rows that it leaves out, and a sentence on its column. Rules for one column add up."""
    by_position: dict[int, list[Rule]] = {}
    for rule in only:
        by_position.setdefault(position_of(layout, rule), []).append(rule)
    for position, rules in by_position.items():
        column = _Values(layout, lines, position, remarks)
        unwanted = ~np.logical_or.reduce([column.errors, *map(column.matching, rules)])
        if len(empty := lines[unwanted & column.blank()]):
            wider = rules[0]._replace(values=(*rules[0].values, ""))
            column.warn(f"empty, so left out. To plan such a {layout.grid.naming[0]} too, give {wider}.", empty)
        yield " ".join(map(str, rules)), unwanted, column.contents()
    for rule in skip:
        if rule.column is not None:
            yield str(rule), _Values(layout, lines, position_of(layout, rule), remarks).matching(rule), ""
        elif rule.numbers:
            numbers = lines + layout.grid.naming[1]
            for number in np.setdiff1d(rule.numbers, numbers)[:1]:
                word = layout.grid.naming[0]
                remarks.warnings.append(f"{layout.grid.place}: {word} {number} of --skip is not one of the jobs.")
            yield str(rule), np.isin(numbers, rule.numbers), ""
        elif (hidden := hidden_among(layout.grid, lines)).any():
            yield str(rule), hidden, ""
        else:
            remarks.warnings.append(f"{layout.grid.place}: no job is hidden, so {rule} leaves none out.")


def position_of(layout: Layout, rule: Rule) -> int:
    """Return the position of a rule's column, which is given by its header or else by its number."""
    name, grid = str(rule.column), layout.grid
    found = positions_of(layout.headers, name)
    if not found and name.isascii() and name.isdecimal() and len(name) < 10 and 1 <= int(name) <= len(layout.headers):
        return int(name) - 1
    if len(found) == 1:
        return found[0]
    if found:
        raise InputError(
            f"{grid.place}: several {grid.field_word}s are called {quote(name)}. "
            f"Give the number of one, as in {rule._replace(column=str(found[0] + 1))}."
        )
    headers = [header.text for header in layout.headers if header.text]
    known = f"The headers are {listed(headers)}." if headers else "The table has no header, so give a number."
    raise InputError(
        f"{grid.place}: there is no {grid.field_word} {quote(name)} for --{rule.option}."
        f"{nearest_name(name, headers)} {known}"
    )


class _Values:
    """The cells of the column that a rule goes by."""

    def __init__(self, layout: Layout, lines: Ints, position: int, remarks: Remarks) -> None:
        self._layout = layout
        self._position = position
        self._remarks = remarks
        cells = layout.grid.cells(lines, position, spread=True)
        self.errors = errors_in(cells)
        self._texts = written_texts(cells)
        self._keys = {text: comparable(text) for text in dict.fromkeys(self._texts)}

    def matching(self, rule: Rule) -> Bools:
        """Tell which rows the rule is about, and warn of each of its values that no row has."""
        present = set(self._keys.values())
        values = (rule.whole,) if rule.whole is not None and comparable(rule.whole) in present else rule.values
        wanted = set(map(comparable, values))
        if ANY_VALUE in wanted:
            wanted |= {key for text, key in self._keys.items() if key and not is_error(text)}
        for value in dict.fromkeys(values):
            if comparable(value) not in present and not (value == ANY_VALUE and any(present)):
                word = self._layout.grid.naming[0]
                self.warn(f"no {word} has the value {quote(value)} of --{rule.option}.{self.contents()}")
        return self._among(wanted)

    def blank(self) -> Bools:
        return self._among({""})

    def contents(self) -> str:
        """Return a sentence that lists the values, with a leading space."""
        title = f"{self._layout.grid.field_word.title()} {self._layout.title(self._position)}"
        return f" {title} holds {listed(list(self._keys), _VALUES_LISTED) or 'nothing'}."

    def warn(self, text: str, lines: Ints | None = None) -> None:
        grid = self._layout.grid
        where = (
            ""
            if lines is None
            else f", {grid.name_lines(lines)}, {grid.field_word} {self._layout.title(self._position)}"
        )
        self._remarks.warnings.append(f"{grid.place}{where}: {text}")

    def _among(self, keys: set[str]) -> Bools:
        texts = {text for text, key in self._keys.items() if key in keys}
        return np.fromiter(map(texts.__contains__, self._texts), np.bool_, len(self._texts))


def _refuse_errors(layout: Layout, kept: Ints, rules: list[Rule]) -> None:
    """A cell such as #N/A does not tell whether its row is wanted. It is no matter if another rule leaves that out."""
    for rule in (rule for rule in rules if rule.column is not None):
        position = position_of(layout, rule)
        cells = layout.grid.cells(kept, position, spread=True)
        named = {comparable(value) for other in rules if other.column == rule.column for value in other.values}
        rows = [row for row in np.flatnonzero(errors_in(cells)).tolist() if comparable(cells.text(row)) not in named]
        if rows:
            raise layout.error_in(kept[rows], position, f", since --{rule.option} goes by it")


def _drop_emptied_fields(layout: ChosenLayout) -> None:
    """A column that is filled only in rows that are left out is as if it were empty."""
    for name, position in list(layout.fields.items()):
        is_needed = name in ("name", layout.schema.required) or name in layout.choices
        if is_needed or layout.has_values(layout.body, position):
            continue
        if name not in _OF_WHOLE_JOB or not layout.partly_kept:
            del layout.fields[name]

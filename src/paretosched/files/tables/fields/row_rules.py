"""The texts of --skip and --only, such as "Status=Done,Cancelled"."""

import csv
import re
import shlex
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from paretosched.files.tables.fields.as_written import as_written
from paretosched.files.tables.sources.values import as_texts
from paretosched.model.errors import InputError, printable, quote
from paretosched.model.labels import is_list

HIDDEN = "hidden"
"""In place of a column and its values: the rows that a workbook hides."""
ANY_VALUE = "*"

_ROWS = re.compile(r"\s*rows?\s+(\d{1,9}(?:\s*,\s*\d{1,9})*)\s*", re.IGNORECASE | re.ASCII)
_SAFE_IN_DOUBLE_QUOTES = re.compile(r'[^"$`\\!]*')


class Rule(NamedTuple):
    """Rows that have one of some `values` in a `column`. With no column, those of `numbers`, or else the hidden ones.

    `whole` is the text that the values were split from. A cell that holds just that, commas and all, comes first.
    """

    option: str
    column: str | None = None
    values: tuple[str, ...] = ()
    whole: str | None = None
    numbers: tuple[int, ...] = ()

    @property
    def text(self) -> str:
        """The option's value."""
        if self.numbers:
            return f"row {','.join(map(str, self.numbers))}"
        return HIDDEN if self.column is None else f"{self.column}={','.join(map(_quoted, self.values))}"

    def __str__(self) -> str:
        """Return the option as it can be pasted into a shell."""
        if (text := printable(self.text)) == HIDDEN:
            return f"--{self.option} {HIDDEN}"
        return f"--{self.option} " + (f'"{text}"' if _SAFE_IN_DOUBLE_QUOTES.fullmatch(text) else shlex.quote(text))


def _quoted(value: str) -> str:
    return '"' + value.replace('"', '""') + '"' if "," in value or value.startswith('"') else value


def names_row_numbers(text: str) -> bool:
    return _ROWS.fullmatch(text) is not None


def comparable(text: str) -> str:
    """Return a value as it is compared: without regard to case or spacing."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def parse_rules(given: Any, option: str) -> list[Rule]:
    """Read a text, a mapping from headers to values, or a list of either."""
    if given is None:
        return []
    entries = given if is_list(given) and not isinstance(given, Mapping) else [given]
    return [rule for entry in entries for rule in _rules(entry, option)]


def _rules(entry: Any, option: str) -> Iterator[Rule]:
    if isinstance(entry, Mapping):
        for column, values in entry.items():
            if isinstance(values, str):
                yield _from_text(option, str(column), values)
            else:
                yield Rule(option, str(column).strip(), _texts(values if is_list(values) else [values], option))
    elif isinstance(entry, str) and option == "skip" and entry.strip().lower() == HIDDEN:
        yield Rule(option)
    elif isinstance(entry, str) and option == "skip" and (found := _ROWS.fullmatch(entry)):
        yield Rule(option, numbers=tuple(map(int, found[1].split(","))))
    elif isinstance(entry, str) and "=" in entry and entry.partition("=")[0].strip():
        yield _from_text(option, *entry.split("=", 1))
    else:
        example = '"Status=Done,Cancelled", "row 7", or the word hidden' if option == "skip" else '"Line=2"'
        raise InputError(f"--{option}: {quote(entry)} is not HEADER=VALUE. Give one such as {example}.")


def _from_text(option: str, column: str, text: str) -> Rule:
    text = " ".join(text.split())
    with suppress(csv.Error):
        values = next(csv.reader([text], skipinitialspace=True)) or [""]
        return Rule(option, column.strip(), tuple(value.strip() for value in values), text)
    raise InputError(f"--{option}: {quote(text)} is not a list of values, such as Done,Cancelled.")


def _texts(values: Sequence[Any], option: str) -> tuple[str, ...]:
    values = list(values)
    for value in (value for value in values if is_list(value)):
        raise InputError(f"--{option}: {quote(value)} is not the value of a cell. Give texts, numbers or dates.")
    texts = zip(values, as_texts(values), strict=True)
    return tuple(text if isinstance(value, str) else as_written(text) for value, text in texts)

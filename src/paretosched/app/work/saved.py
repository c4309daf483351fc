"""One piece of work, and the file that holds it. docs/planners/app.md describes the format."""

import hashlib
import json
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, BinaryIO

from paretosched.app import limits
from paretosched.app.work.choices import Choices, checked
from paretosched.model.errors import InputError

FORMAT = 1

_HEAD, _LIST, _RESULT, _EARLIER = "work.json", "list", "result.json", "earlier.json"
_OF_FOUND = {"id": str, "made_from": str, "count": int, "picked": int}


@dataclass(frozen=True)
class Found:
    """The plans of the last search.

    Attributes
    ----------
    id
        Tells it from the searches before it.
    made_from
        The `Work.digest` of what was planned.
    count, picked
        How many plans there are, and the chosen one, counted from 0.
    """

    id: str
    made_from: str
    count: int
    picked: int
    result: bytes = field(repr=False)


@dataclass(frozen=True)
class Work:
    """An order list and all that the planner has said of it.

    Attributes
    ----------
    name
        What the list's file was called. It is only a label.
    revision
        Counts the planner's changes, so that a tab which has missed one can be refused.
    earlier
        The result whose finished and running work stays, once time has passed.
    """

    name: str
    table: bytes = field(repr=False)
    choices: Choices = field(default_factory=dict)
    revision: int = 1
    earlier: bytes | None = field(default=None, repr=False)
    found: Found | None = None

    @property
    def digest(self) -> str:
        """Changes whenever the problem may have."""
        choices = {name: value for name, value in self.choices.items() if name != "time_limit"}
        parts = (self.table, self.earlier or b"", json.dumps(choices, sort_keys=True).encode())
        return hashlib.sha256(b"".join(hashlib.sha256(part).digest() for part in parts)).hexdigest()


class Unusable(InputError):
    """A file that is damaged, or from a later version."""


def write_work(work: Work, file: BinaryIO) -> None:
    found = work.found
    head = {
        "format": FORMAT,
        "name": work.name,
        "revision": work.revision,
        "options": work.choices,
        "has_earlier": work.earlier is not None,
        "found": found and {key: getattr(found, key) for key in _OF_FOUND},
    }
    parts = {_LIST: work.table, _EARLIER: work.earlier, _RESULT: found.result if found else None}
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr(_HEAD, json.dumps(head, indent=1))
        for name, data in parts.items():
            if data is not None:
                archive.writestr(name, data)


def read_work(file: BinaryIO) -> Work:
    with _opened(file) as (archive, head):
        found = None
        if (entry := head["found"]) is not None:
            entries = {key: _entry(entry, key, kind) for key, kind in _OF_FOUND.items()}
            found = Found(**entries, result=archive.read(_RESULT))
        return Work(
            _entry(head, "name", str),
            archive.read(_LIST),
            checked(head["options"]),
            _entry(head, "revision", int),
            archive.read(_EARLIER) if _entry(head, "has_earlier", bool) else None,
            found,
        )


def read_name(file: BinaryIO) -> tuple[str, bool]:
    """Return the work's name and whether it has plans, without reading the rest."""
    with _opened(file) as (_, head):
        return _entry(head, "name", str), head["found"] is not None


@contextmanager
def _opened(file: BinaryIO) -> Iterator[tuple[zipfile.ZipFile, dict[str, Any]]]:
    try:
        with zipfile.ZipFile(file) as archive:
            if any(part.file_size > limits.RESULT_BYTES for part in archive.infolist()):
                raise ValueError
            head = json.loads(archive.read(_HEAD))
            if (format := _entry(head, "format", int)) > FORMAT:
                raise Unusable(
                    f"This work was saved by a newer paretosched, in format {format}. This one reads format {FORMAT}, "
                    "and leaves the file as it is. Upgrade to open it."
                )
            yield archive, head
    except Unusable:
        raise
    except (zipfile.BadZipFile, zlib.error, ValueError, LookupError, TypeError, EOFError, RuntimeError, OSError):
        raise Unusable(
            "This work is damaged, so it cannot be opened. Its file is left as it is. "
            "Put back a copy of it, or start again from the order list."
        ) from None


def _entry(holder: dict[str, Any], key: str, kind: type) -> Any:
    value: Any = holder[key]
    if type(value) is not kind or (isinstance(value, int) and value < 0):
        raise ValueError
    return value

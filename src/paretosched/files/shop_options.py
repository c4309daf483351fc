"""What the user gives as machines and changeovers: a number, names or a table."""

import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from paretosched.files.jobs import TABLE_FORMATS, read_all, read_file
from paretosched.files.option_kinds import NoPath, is_rows, is_table
from paretosched.files.options import TableFile
from paretosched.files.tables.sources.values import as_texts
from paretosched.model import limits
from paretosched.model.changeovers import SquareTable, Table, parse_changeovers
from paretosched.model.decimals import is_number, whole_number
from paretosched.model.errors import InputError, printable, quote
from paretosched.model.machine import Machine, MachineCount

_ENDINGS = tuple(f".{ending}" for ending in (*TABLE_FORMATS, "txt", "xlsm", "htm"))


def is_path(text: str, folder: str = "") -> bool:
    """Tell whether the text of --machines or --changeovers names a file, seen from a folder."""
    if isinstance(text, NoPath) or _is_number(text) or text.strip().lower() == "none":
        return False
    path = os.path.join(folder, text)
    return (os.path.exists(path) and not os.path.isdir(path)) or names_a_table(text)


def names_a_table(text: str) -> bool:
    """Tell by its ending alone whether a text names a file."""
    return text.lower().endswith(_ENDINGS)


def machines_of(given: Any) -> int | tuple[str, ...] | TableFile | None:
    """Return a count, names, or a table that has been read. `Machine`s come as a `MachineCount`."""
    if given is None or isinstance(given, MachineCount):
        return given
    if is_table(given) or is_rows(given) or (isinstance(given, str) and is_path(given)):
        return _table_file(given, "machines")
    if isinstance(given, list | tuple):
        if any(isinstance(each, Machine) for each in given):
            return MachineCount.of(tuple(each if isinstance(each, Machine) else Machine(each) for each in given))
        return _names([str(name) for name in given])
    if isinstance(given, Machine):
        return MachineCount.of((given,))
    text = str(given)
    if not _is_number(text):
        return _names(text.split(","))
    count = int(text) if len(text) < 20 and text.strip().lstrip("+").isdecimal() else text
    return whole_number(count, "machines", 1, limits.MACHINES)


def _names(texts: list[str]) -> tuple[str, ...]:
    names = tuple(name.strip() for name in texts)
    if not names or not all(names) or len(set(names)) < len(names):
        text = quote(",".join(texts))
        raise InputError(f"--machines: {text} is not a count, a file, or different names such as Saw,Mill.")
    return names


def _is_number(text: str) -> bool:
    return text.strip().lstrip("+-").replace(".", "", 1).isdecimal()


def changeovers_of(given: Any) -> str | TableFile | None:
    """Return the text of one time, or a table that has been read."""
    if given is None or (isinstance(given, str) and not is_path(given)):
        return given
    if is_mapping(given):
        table = parse_changeovers(given, "changeovers")
        assert isinstance(table, dict)
        return TableFile("changeovers", _as_json(table)) if table else "none"
    return _table_file(given, "changeovers")


def is_mapping(changeovers: Any) -> bool:
    """Tell whether changeovers are keyed by their families: a mapping, or a data frame with them in its index."""
    if hasattr(changeovers, "iloc") and hasattr(changeovers, "columns"):
        return set(map(str, changeovers.index)) == set(map(str, changeovers.columns))
    return isinstance(changeovers, Mapping)


def _as_json(table: Table) -> bytes:
    """A table from Python is read like a file, so that it tells which column holds the families just as a file does."""
    times = [float(time) if is_number(time) else as_texts([time])[0] for time in table.values()]
    rows: dict[object, dict[str, object]] = {}
    for (before, after), time in zip(table, times, strict=True):
        if isinstance(table, SquareTable):
            rows.setdefault(before, {"from/to": before})[after] = time
        else:
            rows[before, after] = {"from": before, "to": after, "time": time}
    return json.dumps(list(rows.values())).encode()


def _table_file(source: Any, option: str) -> TableFile:
    if is_rows(source):
        return TableFile(option, json.dumps(source, default=str).encode())
    if isinstance(source, str | os.PathLike):
        return TableFile(str(source), read_file(Path(source), printable(str(source))))
    return TableFile(option, read_all(source, option) if hasattr(type(source), "read") else source)

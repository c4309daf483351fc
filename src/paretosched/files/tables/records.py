"""Tables that name their columns themselves: JSON, and the data frames of pandas and Polars."""

import json
from collections.abc import Sequence
from itertools import chain, repeat
from typing import Any

import numpy as np

from paretosched.files.tables.grid import Grid
from paretosched.files.tables.headers import read_header
from paretosched.files.tables.layout import listed
from paretosched.model import limits
from paretosched.model.errors import InputError, printable, quote
from paretosched.model.problem import whole_number

_FORMS = 'Give a list of jobs, [{"name": "A", "processing": 3}, ...], or columns, {"processing": [3, ...]}.'


def read_json(data: bytes, place: str, warnings: list[str]) -> tuple[Grid, int | None]:
    """Return the table in a JSON text, and the number of machines if it states one."""
    if len(data) > limits.DOCUMENT_BYTES:
        raise InputError(f"{place}: it is beyond the limit of {limits.DOCUMENT_BYTES / 1e6:.0f} MB for JSON. Use CSV.")
    document, machines = _parse(data, place), None
    if isinstance(document, dict) and {"format", "problem", "points"} <= document.keys():
        raise InputError(f"{place}: this is a result, not a table of jobs. Open it with paretosched report or check.")
    if isinstance(document, dict) and (key := _wrapper(document)) is not None:
        if "machines" in document:
            machines = whole_number(document["machines"], f"{place}, machines", 1, limits.MACHINES)
        if others := [name for name in document if name not in (key, "machines", "schema")]:
            warnings.append(f"{place}: only {quote(key)} is read, not {listed(others)}. Give constraints as options.")
        document = document[key]
    return _json_grid(document, place), machines


def _parse(data: bytes, place: str) -> Any:
    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(found := dict(pairs)) < len(pairs):
            repeated = next(key for (key, _), kept in zip(pairs, [*found, None], strict=False) if key != kept)
            raise ValueError(f"one object has the key {quote(repeated)} twice")
        return found

    try:
        try:
            return json.loads(data.decode(), object_pairs_hook=without_repeats)
        except json.JSONDecodeError as error:
            if error.msg != "Extra data":
                raise
            lines = [line for line in data.splitlines() if line.strip()]  # One object on each line.
            return json.loads(f"[{b','.join(lines).decode()}]", object_pairs_hook=without_repeats)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{place}: this is not valid JSON: {printable(str(error))[:200]}.") from None


def _wrapper(document: dict[str, Any]) -> str | None:
    """Return the key under which an object holds the table, unless it is the table itself."""
    if "columns" in document or any(read_header(key).field == "processing" for key in document):
        return None
    keys = [key for key in document if key.lower() in ("jobs", "orders", "tasks", "data", "rows", "records")]
    return keys[0] if len(keys) == 1 and isinstance(document[keys[0]], list | dict) else None


def _json_grid(document: Any, place: str) -> Grid:
    if isinstance(document, dict) and isinstance(document.get("columns"), list) and "data" in document:
        rows = document["data"]
        if isinstance(rows, list) and set(map(type, rows)) <= {list}:
            return Grid.of_rows(place, [document["columns"], *rows], delimiter=",", record=("job", 1))
    kinds = set(
        map(type, document.values() if isinstance(document, dict) else document if isinstance(document, list) else [0])
    )
    if isinstance(document, list) and kinds == {list}:
        return Grid.of_rows(place, document, delimiter=",")
    if isinstance(document, list) and kinds <= {dict}:
        headers, columns = _columns_of(document, place)
    elif isinstance(document, dict) and kinds == {dict}:
        headers, columns = _nested(document, place)
    elif isinstance(document, dict) and kinds == {list}:
        headers, columns = list(document), list(document.values())
    elif isinstance(document, dict) and not kinds & {list, dict}:
        headers, columns = _columns_of([document], place)
    else:
        raise InputError(f"{place}: this JSON is not a table. {_FORMS}")
    return _column_grid(place, headers, columns, ("job", 1))


def _columns_of(records: list[dict[str, Any]], place: str) -> tuple[list[str], list[list[Any]]]:
    headers = list(dict.fromkeys(chain.from_iterable(records)))
    _guard_cells(place, len(records), len(headers))
    return headers, [[record.get(key) for record in records] for key in headers]


def _nested(document: dict[str, dict[str, Any]], place: str) -> tuple[list[str], list[list[Any]]]:
    """Read {column: {row: value}} or {name: {column: value}}."""
    inner, columns = _columns_of(list(document.values()), place)

    def fields(keys: Sequence[str]) -> set[str | None]:
        return {read_header(key).field for key in keys[:100] if len(key) > 1 or len(keys) < 8} - {None}

    if len(fields(list(document))) > len(fields(inner)):
        headers, columns, names = list(document), list(map(list, zip(*columns, strict=True))), inner
    else:
        headers, names = inner, list(document)
    if "name" in fields(headers) or names == list(map(str, range(len(names)))):
        return headers, columns
    return ["name", *headers], [names, *columns]


def read_frame(frame: Any) -> Grid:
    """Return the table in a data frame of pandas or Polars, through the frame's own methods."""
    if not (hasattr(frame, "iloc") and hasattr(frame, "columns")) and not hasattr(type(frame), "get_columns"):
        raise InputError(
            f"source must be a path, an open file, or a data frame of pandas or Polars, not {type(frame).__name__}. "
            "For columns that you already have, use Jobs(...)."
        )
    place = "the data frame"
    _guard_cells(place, len(frame), len(frame.columns))
    headers = [" ".join(map(str, name)) if isinstance(name, tuple) else str(name) for name in frame.columns]
    if not hasattr(frame, "iloc"):
        return _column_grid(place, headers, [_values(c, c.is_null()) for c in frame.get_columns()], ("row", 0))
    series = [frame.iloc[:, position] for position in range(len(headers))]
    for level, name in enumerate(frame.index.names):
        labels = frame.index.get_level_values(level)
        if name is not None or labels.inferred_type == "string":
            headers.append("id" if name is None else str(name))
            series.append(labels)
    return _column_grid(place, headers, [_values(column, column.isna()) for column in series], ("row", 0))


def _values(series: Any, missing: Any) -> list[Any]:
    # As a Python float, a float32 0.1 would be 0.10000000149.
    is_narrow = str(series.dtype).lower().startswith(("float32", "float16"))
    values: list[Any] = series.to_list()
    for row in np.flatnonzero(np.asarray(missing)).tolist():
        values[row] = None
    return [value and float(str(np.float32(value))) for value in values] if is_narrow else values


def _guard_cells(place: str, rows: int, columns: int) -> None:
    if rows > limits.JOBS or rows * columns > limits.TABLE_CELLS:
        raise InputError(
            f"{place}: {rows:,} rows of {columns:,} columns are beyond the limit of {limits.JOBS:,} jobs "
            f"or {limits.TABLE_CELLS:,} cells. Remove unused columns, or split the table."
        )


def _column_grid(place: str, headers: list[str], columns: list[list[Any]], record: tuple[str, int]) -> Grid:
    for header, column in zip(headers, columns, strict=False):
        if len(column) != len(columns[0]):
            raise InputError(
                f"{place}: {quote(header)} has {len(column):,} values but {quote(headers[0])} has "
                f"{len(columns[0]):,}. Give one for each job."
            )
    values = [*headers, *chain.from_iterable(zip(*columns, strict=True))]
    widths = repeat(len(headers), 1 + (len(columns[0]) if columns else 0))
    return Grid.of_values(place, values, widths, delimiter=",", record=record)

"""TOML, read with errors that a planner can act on, and written one key on a line. The standard library only reads."""

import json
import re
from collections.abc import Mapping
from datetime import date, time
from typing import Any

from paretosched.model.errors import InputError, printable, quote

_MOST_BYTES = 1_000_000
_BARE_KEY = re.compile(r"[A-Za-z0-9_-]+")
_POSITION = re.compile(r"(.*) \(at (?:line (\d+), column \d+|end of document)\)", re.DOTALL)


def parse_toml(data: bytes, place: str) -> dict[str, Any]:
    import tomllib

    if len(data) > _MOST_BYTES:
        raise InputError(f"{place}: this is too large for a file of settings. The limit is {_MOST_BYTES / 1e6:.0f} MB.")
    try:
        text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError:
        raise InputError(f"{place}: this is not text in UTF-8, as settings must be. Save it as UTF-8.") from None
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise _syntax_error(str(error), text, place) from None


def _syntax_error(message: str, text: str, place: str) -> InputError:
    advice = 'Write each option once, as in unit = "hours".'
    if not (position := _POSITION.fullmatch(message)):
        return InputError(f"{place}: this is not TOML. {advice}")
    lines = text.split("\n")
    number = int(position[2] or text.rstrip().count("\n") + 1)
    line = lines[min(number, len(lines)) - 1].strip()
    if "\\" in line:
        advice = "Write paths with /, or put them in single quotes."
    return InputError(f"{place}, line {number}: {quote(line)} is not TOML: {printable(position[1][:100])}. {advice}")


def toml_line(key: str, value: Any) -> str:
    """Return a key with its value. The rows of a table get a line each.

    >>> print(toml_line("column", {"due": 'Need "date"', "machines.speed": 3}), end="")
    column = { due = "Need \\"date\\"", "machines.speed" = 3 }
    """
    if isinstance(value, list) and any(map(_is_row, value)):
        rows = "".join(f"    {_value(row)},\n" for row in value)
        return f"{_pair(key, []).removesuffix(']')}\n{rows}]\n"
    return f"{_pair(key, value)}\n"


def _is_row(entry: Any) -> bool:
    """A list of two is more likely a window of time."""
    return isinstance(entry, Mapping) or (isinstance(entry, list) and len(entry) > 2)


def _pair(key: str, value: Any) -> str:
    return f"{key if _BARE_KEY.fullmatch(key) else _value(key)} = {_value(value)}"


def _value(value: Any) -> str:
    if isinstance(value, Mapping):
        return f"{{ {', '.join(_pair(*entry) for entry in value.items())} }}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, date | time):
        return value.isoformat()
    # Texts, numbers, true and false are written as in JSON, which only lets the character DEL pass.
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")

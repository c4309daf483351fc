"""The error for bad input, and safe quoting of users' text in messages."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Input that cannot be used. The message names the place, the cause and the way out."""


class CellError(InputError):
    """One bad value in a column of jobs. A reader catches it to name the row of its file instead."""

    def __init__(self, column: str, index: int, cause: str) -> None:
        super().__init__(column, index, cause)
        self.column, self.index, self.cause = column, index, cause

    def __str__(self) -> str:
        return f"{self.column}[{self.index}]: {self.cause}"


def printable(text: str) -> str:
    """Spell out control characters, so that users' text cannot steer a terminal."""
    return text if text.isprintable() else "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def quote(value: object, width: int = 60) -> str:
    """Return a value as it should stand in a message: short, printable and in double quotes."""
    try:
        text = str(value)
    except ValueError:  # Python refuses to print an integer of thousands of digits.
        text = "a huge number"
    return f'"{printable(text if len(text) <= width else text[: width - 3] + "...")}"'


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """Return a sentence that names the closest choice, with a leading space, or nothing."""
    return "".join(f" Did you mean {match}?" for match in get_close_matches(word, list(choices), n=1))

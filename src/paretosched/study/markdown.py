"""Markdown that also reads well as plain text."""

import textwrap
from collections.abc import Sequence


def paragraph(text: str) -> str:
    return textwrap.fill(" ".join(text.split()), 116, break_on_hyphens=False)


def grid(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """Return a table with its first column to the left and the others to the right."""
    widths = [max(3, *map(len, column)) for column in zip(header, *rows, strict=True)]
    rule = ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])]
    return "\n".join(
        f"| {' | '.join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])])} |"
        for row in (header, rule, *rows)
    )

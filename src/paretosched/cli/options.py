"""The options that ``solve`` and ``batch`` share."""

import decimal
from collections.abc import Mapping
from typing import Annotated, Any

import typer

from paretosched.files.formats import FORMATS
from paretosched.files.option_kinds import OPTIONS
from paretosched.files.settings import Options
from paretosched.model.errors import InputError, quote
from paretosched.solvers.dispatch import DEFAULT_TIME_LIMIT


def option(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text, show_default=False)


Text = str | None
Texts = list[str] | None

SettingsFile = Annotated[Text, option("FILE.toml", "Take options from this file. Those on the command line win.")]
Objectives = Annotated[
    Text,
    option(
        "A,B", 'One or two, such as "late orders,makespan"; each may end in :AGENT. Default: what the columns suggest.'
    ),
]
Machines = Annotated[
    Text, option("M", "A count, names such as Saw,Mill, or a table. Default: those that the file names, or 1.")
]
Changeovers = Annotated[
    Text, option("T", "The time between two families, or a table: square, or rows of from, to and time.")
]
Deadline = Annotated[Text, option("T", "Every job ends by then: a number, a duration or a date.")]
Downtime = Annotated[
    Texts, option("FROM..TO", "No machine works in between; with NAME= before it, that one. Repeatable.")
]
OperatorBreak = Annotated[Texts, option("FROM..TO", "No job starts or ends in between. Repeatable.")]
Format = Annotated[Text, option("NAME", f"For benchmark files: {', '.join(FORMATS)}.")]
Column = Annotated[Texts, option("FIELD=HEADER", "A field's column: its header, its number, or none. Repeatable.")]
Sheet = Annotated[Text, option("NAME", "The sheet of a workbook.")]
Skip = Annotated[
    Texts,
    option(
        "HEADER=A,B",
        'Leave out the rows with these values, as in "Status=Done", or "row 7,9", or hidden. Repeatable.',
    ),
]
Only = Annotated[Texts, option("HEADER=A,B", 'Keep only the rows with these values, as in "Line=2". Repeatable.')]
Priorities = Annotated[Text, option("WORD=W,...", 'The weight of each priority, such as "High=5,Low=1".')]
Unit = Annotated[Text, option("NAME", "Of bare numbers and of results: seconds, minutes, hours, days or weeks.")]
Shifts = Annotated[
    Texts,
    option("HOURS", 'Working hours, such as "Mon-Fri 8-12,13-17", or one machine\'s: "Mill=daily 6-22". Repeatable.'),
]
Holidays = Annotated[Texts, option("DATES", "Days off, such as 2026-05-01,2026-12-24..2026-12-31. Repeatable.")]
Timezone = Annotated[Text, option("ZONE", "The shop's, such as Europe/Berlin, so that clock changes count.")]
DateOrder = Annotated[Text, option("ORDER", "How to read 03/04/26: dmy, mdy or ymd.")]
Decimal = Annotated[Text, option("MARK", "The decimal mark, for 1,500 or 1.500: point or comma.")]
Encoding = Annotated[Text, option("NAME", "Of a text file that is not UTF-8, such as cp1250.")]


def options_of(parameters: Mapping[str, Any]) -> Options:
    """Return a command's options, laid over those of its settings file."""
    named = {name.removesuffix("_"): value for name, value in parameters.items()}
    given = {name: value for name, value in named.items() if name in OPTIONS and value not in ((), [])}
    return Options.of(given, parameters["settings"])


def parse_share(epsilon: str | float | None) -> float | None:
    """Return an epsilon that is written as 0.05, 5% or none."""
    if not isinstance(epsilon, str):
        return epsilon
    text = epsilon.strip().lower()
    try:
        return None if text == "none" else float(decimal.Decimal(text[:-1]) / 100 if text.endswith("%") else text)
    except (ValueError, ArithmeticError):
        raise InputError(
            f"--epsilon: {quote(epsilon)} is neither a number nor none. Write it like 0.05 or 5%."
        ) from None


def parse_seconds(time_limit: str | float | None) -> float | None:
    if time_limit is None:
        return DEFAULT_TIME_LIMIT
    text = str(time_limit)
    try:
        return None if text.strip().lower() == "none" else float(text.removesuffix("s"))
    except ValueError:
        raise InputError(f"--time-limit: {quote(text)} is neither a number of seconds nor none.") from None

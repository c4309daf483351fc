"""Options that several commands read in the same way."""

from paretosched.model.errors import InputError, quote
from paretosched.solvers.dispatch import DEFAULT_TIME_LIMIT


def parse_seconds(time_limit: str | None) -> float | None:
    if time_limit is None:
        return DEFAULT_TIME_LIMIT
    try:
        return None if time_limit.strip().lower() == "none" else float(time_limit.removesuffix("s"))
    except ValueError:
        raise InputError(f"--time-limit: {quote(time_limit)} is neither a number of seconds nor none.") from None


def column_choices(pairs: list[str] | None) -> dict[str, str]:
    choices: dict[str, str] = {}
    for pair in pairs or ():
        field, equals, header = pair.partition("=")
        if not equals:
            raise InputError(f'--column: {quote(pair)} is not FIELD=HEADER, such as processing="cut time".')
        if choices.setdefault(field.strip().lower(), header) != header:
            raise InputError(f"--column: {quote(field)} is given twice. A field has one column.")
    return choices

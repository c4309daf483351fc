"""The options that the screens set. They are those of ``solve``, each in one plain form, and none can name a file."""

import json
from collections.abc import Callable
from typing import Any

from paretosched.files.option_kinds import OPTIONS, NoPath, as_list, check_option, column_choices, is_rows
from paretosched.files.problem_options import option_texts, time_text
from paretosched.files.settings import parse_settings
from paretosched.files.shop_options import machines_of, names_a_table
from paretosched.files.tables.fields.row_rules import parse_rules
from paretosched.model.errors import InputError, quote

Choices = dict[str, Any]

USUAL_SECONDS = 30
MOST_BYTES = 900_000
"""As JSON. They then also fit a settings file."""

_TEXTS = ("start", "unit", "timezone", "priorities", "sheet", "date_order", "decimal", "encoding", "deadline")
_OF_PLANNING_AGAIN = ("now", "freeze")
_LISTS = ("objectives", "downtime", "operator_break", "shifts", "holidays", "skip", "only")


def _is_texts(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(each, str) for each in value)


def _is_records(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(each, dict) for each in value)


_FORMS: dict[str, Callable[[Any], bool]] = {
    **dict.fromkeys((*_TEXTS, *_OF_PLANNING_AGAIN), lambda value: isinstance(value, str)),
    **dict.fromkeys(_LISTS, _is_texts),
    "machines": lambda value: type(value) is int or (is_rows(value) and _is_records(value)),
    "changeovers": lambda value: isinstance(value, str) or is_rows(value),
    "column": lambda value: isinstance(value, dict) and None not in value.values(),
    "fix": _is_records,
    "time_limit": lambda value: type(value) in (int, float) and value >= 0,
}


def checked(given: Any) -> Choices:
    """Return the options that are set, or refuse them. What a value means is checked when the list is read."""
    if not isinstance(given, dict):
        raise InputError("The options must be an object, with a key for each.")
    choices = {name: value for name, value in given.items() if value not in (None, "", [], {})}
    for name, value in choices.items():
        if name not in _FORMS:
            raise InputError(f"{quote(name)} is no option of the app.")
        if not _FORMS[name](value):
            raise InputError(f"{name}: the app does not take a value of this kind, and never the path of a file.")
        check_option(name, value, name)
    try:
        size = len(json.dumps(choices, ensure_ascii=False, allow_nan=False).encode())
    except ValueError:
        raise InputError("A value is neither a proper text nor a finite number. Type it again.") from None
    if size > MOST_BYTES:
        raise InputError(
            f"The forms hold more than the app's limit of {MOST_BYTES // 1000} kB. "
            "Put so large a table on a sheet of the workbook."
        )
    return choices


def as_options(choices: Choices, earlier: Any) -> dict[str, Any]:
    """Return the options of ``solve``. `earlier` is the value of "from", if the work is planned again."""
    values = {"time_limit": USUAL_SECONDS, **choices}
    if isinstance(values.get("changeovers"), str):
        values["changeovers"] = NoPath(values["changeovers"])
    if earlier is None:
        return {name: value for name, value in values.items() if name not in _OF_PLANNING_AGAIN}
    # The forms hold all of these, so an empty text drops those of the earlier result.
    whole = {name: ["", *choices.get(name, ())] for name in ("downtime", "operator_break", "holidays")}
    return values | whole | {"from": earlier}


def from_settings(data: bytes, place: str) -> tuple[Choices, list[str]]:
    """Return the choices in a settings file, and a sentence on each thing that is not taken, or may not fit."""
    values = parse_settings(data, place)
    said = []
    for name in ("machines", "changeovers"):
        if isinstance(values.get(name), str) and names_a_table(values[name]):
            said.append(f"Its {name} are in {quote(values.pop(name))}. Choose that file under Shop.")
    if isinstance(values.get("time_limit"), str):
        said.append(f"Its time limit {quote(values.pop('time_limit'))} is not used. Choose one under Goals.")
    if unused := [name for name in OPTIONS if name in values and (name not in _FORMS or name in _OF_PLANNING_AGAIN)]:
        said.append(f"The app does not use its {', '.join(unused).replace('_', '-')}.")
    if numbered := [rule.text for rule in parse_rules(values.get("skip"), "skip") if rule.numbers]:
        said.append(f"It leaves out {quote(', '.join(numbered))} by number. See that these are the rows you mean.")
    decimal = values.get("decimal")
    return checked({name: _plain(name, value, decimal) for name, value in values.items() if name not in unused}), said


def _plain(name: str, value: Any, decimal: str | None) -> Any:
    """Return a value of TOML in the one form that the screens know."""
    if name == "machines" and not is_rows(value):
        given = machines_of(NoPath(value) if isinstance(value, str) else value)
        return [{"Machine": each} for each in given] if isinstance(given, tuple) else given
    if name == "objectives":
        return [word.strip() for text in as_list(value) for word in text.split(",")]
    if name in ("skip", "only"):
        return [rule.text for rule in parse_rules(value, name)]
    if name == "priorities" and isinstance(value, dict):
        return ",".join(f"{word}={weight}" for word, weight in value.items())
    if name == "column":
        return column_choices(value)
    if name == "fix":
        from paretosched.files.replanning.fixing import parse_fixes

        fixes = [fix._replace(start=time_text(fix.start, decimal))._asdict() for fix in parse_fixes(value)]
        return [{key: part for key, part in fix.items() if part is not None} for fix in fixes]
    if name in _LISTS:
        return list(filter(None, option_texts(value, decimal)))
    if is_rows(value) or name == "time_limit":
        return json.loads(json.dumps(value, default=str))
    return time_text(value, decimal)

"""The readers' and solvers' sentences, with the app's own controls in place of options, and no word of the trade."""

import re
import shlex
from typing import Any

import numpy as np

from paretosched.model.front import Front

ROLES = {
    "name": "Order name",
    "processing": "Duration",
    "due": "Due date",
    "weight": "Priority",
    "release": "Earliest start",
    "machine": "Machine",
    "family": "Setup family",
    "setup": "Setup time",
    "quantity": "Quantity",
    "time_each": "Time per piece",
    "rate": "Rate",
    "step": "Step",
    "after": "Waits for",
    "deadline": "Hard deadline",
    "fixed_start": "Fixed start",
    "delivery": "Wait or delivery time",
    "agent": "Owner",
}
_CONTROLS = {
    "start": "Start of the plan",
    "unit": "Unit of time",
    "date-order": "Order of dates",
    "decimal": "Decimal mark",
    "encoding": "Text encoding",
    "timezone": "Time zone",
    "priorities": "Priority weights",
    "sheet": "Sheet",
    "machines": "Machines",
    "changeovers": "Changeovers",
    "shifts": "Working hours",
    "holidays": "Holidays",
    "downtime": "Downtime",
    "operator-break": "Operator breaks",
    "deadline": "Everything done by",
    "skip": "Rows left out",
    "only": "Rows left out",
    "fix": "Fixed jobs",
    "now": "It is now",
    "freeze": "Also keep the next",
}
_TERMS = {
    "maximum weighted tardiness": "worst weighted delay",
    "total weighted tardiness": "weighted delay",
    "weighted tardiness": "weighted delay",
    "maximum tardiness": "worst delay",
    "tardiness": "delay",
    "maximum lateness": "worst lateness",
    "total changeover time": "changeover time",
    "weight of late jobs": "weight of late orders",
    "processing time": "duration",
    "name the machines with “Machines”": "name the machines under Shop",
    "The solver's process": "The search",
    "makespan": "time to the last end",
    "objectives": "goals",
    "objective": "goal",
    "schedules": "plans",
    "Schedules": "Plans",
    "schedule": "plan",
    "Points": "Plans",
    "Point": "Plan",
}
_STOPS = {
    "interrupt": "You stopped the search.",
    "time limit": "The time for searching ran out.",
    "memory limit": "The search ran out of memory.",
}

_VALUES = r"(?:ranks|weights|point|comma|seconds|minutes|hours|days|weeks)\b"
_QUOTED = r'"[^"]*"'
_SKIP = re.compile(rf"(?:To leave \w+ out, give|(?<=, )you may want) --skip ({_QUOTED}|'.*'|hidden)\.")
_OF_THE_COMMAND_LINE = re.compile(
    r" For a benchmark file, give --format\.| \(start= in read_jobs\)|, as in --timezone \w+/\w+"
)
_OF_ANOTHER_TABLE = re.compile(r", or give --column \w+\.\w+=none")
_BETTER_PLANS = re.compile(r"(?<=a better one exists): .*")
_EXAMPLE = re.compile(r',? (?:such as|as in) --(?:unit|start|column)\b(?:"[^"]*"|[^."])*')
_COLUMN = re.compile(rf"(?:(Name it|name its column) with )?--column ([\w.]+)=({_QUOTED}|\w*)")
_OPTION = re.compile(rf"{_QUOTED}|(?<![\w-])(?:([Gg]ive|use) )?--([a-z-]+)( (?:{_QUOTED}|{_VALUES}))?")
_FIELD = re.compile(rf"{_QUOTED}|the field (\w+)")
_TERM = re.compile(rf"{_QUOTED}|\b(?:{'|'.join(_TERMS)})(?!\w)")


def plain(text: str) -> str:
    """Return a sentence about plans without the words of scheduling theory. What stands in quotes is the user's."""
    return _TERM.sub(lambda found: _TERMS.get(found[0], found[0]), text)


def message(text: str) -> dict[str, Any]:
    """Return a reader's message as "text", the options that it "asks" for, and the rows that it offers to "skip"."""
    offer = _SKIP.search(text)
    if offer:
        text = text.replace(offer[0], "you may want to leave it out." * offer[0].startswith("you")).rstrip()
    text = _BETTER_PLANS.sub(". To see it, press “Search on”.", text)
    asks = [found[2] for found in _OPTION.finditer(text) if found[2] in _CONTROLS]
    subject, colon, rest = text.partition(": ")
    if colon and (option := subject.removeprefix("--").replace("_", "-")) in _CONTROLS:
        text, asks = f"{_CONTROLS[option]}: {rest}", [option, *asks]
    text = _OF_ANOTHER_TABLE.sub("", text)
    text = _COLUMN.sub(_role, _EXAMPLE.sub("", _OF_THE_COMMAND_LINE.sub("", text)))
    text = _FIELD.sub(lambda found: f"“{ROLES[found[1]]}”" if found[1] in ROLES else found[0], text)
    return {
        "text": plain(_OPTION.sub(_control, text)),
        "asks": [option.replace("-", "_") for option in dict.fromkeys(asks)],
        "skip": offer and shlex.split(offer[1])[0],
    }


def _role(found: re.Match[str]) -> str:
    verb, field, column = found.groups()
    if "." in field:
        return "the column a usual header in its file"
    role = "Not used" if column == "none" else ROLES.get(field, field)
    which = {"none": "the column", "": "it", "HEADER": "that column"}.get(column.strip('"'), f"column {column}")
    which = "the right column" if verb == "Name it" else which
    return f"{'' if verb is None else 'Give ' if verb == 'Name it' else 'give '}{which} the role “{role}”"


def _control(found: re.Match[str]) -> str:
    verb, option, value = found.groups()
    if option not in _CONTROLS:
        return found[0]
    setting = "" if verb is None else "Set " if verb == "Give" else "set "
    return f"{setting}“{_CONTROLS[option]}”{'' if value is None else f' to{value}'}"


def statement(front: Front) -> str:
    """Say what is proved of a front, and no more. With its fixed jobs free, there may be better plans."""
    jobs = front.problem.jobs
    has_fixed = "fixed_start" in jobs.columns and not np.isnan(jobs.fixed_start).all()
    return _claim(front) + " Only plans that keep the fixed jobs in place count." * (has_fixed and len(front) > 0)


def _claim(front: Front) -> str:
    count, stop = len(front), _STOPS.get(front.stopped or "", "")
    if front.status == "infeasible":
        return f"No plan is possible: {plain(front.reason or '')}"
    if not count:
        return f"No plan was found, though there may be one. {stop}".strip()
    if front.status == "exact" and count > 1:
        return f"Proved: every possible plan is matched or beaten in both goals by one of these {count:,}."
    if front.status == "exact":
        return f"Proved: no plan is better{' in either goal' * (len(front.objectives) > 1)}."
    found = "This plan works" if count == 1 else f"These {count:,} plans work"
    gap = plain(front.gap())
    return " ".join(
        filter(None, [f"{found}, but better ones may exist.", gap and f"Proved: {gap[0].lower()}{gap[1:]}", stop])
    )

"""The new table and the earlier plan on one axis: which rows there are, and what is known of each."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from typing import Any, NamedTuple

import numpy as np

from paretosched.files.options import Loaded, TableOptions
from paretosched.files.problem_options import time_text
from paretosched.files.replanning.axis import Conversion, on_axis, shared_axis
from paretosched.files.replanning.claims import History, ended_by
from paretosched.files.replanning.draft import Draft, Windows
from paretosched.files.replanning.inherited import OldPlan, drops_old
from paretosched.files.replanning.kept import NO_MACHINE
from paretosched.files.replanning.matching import NEW, match_rows
from paretosched.files.shop_floor import states_of, times_of
from paretosched.files.tables.fields.status_words import State
from paretosched.files.tables.remarks import listed
from paretosched.files.times import parse_time
from paretosched.model.arrays import Bools, Floats, Ints
from paretosched.model.errors import InputError, quote
from paretosched.model.problem import Problem
from paretosched.model.timeline import Timeline

_NAMES_SHOWN = 5
_QUARTER = 15


class Merged(NamedTuple):
    """The rows of the new table, and after them the finished ones that have left it.

    Attributes
    ----------
    was_fixed
        Which rows had a fixed start in the earlier plan.
    is_unchanged
        Whether the rows, their times and the shop are as they were.
    """

    draft: Draft
    history: History
    now: float
    frozen_until: float
    old_machines: tuple[str | None, ...]
    was_fixed: Bools
    removed: tuple[str, ...]
    is_unchanged: bool
    warnings: tuple[str, ...]


def merge(old: OldPlan, new: Problem, loaded: Loaded, table: TableOptions, values: Mapping[str, Any]) -> Merged:
    axis = shared_axis(old.problem.timeline, new.timeline)
    as_written = new.timeline and replace(new.timeline, unit=loaded.unit or new.timeline.unit)
    from_old = Conversion(old.problem.timeline or as_written, axis)
    before, draft = Draft.of(old.problem, from_old), Draft.of(new, Conversion(new.timeline, axis))
    now, frozen_until = _now_and_freeze(values, loaded, table, Conversion(loaded.jobs.timeline, axis))
    plan = old.point.schedule
    start, end = from_old.points(plan.start), from_old.points(plan.end, ending=True)
    matched, repeated = match_rows(draft, before, start)
    said = list(_doubts(old, new, matched, repeated))
    states, actual_start, actual_end = _reports(new, loaded, table, draft, now, said)

    is_over = np.array([state is State.DONE for state in states]) & (matched == NEW) & ~(actual_start >= 0)
    rows = np.flatnonzero(~is_over & np.array([state is not State.CANCELLED for state in states]))
    if is_over.any():
        said.append(f"{_names(draft, np.flatnonzero(is_over))}: done, and not in the earlier plan, so left out.")
    gone = np.setdiff1d(np.arange(len(before)), matched[rows])
    has_ended = ended_by(start, end, now)
    finished, removed = gone[has_ended[gone]], gone[~has_ended[gone]]
    if not len(rows) + len(finished):
        raise InputError(
            "Every row is done or cancelled, and none is in the earlier plan, so there is nothing to plan."
        )
    is_same = len(rows) == len(draft) and not len(removed) and _has_same_rows(draft, before, matched, now)
    draft = draft.with_rows(rows, before, finished)
    _fit_in_finished_rows(draft, len(rows))
    _add_old_windows(draft, before, values)
    source = np.append(matched[rows], finished)

    def of_old(column: Floats) -> Floats:
        return np.where(source == NEW, np.nan, column[source])

    names = tuple(None if row == NEW else old.problem.machine_names[plan.machine[row] - 1] for row in source.tolist())
    numbers = {machine.name: number for number, machine in enumerate(draft.machines)}
    states = [states[row] for row in rows.tolist()]
    if not len(finished) and not {State.DONE, State.RUNNING} & set(states):  # Nobody keeps the status up to date.
        states = [State.UNSAID if state is State.OPEN else state for state in states]
    unknown = np.full(len(finished), np.nan)
    history = History(
        of_old(start),
        of_old(end),
        of_old(from_old.lengths(plan.changeover)),
        np.array([numbers.get(name or "", NO_MACHINE) for name in names]),
        [*states, *[State.DONE] * len(finished)],
        np.append(actual_start[rows], unknown),
        np.append(actual_end[rows], unknown),
    )
    is_same &= new.objectives == old.problem.objectives and _has_same_shop(draft, before, now)
    was_fixed = ~np.isnan(of_old(before.numbers["fixed_start"]))
    removed_names = tuple(map(before.row_name, removed.tolist()))
    return Merged(draft, history, now, frozen_until, names, was_fixed, removed_names, is_same, tuple(said))


def _names(draft: Draft, rows: Ints) -> str:
    return listed(list(map(draft.row_name, rows.tolist())), _NAMES_SHOWN)


def _doubts(old: OldPlan, new: Problem, matched: Ints, repeated: list[str]) -> Iterator[str]:
    if "name" not in new.jobs.columns:
        yield "the jobs have no names, so rows are matched by their place in the table. Add new ones at its end."
    if repeated:
        yield f"{listed(repeated, _NAMES_SHOWN)}: repeated, so matched by time and due date, and then in turn."
    if (matched == NEW).all():
        yield f"no row has the name and step of one in {old.place}, so all are planned as new."
    if old.problem.timeline is None and new.timeline is not None:
        yield f"the times in {old.place} have no unit, and are read in that of the new table."


def _now_and_freeze(
    values: Mapping[str, Any], loaded: Loaded, table: TableOptions, to: Conversion
) -> tuple[float, float]:
    """Return the time that it is, and the one at which the frozen stretch ends."""
    text = time_text(values.get("now"), table.decimal)
    given = (
        0 if text is None else _present_time(text, to.axis) or parse_time(text, "--now", loaded, table, ending=False)
    )
    now = on_axis(given, "--now", to)
    if now < 0:
        raise InputError(f"--now: {quote(text)} is before the earlier plan begins. Give a later time.")
    if (text := time_text(values.get("freeze"), table.decimal)) is None:
        return now, now
    freeze = parse_time(text, "--freeze", loaded, table, is_duration=True)
    if isinstance(freeze, date):
        until = on_axis(freeze if isinstance(freeze, datetime) else freeze + timedelta(days=1), "--freeze", to)
    else:
        until = now + (freeze.total_seconds() if isinstance(freeze, timedelta) else to.lengths(freeze).item())
    if until < now:
        raise InputError(f"--freeze: {quote(text)} ends before --now. Give a duration, such as 4h, or a later date.")
    return now, round(until, 9)


def _present_time(text: str, axis: Timeline | None) -> date | None:
    """The word "now" is the next quarter of an hour, so that results can stay in hours."""
    word = text.strip().lower()
    if word not in ("now", "today"):
        return None
    moment = axis._zone.local(datetime.now(UTC)) if axis and axis.timezone else datetime.now()
    rounded = moment.replace(second=0, microsecond=0) + timedelta(minutes=-moment.minute % _QUARTER)
    return rounded if word == "now" else moment.date()


def _reports(
    new: Problem, loaded: Loaded, table: TableOptions, draft: Draft, now: float, said: list[str]
) -> tuple[list[State], Floats, Floats]:
    """Return each row's state, actual start and actual end, as the table has them."""
    states, actuals = states_of(new.jobs), []
    for kind in ("actual start", "actual end"):
        found = times_of(kind, new.jobs, loaded, table, draft.axis)
        times = np.full(len(draft), np.nan) if found is None else found.times
        if len(ahead := np.flatnonzero(times > now)):
            raise InputError(f"{_names(draft, ahead)}: the {kind} is after --now. Correct it, or give a later --now.")
        actuals.append(times)
    for row in np.flatnonzero(~np.isnan(actuals[1])).tolist():
        states[row] = State.DONE
    # An export repeats an order's status on all its steps, where it says nothing of any one of them.
    names, steps = draft.labels["name"], draft.labels["step"]
    running = [row for row, state in enumerate(states) if state is State.RUNNING and steps[row] is not None]
    counts = Counter(names[row] for row in running)
    for row in (row for row in running if counts[names[row]] > 1):
        assert new.jobs._routing is not None
        states[row] = State.OPEN if new.jobs._routing.is_last[row] else State.UNSAID
    return states, actuals[0], actuals[1]


def _fit_in_finished_rows(draft: Draft, first: int) -> None:
    """The rows from `first` on have left the table. They take what it now says of their jobs, and wait for no other."""
    labels, numbers = draft.labels, draft.numbers
    in_table = {labels["name"][row]: row for row in range(first) if labels["step"][row] is not None}
    for row in range(first, len(draft)):
        labels["after"][row] = ()
        labels["agent"][row] = labels["agent"][row] or "none"
        draft.set_time(row, None, numbers["processing"][row])
        if labels["step"][row] is not None and (other := in_table.get(labels["name"][row])) is not None:
            labels["agent"][row] = labels["agent"][other]
            for column in (numbers["due"], numbers["weight"], draft.due_moments):
                column[row] = column[other]
    names = set(labels["name"])
    labels["after"] = [tuple(name for name in awaited or () if name in names) for awaited in labels["after"]]


def _add_old_windows(draft: Draft, before: Draft, values: Mapping[str, Any]) -> None:
    def both(old: Any, new: Any) -> Windows:
        return tuple(dict.fromkeys((*old, *new)))

    if "deadline" not in values:
        draft.deadline = before.deadline
    if not drops_old(values, "operator_break"):
        draft.breaks = both(before.breaks, draft.breaks)
    if not drops_old(values, "downtime"):
        own = {machine.name: machine.downtime for machine in before.machines}
        draft.downtime = both(before.downtime, draft.downtime)
        draft.machines = [m._changed(downtime=both(own.get(m.name, ()), m.downtime)) for m in draft.machines]


def _has_same_rows(draft: Draft, before: Draft, matched: Ints, now: float) -> bool:
    if (matched == NEW).any():
        return False
    is_free = np.isnan(before.numbers["fixed_start"][matched])
    for field in ("processing", "release", "due", "delivery", "setup", "weight"):
        new, old = draft.numbers[field], before.numbers[field][matched]
        if field == "release":
            new, old = new.clip(now), old.clip(now)
        if not np.allclose(new[is_free], old[is_free], rtol=1e-12, equal_nan=True):
            return False
    return True


def _has_same_shop(draft: Draft, before: Draft, now: float) -> bool:
    def ahead(each: Draft) -> list[Any]:
        windows = [each.downtime, each.breaks, *(machine.downtime for machine in each.machines)]
        return [{window for window in own if window[1] > now} for own in windows]  # type: ignore[operator]

    return ahead(draft) == ahead(before)

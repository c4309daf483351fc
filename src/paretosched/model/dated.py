"""A deadline and windows that are given as dates or durations."""

import copy
import warnings
from dataclasses import replace
from datetime import date, datetime, timedelta
from typing import Any

import numpy as np

from paretosched.model.decimals import is_number, scale
from paretosched.model.errors import InputError, quote
from paretosched.model.instance import Instance
from paretosched.model.jobs import Jobs
from paretosched.model.timeline import MOMENT, Timeline, moment_text
from paretosched.model.working_hours import DAY

Time = float | timedelta | date

_REAL_TIME = (date, timedelta, np.datetime64, np.timedelta64)
_LAST_MOMENT = np.datetime64("9999-12-31", "s")


def as_numbers(jobs: Jobs, **times: list[Any]) -> tuple[Jobs, dict[str, list[Any]]]:
    """Return the deadline and the windows' ends as numbers, and the jobs in a unit in which those are exact."""
    real = {
        (place, index): time
        for place, values in times.items()
        for index, time in enumerate(values)
        if isinstance(time, _REAL_TIME)
    }
    if not real:
        return jobs, times
    timeline = jobs.timeline
    moments = {key: _moment(time, *key, timeline) for key, time in real.items()}
    assert timeline is not None
    seconds = {key: _seconds(real[key], moment, key[0], timeline) for key, moment in moments.items()}
    for (place, index), start in moments.items():
        end = moments.get((place, index + 1)) if index % 2 == 0 else None
        if start is not None and end is not None:
            _check_window(place, start, end, timeline)
    amounts = np.array(list(seconds.values()), np.float64)
    exact = replace(timeline, unit=timeline._exact_unit([(amounts, 1)]))
    numbers = dict(zip(seconds, exact._convert(amounts, 1).tolist(), strict=True))
    if exact.unit != timeline.unit:
        message = (
            f"Results are in {exact.unit}, since the deadline or a window is not a round number of {timeline.unit}."
        )
        warnings.warn(message, stacklevel=4)
    factor = timeline._length(timeline.unit) / exact._length(exact.unit)

    def number(place: str, index: int, time: Any) -> Any:
        return numbers.get((place, index), float(time) * factor if factor != 1 and is_number(time) else time)

    converted = {place: [number(place, *pair) for pair in enumerate(values)] for place, values in times.items()}
    return jobs if exact.unit == timeline.unit else _in_unit(jobs, exact, factor), converted


def guard_calendar(timeline: Timeline | None, instance: Instance) -> None:
    """Refuse a problem whose schedules could end on a day that cannot be written."""
    if (
        timeline
        and timeline.has_dates
        and timeline.moments(instance.horizon / 10**instance.time_decimals) > _LAST_MOMENT
    ):
        raise InputError(f"A schedule could last beyond the year 9999. Check that the times are in {timeline.unit}.")


def _moment(time: Any, place: str, index: int, timeline: Timeline | None) -> np.datetime64 | None:
    """Return a date as a moment, and None for a duration. A day with no time that ends something counts whole."""
    is_duration = isinstance(time, timedelta | np.timedelta64)
    if time != time:
        raise InputError(f"{place}: the value is missing (NaT).")
    if timeline is None or not (is_duration or timeline.has_dates):
        lacking, option = ("unit", "--unit (unit=") if is_duration else ("start", "--start (start=")
        raise InputError(
            f"{place}: {quote(time)} cannot be placed, since the jobs have no {lacking}. Give {option} in read_jobs)."
        )
    if is_duration:
        return None
    moment = np.datetime64(time.replace(tzinfo=None) if isinstance(time, datetime) else time)
    is_end = place == "deadline" or index % 2 == 1
    return moment.astype(MOMENT) + DAY * (is_end and moment.dtype == "datetime64[D]")  # type: ignore[no-any-return]


def _seconds(time: Any, moment: np.datetime64 | None, place: str, timeline: Timeline) -> float:
    if moment is None:
        return time.total_seconds() if isinstance(time, timedelta) else float(time / np.timedelta64(1, "s"))
    if place == "deadline" and moment < (start := np.datetime64(timeline.start)):
        raise InputError(f"deadline: {moment_text(moment)} is before the start, {moment_text(start)}.")
    return max(0, int(timeline._seconds_until(np.array([moment]))[0]))


def _check_window(place: str, start: np.datetime64, end: np.datetime64, timeline: Timeline) -> None:
    window = f"{place}: {moment_text(start)}..{moment_text(end)}"
    if end < start:
        raise InputError(f"{window} ends before it starts.")
    if place != "operator_breaks":
        return
    # A job may start or end on a break's edge. In working time, that edge must not stand for a moment within it.
    first, last = np.maximum(timeline._seconds_until(np.array([start, end])), 0) / timeline._length(timeline.unit)
    for edge, verb in ((timeline.moments(first), "begin"), (timeline.moments(last, ending=True), "end")):
        if start < edge < end:
            raise InputError(
                f"{window} reaches into time without work, so it cannot keep jobs from {moment_text(edge.min())}. "
                f"Let the break {verb} then, or take it out of the working hours."
            )


def _in_unit(jobs: Jobs, timeline: Timeline, factor: float) -> Jobs:
    finer = copy.copy(jobs)
    vars(finer).pop("_shown", None)
    finer._timeline = timeline
    finer._numbers = {
        column: scaled if column == "weight" else scale(scaled.values() * factor, column, negative=True, missing=True)
        for column, scaled in jobs._numbers.items()
    }
    return finer

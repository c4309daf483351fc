"""One axis for the times of two plans, which may differ in unit, start, working hours and zone."""

from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta, timezone
from typing import Any

import numpy as np

from paretosched.model.arrays import Floats, Ints
from paretosched.model.errors import InputError
from paretosched.model.timeline import MOMENT, UNITS, Timeline

_DECIMALS = 6


def shared_axis(old: Timeline | None, new: Timeline | None) -> Timeline | None:
    """Return the new calendar in seconds, from the earlier of the two starts, so that finished work has a place."""
    if new is None:
        return None
    axis = replace(new, unit="seconds")
    if old is None or old.start is None or new.start is None:
        return axis
    if _as_instants_of(new, old, np.array([old._start_instant]))[0] >= new._start_instant:
        return axis
    return replace(axis, start=start_of(old) if new.timezone else old.start)


def start_of(timeline: Timeline) -> datetime | None:
    """Return the start, with its offset from UTC if the clock has a zone."""
    if timeline.start is None or timeline.timezone is None:
        return timeline.start
    instant = np.array([timeline._start_instant])
    return timeline.start.replace(tzinfo=timezone(timedelta(seconds=int((timeline._zone.wall(instant) - instant)[0]))))


def _as_instants_of(target: Timeline, source: Timeline, instants: Ints) -> Ints:
    """A clock with no zone is taken to show the same as the other."""
    if source.timezone == target.timezone or (source.timezone and target.timezone):
        return instants
    return target._zone.instants(source._zone.wall(instants))


@dataclass(frozen=True)
class Conversion:
    """From the numbers of one problem to those of an axis. Without timelines, they stay as they are."""

    source: Timeline | None
    axis: Timeline | None

    def lengths(self, times: Any) -> Floats:
        numbers = np.array(times, np.float64)
        if self.source is None:
            return numbers
        return np.round(numbers * self.source._length(self.source.unit), _DECIMALS)

    def points(self, times: Any, *, ending: bool = False) -> Floats:
        """Return the same moments on the axis. One outside its working hours falls on their edge."""
        source, axis, seconds = self.source, self.axis, self.lengths(times)
        if source is None or axis is None or not source.has_dates:
            return seconds
        if replace(source, unit=axis.unit, start=axis.start) == axis:
            return seconds + (source._origin - axis._origin)
        given = ~np.isnan(seconds)
        instants = _as_instants_of(axis, source, source._instants(np.array(times, np.float64)[given], ending))
        seconds[given] = axis._hours.worked(instants) - axis._origin
        return seconds

    def earliest(self, times: Any) -> Floats:
        """Return release or ready times, of which 0 means that nothing holds the work back."""
        return np.where(np.array(times) > 0, self.points(times).clip(0), 0)

    def windows(self, windows: Any) -> tuple[tuple[float, float], ...]:
        starts, ends = np.array(windows, np.float64).reshape(-1, 2).T
        pairs = zip(self.points(starts).clip(0).tolist(), self.points(ends, ending=True).tolist(), strict=True)
        return tuple((start, end) for start, end in pairs if start < end)


def on_axis(time: Any, place: str, to: Conversion) -> float:
    """Return a time that the user gave in the option `place`."""
    if isinstance(time, timedelta):
        assert to.source is not None
        time = time.total_seconds() / to.source._length(to.source.unit)
    if not isinstance(time, date):
        return float(to.points([time])[0])
    if to.axis is None or not to.axis.has_dates:
        raise InputError(f"{place}: this is a date, but the plan has none. Give a number, or the plan's --start.")
    local = to.axis._zone.local(time if isinstance(time, datetime) else datetime(time.year, time.month, time.day))
    return float(to.axis._seconds_until(np.array([local], MOMENT), bool(local.fold))[0])


def largest_exact_unit(axis: Timeline, wanted: str, seconds: Floats) -> Timeline:
    """Return the axis in the wanted unit, or in the largest smaller one that needs no rounding."""
    seconds = seconds[~np.isnan(seconds)]
    for unit in UNITS[UNITS.index(wanted) : -1]:
        if unit != "days" or axis._hours.day is not None:
            steps = seconds * 10**_DECIMALS / axis._length(unit)
            if np.allclose(steps, np.rint(steps), rtol=1e-15, atol=1e-5):
                return replace(axis, unit=unit)
    return axis

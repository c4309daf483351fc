import random
from datetime import date, datetime, timedelta

import numpy as np
import pytest

from paretosched import InputError
from paretosched.model.timeline import Timeline

DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
HOUR = timedelta(hours=1)
OFFICE = Timeline("hours", datetime(2026, 3, 2, 8), "Mon-Fri 08:00-12:00,13:00-17:00")


def random_calendar(rng):
    """Return a timeline, and by brute force its first working hours."""
    shifts = [(rng.randrange(7), rng.randrange(13, 24), rng.randint(1, 24)) for _ in range(rng.randint(1, 6))]
    start = datetime(2026, 3, 2) + rng.randrange(168) * HOUR
    holidays = tuple(date(2026, 2, 25) + timedelta(rng.randrange(30)) for _ in range(rng.randrange(9)))
    working = {(day * 24 + first + hour) % 168 for day, first, length in shifts for hour in range(length)}
    hours = [start + step * HOUR for step in range(168 * 9)]
    hours = [hour for hour in hours if hour.weekday() * 24 + hour.hour in working and hour.date() not in holidays]
    text = "; ".join(f"{DAYS[day]} {first}:00-{(first + length) % 24}:00" for day, first, length in shifts)
    return Timeline("hours", start, text, holidays), hours


def test_the_calendar_agrees_with_counting_hours():
    rng = random.Random(1)
    for _ in range(150):
        timeline, hours = random_calendar(rng)
        times = np.arange(len(hours))
        assert timeline.moments(times).tolist() == hours
        assert timeline.moments(times + 1, ending=True).tolist() == [hour + HOUR for hour in hours]
        assert timeline.moments(times + 0.5, ending=True).tolist() == [hour + HOUR / 2 for hour in hours]
        gaps = [[hours[k] + HOUR, hours[k + 1]] for k in range(len(hours) - 1) if hours[k] + HOUR < hours[k + 1]]
        assert timeline.pauses(0, len(hours)).tolist() == gaps
        moment = timeline.start + rng.randrange(1000) * HOUR
        assert timeline._seconds_until(np.array([moment], "M8[s]")) == 3600 * sum(hour < moment for hour in hours)


def test_time_0_is_never_the_evening_before_and_nan_has_no_date():
    assert OFFICE.moments([0, -1, np.nan], ending=True).tolist() == [OFFICE.start, datetime(2026, 2, 27, 16), None]


def test_holidays_need_no_shifts():
    timeline = Timeline("days", datetime(2026, 3, 2), holidays=(date(2026, 3, 3),))
    assert timeline.moments(1.5) == datetime(2026, 3, 4, 12)


def test_the_note_says_what_the_numbers_mean():
    assert Timeline("minutes").note == "Times are in minutes."
    assert "working hours from 2026-03-02 08:00" in OFFICE.note
    assert "objectives are in working time" in OFFICE.note
    assert "working days of 8 hours" in Timeline("days", OFFICE.start, OFFICE.shifts).note


@pytest.mark.parametrize(
    "shifts",
    ["mon-fri 8-12, 13-17", "Monday to Friday 8am-12pm, 1pm-5pm", "Mon,Tue,Wed-Fri: 8.00 \u2013 12.00; 13.00-17.00",
     "Mon-Fri 08:00-12:00; Mon-Fri 13:00-16:00,15:00-17:00"],
)  # fmt: skip
def test_shifts_may_be_written_in_several_ways(shifts):
    times = np.arange(100)
    assert (Timeline("hours", OFFICE.start, shifts).moments(times) == OFFICE.moments(times)).all()


@pytest.mark.parametrize(
    "shifts", ["", "Mon-Fri", "8-16", "Mon 9-5", "Mon 8-25", "Mon 8:70-9", "T 8-16", "Mon 8-16 x", "Mon 8"]
)
def test_unclear_shifts_are_refused(shifts):
    with pytest.raises(InputError, match=r"shifts: .* Write them like"):
        Timeline("hours", OFFICE.start, shifts)

import io
from datetime import date, datetime, timedelta

import numpy as np
import pytest

from paretosched import InputError, Jobs, Problem, read_jobs


def office(text="p,due\n1.5,4", **options):
    calendar = {"unit": "hours", "start": datetime(2026, 3, 2, 8), "shifts": "Mon-Fri 8-12,13-17"}
    return read_jobs(io.StringIO(text), **calendar | options)


def monday(hour, minute=0):
    return datetime(2026, 3, 2, hour, minute)


def test_dates_and_durations_become_working_time():
    problem = Problem(
        office(holidays=[date(2026, 3, 4)]),
        "makespan",
        deadline=date(2026, 3, 6),
        downtime=[(date(2026, 3, 3), date(2026, 3, 3)), (monday(6), np.datetime64("2026-03-02T09:30"))],
        operator_breaks=[(timedelta(hours=2), 3), (monday(12), monday(13))],
    )
    assert (problem.deadline, problem.downtime) == (32, ((8, 16), (0, 1.5)))
    assert problem.operator_breaks == ((2, 3), (4, 4))


def test_a_time_that_would_be_rounded_moves_the_problem_to_a_smaller_unit():
    jobs = office()
    with pytest.warns(UserWarning, match="in minutes") as caught:
        problem = Problem(jobs, "makespan", deadline=10, downtime=[(monday(8, 20), monday(9))])
    assert caught[0].filename == __file__
    assert (problem.timeline.unit, problem.deadline, problem.downtime) == ("minutes", 600, ((20, 60),))
    assert (problem.jobs.processing.tolist(), problem.jobs.due.tolist()) == ([90], [240])
    assert (jobs.timeline.unit, jobs.processing.tolist()) == ("hours", [1.5])


@pytest.mark.parametrize("window", [(monday(12, 30), monday(14)), (monday(11), monday(12, 30)), (monday(7), monday(9))])
def test_a_break_that_working_time_cannot_keep_is_refused(window):
    with pytest.raises(InputError, match="Let the break"):
        Problem(office(), "makespan", operator_breaks=[window])


@pytest.mark.parametrize(
    ("jobs", "constraint", "message"),
    [
        (Jobs([1]), {"deadline": monday(9)}, "no start"),
        (Jobs([1]), {"deadline": timedelta(1)}, "no unit"),
        (office(), {"deadline": monday(7)}, "before the start"),
        (office(), {"deadline": np.datetime64("NaT")}, "missing"),
        (office(), {"downtime": [(monday(20), monday(19))]}, "ends before"),
        (office("p\n99999999999"), {}, "9999"),
    ],
)
def test_times_that_cannot_be_placed_are_refused(jobs, constraint, message):
    with pytest.raises(InputError, match=message):
        Problem(jobs, "makespan", **constraint)

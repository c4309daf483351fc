from dataclasses import replace

import numpy as np
import pytest

import paretosched as ps

JOBS = ps.Jobs([2, 3, 0], name=["a", "b", "c"], release=[1, 0, 7], due=[2, 9, 6], weight=[0.5, 2, 1], agent=list("ABB"))
PROBLEM = ps.Problem(JOBS, "makespan", machines=2, deadline=20, downtime=[(6, 8)], operator_breaks=[(12, 14)])


def front_of(start, machine=(1, 1, 1), end=None, steps=((7,),), problem=PROBLEM):
    end = np.add(start, JOBS.processing) if end is None else np.array(end)
    schedule = ps.Schedule(np.array(start), end, np.array(machine))
    return ps.Front(problem, "exact", 0, "by hand", tuple(map(np.array, steps)), lambda _: schedule)


def faults(front):
    return " ".join(ps.check(front).faults)


@pytest.mark.parametrize(("start", "makespan"), [([1, 3, 7], 7), ([4, 8, 7], 11), ([12, 0, 7], 14), ([1, 11, 7], 14)])
def test_jobs_may_touch_windows_and_run_through_a_break(start, makespan):
    assert ps.check(front_of(start, steps=[[makespan]]))


@pytest.mark.parametrize(
    ("schedule", "fault"),
    [
        ({"start": [0, 3, 7]}, 'job "a" starts before its release'),
        ({"start": [1, 2, 7]}, 'jobs "a" and "b" overlap on machine 1'),
        ({"start": [1, 1, 7]}, "overlap"),
        ({"start": [1, 4, 7]}, 'job "b" runs during downtime'),
        ({"start": [1, 13, 7]}, "starts during an operator break"),
        ({"start": [1, 10, 7]}, "ends during an operator break"),
        ({"start": [1, 18, 7]}, "ends after the deadline"),
        ({"start": [1, 3, 8]}, "has length 0"),
        ({"start": [1, 3, 7], "machine": [1, 3, 1]}, "machine that does not exist"),
        ({"start": [1, 3, 7], "machine": [0, 1, 1]}, "machine that does not exist"),
        ({"start": [1, 3, 7], "end": [3, 5, 7]}, "does not run for its processing time"),
        ({"start": [1, 3], "end": [3, 6]}, "one entry for each job"),
        ({"start": [1, float("nan"), 7]}, "has a time that"),
        ({"start": [1, 3, 7], "steps": [[6]]}, "given as 6, but the schedule has 7"),
    ],
)
def test_each_kind_of_fault_is_named(schedule, fault):
    assert fault in faults(front_of(**schedule))


# Ends (3, 6, 7) give lateness (1, -3, 1). Weighted objectives count in steps of 0.1.
@pytest.mark.parametrize(
    ("objective", "steps"),
    {
        "max_lateness": 1,
        "max_lateness:B": 1,
        "max_tardiness": 1,
        "max_weighted_tardiness:A": 5,
        "makespan:A": 3,
        "total_completion": 16,
        "total_weighted_completion": 205,
        "total_tardiness": 2,
        "total_weighted_tardiness": 15,
        "tardy_jobs": 2,
        "weighted_tardy_jobs": 15,
        "total_late_work": 1,
        "total_weighted_late_work": 5,
        ps.MaxCost(lambda job, time: time - 3 * job): 3,
    }.items(),
)
def test_every_objective_is_recomputed(objective, steps):
    problem = replace(PROBLEM, objectives=objective)
    assert ps.check(front_of([1, 3, 7], steps=[[steps]], problem=problem))
    assert not ps.check(front_of([1, 3, 7], steps=[[steps + 1]], problem=problem))


@pytest.mark.parametrize(
    ("steps", "fault"),
    [
        ([[7, 7], [16, 16]], "Point 2 is dominated by point 1"),
        ([[7, 7], [17, 16]], "Point 1 is dominated by point 2"),
        ([[8, 7], [15, 16]], "out of order"),
    ],
)
def test_dominated_points_are_faults(steps, fault):
    assert fault in faults(front_of([1, 3, 7], steps=steps, problem=replace(PROBLEM, objectives="Cmax,sumC")))


@pytest.mark.parametrize(
    ("status", "epsilon"), [("infeasible", None), ("exact", 0.1), ("approximate", None), ("unproven", 0)]
)
def test_a_label_that_contradicts_itself_is_a_fault(status, epsilon):
    assert "status" in faults(replace(front_of([1, 3, 7]), status=status, epsilon=epsilon))

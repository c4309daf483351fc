import random

import numpy as np
import pytest

import paretosched as ps
from tests.naive.shop_front import true_front
from tests.naive.shops import small_shop
from tests.report import fronts

JOBS = ps.Jobs([3, 2, 4], name=list("ABC"), due=[6, 1, None], machine=["Saw", None, None])
SHOP = ps.Problem(JOBS, "sumT,Cmax", ["Saw", "Mill"])
PLAIN = ps.Problem(ps.Jobs([3, 2, 4], name=list("ABC"), due=[6, 1, None]), "sumU,Cmax")


def measured_shops(seeds):
    for seed in seeds:
        case, dice = small_shop(seed, linked=seed % 2), random.Random(seed)
        problem, truth = case.problem(), true_front(case)
        rows = len(problem.jobs)
        for point in ps.solve(problem):
            found = ps.evaluate(problem, point.schedule)
            assert (found.values, found.faults) == (point.values, ())
            assert found.schedule.changeover.tolist() == point.schedule.changeover.tolist()
            order = np.argsort(point.schedule.start, kind="stable")
            again = ps.evaluate(problem, {"order": order, "machine": point.schedule.machine})
            assert (again.values, again.faults) == (point.values, ())
        listed = ps.evaluate(problem, dice.sample(range(rows), rows))
        assert all("deadline" in fault or "fixed start" in fault for fault in listed.faults)
        assert listed.faults or any(all(np.less_equal(np.array(best, float) - 1e-9, listed.values)) for best in truth)
        machines = [dice.choice([None, *range(1, problem.machines + 1)]) for _ in range(rows)]
        wild = {"start": [dice.randrange(-8, 4000) / 4 for _ in range(rows)], "machine": machines}
        assert ps.evaluate(problem, wild).schedule.start.tolist() == wild["start"]
        assert len(ps.evaluate(problem, {"order": range(rows), "machine": machines}).values) == len(case.objectives)


@pytest.mark.usefixtures("without_earliest_finish")
def test_any_plan_of_any_shop_is_measured():
    measured_shops(range(16))


@pytest.mark.sweep
@pytest.mark.usefixtures("without_earliest_finish")
def test_any_plan_of_many_more_shops_is_measured():
    measured_shops(range(16, 600))


def test_an_order_on_identical_machines_is_placed_as_early_as_it_goes():
    problem, dice = fronts.awkward().problem, random.Random(1)
    for _ in range(10):
        order = dice.sample(range(9), 9)
        expected = fronts.in_order(problem, order)[1]
        found = ps.evaluate(problem, order).schedule
        assert (found.start.tolist(), found.machine.tolist()) == (expected.start.tolist(), expected.machine.tolist())
        assert not any("overlap" in fault for fault in ps.evaluate(problem, {"start": found.start}).faults)


@pytest.mark.parametrize(
    "plan",
    [
        ["B", "A", "C"],
        iter([1, 0, 2]),
        {"order": np.array([1, 0, 2]), "machine": [None, "Saw", 2]},
        {"start": [2, 0, 0], "machine": ["Saw", "Saw", "Mill"]},
        {"start": [2, 0, 0]},
        ps.Schedule(np.array([2, 0, 0]), np.array([5, 2, 4]), np.array([1, 1, 2])),
    ],
)
def test_every_form_of_a_plan(plan):
    found = ps.evaluate(SHOP, plan)
    assert (found.values, found.faults, found.schedule.machine.tolist()) == ((1, 5), (), [1, 1, 2])


def test_a_job_with_a_choice_leaves_room_for_one_that_has_none():
    assert ps.evaluate(SHOP, {"start": [1, 0, 4]}).schedule.machine[:2].tolist() == [1, 2]


def test_a_data_frame_is_a_plan():
    frame = pytest.importorskip("pandas").DataFrame({"job": list("ABC"), "start": [2, 0, 0], "machine": [1, None, 2]})
    assert ps.evaluate(SHOP, frame).values == (1, 5)


def test_a_name_stands_for_its_steps_and_a_step_waits_for_the_one_before():
    problem = ps.Problem(ps.Jobs([1, 2, 4], name=list("AAB"), step=[20, 10, None]), "Cmax")
    assert ps.evaluate(problem, ["A", "B"]).schedule.start.tolist() == [2, 0, 3]
    assert ps.evaluate(problem, ["A", "B", "A"]).schedule.start.tolist() == [6, 0, 2]
    assert ps.evaluate(problem, [0, 2, 1]).schedule.start.tolist() == [6, 4, 0]


def test_an_order_gives_way_to_fixed_starts():
    problem = ps.Problem(ps.Jobs([2, 3, 2, 1], fixed_start=[None, None, 3, None]), "Cmax")
    found = ps.evaluate(problem, range(4))
    assert (found.schedule.start.tolist(), found.faults) == ([0, 5, 3, 8], ())


def test_starts_may_be_finer_and_later_than_the_data_and_a_job_with_no_due_date_is_never_late():
    found = ps.evaluate(PLAIN, {"start": [2.25, 0, 1000]})
    assert (found.values, found.faults, found.schedule.end.tolist()) == ((1, 1004), (), [5.25, 2, 1004])
    assert ps.evaluate(PLAIN, {"start": [7 / 3, 0, 6]}).schedule.start[0] == 2.333333


def test_an_infeasible_plan_has_values_and_faults():
    found = ps.evaluate(SHOP, {"start": [0, -1, 0], "machine": [2, 1, 1]})
    assert found.values == (0, 4)
    assert found.faults == (
        'Job "A" is on a machine that may not run it.',
        'Job "B" or its changeover begins before its machine is ready.',
        'Job "B" starts before its release time.',
        'Jobs "B" and "C" overlap on machine "Saw".',
    )
    wrong_end = ps.Schedule(np.array([2, 0, 0]), np.array([4, 2, 4]), np.array([1, 1, 2]))
    assert ps.evaluate(SHOP, wrong_end).faults == ('Job "A" does not run for its processing time.',)


@pytest.mark.parametrize(
    ("plan", "message"),
    [
        ("ABC", "a str is not a plan"),
        (None, "is not a plan"),
        ({0, 1, 2}, "must be a list, not a set"),
        ({"starts": [0, 1, 2]}, "Did you mean start"),
        ({"machine": [1, 1, 1]}, "either times or an order"),
        ({"start": [0, 1, 2], "order": [0, 1, 2]}, "either times or an order"),
        ({"start": [0, 1]}, "only 2 entries, but the table has 3 rows"),
        ({"start": [0, 1, "noon"]}, 'start of job "C": "noon" is not a number'),
        ({"start": [0, 1, np.inf]}, "is too large"),
        ({"start": [0, 1, 1e15]}, "too far out"),
        ({"start": [0, None, np.nan]}, 'no start for job "B" and 1 more'),
        ({"start": [0, 1, 2], "machine": [0, 1, 1]}, '"0" is not a machine.*from 1 to 2'),
        ({"start": [0, 1, 2], "machine": ["saw", 1, 1]}, 'nearest name is "Saw"'),
        ([0, 1], 'leaves out job "C"'),
        ([0, 1, 1], '"B" is listed more than once'),
        (["A", "A", "B"], "more often than it has rows"),
        ([1, 2, 3], '"3" is not a row'),
        ([0.0, 2.5, 5.0], "Start times go in a mapping"),
        ([True, False, 2], "is not a row"),
        (["A", "B", "D"], 'no job is called "D"'),
    ],
)
def test_a_malformed_plan_is_refused(plan, message):
    with pytest.raises(ps.InputError, match=message):
        ps.evaluate(SHOP, plan)

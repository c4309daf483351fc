import io
import random
from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest

import paretosched as ps
from paretosched.solvers import infeasibility, running
from paretosched.solvers.base.budget import Budget
from paretosched.solvers.clashes import find_clash
from paretosched.solvers.reasons import COMMON_DEADLINE, limits_of
from tests import naive
from tests.naive.shop_front import true_front
from tests.naive.shops import busy_shop, small_shop


def tight_shop(seed, linked):
    case, dice = small_shop(seed, linked=linked), random.Random(seed)
    for column, chance in (("deadline", 0.6), ("fixed_start", 0.2)):
        low, high = (6, 25 + 20 * linked) if column == "deadline" else (0, 15 + 10 * linked)
        case.jobs[column] = [dice.randint(low, high) if dice.random() < chance else None for _ in case.jobs["name"]]
    return case


def keeping(case, limits):
    jobs = {
        column: [cell if (job, column) in limits else None for job, cell in enumerate(case.jobs[column])]
        for column in ("deadline", "fixed_start")
    }
    options = {} if COMMON_DEADLINE in limits else {"deadline": None}
    return replace(case, jobs=case.jobs | jobs, options=case.options | options)


def check_reasons(seeds, linked, monkeypatch):
    """Return how many shops were impossible, and how many of them a quick test proved so."""
    told, text = [], infeasibility.clash_text
    monkeypatch.setattr(infeasibility, "clash_text", lambda *given: told.append(given[1]) or text(*given))
    impossible = quick = 0
    for case in (tight_shop(seed, linked) for seed in seeds):
        problem, truth = case.problem(), true_front(case)
        if (jobs := find_clash(problem._instance, Budget())) is not None:
            quick += 1
            limits = limits_of(problem._instance, np.array(jobs))
            assert not true_front(keeping(case, limits))
        if not truth:
            impossible += 1
            assert ps.solve(problem).status == "infeasible"
        while told:
            limits = told.pop()
            assert not true_front(keeping(case, limits))
            assert all(true_front(keeping(case, set(limits) - {limit})) for limit in limits)
    return impossible, quick


@pytest.mark.parametrize(("linked", "count"), [(False, 150), (True, 36)])
def test_the_limits_named_are_impossible_together_and_each_is_needed(linked, count, monkeypatch):
    impossible, quick = check_reasons(range(count), linked, monkeypatch)
    assert impossible >= quick > count / 3


@pytest.mark.sweep
@pytest.mark.parametrize("linked", [False, True])
def test_the_same_on_thousands(linked, monkeypatch):
    assert check_reasons(range(150, 1500 if linked else 3000), linked, monkeypatch)[1]


@pytest.mark.parametrize(
    ("cells", "mill", "options", "cause"),
    [
        ({"fixed_start": 3, "release": 5}, {}, {}, "(fixed start 3) cannot be kept: it is not released until 5."),
        ({"fixed_start": 3}, {"ready": 4.5}, {}, '"Mill" is not ready until 4.5.'),
        ({"fixed_start": 3}, {"downtime": [(6, 9)]}, {}, '"Mill" is down from 6 to 9.'),
        ({"fixed_start": 3}, {}, {"downtime": [(1, 4)]}, "every machine is down from 1 to 4."),
        ({"fixed_start": 3}, {}, {"operator_breaks": [(6, 8)]}, "it would end in the operator break from 6 to 8."),
        ({"fixed_start": 1, "setup": 2}, {}, {}, 'on "Mill" there is no room for the changeover before it.'),
        (
            {"fixed_start": 3, "deadline": 6},
            {},
            {},
            "(fixed start 3, deadline 6) cannot be kept: it cannot end before 7.",
        ),
        ({"fixed_start": 0, "deadline": 3}, {}, {}, '"Hub" (deadline 3) cannot be kept: it cannot end before 4.'),
        ({"deadline": 8}, {"downtime": [(2, 5)]}, {}, "it cannot end before 9."),
        (
            {"fixed_start": 7},
            {},
            {"deadline": 9},
            "(fixed start 7) and the deadline of 9 for all jobs cannot both be kept.",
        ),
        ({"deadline": 9}, {}, {"deadline": 3}, "deadline of 3, even without the jobs' own deadlines and fixed starts."),
        (
            {"setup": 2},
            {},
            {"deadline": 5},
            "no schedule ends by the deadline of 5. The earliest possible finish is 6.",
        ),
    ],
)
def test_says_what_is_in_the_way_of_one_job(cells, mill, options, cause):
    jobs = ps.Jobs([4], name=["Hub"], **{column: [cell] for column, cell in cells.items()})
    assert ps.solve(ps.Problem(jobs, "Cmax", [ps.Machine("Mill", **mill)], **options)).reason.endswith(cause)


def dated_jobs(**columns):
    jobs = ps.Jobs([2, 3], name=["Hub", "Bush"], machine=["Mill", "Mill"], **columns)
    jobs._timeline = ps.read_jobs(io.StringIO("hours\n1\n"), start=datetime(2026, 3, 2, 8)).timeline
    return jobs


def test_dates_are_told_as_dates():
    front = ps.solve(ps.Problem(dated_jobs(deadline=[2, None], fixed_start=[None, 1]), "Cmax"))
    assert front.statement == (
        'Infeasible: "Hub" (deadline 2026-03-02 10:00) and "Bush" (fixed start 2026-03-02 09:00) '
        'cannot both be kept on "Mill".'
    )


def test_a_fixed_start_outside_the_machines_shifts():
    machines = [ps.Machine("Mill", shifts="Mon-Fri 12:00-16:00"), "Saw"]
    front = ps.solve(ps.Problem(dated_jobs(fixed_start=[None, 1]), "Cmax", machines))
    assert front.reason.endswith('09:00) cannot be kept: "Mill" has no shift until 2026-03-02 12:00.')


@pytest.mark.parametrize(
    ("allowed", "fixed_start", "deadline", "named"),
    [
        (["M1"], [500, 505], [], 2),
        (["M1", "M2"], [500, 503, 506], [], 3),
        (["M1"], [5, 20], [None, None, 34], 3),
        (["M1"], [], [75] * 9, 8),
    ],
)
def test_a_clash_among_thousands_of_jobs_is_proved_with_no_time(allowed, fixed_start, deadline, named):
    n = 3000
    fixed_start, deadline = (cells + [None] * (n - len(cells)) for cells in (fixed_start, deadline))
    fixed_start[-1000:] = range(1000, 101_000, 100) if named == 2 else [None] * 1000
    jobs = ps.Jobs([10] * n, machine=[allowed] * 9 + [None] * (n - 9), fixed_start=fixed_start, deadline=deadline)
    front = ps.solve(ps.Problem(jobs, "sumC", ["M1", "M2", "M3"]), time_limit=0)
    assert front.status == "infeasible"
    assert front.reason.count("(") == min(named, 6)
    assert ("the limits of 2 more jobs" in front.reason) == (named == 8)


@pytest.mark.parametrize(("rinse", "status"), [(1, "exact"), (3, "infeasible")])
@pytest.mark.filterwarnings("ignore:The changeover table does not name")
def test_a_job_with_no_limit_may_be_the_only_way_between_two_that_have_one(rinse, status):
    jobs = ps.Jobs([2, 2, rinse], family=["black", "white", "clear"], fixed_start=[0, 4, None])
    problem = ps.Problem(jobs, "Cmax", changeovers={("black", "white"): 9})
    assert ps.solve(problem).status == status
    assert find_clash(problem._instance, Budget()) == (None if status == "exact" else [0, 1])


@pytest.mark.filterwarnings("ignore:The changeover table does not name")
def test_a_clash_that_only_a_search_proves_is_shrunk_too():
    """The one clear job cannot stand between both pairs."""
    families = ["black", "white", "black", "white", "clear", "white"]
    jobs = ps.Jobs([2] * 6, family=families, fixed_start=[0, 4, 10, 14, None, 40], name=list("abcdef"))
    problem = ps.Problem(jobs, "Cmax", changeovers={("black", "white"): 9})
    assert find_clash(problem._instance, Budget()) is None
    assert ps.solve(problem).reason == (
        '"a" (fixed start 0), "b" (fixed start 4), "c" (fixed start 10) and "d" (fixed start 14) cannot all be kept.'
    )


def test_a_plan_that_turns_up_contradicts_the_proof(monkeypatch):
    wrong = iter([True])
    monkeypatch.setattr(running, "_is_plainly_too_late", lambda *_: next(wrong, False))
    front = ps.solve(busy_shop(4, "sumC", deadline=[1000, None, 2000, None]))
    assert (front.status, len(front)) == ("unproven", 1)
    assert "contradicts" in front.notes[-1]
    naive.assert_survives_pickling(front)


def hub_after_frame(saw=None, deadline_for_all=None, **columns):
    """The frame takes 3 on the saw; then the hub takes 4 there and 2 on the mill."""
    jobs = ps.Jobs(
        [3, 4, 2],
        name=["Frame", "Hub", "Hub"],
        step=[None, 10, 20],
        after=[[], ["Frame"], []],
        machine=["Saw", "Saw", "Mill"],
        **columns,
    )
    return ps.Problem(jobs, "Cmax", [ps.Machine("Saw", **saw or {}), "Mill"], deadline=deadline_for_all)


@pytest.mark.parametrize(
    ("given", "reason"),
    [
        (
            {"deadline": [None, None, 8]},
            '"Hub" step 20 (deadline 8) cannot be kept: it cannot end before 9, '
            'since it must follow "Frame" and "Hub" step 10.',
        ),
        (
            {"fixed_start": [None, 5, None], "release": [2, 0, 0], "delivery": [1, 0, 0]},
            '"Hub" step 10 (fixed start 5) cannot be kept: it cannot start before 6, '
            'since it must follow "Frame" (released 2).',
        ),
        (
            {"fixed_start": [None, 5, None], "release": [0, 7, 0]},
            '"Hub" step 10 (fixed start 5) cannot be kept: it is not released until 7.',
        ),
        (
            {"deadline": [None, None, 12], "saw": {"downtime": [(5, 8)]}},
            '"Hub" step 20 (deadline 12) cannot be kept: it cannot end before 14, '
            'since it must follow "Frame" and "Hub" step 10.',
        ),
        (
            {"fixed_start": [4, None, None], "deadline": [None, None, 12]},
            '"Frame" (fixed start 4) and "Hub" step 20 (deadline 12) cannot both be kept: '
            '"Hub" step 20 cannot end before 13, since it must follow "Frame" and "Hub" step 10.',
        ),
        (
            {"deadline_for_all": 8},
            "no schedule ends by the deadline of 8. The earliest possible finish is 9. "
            '"Hub" step 20 cannot end before 9, since it must follow "Frame" and "Hub" step 10.',
        ),
        (
            {"deadline": [None, None, 10], "setup": [1, 1, 0]},
            '"Hub" step 20 (deadline 10) cannot be kept: the time is too short for it and all that it waits for.',
        ),
    ],
)
def test_names_the_chain_that_is_too_long(given, reason):
    assert ps.solve(hub_after_frame(**given)).reason == reason


def test_orders_that_clash_at_an_earlier_step_are_found_among_thousands_with_no_time():
    orders = 1000
    jobs = ps.Jobs(
        [10, 5] * orders,
        name=np.repeat([f"O{k}" for k in range(orders)], 2),
        step=[1, 2] * orders,
        machine=["Saw", "Mill", "Saw", "Lathe"] * (orders // 2),
        deadline=[None, 20, None, 20] + [None] * (2 * orders - 4),
    )
    assert ps.solve(ps.Problem(jobs, "sumC"), time_limit=0).reason == (
        '"O0" step 2 (deadline 20) and "O1" step 2 (deadline 20) cannot both be kept, given what they wait for.'
    )


def test_a_long_chain_is_named_by_its_ends():
    n = 3000
    jobs = ps.Jobs([2] * n, name=["Hub"] * n, step=range(n), deadline=[None] * (n - 1) + [5999])
    assert ps.solve(ps.Problem(jobs, "sumC", 2), time_limit=0).reason == (
        '"Hub" step 2999 (deadline 5999) cannot be kept: it cannot end before 6000, since it must follow '
        '"Hub" step 0, "Hub" step 1, 2,995 more in turn, "Hub" step 2997 and "Hub" step 2998.'
    )

"""``subset-dp`` on jobs that wait for others."""

from dataclasses import replace

import pytest

import paretosched as ps
from tests import naive
from tests.naive.shop_front import true_front
from tests.naive.shops import busy_routes, small_shop

pytestmark = pytest.mark.usefixtures("without_earliest_finish")


@pytest.mark.parametrize("seeds", [range(40), pytest.param(range(40, 1200), marks=pytest.mark.sweep)], ids=str)
def test_equals_brute_force(seeds):
    for seed in seeds:
        changeovers = ("table", "own table", "one time", "setups") * (seed % 2)  # Two rules hold only without them.
        case = small_shop(seed, 7, 1, without=("zeros", "fixed", *changeovers), linked=True)
        case = replace(case, jobs=case.jobs | {"delivery": None})
        naive.assert_exact(ps.solve(case.problem(), algorithm="subset-dp"), true_front(case))


@pytest.mark.parametrize("seeds", [range(2), pytest.param(range(2, 60), marks=pytest.mark.sweep)], ids=str)
def test_two_sums_with_blends_equal_enumeration(seeds, monkeypatch):
    from paretosched.solvers.subsets.program import Program

    blended, bound_blends = [], Program.bound_blends
    monkeypatch.setattr(Program, "bound_blends", lambda program: blended.append(bound_blends(program)))
    for seed in seeds:
        problem = busy_routes(4, 2, "sumwC,sumS", 1, 1, seed=seed, family=[f"F{1 + k % 5}" for k in range(8)])
        truth = naive.points_of(ps.solve(problem, algorithm="enumeration", time_limit=None))
        naive.assert_exact(ps.solve(problem, algorithm="subset-dp", time_limit=None), truth)
    assert blended


def test_a_job_does_not_fill_the_idle_time_before_its_predecessor():
    """The long job must wait for the downtime to end. The short one would fit before that, but waits for it."""
    jobs = ps.Jobs(
        [4, 1, 1, 2], name=list("abcd"), release=[0, 0, 20, 19], after=[[], ["a"], [], []], weight=[1, 1, 9, 1]
    )
    problem = ps.Problem(jobs, "sumwC", downtime=[(3, 4), (6, 10)])
    assert ps.solve(problem, algorithm="subset-dp").values.tolist() == [[14 + 15 + 9 * 21 + 23]]


@pytest.mark.parametrize(
    ("columns", "machines", "reason"),
    [
        ({"processing": [2, 1, 3]}, 2, "it needs 1 machine, not 2"),
        ({"processing": [2, 1, 3], "delivery": [1, 0, 0]}, 1, "no delivery time between a job and one that waits"),
        ({"processing": [2, 0, 3]}, 1, "no jobs of length 0 among links"),
    ],
)
def test_declines_what_a_label_cannot_hold(columns, machines, reason):
    problem = ps.Problem(ps.Jobs(name=["Hub"] * 3, step=[1, 2, 3], **columns), "sumC", machines)
    with pytest.raises(ps.InputError, match=reason):
        ps.solve(problem, algorithm="subset-dp")


def test_auto_hands_over_a_dozen_steps_on_one_machine():
    front = ps.solve(busy_routes(4, 3, "sumwT,sumS", 1, 1), time_limit=None)
    assert (front.status, front.algorithm) == ("exact", "subset-dp")
    assert ps.check(front)

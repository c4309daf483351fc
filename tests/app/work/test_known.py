from dataclasses import replace
from functools import partial

import numpy as np
import pytest

import paretosched as ps
from paretosched.app.work.known import with_known
from paretosched.app.work.planning import plan
from paretosched.app.work.saved import Found, Work
from paretosched.app.work.showing import saved_front
from paretosched.model.dominance import build_row, take
from tests.app.work.shops import MONDAY, SHOP

JOBS = ps.Jobs(processing=[9, 7, 5, 3, 1], due=[9, 16, 21, 24, 25])
PROBLEM = ps.Problem(JOBS, ("total_completion", "max_tardiness"))


@pytest.fixture(scope="module")
def whole():
    return ps.solve(PROBLEM, algorithm="enumeration")


def stopped_with(front, rows):
    """Return what a search would that had found just these points, and no bound."""
    rows = np.array(rows, dtype=np.int64)
    found = {"_steps": take(front._steps, rows), "_build": partial(build_row, front._build, rows)}
    return replace(front, status="unproven", epsilon=None, stopped="interrupt", **found)


def test_the_plans_of_both_searches_are_kept_under_a_true_claim(whole):
    random = np.random.default_rng(1)
    for _ in range(30):
        old, new = (np.flatnonzero(random.random(len(whole)) < share) for share in (0.5, 0.2))
        merged = with_known(stopped_with(whole, new), stopped_with(whole, np.union1d(old, [0])))
        assert merged.values.tolist() == whole.values[np.union1d(np.union1d(old, [0]), new)].tolist()
        assert merged.status != "exact"
        assert ps.check(merged)
        for point in whole.values:
            assert (merged.bounds <= point).all(axis=1).any()
            assert merged.epsilon is None or (merged.values <= point * (1 + merged.epsilon)).all(axis=1).any()


def test_the_plans_of_another_problem_and_a_refuted_proof_are_not_kept(whole):
    new = stopped_with(whole, [0])
    assert with_known(new, ps.solve(ps.Problem(JOBS, PROBLEM.objectives, machines=2), algorithm="enumeration")) is new
    assert with_known(new, replace(stopped_with(whole, [1]), status="exact", epsilon=0)) is new


class Searcher:
    def __init__(self, rows=None):
        self.rows = rows

    def solve(self, problem, **_):
        front = ps.solve(problem, algorithm="enumeration")
        return front if self.rows is None else stopped_with(front, self.rows)


@pytest.mark.parametrize("rows", [[], [0]])
@pytest.mark.parametrize("shop", [{"start": "2026-03-02 08:00"}, SHOP])
def test_a_further_search_that_is_stopped_at_once_loses_no_plan_and_no_proof(shop, rows):
    work = Work("monday.csv", MONDAY.encode(), shop | {"objectives": ["total_completion", "max_lateness"]})
    first = plan(work, Searcher())
    found = Found("1", work.digest, first.count_of_plans, first.picked, first.result)
    second = plan(replace(work, found=found), Searcher(rows))
    before, after = (saved_front(each.result, 0) for each in (first, second))
    assert (after.values.tolist(), after.status, second.picked) == (before.values.tolist(), "exact", first.picked)
    assert ps.check(after)

"""``carlier`` and ``schrage`` on jobs that wait for others."""

import random

import numpy as np
import pytest

import paretosched as ps
from paretosched.solvers.base.algorithm import EXACT
from paretosched.solvers.base.budget import Budget
from paretosched.solvers.enumeration import splits
from paretosched.solvers.heads_tails.branching import Branching
from paretosched.solvers.heads_tails.decision import ANY, FEASIBLE, INFEASIBLE, Decision
from paretosched.solvers.heads_tails.sorted_jobs import SortedJobs
from paretosched.solvers.heads_tails.tree import EARLY_START, LATE_START
from tests import naive
from tests.naive.shop_front import true_front
from tests.naive.shops import Case
from tests.solvers.test_every_algorithm import stop_after

MACHINE = dict.fromkeys(("group", "speed", "ready", "family", "downtime", "changeovers", "cost")) | {"name": "M"}


def tight_case(seed, n, objectives=("max_lateness", "makespan"), scale=1):
    """Return jobs whose releases, due dates and waits all matter, half of the time among windows."""
    dice = random.Random(seed)
    top = dice.choice([4, 12, 40])
    span, longest_wait = n * top // dice.choice([2, 3, 5]), dice.choice([0, top, 3 * top])

    def times(least, most, count=n):
        return [dice.randint(least * scale, most * scale) for _ in range(count)]

    def windows():
        return [(start, start + times(1, top // 2)[0]) for start in times(0, 2 * span, seed % 2 * dice.randint(0, 3))]

    names, after = [f"J{k}" for k in dice.sample(range(n), n)], [[] for _ in range(n)]
    for _ in range(dice.randint(1, n)):
        before, later = sorted(dice.sample(range(n), 2), key=names.__getitem__)
        after[later].append(names[before])
    jobs = {"name": names, "processing": times(1, top), "release": times(0, span), "due": times(0, span)}
    jobs |= {"delivery": times(0, longest_wait), "after": after}
    options = {"downtime": windows(), "operator_breaks": windows(), "changeovers": None}
    options["deadline"] = dice.choice([None, None, None, *times(span, n * top, 1)])
    return Case(jobs, [MACHINE], list(objectives), options)


@pytest.mark.usefixtures("without_earliest_finish")
@pytest.mark.parametrize("seeds", [range(25), pytest.param(range(25, 1500), marks=pytest.mark.sweep)], ids=str)
def test_equals_brute_force(seeds):
    for seed in seeds:
        case = tight_case(seed, 6, scale=10**11 if seed % 5 == 0 else 1)
        problem, truth = case.problem(), true_front(case)
        naive.assert_exact(ps.solve(problem, algorithm="carlier"), truth)
        naive.assert_within(ps.solve(problem, algorithm="carlier", epsilon=0.1), 0.1, truth)
        naive.assert_truthful(ps.solve(problem, algorithm="schrage"), truth)


def branching_for(instance, goal):
    return Branching(Decision(SortedJobs(instance), 0, goal, ANY, goal, ANY + 1))


@pytest.mark.parametrize("seeds", [range(40), pytest.param(range(40, 800), marks=pytest.mark.sweep)], ids=str)
def test_the_branching_alone_reaches_the_optimum_and_refutes_one_less(seeds):
    for seed in seeds:
        instance = tight_case(seed, 7, [("max_lateness", "makespan")[seed % 3 == 0]]).problem()._instance
        best = splits.solve(instance, EXACT, Budget()).values[0].tolist()
        for goal, status in [(best[0], FEASIBLE), (best[0] - 1, INFEASIBLE)] if best else [(ANY, INFEASIBLE)]:
            assert branching_for(instance, goal).explore(10**6) == status, seed


def around_a_schedule(seed):
    """Return jobs, waits and windows that are drawn tightly round one schedule in which no job is late."""
    dice = random.Random(seed)
    n, top, slack = dice.randint(8, 24), dice.choice([4, 12, 40]), dice.choice([2, 5, 10])
    starts, ends, downtime, breaks = [], [0], [], []
    for _ in range(n):
        starts.append(ends[-1] + dice.choice([0, 0, 0, dice.randint(1, top)]))
        ends.append(starts[-1] + dice.randint(1, top))
        if seed % 2 and dice.random() < 0.3:
            dice.choice([downtime, breaks]).append((ends[-2], starts[-1]))
            breaks.append((dice.randint(starts[-1], ends[-1]), ends[-1]))
    ends, after, waits = ends[1:], [[] for _ in range(n)], [0] * n
    for job in range(n - 1):
        successors = sorted(dice.choices(range(job + 1, min(n, job + 6)), k=dice.randint(0, 2)))
        waits[job] = starts[successors[0]] - ends[job] if successors and dice.random() < 0.7 else 0
        for successor in successors:
            after[successor].append(str(job))
    jobs = ps.Jobs(
        np.subtract(ends, starts),
        name=list(map(str, range(n))),
        release=[max(0, start - dice.randint(0, slack * top)) for start in starts],
        due=[end + wait + dice.randint(0, slack * top) for end, wait in zip(ends, waits, strict=True)],
        delivery=waits,
        after=after,
    )
    return ps.Problem(jobs, "Lmax", downtime=downtime, operator_breaks=breaks, deadline=ends[-1])


@pytest.mark.parametrize("seeds", [range(150), pytest.param(range(150, 6000), marks=pytest.mark.sweep)], ids=str)
def test_backjumping_never_refutes_a_schedule_that_exists(seeds):
    kinds = set()
    for seed in seeds:
        branching = branching_for(around_a_schedule(seed)._instance, 0)
        assert branching.explore(20_000) != INFEASIBLE, seed
        kinds.update(branching.tree.choices["kind"][: branching.tree.sizes["choices"]].tolist())
    assert {LATE_START, EARLY_START} <= kinds


def test_tightened_release_times_and_due_dates_do_not_settle_a_link():
    """Without its link, "second" would take the gap at 2, and "first" the only one that is long enough for it."""
    jobs = ps.Jobs(
        [2, 1, 2, 1, 1],
        name=["first", "second", "a", "b", "c"],
        release=[0, 0, 0, 3, 6],
        due=[7, 7, 2, 4, 7],
        after=[[], ["first"], [], [], []],
    )
    assert ps.solve(ps.Problem(jobs, "Lmax"), algorithm="carlier").values.tolist() == [[1]]


@pytest.mark.usefixtures("without_earliest_finish")
def test_is_truthful_wherever_it_is_stopped(monkeypatch):
    for seed in range(30):
        case = tight_case(seed, 5)
        with monkeypatch.context() as patch:
            stop_after(patch, seed % 8)
            front = ps.solve(case.problem(), algorithm="carlier")
        naive.assert_truthful(front, true_front(case))


@pytest.mark.parametrize(("n", "wait"), [(3000, 0), (3000, 2), pytest.param(100_001, 2, marks=pytest.mark.sweep)])
def test_auto_solves_a_long_chain_with_no_time(n, wait):
    jobs = ps.Jobs(np.full(n, 3), name=["Order"] * n, step=np.arange(n)[::-1], delivery=wait)
    front = ps.solve(ps.Problem(jobs, "Cmax"), time_limit=0)
    assert (front.status, front.algorithm) == ("exact", "carlier")
    assert front.values.tolist() == [[3 * n + wait * (n - 1)]]
    assert ps.check(front)


def test_auto_hands_over_a_machine_with_its_own_calendar_and_undated_jobs():
    case = tight_case(2, 7)
    case.jobs["due"][0], case.options["deadline"] = None, None
    case.machines = [MACHINE | {"ready": 9, "downtime": [(20, 24)]}]
    naive.assert_exact(front := ps.solve(case.problem()), true_front(case))
    assert front.algorithm == "carlier"

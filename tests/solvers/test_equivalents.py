import random

import pytest

import paretosched as ps
from tests import naive
from tests.naive.shop_front import true_front
from tests.naive.shops import FEATURES, Case, busy_shop, small_shop
from tests.solvers.test_every_algorithm import stop_after

pytestmark = pytest.mark.usefixtures("without_earliest_finish")


def partly_undated(seed, machines):
    """Return a case for a tuned method, with due dates before, within and far beyond the schedule."""
    dice = random.Random(seed)
    n, offset = 8 if machines > 2 else dice.randint(3, 6), dice.choice([0, 0, -40, 500])
    jobs = {
        "name": list("abcdefgh"[:n]),
        "processing": [dice.randint(1, 30) for _ in range(n)],
        "due": [
            None if job == 1 or (job and dice.random() < 0.3) else offset + dice.randint(0, 40) for job in range(n)
        ],
        "release": [dice.randint(0, 40) for _ in range(n)] if machines == 1 else None,
        "weight": [1] * n,
    }
    blank = dict.fromkeys(("group", "speed", "ready", "family", "downtime", "changeovers", "cost"))
    options = dict.fromkeys(("changeovers", "deadline", "downtime", "operator_breaks"))
    objectives = dice.choice([["max_lateness"], ["makespan", "max_lateness"], ["max_lateness", "makespan"]])
    return Case(jobs, [blank | {"name": f"M{k}"} for k in range(machines)], objectives, options)


@pytest.mark.parametrize(
    ("machines", "method", "cases"), [(1, "carlier", 60), (2, "two-machines", 60), (3, "parallel-machines", 2)]
)
def test_jobs_with_no_due_date_keep_the_fast_method_and_a_true_factor(machines, method, cases, monkeypatch):
    for seed in range(cases):
        case = partly_undated(seed, machines)
        problem, truth = case.problem(), true_front(case)
        naive.assert_exact(front := ps.solve(problem), truth)
        assert front.algorithm == method
        naive.assert_within(ps.solve(problem, epsilon=0.3), 0.3, truth)
        with monkeypatch.context() as patch:
            stop_after(patch, seed % 2)
            naive.assert_truthful(ps.solve(problem), truth)


def test_shops_with_setups_equal_brute_force():
    plain = {"release", "undated", "common deadline", "downtime", "breaks", "agents", "zeros", "costs"}
    tuned = 0
    for seed in range(250):
        case, dice = small_shop(seed, 4, 2, without=set(FEATURES) - plain - {"one time", "ready"}), random.Random(seed)
        case.jobs["setup"] = [dice.randint(0, 4) for _ in case.jobs["name"]]
        case.objectives = ["max_lateness", "makespan"] if seed % 2 else case.objectives
        naive.assert_exact(front := ps.solve(case.problem()), true_front(case))
        tuned += front.algorithm in ("sum-max", "carlier", "two-machines")
    assert tuned > 20


def test_a_setup_that_is_never_saved_is_part_of_its_job():
    jobs = ps.Jobs([3, 1, 2], setup=[1, 2, 0], release=[0, 5, 1], due=[9, 6, 3])
    front = ps.solve(ps.Problem(jobs, "Lmax,Cmax"))
    assert (front.algorithm, front.values.tolist()) == ("carlier", [[1, 10], [3, 9]])
    naive.assert_survives_pickling(front)


@pytest.mark.parametrize(("objective", "value"), [("total_changeover", 0), ("machine_cost", 465)])
def test_a_constant_objective_leaves_the_other_to_a_tuned_method(objective, value):
    front = ps.solve(ps.Problem(ps.Jobs(range(1, 31)), (objective, "makespan"), 2))
    assert (front.status, front.algorithm, front.values.tolist()) == ("exact", "two-machines", [[value, 233]])
    assert front.notes == (f"{objective} is the same in every schedule.",)


@pytest.mark.parametrize(
    ("objectives", "machines", "note"),
    [
        ("Lmax,Cmax", 1, "The specialised method carlier does not fit: it allows no changeovers."),
        ("sumC,Lmax", 3, "The specialised method sum-max does not fit: it needs every job to be allowed on every"),
        ("sumwT,sumS", 1, "No tuned method minimises total_weighted_tardiness against total_changeover."),
    ],
)
def test_the_note_names_what_rules_out_a_tuned_method_for_a_shop(objectives, machines, note):
    assert ps.solve(busy_shop(5, objectives, machines)).notes[0].startswith(note)

"""Every algorithm that says it fits a shop, against an independent brute force."""

from collections import Counter
from dataclasses import replace

import pytest

import paretosched as ps
from paretosched.solvers.base.scope import LINKED_FEATURES
from paretosched.solvers.cp_sat.magnitudes import MOST_TIME
from paretosched.solvers.table import ALGORITHMS
from tests import naive
from tests.naive.shop_front import true_front
from tests.naive.shops import Case, small_shop


def assert_all_agree(case):
    """Return the names of those that ran."""
    problem, truth = case.problem(), true_front(case)
    names = ("auto", *ps.algorithms(problem))
    for name in names:
        front = ps.solve(problem, algorithm=name, time_limit=None)
        naive.assert_truthful(front, truth)
        if name == "cp-sat" and any("only looked for schedules" in note for note in front.notes):
            assert problem._instance.horizon > MOST_TIME
            assert naive.points_of(front) == truth
        elif name == "auto" or ALGORITHMS[name].guarantee == "exact":
            assert front.status in ("exact", "infeasible"), name
    return names


@pytest.mark.parametrize(
    "seeds",
    [range(80), *(pytest.param(range(k, k + 530), marks=pytest.mark.sweep) for k in range(80, 2200, 530))],
    ids=str,
)
def test_small_shops_in_every_mix_of_features(seeds):
    ran = Counter(name for seed in seeds for name in assert_all_agree(small_shop(seed, 4)))
    assert min(ran[name] for name in ("enumeration", "subset-dp", "cp-sat", "local-search")) == len(seeds)


def test_auto_on_a_thousand_more(cases):
    for seed in range(5000, 5000 + cases(1000)):
        case = small_shop(seed, 4)
        naive.assert_exact(ps.solve(case.problem()), true_front(case))


def test_times_of_twelve_digits(cases):
    for seed in range(cases(40)):
        assert_all_agree(small_shop(seed, 4, scale=10**11))


class Unnamed(Case):
    """Identical machines, which are given as a count."""

    def problem(self):
        return ps.Problem(ps.Jobs(**self.jobs), self.objectives, len(self.machines), **self.options)


def linked_shop(seed, most_jobs=5, **options):
    return small_shop(seed, most_jobs, linked=True, **options)


def on_unnamed_machines(seed):
    by_machine = ("allowed", "times", "speeds", "ready", "own downtime", "shifts", "own table", "costs")
    case = linked_shop(seed, without=by_machine)
    return Unnamed(case.jobs, [machine | {"family": None} for machine in case.machines], case.objectives, case.options)


def on_one_machine(seed):
    """Every other one has no waits and no rows of length 0, so that subset-dp fits."""
    case = linked_shop(seed, 6, most_machines=1, without=["zeros"] * (seed % 2))
    return replace(case, jobs=case.jobs | {"delivery": None}) if seed % 2 else case


def with_heads_and_tails(seed):
    """One machine that needs no changeovers, and maxima. `auto` takes its calendar and undated jobs to carlier."""
    case = linked_shop(seed, 7, most_machines=1, without=_BEYOND_CARLIER)
    return replace(case, objectives=[["max_lateness", "makespan"], ["max_tardiness"], ["makespan"]][seed % 3])


_BEYOND_CARLIER = ("zeros", "shifts", "table", "own table", "one time", "setups", "deadlines", "fixed")
LINKED = {
    "any": (linked_shop, "enumeration"),
    "unnamed": (on_unnamed_machines, "enumeration"),
    "one machine": (on_one_machine, "subset-dp"),
    "heads and tails": (with_heads_and_tails, "carlier"),
    "twelve digits": (lambda seed: linked_shop(seed, 4, scale=10**11), "enumeration"),
}


@pytest.mark.parametrize("kind", LINKED)
@pytest.mark.parametrize(
    "seeds",
    [range(10), *(pytest.param(range(k, k + 400), marks=pytest.mark.sweep) for k in range(10, 810, 400))],
    ids=str,
)
def test_small_shops_with_steps_and_links(kind, seeds):
    draw, meant_for = LINKED[kind]
    ran = Counter(name for seed in seeds for name in assert_all_agree(draw(seed)))
    assert ran[meant_for] > len(seeds) / 4
    assert all(ran[name] == len(seeds) for name, row in ALGORITHMS.items() if takes_any_shop(row))


def takes_any_shop(row):
    return set(row.scope.features) >= set(LINKED_FEATURES)


@pytest.mark.parametrize(
    "seeds", [range(1000, 1050), pytest.param(range(1050, 4000), marks=pytest.mark.sweep)], ids=str
)
def test_auto_on_more_with_steps_and_links(seeds):
    for case in map(linked_shop, seeds):
        naive.assert_exact(ps.solve(case.problem()), true_front(case))

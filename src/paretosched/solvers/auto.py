"""``auto``: the fastest method that fits, or else several together."""

from dataclasses import replace
from fractions import Fraction
from itertools import product

import numpy as np

from paretosched.model.errors import InputError
from paretosched.model.instance import Instance
from paretosched.solvers.base.algorithm import Algorithm, Outcome
from paretosched.solvers.base.budget import Budget
from paretosched.solvers.base.live import restated
from paretosched.solvers.base.loading import load
from paretosched.solvers.equivalents import (
    Equivalent,
    on_identical_machines,
    on_the_common_calendar,
    with_far_due_dates,
    without_constants,
)
from paretosched.solvers.parts import solve_in_parts, split
from paretosched.solvers.search import LOCAL_SEARCH
from paretosched.solvers.table import ALGORITHMS

_TUNED = tuple(name for name, row in ALGORITHMS.items() if row.tuned)
_SPECIAL = ("parallel-machines", "branch-and-bound")
_TINY_JOBS, _TINY_SHOP_JOBS = 7, 6  # These are enumerated sooner than a compiled method is loaded.
_ENUMERATED_SHOP_JOBS = 10
_FIRST_TRY, _LONG_FIRST_TRY = 1.0, 5.0  # seconds
_QUICK_SHOP_JOBS = 16, 13  # On one machine and on several, subset-dp usually finishes these in the long first try.


def solve_auto(instance: Instance, epsilon: Fraction, budget: Budget) -> Outcome:
    """Solve a shop that falls apart part by part, and each part or other problem in its plainest form."""
    if groups := split(instance):
        return solve_in_parts(instance, groups, _solve_plainest, epsilon, budget)
    return _solve_plainest(instance, epsilon, budget)


def _solve_plainest(instance: Instance, epsilon: Fraction, budget: Budget) -> Outcome:
    lifts = []
    for restate in (without_constants, on_identical_machines, on_the_common_calendar, _dated_for_a_faster_method):
        if (equivalent := restate(instance, epsilon)) is not None:
            instance, epsilon, lift = equivalent
            lifts.append(lift)

    def lift_all(outcome: Outcome) -> Outcome:
        for lift in reversed(lifts):
            outcome = lift(outcome)
        return outcome

    with restated(budget, instance, lift_all):
        return lift_all(_solve_as_it_is(instance, epsilon, budget))


def _dated_for_a_faster_method(instance: Instance, epsilon: Fraction) -> Equivalent | None:
    """Far due dates weaken the factor that a method proves, so they are given only where they let a faster one fit."""
    dated, faster = with_far_due_dates(instance, epsilon), _TUNED + _SPECIAL
    return dated if dated and _first_fit(dated.instance, faster) is not _first_fit(instance, faster) else None


def _solve_as_it_is(instance: Instance, epsilon: Fraction, budget: Budget) -> Outcome:
    """Hand over to a tuned method. If none fits, try an exact method briefly, and then go on with the portfolio."""
    tuned = tuned_method(instance)
    notes: tuple[str, ...] = ()
    if tuned is None:
        notes = (_why_not_faster(instance),)
    elif _suffices_alone(instance):
        outcome = tuned.run(instance, epsilon, budget)
        if len(outcome) or outcome.stopped != "memory limit":
            return outcome
        notes = (f"{tuned.name} found no schedule within the memory limit.",)
    outcome = _without_tuned(instance, epsilon, budget)
    return replace(outcome, notes=(*notes, *outcome.notes))


def _suffices_alone(instance: Instance) -> bool:
    """Tell whether a tuned method that fits should have all the time.

    Among links, waits and windows often leave ``carlier`` with a gap that the search narrows.
    """
    links = instance.links
    return links is None or not (
        is_tiny(instance) or links.wait.any() or len(instance.downtime) or len(instance.breaks)
    )


def tuned_method(instance: Instance) -> Algorithm | None:
    """Return the tuned method that fits this instance, if there is one."""
    return _first_fit(instance, _TUNED)


def _first_fit(instance: Instance, names: tuple[str, ...]) -> Algorithm | None:
    return next((ALGORITHMS[name] for name in names if ALGORITHMS[name].misfit(instance) is None), None)


def is_tiny(instance: Instance) -> bool:
    return instance.n <= (_TINY_JOBS if instance.shop is None else _TINY_SHOP_JOBS)


def _exact_methods(instance: Instance) -> tuple[str, ...]:
    """Return the exact methods that are worth a try if they fit, best first."""
    if is_tiny(instance):
        return ("enumeration",)
    if instance.shop is None:
        return (*_SPECIAL, "subset-dp", "enumeration")
    return ("carlier", "subset-dp", *["enumeration"] * (instance.n <= _ENUMERATED_SHOP_JOBS))


def _first_try(instance: Instance) -> float:
    """The work of an unfinished first try is lost, so a shop that needs only a little longer gets that."""
    is_quick = instance.shop is not None and instance.n <= _QUICK_SHOP_JOBS[instance.machines > 1]
    return _LONG_FIRST_TRY if is_quick else _FIRST_TRY


def _without_tuned(instance: Instance, epsilon: Fraction, budget: Budget) -> Outcome:
    if reason := ALGORITHMS[LOCAL_SEARCH].misfit(instance):
        raise InputError(f"No algorithm fits this problem. The most general is {LOCAL_SEARCH}, and {reason}.")
    direct = _first_fit(instance, _exact_methods(instance))
    earlier = None
    if direct is not None:
        earlier = direct.run(instance, epsilon, budget.share(min(_first_try(instance), budget.remaining / 4)))
        if earlier.epsilon is not None and (earlier.epsilon <= epsilon or budget.expired()):
            return earlier
        if earlier.stopped == "memory limit":
            direct = None
    outcome: Outcome = load("portfolio").solve(instance, epsilon, budget, earlier, direct)
    return outcome


def _why_not_faster(instance: Instance) -> str:
    """Name the method that serves these objectives in a plainer problem, and the condition that this one fails."""
    zeros, no_windows = np.zeros(instance.n, np.int64), instance.breaks[:0]
    plain = replace(instance, r=zeros, d=zeros, deadline=None, downtime=no_windows, breaks=no_windows, shop=None)
    one_agent = replace(plain, members=(None,) * len(instance.members))
    # A method for this number of machines comes before one for another.
    tries = [*product(_TUNED, [instance.machines]), *product(_TUNED, (1, 2))]
    for alike in (plain, one_agent, replace(one_agent, w=zeros + 1)):
        for name, machines in tries:
            misfit = ALGORITHMS[name].misfit
            if misfit(replace(alike, machines=machines)) is None:
                # What rules out a shop is seldom the number of its machines.
                reason = instance.shop and misfit(replace(instance, machines=machines))
                if reason := reason or misfit(instance):
                    return f"The specialised method {name} does not fit: {reason}."
    return f"No tuned method minimises {' against '.join(instance.kinds)}."

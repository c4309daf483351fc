"""One method, or ``auto``, on a whole instance: what comes before the search, and the way back."""

from dataclasses import replace
from fractions import Fraction

from paretosched.model.errors import InputError
from paretosched.model.instance import Instance
from paretosched.solvers.auto import solve_auto, tuned_method
from paretosched.solvers.base.algorithm import EXACT, Algorithm, Outcome
from paretosched.solvers.base.budget import Budget
from paretosched.solvers.base.live import restated
from paretosched.solvers.clashes import find_clash
from paretosched.solvers.reduction import SETTING_ASIDE, Reduction, at_release, in_standard_order
from paretosched.solvers.table import ALGORITHMS


def fitting(instance: Instance) -> tuple[str, ...]:
    return tuple(name for name, row in ALGORITHMS.items() if not instance.n or row.misfit(instance) is None)


def run_method(whole: Instance, method: Algorithm | None, epsilon: Fraction, budget: Budget) -> Outcome:
    """Return the staircase that a method, or else ``auto``, finds for the whole instance."""
    reduction = Reduction(whole)
    instance = reduction.instance
    if method is not None and instance.n and (reason := method.misfit(instance)) is not None:
        raise InputError(
            f"algorithm: {method.name} does not fit this problem: {reason}. "
            f"These fit: {', '.join(('auto', *fitting(instance)))}."
        )
    too_late = _is_plainly_too_late(whole, budget)
    if too_late or not instance.n:  # There is nothing to search.
        plans = [] if too_late else [at_release(whole)]
        method = method or tuned_method(instance if instance.n else in_standard_order(replace(whole, p=whole.p + 1)))
        return replace(Outcome.of_plans(whole, plans, EXACT), algorithm=method.name if method else "auto")
    with restated(budget, instance, reduction.lift):
        outcome = (method.run if method else solve_auto)(instance, epsilon, budget)
    return reduction.lift(outcome).staircase()


def _is_plainly_too_late(whole: Instance, budget: Budget) -> bool:
    if (whole.deadline is None and whole.shop is None) or not SETTING_ASIDE.handles(whole):
        return False
    return not whole.in_time(whole.r, whole.r + whole.p) or find_clash(whole, budget) is not None

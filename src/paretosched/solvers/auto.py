"""``auto``: the fastest method that fits."""

from fractions import Fraction

from paretosched.model.errors import InputError
from paretosched.model.instance import Instance
from paretosched.solvers.algorithm import Outcome
from paretosched.solvers.budget import Budget
from paretosched.solvers.table import ALGORITHMS


def solve_auto(instance: Instance, epsilon: Fraction, budget: Budget) -> Outcome:
    """Run the first tuned method that fits."""
    reasons = []
    for algorithm in ALGORITHMS.values():
        if algorithm.tuned:
            reason = algorithm.misfit(instance)
            if reason is None:
                return algorithm.run(instance, epsilon, budget)
            reasons.append(f"{algorithm.name} does not fit: {reason}.")
    raise InputError(f"No algorithm fits this problem. {' '.join(reasons)}")

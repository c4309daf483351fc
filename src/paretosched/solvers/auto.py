"""``auto``: the fastest method that fits."""

from fractions import Fraction

from paretosched.model.instance import Instance
from paretosched.solvers.algorithm import Outcome
from paretosched.solvers.budget import Budget
from paretosched.solvers.table import ALGORITHMS


def solve_auto(instance: Instance, epsilon: Fraction, budget: Budget) -> Outcome:
    """Run the first tuned method that fits, or else a general one."""
    rows = [*(row for row in ALGORITHMS.values() if row.tuned), ALGORITHMS["enumeration"], ALGORITHMS["cp-sat"]]
    return next(row for row in rows if row.misfit(instance) is None).run(instance, epsilon, budget)

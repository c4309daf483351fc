"""One machine: total (weighted) completion time against any maximum cost."""

from paretosched.solvers.algorithm import Algorithm
from paretosched.solvers.sum_max.cases import misfit

_FITS = (
    "1 machine; total completion time against any maximum; release times or weights only if processing times are equal"
)

ALGORITHMS: tuple[Algorithm, ...] = (
    Algorithm("sum-max", "exact", _FITS, misfit, "sum_max.tuned:solve_sum_max", tuned=True),
)

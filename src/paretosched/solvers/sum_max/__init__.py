"""One machine: total (weighted) completion time against any maximum cost."""

from functools import partial

from paretosched.solvers.algorithm import Algorithm
from paretosched.solvers.sum_max.cases import misfit

_FITS = (
    "1 machine; total completion time against any maximum; release times or weights only if processing times are equal"
)
_published_misfit = partial(misfit, published=True)

ALGORITHMS: tuple[Algorithm, ...] = (
    Algorithm("sum-max", "exact", _FITS, misfit, "sum_max.tuned:solve_sum_max", tuned=True),
    Algorithm("liu-li", "exact", _FITS, _published_misfit, "sum_max.liu_li:solve_improved"),
    Algorithm("liu-li-basic", "exact", _FITS, _published_misfit, "sum_max.liu_li:solve_basic"),
)

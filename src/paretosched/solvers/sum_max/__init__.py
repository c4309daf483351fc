"""One machine: total (weighted) completion time against any maximum cost."""

from functools import partial

from paretosched.solvers.algorithm import Algorithm
from paretosched.solvers.sum_max.cases import misfit

_FITS = (
    "One machine; total completion time against any maximum; release times or weights only if processing times are "
    "equal."
)
_PAPER = f"{_FITS} Liu and Li (2022), MAIN1-3 on"
_published_misfit = partial(misfit, published=True)

ALGORITHMS: tuple[Algorithm, ...] = (
    Algorithm("sum-max", "exact", _FITS, misfit, "sum_max.tuned:solve_sum_max", tuned=True),
    Algorithm("liu-li", "exact", f"{_PAPER} IMPROAUX1-3.", _published_misfit, "sum_max.liu_li:solve_improved"),
    Algorithm("liu-li-basic", "exact", f"{_PAPER} AUX1-3.", _published_misfit, "sum_max.liu_li:solve_basic"),
)

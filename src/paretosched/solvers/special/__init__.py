"""Exact methods for problems that are hard in general, where they beat a general solver by far."""

from paretosched.model.instance import Instance
from paretosched.solvers import conditions
from paretosched.solvers.algorithm import Algorithm

_SUBSET_JOBS = 24


def _at_most(count: int, limit: int, things: str) -> str | None:
    return None if count <= limit else f"it takes up to {limit:,} {things}, not {count:,}"


def _subset_misfit(instance: Instance) -> str | None:
    return conditions.machines(instance, 1) or _at_most(instance.n, _SUBSET_JOBS, "jobs")


ALGORITHMS: tuple[Algorithm, ...] = (
    Algorithm(
        "subset-dp",
        "exact",
        f"one machine and up to {_SUBSET_JOBS} jobs; any objectives and constraints",
        _subset_misfit,
        "special.subset_dp:solve",
    ),
)

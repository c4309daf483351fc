"""Exact methods for problems that are hard in general, where they beat a general solver by far."""

from paretosched.model.instance import Instance
from paretosched.solvers import conditions
from paretosched.solvers.algorithm import Algorithm

_SUBSET_JOBS = 24
_BRANCH_JOBS = 200
_PARALLEL_JOBS = 1_000_000
_PARALLEL_MACHINES = 100


def _subset_misfit(instance: Instance) -> str | None:
    return conditions.machines(instance, 1) or conditions.at_most(instance.n, _SUBSET_JOBS, "jobs")


def _branch_objectives(instance: Instance) -> str | None:
    first, last = instance.objectives[0], instance.objectives[-1]
    if first.is_sum and first.term == "completion" and not last.is_sum:
        return None
    return "it needs total_weighted_completion or total_completion, and a maximum such as max_lateness"


def _branch_misfit(instance: Instance) -> str | None:
    return (
        conditions.machines(instance, 1)
        or _branch_objectives(instance)
        or conditions.no_releases(instance)
        or conditions.no_windows(instance)
        or conditions.at_most(instance.n, _BRANCH_JOBS, "jobs")
    )


def _parallel_misfit(instance: Instance) -> str | None:
    return (
        (None if instance.machines >= 3 else f"it needs 3 machines or more, not {instance.machines}")
        or conditions.objectives_among(instance, ("max_lateness", "max_tardiness", "makespan"))
        or conditions.no_agents(instance)
        or conditions.no_releases(instance)
        or conditions.no_windows(instance)
        or conditions.at_most(instance.machines, _PARALLEL_MACHINES, "machines")
        or conditions.at_most(instance.n, _PARALLEL_JOBS, "jobs")
    )


ALGORITHMS: tuple[Algorithm, ...] = (
    Algorithm(
        "subset-dp",
        "exact",
        f"One machine and up to {_SUBSET_JOBS} jobs; any objectives and constraints.",
        _subset_misfit,
        "special.subset_dp:solve",
    ),
    Algorithm(
        "branch-and-bound",
        "exact",
        f"One machine and up to {_BRANCH_JOBS} jobs; total (weighted) completion against any maximum; no releases.",
        _branch_misfit,
        "special.branch_and_bound:solve",
    ),
    Algorithm(
        "parallel-machines",
        "exact",
        f"3 to {_PARALLEL_MACHINES} machines; max_lateness, max_tardiness, makespan; a deadline, but no release times.",
        _parallel_misfit,
        "special.parallel_machines:solve",
    ),
)

"""Two identical machines: maximum lateness against makespan."""

from paretosched.model.instance import Instance
from paretosched.solvers import conditions
from paretosched.solvers.algorithm import Algorithm


def _misfit(instance: Instance, kinds: tuple[str, ...] = ("max_lateness", "max_tardiness", "makespan")) -> str | None:
    return (
        conditions.machines(instance, 2)
        or conditions.objectives_among(instance, kinds)
        or conditions.no_agents(instance)
        or conditions.no_releases(instance)
        or conditions.no_windows(instance)
    )


def _paper_misfit(instance: Instance) -> str | None:
    return _misfit(instance, ("max_lateness", "makespan")) or conditions.no_deadline(instance)


_PAPER = "Two machines; max_lateness, makespan; no release times or other constraints. Alhadi et al. (2019),"

ALGORITHMS = (
    Algorithm(
        "two-machines",
        "exact",
        "Two machines; max_lateness, max_tardiness, makespan; a deadline, but no release times, downtime or breaks.",
        _misfit,
        "two_machines.tuned:solve",
        tuned=True,
    ),
    Algorithm("alhadi-dp", "exact", f"{_PAPER} Algorithm 1.", _paper_misfit, "two_machines.alhadi:dp"),
    Algorithm("alhadi-ptas", "1 + epsilon", f"{_PAPER} Algorithm 2.", _paper_misfit, "two_machines.alhadi:ptas"),
    Algorithm("alhadi-fptas", "1 + epsilon", f"{_PAPER} Algorithm 3.", _paper_misfit, "two_machines.alhadi:fptas"),
    Algorithm(
        "alhadi-improved-fptas",
        "1 + epsilon",
        f"{_PAPER} Algorithm 4.",
        _paper_misfit,
        "two_machines.alhadi:improved_fptas",
    ),
)

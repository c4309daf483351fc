"""One machine with release and delivery times, a deadline, downtime and operator breaks."""

from paretosched.model.instance import Instance
from paretosched.solvers import conditions
from paretosched.solvers.algorithm import Algorithm


def _misfit(instance: Instance) -> str | None:
    return (
        conditions.machines(instance, 1)
        or conditions.objectives_among(instance, ("max_lateness", "max_tardiness", "makespan"))
        or conditions.no_agents(instance)
    )


def _scheme_misfit(instance: Instance) -> str | None:
    reason = (
        conditions.machines(instance, 1)
        or conditions.objectives_among(instance, ("max_lateness", "makespan"))
        or conditions.no_agents(instance)
    )
    windows = len(instance.downtime) + len(instance.breaks)
    if reason is not None:
        return reason
    if instance.kinds == ("makespan",):
        return "it needs max_lateness among the objectives"
    if windows > 1:
        return f"it allows one downtime or operator break, not {windows:,}"
    if windows and instance.deadline is not None:
        return "it allows no deadline together with a downtime or an operator break"
    if windows and len(instance.kinds) == 2:
        return "it minimises only max_lateness when there is a downtime or an operator break"
    return None


_FITS = "One machine; max_lateness, max_tardiness, makespan; release times, a deadline, downtime and breaks."

ALGORITHMS: tuple[Algorithm, ...] = (
    Algorithm("carlier", "exact", _FITS, _misfit, "heads_tails.carlier:solve", tuned=True),
    Algorithm("schrage", "instance factor", f"{_FITS} Schrage's rule.", _misfit, "heads_tails.schrage:solve"),
    Algorithm(
        "kacem-kellerer",
        "1 + epsilon",
        "One machine; release times; max_lateness, with makespan and a deadline, or with one downtime or break. "
        "Kacem and Kellerer (2018).",
        _scheme_misfit,
        "heads_tails.kacem_kellerer:solve",
    ),
)

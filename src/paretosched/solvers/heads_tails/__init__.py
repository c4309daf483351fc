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


_FITS = "1 machine; max_lateness, max_tardiness, makespan or two of them; releases, a deadline, downtime and breaks"

ALGORITHMS: tuple[Algorithm, ...] = (
    Algorithm("carlier", "exact", _FITS, _misfit, "heads_tails.carlier:solve", tuned=True),
    Algorithm("schrage", "instance factor", _FITS, _misfit, "heads_tails.schrage:solve"),
)

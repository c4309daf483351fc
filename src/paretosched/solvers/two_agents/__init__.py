"""Two agents on one machine: one's weighted completion time against the other's weighted late work."""

import numpy as np

from paretosched.model.errors import quote
from paretosched.model.instance import Instance
from paretosched.solvers import conditions
from paretosched.solvers.algorithm import Algorithm

_TERMS = ("completion", "late_work")
_KINDS = ("total_completion", "total_weighted_completion", "total_late_work", "total_weighted_late_work")
_FITS = (
    "One machine; one agent's total (weighted) completion time against another's total (weighted) late work, "
    "with a common due date."
)


def _misfit(instance: Instance) -> str | None:
    return (
        conditions.machines(instance, 1)
        or conditions.objectives_among(instance, _KINDS)
        or _two_agents(instance)
        or _common_due_date(instance)
        or conditions.no_releases(instance)
        or conditions.no_deadline(instance)
        or conditions.no_windows(instance)
    )


def _misfit_as_published(instance: Instance) -> str | None:
    return _misfit(instance) or (None if len(instance.objectives) == 2 else "it needs two objectives, not one")


def _two_agents(instance: Instance) -> str | None:
    if len(instance.objectives) == 1:
        return None
    if tuple(objective.term for objective in instance.objectives) != _TERMS:
        return "it needs one objective of completion time and one of late work"
    first, second = (np.ones(instance.n, np.bool_) if mask is None else mask for mask in instance.members)
    if (first & second).any():
        return "it needs each objective to count a different agent's jobs, as in total_completion:A,total_late_work:B"
    others = instance.n - np.count_nonzero(first | second)
    if others:
        names = " nor ".join(quote(objective.agent) for objective in instance.objectives)
        jobs = "1 job belongs" if others == 1 else f"{others:,} jobs belong"
        return f"it allows no third agent, and {jobs} to neither {names}"
    return None


def _common_due_date(instance: Instance) -> str | None:
    objective, mask = instance.objectives[-1], instance.members[-1]
    due = instance.d if mask is None else instance.d[mask]
    if objective.term != "late_work" or not len(due) or due.min() == due.max():
        return None
    whose = "all jobs" if objective.agent is None else f"all jobs of {quote(objective.agent)}"
    return (
        f"it needs one common due date (less delivery time) for {whose}, "
        f"not dates from {instance.time_text(due.min())} to {instance.time_text(due.max())}"
    )


_PAPER = f"{_FITS} Zhang, Geng and Yuan (2020), Algorithm"

ALGORITHMS: tuple[Algorithm, ...] = (
    Algorithm("two-agents", "exact", f"{_FITS} Also either alone.", _misfit, "two_agents.tuned:solve", tuned=True),
    Algorithm("zhang-dp1", "exact", f"{_PAPER} 1.", _misfit_as_published, "two_agents.zhang:solve_dp1"),
    Algorithm("zhang-dp2", "exact", f"{_PAPER} 2.", _misfit_as_published, "two_agents.zhang:solve_dp2"),
    Algorithm("zhang-fptas", "1 + epsilon", f"{_PAPER} 3.", _misfit_as_published, "two_agents.zhang:solve_fptas"),
)

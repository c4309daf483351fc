"""A sum, alone or against any other objective, by cheapest paths through time with a price on each job."""

from paretosched.model.instance import Instance
from paretosched.solvers.base.scope import SHOP_FEATURES, SHOP_OBJECTIVES, Scope
from paretosched.solvers.priced_network.sizes import MOST_EDGES, edge_count, natural_step, step_within

PRICED_NETWORK = "priced-network"

SCOPE = Scope(SHOP_OBJECTIVES, SHOP_FEATURES, jobs=500)

EDGES_A_SECOND = 500_000_000
"""About. It turns effort into a unit that other methods share."""


def condition(instance: Instance) -> str | None:
    """Return why the network cannot be exact on an instance within the scope, or None."""
    if not instance.objectives[0].is_sum:
        return "it needs an objective that is a sum, such as total_tardiness"
    if edge_count(instance, natural_step(instance)) > MOST_EDGES:
        return (
            f"its network would be too large: it takes {MOST_EDGES:,} edges, one for each job, time and family before"
        )
    return None


def affordable_step(instance: Instance, seconds: float) -> int | None:
    """Return the step of a network that gives a first bound in about so many seconds, or None if none does."""
    if not SCOPE.handles(instance) or not instance.objectives[0].is_sum:
        return None
    passes = (2 if instance.machines == 1 else 5) * instance.n + 50
    return step_within(instance, int(min(MOST_EDGES, seconds * EDGES_A_SECOND / passes)))

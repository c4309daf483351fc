"""The table of algorithms. Each method's package lists its own rows, and imports nothing heavy to do so."""

from paretosched.solvers import (
    cp_sat,
    enumeration,
    heads_tails,
    parallel_machines,
    priced_network,
    search,
    subsets,
    sum_max,
    two_agents,
    two_machines,
    weighted_completion,
)
from paretosched.solvers.base.algorithm import Algorithm

_ROWS = (
    *two_machines.ALGORITHMS,
    *sum_max.ALGORITHMS,
    *heads_tails.ALGORITHMS,
    *two_agents.ALGORITHMS,
    *subsets.ALGORITHMS,
    *weighted_completion.ALGORITHMS,
    *parallel_machines.ALGORITHMS,
    *enumeration.ALGORITHMS,
    # These start from other methods' schedules and bounds, so they are put together here at the top.
    Algorithm(
        priced_network.PRICED_NETWORK,
        "exact",
        f"Up to {priced_network.SCOPE.jobs} jobs with short whole times, and no steps; a sum, alone or against any "
        "other objective. Made for one machine.",
        priced_network.SCOPE,
        "portfolio:solve_by_network",
        condition=priced_network.condition,
        reach="on one machine 100 jobs, or 40 for two sums or with releases; on several, mostly a bound",
    ),
    Algorithm(
        cp_sat.CP_SAT,
        "exact",
        "Any machines and objectives. An epsilon-constraint loop.",
        cp_sat.SCOPE,
        "portfolio:solve_by_cp_sat",
        reach="with a sum, seldom beyond 30 jobs, and more readily with short whole times; in a shop, about 10; "
        "with steps, about 150 rows for a makespan, 40 with a sum and 20 with changeovers",
    ),
    Algorithm(
        search.LOCAL_SEARCH,
        "none",
        "Any machines and objectives. A heuristic.",
        search.SCOPE,
        "portfolio:solve_by_search",
    ),
)

ALGORITHMS = {row.name: row for row in _ROWS}

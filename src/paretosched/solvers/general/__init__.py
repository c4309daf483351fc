"""Methods for every problem: any objectives, agents, machines and constraints."""

from paretosched.model.instance import Instance
from paretosched.solvers import conditions
from paretosched.solvers.algorithm import Algorithm

LOCAL_SEARCH, CP_SAT = "local-search", "cp-sat"
CP_SAT_JOBS = 2_000
_ENUMERATED_JOBS = 15


def _enumeration_misfit(instance: Instance) -> str | None:
    return conditions.at_most(instance.n, _ENUMERATED_JOBS, "jobs")


ALGORITHMS: tuple[Algorithm, ...] = (
    Algorithm(
        "enumeration",
        "exact",
        f"Up to {_ENUMERATED_JOBS} jobs; any machines, objectives and constraints.",
        _enumeration_misfit,
        "general.enumeration:solve",
    ),
    Algorithm(CP_SAT, "exact", "Any problem. An epsilon-constraint loop.", lambda _: None, "general.cp_sat:solve"),
    Algorithm(LOCAL_SEARCH, "none", "Any problem. A heuristic.", lambda _: None, "general.local_search:solve"),
)

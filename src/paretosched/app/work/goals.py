"""The objectives as a planner would say them, and which of them suit a list."""

from typing import Any

from paretosched.model.objectives import Objective
from paretosched.model.problem import Problem
from paretosched.report.wording import shortened, unit_of

# The wish, the figure that is kept low for it, and what that counts.
_GOALS = {
    "weighted_tardy_jobs": (
        "Important orders on time",
        "Weight of late orders",
        "their priorities, added up",
    ),
    "tardy_jobs": ("Few late orders", "Late orders", "each late order counts once"),
    "total_weighted_tardiness": ("Short delays for important orders", "Weighted delay", "each delay times its weight"),
    "total_tardiness": ("Little delay in all", "Total delay", "all delays, added up"),
    "total_changeover": ("Little changeover time", "Changeover time", "all time spent on changeovers and setups"),
    "max_tardiness": ("No order very late", "Worst delay", "how late the latest order is"),
    "max_weighted_tardiness": (
        "No important order very late",
        "Worst weighted delay",
        "the largest delay times weight",
    ),
    "max_lateness": ("Most time to spare", "Worst lateness", "how late the latest order is; below 0 if all are early"),
    "makespan": ("Finish everything early", "Time to the last end", "from the start until the last order ends"),
    "total_weighted_completion": ("Important orders out early", "Weighted time to finish", "each end times its weight"),
    "total_completion": ("Orders out early on average", "Total time to finish", "the times until each ends, added up"),
    "total_late_work": ("Little work after its due date", "Late work", "the working time that lies after a due date"),
    "total_weighted_late_work": ("Little important work too late", "Weighted late work", "late work times its weight"),
    "machine_cost": ("Low machine cost", "Machine cost", "each machine's working time times its cost"),
}
_RARE = (
    *("total_tardiness", "max_weighted_tardiness", "max_lateness"),
    *("total_weighted_completion", "total_late_work", "total_weighted_late_work"),
)


def _has_weights(problem: Problem) -> bool:
    return bool(problem.jobs.weight.min() != problem.jobs.weight.max())


def _has_changeovers(problem: Problem) -> bool:
    jobs = problem.jobs
    has_own = any(machine.changeovers for machine in problem._machines)
    return bool(problem.changeovers or has_own or (jobs.family is not None and jobs.setup.any()))


def usual_goals(problem: Problem) -> list[str]:
    """Return important orders on time, against changeover time or else the worst delay, if the list has due dates."""
    if "due" not in problem.jobs.columns:
        return list(map(str, problem._instance.objectives))
    late = "weighted_tardy_jobs" if _has_weights(problem) else "tardy_jobs"
    return [late, "total_changeover" if _has_changeovers(problem) else "max_tardiness"]


def goals_of(problem: Problem) -> dict[str, Any]:
    """Return the goals that are set, and those on offer."""
    objectives = problem._instance.objectives
    offered = {kind: _offer(kind, kind, "") for kind in _GOALS if _suits(kind, problem)}
    offered |= {str(each): _offer(str(each), each.kind, _whose(each)) for each in objectives}
    return {"chosen": list(map(str, objectives)), "offered": list(offered.values()), "axes": axis_words(problem)}


def _offer(value: str, kind: str, whose: str) -> dict[str, Any]:
    wish, figure, meaning = _GOALS[kind]
    return {"value": value, "wish": wish + whose, "meaning": f"{figure}: {meaning}.", "isUsual": kind not in _RARE}


def _suits(kind: str, problem: Problem) -> bool:
    columns = problem.jobs.columns
    if "weighted" in kind and not _has_weights(problem):
        return False
    if kind == "total_changeover":
        return _has_changeovers(problem) or "setup" in columns
    if kind == "machine_cost":
        return any(machine.cost != 1 for machine in problem._machines)
    if kind == "max_lateness":
        return "due" in columns or "delivery" in columns
    return "due" in columns or kind == "makespan" or kind.endswith("completion")


def _whose(objective: Objective) -> str:
    return "" if objective.agent is None else f" ({shortened(objective.agent, 30)})"


def axis_words(problem: Problem) -> list[dict[str, str]]:
    """Return what to call each objective's figure, with and without its unit, and what it means."""
    axes = []
    for objective in problem._instance.objectives:
        _, figure, meaning = _GOALS[objective.kind]
        if objective.kind == "max_lateness" and "due" not in problem.jobs.columns:
            figure, meaning = "Time to the last delivery", "from the start until the last order is delivered"
        name, unit = figure + _whose(objective), unit_of(problem, objective)
        label = f"{name} ({unit})" if unit else name
        axes.append({"name": name, "unit": unit, "label": label, "meaning": f"{name}: {meaning}."})
    return axes

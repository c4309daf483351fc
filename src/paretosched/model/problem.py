"""A scheduling problem: jobs, machines, constraints and objectives."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, field
from numbers import Integral
from typing import TYPE_CHECKING, Any

import numpy as np

from paretosched.model import limits
from paretosched.model.arrays import Bools
from paretosched.model.dated import Time, as_numbers, guard_calendar
from paretosched.model.decimals import Scaled, scale
from paretosched.model.errors import CellError, InputError, quote
from paretosched.model.instance import Instance, guard_overflow, merge_windows
from paretosched.model.jobs import Jobs
from paretosched.model.objectives import MaxCost, Objective, parse_objective
from paretosched.model.timeline import Timeline, moment_text

_NO_TIMES = Scaled(np.empty(0, np.int64), 0)


@dataclass(frozen=True, eq=False)
class Problem:
    """What to schedule, under which constraints, and what to minimise.

    Parameters
    ----------
    jobs
        The jobs. None is ever interrupted.
    objectives
        One or two, in either order: names such as ``"max_lateness"``, symbols such as ``"Lmax"``, either with an
        ``:agent`` suffix, or a `MaxCost`. The attribute holds a tuple with the full names.
    machines
        How many identical machines there are.
    deadline
        Every job ends by then.
    downtime
        Open intervals (start, end) in which no machine works.
    operator_breaks
        Open intervals (start, end) in which no job starts or ends. A job may run right through one.

    If the jobs have a `timeline`, each of these times may be a ``timedelta``, and with a start a ``datetime`` or a
    ``date``, which stands for that whole day. The attributes hold numbers, in the unit of the problem's timeline.

    Examples
    --------
    >>> Problem(Jobs([1, 1, 2]), ("Lmax", "Cmax"), machines=2).objectives
    ('max_lateness', 'makespan')
    """

    jobs: Jobs
    objectives: Sequence[str | MaxCost] | MaxCost
    machines: int = 1
    _: KW_ONLY
    deadline: float | None = None
    downtime: Sequence[tuple[float, float]] = ()
    operator_breaks: Sequence[tuple[float, float]] = ()
    _instance: Instance = field(init=False, repr=False)

    if TYPE_CHECKING:  # The arguments take more kinds of time than the attributes hold.

        def __init__(
            self,
            jobs: Jobs,
            objectives: Sequence[str | MaxCost] | MaxCost,
            machines: int = 1,
            *,
            deadline: Time | None = None,
            downtime: Iterable[tuple[Time, Time]] | None = (),
            operator_breaks: Iterable[tuple[Time, Time]] | None = (),
        ) -> None: ...

    def __post_init__(self) -> None:
        if not isinstance(self.jobs, Jobs):
            raise InputError(f"jobs must be a Jobs, not {type(self.jobs).__name__}. Use Jobs(...) or read_jobs(...).")
        objectives = parse_objectives(self.objectives)
        machines = whole_number(self.machines, "machines", 1, limits.MACHINES)
        jobs, times = as_numbers(
            self.jobs,
            deadline=[] if self.deadline is None else [self.deadline],
            downtime=_window_ends(self.downtime, "downtime"),
            operator_breaks=_window_ends(self.operator_breaks, "operator_breaks"),
        )
        deadline = _scale_times(times["deadline"], "deadline")
        downtime = _scale_windows(times["downtime"], "downtime")
        breaks = _scale_windows(times["operator_breaks"], "operator_breaks")
        instance = _build_instance(jobs, objectives, machines, deadline, downtime, breaks)
        guard_overflow(instance)
        guard_calendar(jobs.timeline, instance)
        vars(self).update(
            jobs=jobs,
            objectives=tuple(objective.cost or str(objective) for objective in objectives),
            machines=machines,
            deadline=None if self.deadline is None else deadline.values().item(),
            downtime=tuple(map(tuple, downtime.values().reshape(-1, 2).tolist())),
            operator_breaks=tuple(map(tuple, breaks.values().reshape(-1, 2).tolist())),
            _instance=instance,
        )

    @property
    def timeline(self) -> Timeline | None:
        """What the times mean on the calendar, if the jobs came with a unit or with dates."""
        return self.jobs.timeline

    @property
    def _calendar(self) -> Timeline | None:
        """The timeline, if it has dates."""
        return self.timeline if self.timeline and self.timeline.has_dates else None

    def _end_text(self, steps: int) -> str:
        """Return the time at which something ends as the user would write it: as a date, if the problem has them."""
        if self._calendar is None:
            return self._instance.time_text(steps)
        return moment_text(self._calendar.moments([steps / 10**self._instance.time_decimals], ending=True)[0])


def whole_number(value: Any, place: str, least: int, most: int | None = None) -> int:
    """Return an argument that must be an integer in a range."""
    top = math.inf if most is None else most
    if not isinstance(value, Integral) or isinstance(value, bool) or not least <= int(value) <= top:
        allowed = f"of {least} or more" if most is None else f"from {least} to {most:,}"
        raise InputError(f"{place}: {quote(value)} is not a whole number {allowed}.")
    return int(value)


def parse_objectives(given: Any) -> tuple[Objective, ...]:
    if isinstance(given, str):
        given = [word.strip() for word in given.split(",")]
    if isinstance(given, set | frozenset):
        raise InputError("objectives: a set has no order. Give a tuple or a list.")
    objectives = tuple(map(parse_objective, given if isinstance(given, Iterable) else [given]))
    if len(objectives) not in (1, 2):
        raise InputError(f"objectives: a problem has one or two, not {len(objectives)}.")
    if len(objectives) == 2 and objectives[0] == objectives[1]:
        raise InputError(f"objectives: {quote(objectives[0])} is given twice. Give it once, or change one of them.")
    return objectives


def _scale_times(times: list[Any], place: str) -> Scaled:
    if not times:
        return _NO_TIMES
    try:
        return scale(np.fromiter(times, object, len(times)), place)
    except CellError as error:
        raise InputError(f"{place}: {error.cause}") from None


def _window_ends(windows: Any, place: str) -> list[Any]:
    try:
        return [] if windows is None else [time for start, end in windows for time in (start, end)]
    except (TypeError, ValueError):
        raise InputError(f"{place} must be a list of (start, end) pairs, such as [(10, 20)].") from None


def _scale_windows(times: list[Any], place: str) -> Scaled:
    scaled = _scale_times(times, place)
    if times and (backwards := scaled.steps[::2] > scaled.steps[1::2]).any():
        first = 2 * int(backwards.argmax())
        raise InputError(f"{place}: ({times[first]}, {times[first + 1]}) ends before it starts.")
    return scaled


def _members(jobs: Jobs, objective: Objective) -> Bools | None:
    if objective.agent is None:
        return None
    if jobs.agent is None:
        raise InputError(
            f"objectives: {quote(objective)} names an agent, but the jobs have no agent column. "
            "Name it with --column agent=HEADER, or give Jobs an agent."
        )
    mask = np.fromiter(map(objective.agent.__eq__, jobs.agent), np.bool_, len(jobs))
    if not mask.any():
        agents = list(dict.fromkeys(jobs.agent))
        listed = ", ".join(map(quote, agents[:20])) + (f" and {len(agents) - 20:,} more" if len(agents) > 20 else "")
        raise InputError(
            f"objectives: the agent {quote(objective.agent)} has no jobs. The table's agents are {listed}."
        )
    return None if mask.all() else mask


def _require_due_dates(jobs: Jobs, missing: Bools | None, objective: Objective, mask: Bools | None) -> None:
    if missing is None or not objective.uses_due:
        return
    for index in np.flatnonzero(missing if mask is None else missing & mask)[:1].tolist():
        cause = f"job {quote(jobs.name[index])} has no due date, but {quote(objective)} needs one. Fill it in."
        raise CellError("due", index, cause)


def _build_instance(
    jobs: Jobs, objectives: tuple[Objective, ...], machines: int, deadline: Scaled, downtime: Scaled, breaks: Scaled
) -> Instance:
    times = {column: jobs._scaled(column) for column in ("processing", "release", "due", "delivery")}
    times |= {"deadline": deadline, "downtime": downtime, "operator_breaks": breaks}
    decimals = max(scaled.decimals for scaled in times.values())
    steps = {place: scaled.at(decimals, place) for place, scaled in times.items()}
    weight = jobs._scaled("weight")
    members = tuple(_members(jobs, objective) for objective in objectives)
    shifts = []
    for objective, mask in zip(objectives, members, strict=True):
        _require_due_dates(jobs, times["due"].missing, objective, mask)
        due = steps["due"] if mask is None else steps["due"][mask]
        shifts.append(int(due.max()) if objective.term == "lateness" else 0)
    return Instance(
        p=steps["processing"],
        r=steps["release"],
        d=steps["due"] - steps["delivery"],
        w=weight.steps,
        objectives=objectives,
        members=members,
        shifts=tuple(shifts),
        machines=machines,
        deadline=int(steps["deadline"][0]) if len(steps["deadline"]) else None,
        downtime=merge_windows(steps["downtime"], touching=True),
        breaks=merge_windows(steps["operator_breaks"], touching=False),
        time_decimals=decimals,
        weight_decimals=weight.decimals,
    )


def suggest_objectives(jobs: Jobs, machines: int) -> tuple[str, str]:
    """Return the pair of objectives that the given columns most likely call for."""
    weighted = "weighted_" if jobs.weight.min() != jobs.weight.max() else ""
    agents = list(dict.fromkeys(jobs.agent or ()))
    if len(agents) == 2:
        if "due" not in jobs.columns:
            return f"total_{weighted}completion:{agents[0]}", f"total_{weighted}completion:{agents[1]}"
        undated = {agent for agent, due in zip(jobs.agent or (), jobs.due.tolist(), strict=True) if due != due}
        first, second = sorted(agents, key=lambda agent: agent not in undated)
        return f"total_{weighted}completion:{first}", f"total_{weighted}late_work:{second}"
    if not {"due", "delivery"} & set(jobs.columns):
        return f"total_{weighted}completion", "makespan"
    if machines > 1 or (jobs.release.any() and not weighted):
        return "max_lateness", "makespan"
    return f"total_{weighted}completion", "max_lateness"

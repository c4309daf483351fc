"""A problem taken apart so that it can be changed, with all its times on the shared axis."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from paretosched.files.replanning.axis import Conversion, largest_exact_unit
from paretosched.model.arrays import Array, Floats, Ints
from paretosched.model.changeovers import Changeovers, times_in, with_times
from paretosched.model.jobs import Jobs
from paretosched.model.machine import Machine
from paretosched.model.problem import Problem
from paretosched.model.timeline import MOMENT, Timeline

Windows = tuple[tuple[float, float], ...]

_LABELS = ("name", "agent", "machine", "family", "step", "after")
_DECIMALS = 9


@dataclass
class Draft:
    """The arguments of `Jobs` and `Problem`. It has every column, and always a list of machines.

    Attributes
    ----------
    given
        The columns that the problem is to have.
    own_times
        For each row its times by machine, or None.
    due_moments
        Each due date as it was written, or NaT.
    """

    axis: Timeline | None
    given: set[str]
    numbers: dict[str, Floats]
    labels: dict[str, list[Any]]
    own_times: list[dict[str, float] | None]
    carried: dict[str, list[str]]
    due_moments: Array
    machines: list[Machine]
    changeovers: Changeovers
    deadline: float | None
    downtime: Windows
    breaks: Windows

    @classmethod
    def of(cls, problem: Problem, to: Conversion) -> "Draft":
        jobs, nothing = problem.jobs, [None] * len(problem.jobs)
        numbers = {field: to.lengths(jobs._values(field)) for field in ("processing", "delivery", "setup")}
        numbers["release"] = to.earliest(jobs.release)
        numbers["due"] = to.points(jobs.due if "due" in jobs.columns else nothing, ending=True)
        numbers["deadline"] = to.points(jobs.deadline, ending=True)
        numbers["fixed_start"] = to.points(jobs.fixed_start)
        numbers["weight"] = jobs.weight.astype(np.float64)
        moments = jobs._moments.get("due", np.full(len(jobs), "NaT", MOMENT))
        machines = [
            machine._changed(
                ready=to.earliest([machine.ready]).item() if machine.ready else 0,
                downtime=to.windows(machine.downtime),
                changeovers=_scaled(machine.changeovers, to.lengths),
            )
            for machine in problem._machines or map(Machine, problem.machine_names)
        ]
        return cls(
            axis=to.axis,
            given=set(jobs.columns),
            numbers=numbers,
            labels={field: list(getattr(jobs, field) or nothing) for field in _LABELS},
            own_times=[_scaled(times, to.lengths) for times in jobs.machine_times or nothing],
            carried={header: list(cells) for header, cells in jobs.carried.items()},
            due_moments=moments if jobs._due_rows is None else moments[jobs._due_rows],
            machines=machines,
            changeovers=_scaled(problem.changeovers, to.lengths),
            deadline=None if problem.deadline is None else to.points([problem.deadline], ending=True).item(),
            downtime=to.windows(problem.downtime),
            breaks=to.windows(problem.operator_breaks),
        )

    def __len__(self) -> int:
        return len(self.own_times)

    def row_name(self, row: int) -> str:
        name, step = self.labels["name"][row], self.labels["step"][row]
        return str(name) if step is None else f"{name} #{step}"

    def with_rows(self, rows: Ints, other: "Draft", others: Ints) -> "Draft":
        """Return a copy with these of its rows, and after them those of another draft."""

        def joined(own: list[Any], more: list[Any]) -> list[Any]:
            return [*map(own.__getitem__, rows.tolist()), *map(more.__getitem__, others.tolist())]

        blank = [""] * len(other)
        return replace(
            self,
            given=set(self.given),
            numbers={key: np.append(own[rows], other.numbers[key][others]) for key, own in self.numbers.items()},
            labels={key: joined(own, other.labels[key]) for key, own in self.labels.items()},
            own_times=joined(self.own_times, other.own_times),
            carried={key: joined(own, other.carried.get(key, blank)) for key, own in self.carried.items()},
            due_moments=np.append(self.due_moments[rows], other.due_moments[others]),
            machines=list(self.machines),
        )

    def copy(self) -> "Draft":
        return self.with_rows(np.arange(len(self)), self, np.arange(0))

    def set_time(self, row: int, machine: str | None, time: float) -> None:
        """Make a row take just so long on one machine, whatever its speed."""
        self.numbers["processing"][row] = time
        self.own_times[row] = {machine: time} if machine and time else None
        self.labels["machine"][row] = (machine,) if machine else None

    def problem(self, objectives: Any, unit: str | None, *, named: bool = True) -> Problem:
        """Return the problem, in this unit if its times allow. Without `named`, the machines are only counted."""
        timeline, length = self.axis, 1
        if self.axis is not None and unit is not None:
            timeline = largest_exact_unit(self.axis, unit, np.concatenate([*map(np.ravel, self._times())]))
            length = timeline._length(timeline.unit)

        def scaled(times: Any) -> Floats:
            return np.round(np.array(times, np.float64) / length, _DECIMALS)

        machines = [
            machine._changed(
                ready=scaled(machine.ready).item(),
                downtime=scaled(machine.downtime).tolist(),
                changeovers=_scaled(machine.changeovers, scaled),
            )
            for machine in self.machines
        ]
        return Problem(
            self._jobs(timeline, scaled),
            objectives,
            machines if named else len(machines),
            changeovers=_scaled(self.changeovers, scaled),
            deadline=None if self.deadline is None else scaled(self.deadline).item(),
            downtime=scaled(self.downtime).tolist(),
            operator_breaks=scaled(self.breaks).tolist(),
        )

    def _jobs(self, timeline: Timeline | None, scaled: Callable[[Any], Floats]) -> Jobs:
        columns: dict[str, Any] = {key: own if key == "weight" else scaled(own) for key, own in self.numbers.items()}
        if any(self.own_times):
            pairs = zip(self.own_times, columns["processing"].tolist(), strict=True)
            columns["processing"] = [_scaled(own, scaled) or time for own, time in pairs]
        given = {key: cells for key, cells in (columns | self.labels).items() if key in self.given}
        jobs = Jobs(**given, carried=self.carried)
        jobs._timeline = timeline
        if "due" in self.given and not np.isnat(self.due_moments).all():
            jobs._moments = {"due": self.due_moments}
        return jobs

    def _times(self) -> Iterator[Any]:
        yield from (values for field, values in self.numbers.items() if field != "weight" and field in self.given)
        yield [time for own in self.own_times if own for time in own.values()]
        yield from (self.downtime, self.breaks, self.deadline or 0, times_in(self.changeovers))
        for machine in self.machines:
            yield from (machine.ready, machine.downtime, times_in(machine.changeovers))


def _scaled(table: Any, convert: Callable[[Any], Floats]) -> Any:
    """Convert changeovers or times by machine."""
    return None if table is None else with_times(table, convert(times_in(table)).tolist())

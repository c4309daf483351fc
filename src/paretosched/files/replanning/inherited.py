"""The earlier result, and the options of its run that hold for the new table unless the user gives others."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import timedelta
from typing import Any

import numpy as np

from paretosched.files.atomic import PathLike
from paretosched.files.jobs import read_all
from paretosched.files.option_kinds import as_list
from paretosched.files.options import Loaded, ShopOptions, TableFile
from paretosched.files.problem_options import ProblemOptions
from paretosched.files.replanning.axis import Conversion
from paretosched.files.result_reader import open_result, parse_result
from paretosched.files.shop_options import changeovers_of
from paretosched.files.tables.remarks import listed
from paretosched.model.changeovers import Changeovers, times_in, with_times
from paretosched.model.errors import InputError, printable
from paretosched.model.front import Point
from paretosched.model.machine import Machine, MachineCount
from paretosched.model.problem import Problem
from paretosched.model.timeline import UNITS

ADDED_TO = ("downtime", "operator_break", "holidays")
"""The options whose new values add to the old ones. An empty text among them drops the old."""


@dataclass(frozen=True)
class OldPlan:
    """The plan that a result showed, and in words which one that is."""

    place: str
    problem: Problem
    point: Point
    title: str

    @classmethod
    def open(cls, source: PathLike | TableFile) -> "OldPlan":
        place = printable(source.name if isinstance(source, TableFile) else str(source))
        front, picked = parse_result(source.data, place) if isinstance(source, TableFile) else open_result(source)
        if not len(front):
            raise InputError(f"{place}: this result has no plan to start from. Give an earlier one, or no --from.")
        point = front.pick("knee") if picked is None else front[picked]
        if front._build(point.index) is None:
            raise InputError(f"{place}: this result was saved without its plan. Save it again with --pick.")
        why = "the knee, as none was picked" if picked is None else "picked"
        title = "its only plan" if len(front) == 1 else f"point {point.index + 1:,} of {len(front):,} ({why})"
        return cls(place, front.problem, point, title)


def drops_old(values: Mapping[str, Any], name: str) -> bool:
    return "" in as_list(values.get(name))


def reader_after(old: OldPlan, values: Mapping[str, Any]) -> tuple[ProblemOptions, list[str]]:
    """Return the options for reading the new table, and the names of those that are the old run's."""
    given = dict(values)
    for name in ADDED_TO:
        if drops_old(values, name):
            given[name] = [each for each in as_list(values[name]) if each != ""]
    own = ProblemOptions.of(given)
    offered: dict[str, Any] = {"objectives": old.problem.objectives}
    if (timeline := old.problem._calendar) is not None:
        offered |= {"start": timeline.start, "timezone": timeline.timezone}
    taken = {name: value for name, value in offered.items() if value is not None and getattr(own, name) is None}
    if timeline and timeline.shifts and own.table.shifts is None:
        taken["shifts"] = [timeline.shifts, *own.shifts]
    if timeline and timeline.holidays and not drops_old(values, "holidays"):
        taken["holidays"] = [*map(str, timeline.holidays), *own.holidays]
    machines = _machines(old.problem, with_shifts=own.table.shifts is None)
    changeovers: Any = _as_durations(old.problem.changeovers, old.problem)
    if changeovers is not None and not isinstance(changeovers, dict):
        changeovers = f"{changeovers.total_seconds():f} s" if isinstance(changeovers, timedelta) else str(changeovers)
    fallback = ShopOptions(machines, changeovers_of(changeovers))
    return replace(own, **taken, fallback=fallback), list(taken)


def _machines(problem: Problem, *, with_shifts: bool) -> int | MachineCount:
    """Downtime is left out, since it is added later, whoever gives the machines."""
    machines = problem._machines
    if all(_is_just_a_number(machine, number) for number, machine in enumerate(machines, 1)):
        return int(problem.machines)
    return MachineCount.of(
        tuple(
            machine._changed(
                ready=_as_moment(machine.ready, problem),
                downtime=(),
                shifts=machine.shifts if with_shifts else None,
                changeovers=_as_durations(machine.changeovers, problem),
            )
            for machine in machines
        )
    )


def _is_just_a_number(machine: Machine, number: int) -> bool:
    return vars(machine._changed(downtime=())) == vars(Machine(str(number)))


def _as_moment(time: Any, problem: Problem) -> Any:
    if not time or problem._calendar is None:
        return time and _as_durations(time, problem)
    return problem._calendar.moments([time])[0].item()


def _as_durations(changeovers: Changeovers, problem: Problem) -> Changeovers:
    if problem.timeline is None:
        return changeovers
    seconds = Conversion(problem.timeline, None).lengths(times_in(changeovers))
    return with_times(changeovers, [timedelta(seconds=each) for each in seconds.tolist()])


def load_after(
    old: OldPlan, reader: ProblemOptions, source: Any, name: str | None, instance: int | None
) -> tuple[ProblemOptions, Loaded]:
    """Read the new table. If it states no unit, it is in the one in which most rows take as long as they did."""
    if hasattr(type(source), "read"):
        source = read_all(source, name or "the data")
    timeline = old.problem.timeline
    if timeline is None or reader.unit is not None:
        return reader, reader.load(source, name, instance)
    try:
        loaded = reader.load(source, name, instance)
        if loaded.unit is not None:
            return reader, loaded
    except InputError as error:
        if "--unit" not in str(error):
            raise
    # A result is in a smaller unit than its table where a time would have had to be rounded.
    in_old_unit = replace(reader, unit=timeline.unit)
    loaded = in_old_unit.load(source, name, instance)
    unit = _likeliest_unit(old.problem, loaded)
    if unit == timeline.unit:
        return in_old_unit, loaded
    reader = replace(reader, unit=unit)
    return reader, reader.load(source, name, instance)


def _likeliest_unit(old: Problem, loaded: Loaded) -> str:
    timeline, jobs = old.timeline, loaded.jobs
    assert timeline is not None
    before = dict(zip(_keys(old.jobs), Conversion(timeline, None).lengths(old.jobs.processing).tolist(), strict=True))
    seconds = np.array([before.get(key, np.nan) for key in _keys(jobs)])
    written = Conversion(jobs.timeline, None).lengths(jobs.processing) / timeline._length(timeline.unit)
    units = [unit for unit in UNITS[UNITS.index(timeline.unit) :: -1] if unit != "days" or timeline._hours.day]
    return max(units, key=lambda unit: np.isclose(written * timeline._length(unit), seconds, atol=1).sum())


def _keys(jobs: Any) -> list[tuple[str, float | None]]:
    return list(zip(jobs.name, jobs.step or [None] * len(jobs), strict=True))


def with_old_shop(old: OldPlan, values: Mapping[str, Any], loaded: Loaded, taken: list[str]) -> Loaded:
    """Complete the machines, and say which plan is the old one and which options come from it."""
    problem = old.problem
    has = {
        "downtime": problem.downtime or any(machine.downtime for machine in problem._machines),
        "operator_break": problem.operator_breaks,
        "deadline": problem.deadline is not None and "deadline" not in values,
    }
    names = [*taken, *loaded.fell_back, *(name for name in has if has[name] and not drops_old(values, name))]
    notes = [f"{old.place}: planning again from {old.title}"]
    notes += [f"  taken from it: {', '.join(names).replace('_', '-')}"] * bool(names)
    return _with_old_machines(old, values, replace(loaded, notes=(*loaded.notes, *notes)))


def _with_old_machines(old: OldPlan, values: Mapping[str, Any], loaded: Loaded) -> Loaded:
    """Let machines keep their own shifts, and add those that only the new table names."""
    if not isinstance(loaded.machines, MachineCount):
        return loaded
    machines, warnings = list(loaded.machines.machines), list(loaded.warnings)
    shifts = {machine.name: machine.shifts for machine in old.problem._machines if machine.shifts}
    if all("=" in text for text in as_list(values.get("shifts"))):
        machines = [each if each.shifts else each._changed(shifts=shifts.get(each.name)) for each in machines]
    elif "machines" in loaded.fell_back and shifts:
        warnings.append(f"--shifts replaces the shifts that the machines had of their own in {old.place}.")
    known = {label for machine in machines for label in (machine.name, machine.group)}
    if "machines" in loaded.fell_back and (new := [name for name in loaded.jobs._machine_names() if name not in known]):
        machines += map(Machine, new)
        warnings.append(f"{old.place} has no machine {listed(new, 5)}, so it is added. Check the spelling.")
    return replace(loaded, machines=MachineCount.of(tuple(machines)), warnings=tuple(warnings))

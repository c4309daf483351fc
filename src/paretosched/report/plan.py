"""A schedule as a table, in the order in which each machine runs its jobs."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from paretosched.model import limits
from paretosched.model.arrays import Array, Bools, Ints
from paretosched.model.decimals import as_text, from_steps
from paretosched.model.errors import InputError
from paretosched.model.front import Front
from paretosched.model.problem import Problem
from paretosched.model.schedule import Schedule
from paretosched.report.wording import Choice, counted

UNSAVED = "This point was saved without its schedule. Solve the problem again to get it."


@dataclass(frozen=True)
class Column:
    """One column of a table: texts, dates, or numbers in steps. Cells flagged in `blank` are empty."""

    header: str
    cells: Array
    decimals: int = 0
    blank: Bools | None = None

    @property
    def is_text(self) -> bool:
        return self.cells.dtype.kind == "O"

    @property
    def is_date(self) -> bool:
        return self.cells.dtype.kind == "M"

    @cached_property
    def has_seconds(self) -> bool:
        """Whether any of the dates needs more than minutes."""
        return bool((self.cells.astype(np.int64) % 60).any())

    def texts(self, part: slice = slice(None)) -> list[str]:
        """Return these cells as exact text."""
        cells = self.cells[part]
        if self.is_date:
            moments = np.datetime_as_string(cells, "s" if self.has_seconds else "m")
            texts = [text.replace("T", " ") for text in moments.tolist()]
        elif self.decimals:
            texts = [as_text(steps, self.decimals) for steps in cells.tolist()]
        else:
            texts = list(map(str, cells.tolist()))
        if self.blank is None:
            return texts
        return ["" if gap else text for text, gap in zip(texts, self.blank[part].tolist(), strict=True)]


def text_column(header: str, texts: Iterable[str]) -> Column:
    return Column(header, np.fromiter(texts, object))


def time_column(problem: Problem, header: str, steps: Ints, *, ending: bool, blank: Bools | None = None) -> Column:
    """Return points in time, as dates if the problem has them. An ending at a pause stands before the pause."""
    decimals, calendar = problem._instance.time_decimals, problem._calendar
    if calendar is None:
        return Column(header, steps, decimals, blank)
    return Column(header, calendar.moments(from_steps(steps, decimals), ending=ending), 0, blank)


def front_columns(front: Front, rows: Ints) -> list[Column]:
    """Return these points' numbers, from 1, and their values."""
    values = zip(front.objectives, front._steps, front._decimals, strict=True)
    return [Column("point", rows + 1), *(Column(name, steps[rows], decimals) for name, steps, decimals in values)]


class Plan:
    """A schedule in whole steps, with each job's lateness. The arrays are in the jobs' order.

    Attributes
    ----------
    late_by
        How long after its due date each job is delivered; 0 if it is on time or has no due date.
    order
        The jobs by machine, then by time.
    """

    def __init__(self, problem: Problem, schedule: Schedule) -> None:
        self.problem, self.machine = problem, schedule.machine
        self.start, self.end = (self._steps(times) for times in (schedule.start, schedule.end))
        self.order = np.lexsort((self.end, self.start, self.machine))
        self.has_due = "due" in problem.jobs.columns
        self.late_by = np.maximum(self.end - problem._instance.d, 0) * self.has_due
        if (undated := problem.jobs._scaled("due").missing) is not None:
            self.late_by[undated] = 0

    def _steps(self, times: Array) -> Ints:
        factor = 10**self.problem._instance.time_decimals
        if times.min() < 0 or times.max() > 4 * limits.STEPS // factor:
            raise InputError("The schedule has a time that is negative or beyond the limit. Run check on the result.")
        return np.asarray(np.rint(times * factor), np.int64)

    def heading(self, title: str) -> str:
        late = f", with {counted(int(np.count_nonzero(self.late_by)), 'late job')}" if self.has_due else ""
        return f"Plan for {title}{late}"

    def columns(self, jobs: Ints | None = None) -> list[Column]:
        """Return the table of these jobs, by default all in order, with the columns that the problem has."""
        jobs = self.order if jobs is None else jobs
        problem, table = self.problem, self.problem.jobs
        decimals = problem._instance.time_decimals

        def given(field: str) -> Ints:
            return table._scaled(field).at(decimals, field)[jobs]

        columns = [text_column("job", map(table.name.__getitem__, jobs.tolist()))]
        if table.agent is not None:
            columns.append(text_column("agent", map(table.agent.__getitem__, jobs.tolist())))
        start = time_column(problem, "start", self.start[jobs], ending=False)
        columns += [Column("machine", self.machine[jobs]), start, self._ending("end", self.end[jobs], start)]
        if "release" in table.columns:
            columns.append(time_column(problem, "release", given("release"), ending=False))
        if "delivery" in table.columns:
            columns.append(self._ending("delivered", self.end[jobs] + given("delivery"), start))
        if self.has_due:
            missing = table._scaled("due").missing
            blank = None if missing is None else missing[jobs]
            columns.append(time_column(problem, "due", given("due"), ending=True, blank=blank))
            columns.append(Column("late_by", self.late_by[jobs], decimals, blank))
        if "weight" in table.columns:
            columns.append(Column("weight", problem._instance.w[jobs], problem._instance.weight_decimals))
        return columns

    def _ending(self, header: str, steps: Ints, start: Column) -> Column:
        """Return a column of endings. A job of length 0 at a pause must not end the evening before it starts."""
        column = time_column(self.problem, header, steps, ending=True)
        return replace(column, cells=np.maximum(column.cells, start.cells)) if column.is_date else column


def plan_of(front: Front, row: int) -> Plan | None:
    """Return a point's plan, or None if it was saved without one."""
    schedule = front._build(row)
    return None if schedule is None else Plan(front.problem, schedule)


def chosen_plan(front: Front, choice: Choice | None, schedules: bool) -> Plan | None:
    """Return the plan that an output shows. As in a saved result, a picked point keeps its schedule in any case."""
    return plan_of(front, choice.row) if choice and (schedules or choice.picked) else None

"""All that is said of a problem besides its table. ``solve``, ``batch`` and `read_problem` read theirs through this."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from datetime import date
from functools import partial
from typing import Any, Self

import numpy as np

from paretosched.files.jobs import load
from paretosched.files.option_kinds import as_list, column_choices, is_rows, is_table
from paretosched.files.options import Loaded, ShopOptions, TableFile, TableOptions
from paretosched.files.problems import build_problem
from paretosched.files.shop_options import changeovers_of, machines_of
from paretosched.files.sight import Sight
from paretosched.files.tables.sources.values import as_texts
from paretosched.model.decimals import is_number
from paretosched.model.problem import Problem

_AS_GIVEN = (
    *("objectives", "format", "sheet", "unit", "start"),
    *("date_order", "decimal", "encoding", "timezone", "priorities"),
)


@dataclass(frozen=True, kw_only=True)
class ProblemOptions:
    """Times are text, as on the command line, since only the table tells their unit. The shop's tables are read."""

    objectives: Any = None
    machines: int | tuple[str, ...] | TableFile | None = None
    changeovers: str | TableFile | None = None
    deadline: str | None = None
    downtime: Sequence[str] = ()
    operator_breaks: Sequence[str] = ()
    format: str | None = None
    columns: Mapping[str, Any] = field(default_factory=dict)
    sheet: str | int | None = None
    unit: str | None = None
    start: str | date | None = None
    shifts: Sequence[str] = ()
    holidays: Sequence[str] = ()
    date_order: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    timezone: str | None = None
    priorities: str | Mapping[str, float] | None = None
    skip: Sequence[Any] = ()
    only: Sequence[Any] = ()
    fallback: ShopOptions | None = field(default=None, repr=False)
    sight: Sight | None = field(default=None, repr=False)

    @classmethod
    def of(cls, values: Mapping[str, Any], **more: Any) -> Self:
        """Take the options that describe the problem from those of a run, in any form that `OPTIONS` accepts."""
        given = values.get
        text = partial(time_text, decimal=given("decimal"))
        changeovers = given("changeovers")
        is_one_time = not (is_table(changeovers) or is_rows(changeovers) or isinstance(changeovers, Mapping))
        return cls(
            **{name: given(name) for name in _AS_GIVEN},
            machines=machines_of(given("machines")),
            changeovers=changeovers_of(text(changeovers) if is_one_time else changeovers),
            deadline=text(given("deadline")),
            downtime=option_texts(given("downtime"), given("decimal")),
            operator_breaks=option_texts(given("operator_break"), given("decimal")),
            columns=column_choices(given("column")),
            shifts=option_texts(given("shifts"), None),
            holidays=option_texts(given("holidays"), None),
            skip=as_list(given("skip")),
            only=as_list(given("only")),
            **more,
        )

    @property
    def shop(self) -> ShopOptions:
        return ShopOptions(self.machines, self.changeovers, self.fallback)

    @property
    def table(self) -> TableOptions:
        """The options for reading tables. Shifts that begin with NAME= come later, with that machine."""
        common = [text for text in self.shifts if "=" not in text]
        values = {each.name: getattr(self, each.name) for each in fields(TableOptions) if each.name != "reads_status"}
        values["shifts"] = "; ".join(common) if common else None
        return TableOptions(**values, reads_status=self.fallback is not None)

    def load(self, source: Any, name: str | None = None, instance: int | None = None) -> Loaded:
        """Read the jobs and their shop."""
        return load(source, name, format=self.format, instance=instance, options=self.table, shop=self.shop)

    def problem(self, loaded: Loaded) -> tuple[Problem, list[str]]:
        """Return the problem of what was loaded, and the warnings that are new."""
        constraints = self.deadline, self.downtime, self.operator_breaks, self.shifts
        return build_problem(loaded, self.table, self.objectives, *constraints)


def option_texts(given: Any, decimal: str | None) -> list[str]:
    """Return a repeatable option as it is typed: {"Mill": [(8, 10)]} is ["Mill=8..10"]."""
    if isinstance(given, Mapping):
        return [f"{name}={text}" for name, own in given.items() for text in option_texts(own, decimal)]
    return ["..".join(str(time_text(end, decimal)) for end in as_list(entry)) for entry in as_list(given)]


def time_text(value: Any, decimal: str | None) -> str | None:
    """A number gets the decimal mark with which it will be read."""
    if value is None or isinstance(value, str):
        return value
    if not is_number(value):
        return as_texts([value])[0]
    from paretosched.files.tables.cells.conventions import parse_mark

    text = str(value) if isinstance(value, int) else np.format_float_positional(float(value), trim="-")
    return text.replace(".", parse_mark(decimal) or ".")

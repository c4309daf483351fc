"""--fix: rows that the user holds to one machine and one start."""

import re
import warnings
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from paretosched.files.option_kinds import as_list
from paretosched.files.options import Loaded, TableOptions
from paretosched.files.problem_options import time_text
from paretosched.files.replanning.axis import Conversion, on_axis
from paretosched.files.replanning.draft import Draft
from paretosched.files.tables.fields.labels import Spellings
from paretosched.files.times import parse_time
from paretosched.model.eligibility import processing_times
from paretosched.model.errors import InputError, quote
from paretosched.model.labels import nearest_name
from paretosched.model.problem import Problem

_TEXT = re.compile(r"(?P<job>.+)=(?P<machine>.+)@(?P<start>.+)")


class Fix(NamedTuple):
    """`job` is a name, followed by " #" and the step if it has one. `nth` counts from 1 among rows that share that."""

    job: str
    machine: str
    start: Any
    nth: int | None = None


def parse_fixes(given: Any) -> list[Fix]:
    return list(map(_fix, as_list(given)))


def _fix(entry: str | Mapping[str, Any]) -> Fix:
    if not isinstance(entry, str):
        return Fix(str(entry["job"]), str(entry["machine"]), entry["start"], entry.get("nth"))
    if (found := _TEXT.fullmatch(entry)) is None:
        raise InputError(f'--fix: {quote(entry)} is not JOB=MACHINE@TIME, such as "Hub=Mill@2026-03-02 10:00".')
    return Fix(found["job"].strip(), found["machine"].strip(), found["start"].strip())


def with_fixes(problem: Problem, fixes: list[Fix], loaded: Loaded, table: TableOptions) -> tuple[Problem, list[str]]:
    """Return the problem with these rows fixed, and a warning for each job that is not in it."""
    timeline = problem.timeline
    axis = timeline and replace(timeline, unit="seconds")
    draft = Draft.of(problem, Conversion(timeline, axis))
    may_run = ~np.isnan(processing_times(problem.jobs, draft.machines))
    rows: dict[str, list[int]] = {}
    for row in range(len(draft)):
        rows.setdefault(draft.row_name(row), []).append(row)
    said: list[str] = []
    fixed: set[int] = set()
    for fix in fixes:
        if len(rows.get(fix.job, ())) < (fix.nth or 1):
            said.append(f"--fix: no row is {quote(fix.job)}, so it is not fixed.{nearest_name(fix.job, rows)}")
            continue
        row = _row(fix, rows[fix.job], fixed)
        fixed.add(row)
        machine = _machine(fix, problem.machine_names)
        if not may_run[row, machine]:
            raise InputError(f"--fix: {quote(fix.job)} cannot run on {quote(fix.machine)}. Choose another machine.")
        draft.labels["machine"][row] = (problem.machine_names[machine],)
        draft.numbers["fixed_start"][row] = _start(fix, loaded, table, Conversion(loaded.jobs.timeline, axis))
    if not fixed:
        return problem, said
    draft.given |= {"fixed_start", "machine"}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # Those of the table's own problem have been told.
        return draft.problem(problem.objectives, timeline.unit if timeline else None), said


def _row(fix: Fix, rows: list[int], fixed: set[int]) -> int:
    if len(rows) > 1 and fix.nth is None:
        raise InputError(f"--fix: {len(rows):,} rows are {quote(fix.job)}. Say which with nth in a settings file.")
    row = rows[(fix.nth or 1) - 1]
    if row in fixed:
        raise InputError(f"--fix: {quote(fix.job)} is fixed twice. Remove one.")
    return row


def _machine(fix: Fix, names: tuple[str, ...]) -> int:
    name = Spellings(names)(fix.machine)
    if name not in names:
        raise InputError(f"--fix: {quote(name)}, for {quote(fix.job)}, is no machine.{nearest_name(name, names)}")
    return names.index(name)


def _start(fix: Fix, loaded: Loaded, table: TableOptions, to: Conversion) -> float:
    text = str(time_text(fix.start, table.decimal))
    start = on_axis(parse_time(text, "--fix", loaded, table, ending=False), "--fix", to)
    if start < 0:
        raise InputError(f"--fix: {quote(text)}, for {quote(fix.job)}, is before the plan begins. Give a later time.")
    return start

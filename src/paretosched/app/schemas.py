"""Requests and replies under /api, for the OpenAPI description alone. The reader of results judges a posted problem."""

from typing import Literal

from pydantic import BaseModel, ConfigDict, Field

from paretosched.app import limits
from paretosched.app.solves import State
from paretosched.model.front import Status, Stop
from paretosched.model.objectives import NAMES
from paretosched.solvers.dispatch import DEFAULT_TIME_LIMIT
from paretosched.solvers.table import ALGORITHMS

Windows = list[tuple[float, float]]
Changeovers = float | list[tuple[str, str, float]] | None


class _Request(BaseModel):
    """An unknown key is refused, since it may be a constraint. Replies may gain keys."""

    model_config = ConfigDict(extra="forbid", use_attribute_docstrings=True)


class _Reply(BaseModel):
    model_config = ConfigDict(use_attribute_docstrings=True)


class Jobs(_Request):
    """The table of jobs, as columns: each list has an entry for every row."""

    processing: list[float | dict[str, float]] = Field(min_length=1, max_length=limits.ROWS)
    """A time, or the time on each machine that can run the row."""
    name: list[str] | None = None
    release: list[float] | None = None
    """It cannot start before then."""
    due: list[float | None] | None = None
    delivery: list[float] | None = None
    """The time from its end until it counts as delivered."""
    weight: list[float] | None = None
    agent: list[str] | None = None
    """Whose job it is, for an objective such as total_tardiness:A."""
    machine: list[str | list[str] | None] | None = None
    """The machines or groups that may run it."""
    family: list[str | None] | None = None
    """What a changeover depends on."""
    setup: list[float | None] | None = None
    deadline: list[float | None] | None = None
    """It must end by then."""
    fixed_start: list[float | None] | None = None
    step: list[float | None] | None = None
    """Rows that have a step and share a name are one job, and run in ascending order of step."""
    after: list[list[str]] | None = None
    """The names of jobs that must be delivered before it starts."""


class Machine(_Request):
    name: str
    group: str | None = None
    speed: float | None = None
    """Divides a processing time that is a number."""
    ready: float | None = None
    """It does nothing before then."""
    family: str | None = None
    """What it is set up for at the start."""
    downtime: Windows | None = None
    shifts: str | None = None
    changeovers: Changeovers = None
    """Its own, in place of the problem's."""
    cost: float | None = None
    """For each unit of time that it works."""


class Timeline(_Request):
    """What the times mean. With shifts or holidays, they count working time from the start."""

    unit: str = Field(examples=["hours"])
    start: str | None = Field(None, examples=["2026-03-02T08:00:00"])
    shifts: str | None = Field(None, examples=["Mon-Fri 8-16"])
    holidays: list[str] | None = Field(None, examples=[["2026-04-03"]])
    timezone: str | None = Field(None, examples=["Europe/Berlin"])


class Problem(_Request):
    """The same object as in a result."""

    jobs: Jobs
    machines: int = Field(1, ge=1, le=limits.MACHINES)
    """How many there are. With named_machines, it is their number."""
    named_machines: list[Machine] | None = None
    changeovers: Changeovers = None
    """The time between any two families, or a list of [from, to, time]."""
    deadline: float | None = None
    """Every job must end by then."""
    downtime: Windows | None = None
    """Pairs [from, to] in which no machine works."""
    operator_breaks: Windows | None = None
    """Pairs [from, to] in which no job starts or ends."""
    timeline: Timeline | None = None
    carried: dict[str, list[str]] | None = None
    """Further columns, which only appear in reports."""


class NewSolve(_Request):
    objectives: list[str] = Field(
        min_length=1,
        max_length=2,
        description=f"One or two of {', '.join(NAMES)}.",
        examples=[["tardy_jobs", "total_completion"]],
    )
    problem: Problem = Field(examples=[{"jobs": {"processing": [4, 2, 6], "due": [4, 9, 12]}}])
    time_limit: float = Field(DEFAULT_TIME_LIMIT, ge=0, le=limits.SECONDS)
    """In seconds. Waiting and compiling do not count."""
    algorithm: str = Field("auto", description=f"One of auto, {', '.join(ALGORITHMS)}.")
    epsilon: float | None = Field(None, ge=0)
    """A factor 1 + epsilon in both objectives is good enough."""
    points: int | None = Field(None, ge=2)
    """Thin the result to at most so many points."""


class Progress(_Reply):
    algorithm: str
    seconds: float
    message: str
    points: int | None
    """How many have been found, or null while the method cannot tell."""
    gap: str
    """How far from the best they can be, in words."""
    values: list[list[float]]
    """The front so far, with a value for each objective in each row. At most 500 rows."""
    bounds: list[list[float]]
    """Every feasible schedule is at least as large as one of these rows."""


class Solve(_Reply):
    id: str
    state: State
    """Only done has a result. A solve that was stopped while it ran is done."""
    ahead: int
    """While it waits: how many solves come before it."""
    compiling: bool
    """Whether it waits for a method to be compiled, which happens once."""
    stopping: bool
    progress: Progress | None
    error: str | None
    """Why it has failed or is cancelled."""


class Entry(_Reply):
    """Where and when one row of the table runs."""

    job: str
    step: float | None = None
    machine: int
    """Counted from 1."""
    machine_name: str | None = None
    start: float
    end: float
    changeover: float = 0
    """Its length. It runs directly before the start."""
    start_date: str | None = None
    """In ISO 8601, if the timeline has a start."""
    end_date: str | None = None


class Point(_Reply):
    values: list[float]
    schedule: list[Entry]


class Result(_Reply):
    format: Literal[1, 2]
    objectives: list[str]
    algorithm: str
    status: Status
    epsilon: float | None
    """0 if exact, the proved figure if approximate, and otherwise null."""
    statement: str
    """What is proved, in words."""
    reason: str | None
    """Why there is no schedule, if infeasible."""
    stopped: Stop | None
    """What ended the search early. A stop is an interrupt."""
    notes: list[str]
    warnings: list[str]
    seconds: float
    picked: int | None
    problem: Problem
    bounds: list[list[float]] | None = None
    """Unless exact or infeasible: every feasible schedule is at least as large as one of these rows."""
    points: list[Point]
    """In ascending order of the first objective."""


class Error(_Reply):
    error: str
    """For people to read: the place, the cause and the way out."""

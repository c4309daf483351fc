"""paretosched solve"""

import shlex
import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Annotated, Any

import typer

from paretosched.cli import options as shared
from paretosched.cli.delivery import check_pick, deliver, tell
from paretosched.cli.options import Text, Texts, option, options_of, parse_seconds, parse_share
from paretosched.files.option_kinds import as_list
from paretosched.files.options import Loaded
from paretosched.files.problems import better_pair, default_objectives
from paretosched.files.reading_run import Run, RunReader
from paretosched.files.settings import Options, check_target, write_settings
from paretosched.model.decimals import whole_number
from paretosched.model.errors import printable
from paretosched.model.front import Front
from paretosched.model.problem import Problem
from paretosched.solvers.base.budget import Progress
from paretosched.solvers.dispatch import DEFAULT_TIME_LIMIT, find_algorithm, parse_amount, parse_epsilon, solve
from paretosched.study.present import present_plan


def command(
    context: typer.Context,
    file: Annotated[
        str,
        typer.Argument(
            help="A table of jobs (CSV, TSV, XLSX, XLS, ODS, JSON, HTML, Markdown), or - for standard input."
        ),
    ],
    settings: shared.SettingsFile = None,
    objectives: shared.Objectives = None,
    machines: shared.Machines = None,
    changeovers: shared.Changeovers = None,
    deadline: shared.Deadline = None,
    downtime: shared.Downtime = None,
    operator_break: shared.OperatorBreak = None,
    fix: Annotated[
        Texts, option("JOB=MACHINE@TIME", 'Start a job just there and then. A step is "Hub #20". Repeatable.')
    ] = None,
    algorithm: Annotated[Text, option("NAME", "See paretosched algorithms. Default: auto.")] = None,
    epsilon: Annotated[Text, option("E", "Within this much of the best is good enough: 1% or 0.01.")] = None,
    time_limit: Annotated[Text, option("S", f"Seconds, or none. Default: {DEFAULT_TIME_LIMIT:g}.")] = None,
    format: shared.Format = None,
    instance: Annotated[int | None, option("K", "Which instance of a benchmark file, from 1.")] = None,
    column: shared.Column = None,
    sheet: shared.Sheet = None,
    skip: shared.Skip = None,
    only: shared.Only = None,
    priorities: shared.Priorities = None,
    unit: shared.Unit = None,
    start: Annotated[
        Text, option("DATE", 'Time 0: "2026-03-02 08:00", today or now. Default: the earliest release date.')
    ] = None,
    shifts: shared.Shifts = None,
    holidays: shared.Holidays = None,
    timezone: shared.Timezone = None,
    date_order: shared.DateOrder = None,
    decimal: shared.Decimal = None,
    encoding: shared.Encoding = None,
    from_: Annotated[
        Text,
        typer.Option(
            "--from",
            metavar="OLD.json",
            help="Plan again from this result. Work that is finished or running stays, and so do its options.",
            show_default=False,
        ),
    ] = None,
    now: Annotated[Text, option("TIME", "What time it is: a date and time, a number, or now.")] = None,
    freeze: Annotated[Text, option("DURATION", "Also keep what starts within so much working time from now.")] = None,
    pick: Annotated[
        Text, option("RULE", 'Show one plan: its number, knee, or the best under "max_lateness<=30".')
    ] = None,
    points: Annotated[int | None, option("K", "Keep at most K well-spread points.")] = None,
    json: Annotated[
        bool | None,
        typer.Option("--json/--no-json", help="Print the result as JSON, and nothing else.", show_default=False),
    ] = None,
    no_schedules: Annotated[
        bool | None,
        typer.Option("--no-schedules/--schedules", help="Leave out all but the picked plan.", show_default=False),
    ] = None,
    verbose: Annotated[
        bool | None, typer.Option("--verbose/--no-verbose", help="Show the solver's notes.", show_default=False)
    ] = None,
    out: Annotated[
        Texts, option("PATH", "Write a .html, .xlsx, .csv, .json, .png, .svg or .pdf file. Repeatable.")
    ] = None,
    save_settings: Annotated[Text, option("FILE.toml", "Save the options of this run, for --settings.")] = None,
) -> None:
    """Find the trade-off between two objectives for a table of jobs."""
    options = options_of(context.params)
    if settings is not None:
        tell(options.note())
    with options.placing_errors():
        if "epsilon" in options.values and (share := parse_share(options.values.pop("epsilon"))) is not None:
            options.values["epsilon"] = share
        _run(file, options, save_settings)


def _run(file: str, options: Options, save_settings: str | None) -> None:
    given = options.values.get
    algorithm, epsilon, points = given("algorithm", "auto"), given("epsilon"), given("points")
    seconds = parse_seconds(given("time_limit"))
    pick = None if given("pick") is None else str(given("pick"))
    out = as_list(given("out"))
    _check_solving(algorithm, epsilon, seconds, points)
    reader = RunReader(options.values)
    _check_paths(out, save_settings, [file, *reader.inputs])

    run = _read(file, reader)
    if pick is not None:
        check_pick(run.problem, pick)
    if save_settings is not None:
        _save(options, save_settings)

    def search(problem: Problem, start: Any = None) -> Front:
        with _progress_line() as line:
            return solve(problem, algorithm=algorithm, epsilon=epsilon, time_limit=seconds, progress=line, start=start)

    if run.replanning is None:
        present, doubts = present_plan(run)
        tell(*(f"Warning: {doubt}" for doubt in doubts))
        front = replace(search(run.problem), warnings=tuple(doubts), _present=present)
    else:
        from paretosched.study.again import solve_again

        front, shown = solve_again(run.replanning, search, points, tell, choosing=pick is None)
        if shown is not None:
            pick, points = str(shown + 1), None
    front = replace(front, warnings=(*run.loaded.warnings, *run.remarks, *front.warnings))
    if run.reader.objectives is None and front.status == "exact" and len(front) == 1 < len(front.objectives):
        tell("One schedule is best in both. To see a trade-off, try other --objectives.")
    tell("")
    schedules = not given("no_schedules")
    deliver(front, points, pick, out, json=given("json", False), schedules=schedules, verbose=given("verbose", False))
    if not len(front):
        raise typer.Exit(1)


def _check_solving(algorithm: str, epsilon: float | None, seconds: float | None, points: int | None) -> None:
    """Find a mistake before a long read, and before it is saved."""
    parse_epsilon(epsilon, find_algorithm(algorithm))
    if seconds is not None:
        parse_amount(seconds, "--time-limit", "seconds, or none")
    if points is not None:
        whole_number(points, "points", 2)


def _check_paths(out: list[str], save_settings: str | None, inputs: list[str]) -> None:
    if out:
        from paretosched.report.output import check_outputs

        check_outputs(out, inputs)
    if save_settings is not None:
        check_target(save_settings, inputs)


def _read(file: str, reader: RunReader) -> Run:
    def tell_of(loaded: Loaded) -> None:
        tell(*loaded.notes, *(f"Warning: {warning}" for warning in loaded.warnings))
        if reader.reader.objectives is None:
            suggested = default_objectives(loaded)
            named = f"objective{'s' * (len(suggested) > 1)} {' and '.join(suggested)}"
            tell(f"The columns suggest the {named}. Choose others with --objectives A,B.")

    source, name = (sys.stdin.buffer, "standard input") if file == "-" else (file, None)
    run = reader.read(source, name, tell_of)
    if run.reader.objectives is None and run.loaded.places and (advice := better_pair(run.problem)):
        tell(advice)
    tell(*(f"Warning: {remark}" for remark in run.remarks))
    return run


def _save(options: Options, path: str) -> None:
    write_settings(options.values, path)
    tell(f"Saved the options in {path}. To use them again, give --settings {shlex.quote(path)}.")
    start = str(options.values.get("start", ""))
    if any(map(str.isdigit, start)):
        tell(f"They include the start {start}. For a later plan, give --start as well.")


@contextmanager
def _progress_line() -> Iterator[Callable[[Progress], None] | None]:
    """On a terminal, keep one line up to date, and wipe it at the end."""
    if not sys.stderr.isatty():
        yield None
        return
    width = shutil.get_terminal_size().columns - 1

    def write(text: str) -> None:
        print(printable(text)[:width].ljust(width), end="\r", file=sys.stderr, flush=True)

    try:
        yield lambda now: write(f"{now.algorithm}, {now.seconds:.0f} s: {now.message or 'working'} (Ctrl-C to stop)")
    finally:
        write("")

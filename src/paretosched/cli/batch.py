"""paretosched batch"""

import re
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Context, Exit, Option

from paretosched.cli import options as shared
from paretosched.cli.delivery import tell
from paretosched.cli.options import Text, Texts, option, options_of, parse_seconds, parse_share
from paretosched.cli.progress import progress_bar
from paretosched.files.option_kinds import as_list
from paretosched.model.errors import InputError, printable, quote

Workers = Annotated[int | None, Option(metavar="N", help="Local processes. Default: one for each core.")]
Scheduler = Annotated[str | None, Option(metavar="ADDRESS", help="Run on the Dask cluster of this scheduler.")]

_ONLY_FOR_SOLVE = ("pick", "points", "json", "no_schedules", "verbose", "out", "from", "now", "freeze", "fix")
_RANGE = re.compile(r"(\d{1,6})(?:\.\.(\d{1,6}))?")


def command(
    context: Context,
    files: Annotated[list[str], Argument(help="Job files, or folders of them.")],
    table: Annotated[
        Path, Option("--out", metavar="TABLE.csv", help="The table. Runs are saved beside it, and resumed.")
    ],
    settings: shared.SettingsFile = None,
    algorithm: Annotated[Texts, option("NAME,...", "Run each of these. Default: auto.")] = None,
    epsilon: Annotated[Texts, option("E,...", "With each of these; none for no epsilon.")] = None,
    objectives: shared.Objectives = None,
    machines: shared.Machines = None,
    changeovers: shared.Changeovers = None,
    deadline: shared.Deadline = None,
    downtime: shared.Downtime = None,
    operator_break: shared.OperatorBreak = None,
    time_limit: Annotated[Text, option("S", "Seconds for each run, or none. Default: 60.")] = None,
    format: shared.Format = None,
    instance: Annotated[Texts, option("K,...", "Instances within each file, such as 3 or 1..125.")] = None,
    column: shared.Column = None,
    sheet: shared.Sheet = None,
    skip: shared.Skip = None,
    only: shared.Only = None,
    priorities: shared.Priorities = None,
    unit: shared.Unit = None,
    start: Annotated[Text, option("DATE", 'Time 0: "2026-03-02 08:00". Default: the earliest release date.')] = None,
    shifts: shared.Shifts = None,
    holidays: shared.Holidays = None,
    timezone: shared.Timezone = None,
    date_order: shared.DateOrder = None,
    decimal: shared.Decimal = None,
    encoding: shared.Encoding = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
) -> None:
    """Run many files, algorithms and epsilons, into one table."""
    from paretosched.study.batch import run_batch
    from paretosched.study.pool import open_pool
    from paretosched.study.runs import Settings
    from paretosched.study.summary import summary_text

    options = options_of(context.params)
    if settings is not None:
        tell(options.note(unused=_ONLY_FOR_SOLVE))
    given = options.values.get
    with options.placing_errors(), progress_bar() as watch:
        instances = dict.fromkeys(number for word in _words(given("instance")) for number in _numbers(word))
        rows = run_batch(
            files,
            table,
            instances=[*instances] or [None],
            algorithms=_words(given("algorithm")) or ["auto"],
            epsilons=[*dict.fromkeys(map(parse_share, _words(given("epsilon"))))] or [None],
            settings=Settings.of(options.values, time_limit=parse_seconds(given("time_limit"))),
            pool=open_pool(workers, scheduler),
            watch=watch,
        )
    print(f"{summary_text(rows)}\n\nThe table is in {printable(str(table))}.")
    if any("points" not in row for row in rows):
        raise Exit(1)


def _words(given: Any) -> list[str]:
    """An option may be repeated, or hold a list."""
    return list(dict.fromkeys(word.strip() for each in as_list(given) for word in str(each).split(",")))


def _numbers(word: str) -> range:
    match = _RANGE.fullmatch(word)
    if not match or not 1 <= int(match[1]) <= int(match[2] or match[1]):
        raise InputError(f"--instance: {quote(word)} is neither a number from 1 nor a rising range such as 1..125.")
    return range(int(match[1]), int(match[2] or match[1]) + 1)

"""read_jobs(): from a file or a data frame to Jobs."""

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import IO, Any

from paretosched.files.formats import FORMATS, Source, read_benchmark
from paretosched.files.options import Loaded, RowChoice, ShopNames, ShopOptions, TableFile, TableOptions
from paretosched.files.tables.sources.encoding import to_utf8
from paretosched.model import limits
from paretosched.model.decimals import scale, whole_number
from paretosched.model.errors import InputError, did_you_mean, printable, quote
from paretosched.model.jobs import Jobs
from paretosched.model.machine import MachineCount
from paretosched.model.timeline import Timeline

TABLE_FORMATS = ("csv", "tsv", "xlsx", "xls", "ods", "json", "html", "md")
_IN_SECONDS = ("swf",)
_ONLY_JOBS = "read_jobs returns only the jobs. Give the machines and changeovers to Problem, or use read_problem."


def read_jobs(
    source: Any,
    *,
    columns: Mapping[str, str | int | Sequence[str] | None] | None = None,
    sheet: str | int | None = None,
    unit: str | None = None,
    start: str | date | None = None,
    shifts: str | None = None,
    holidays: Iterable[str | date] = (),
    timezone: str | None = None,
    priorities: str | Mapping[str, float] | None = None,
    skip: RowChoice = (),
    only: RowChoice = (),
    date_order: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    format: str | None = None,
    instance: int | None = None,
) -> Jobs:
    """Read a table of jobs as people save it, or a benchmark file.

    Headers are known by their usual names in the main European languages. Whatever may make the jobs differ from what
    you have in mind, such as rounding or an ignored column of predecessors, is told through the ``warnings`` module.

    Parameters
    ----------
    source
        The path of a CSV, TSV, XLSX, XLS, ODS, JSON, HTML or Markdown file, an open file, or a data frame of pandas or
        Polars.
    columns
        Which column holds a field: its header, its number from 1, or None to leave the field unread. For times by
        machine, "processing" takes a list of the machines that have a column each.
    sheet
        The name of a workbook's sheet, or its number from 1.
    unit
        The unit of bare numbers and of the result: "seconds", "minutes", "hours", "days" or "weeks". Where a time
        would have to be rounded in it, a smaller one is used, with a warning. ``jobs.timeline.unit`` tells which.
    start
        The moment of time 0. Default: the earliest release date.
    shifts
        Working hours, such as "Mon-Fri 08:00-12:00,13:00-17:00". Times and objectives then count working time.
    holidays
        Days without work: dates, or ranges such as "2026-12-24..2026-12-31".
    timezone
        The shop's zone, such as "Europe/Berlin". With it, the clock changes in spring and autumn are counted.
    priorities
        The weight of each priority, such as "High=5,Low=1" or {"High": 5, "Low": 1}.
    skip, only
        Leave out the rows with one of these values in a column, or keep only those: "Status=Done,Cancelled",
        {"Line": [1, 2]}, or a list of such. ``skip="hidden"`` leaves out the rows that a workbook hides.
    date_order
        "dmy", "mdy" or "ymd", for dates such as 03/04/2026.
    decimal
        "point" or "comma", for numbers such as 1,500.
    encoding
        Of a text file, such as "cp1250".
    format
        For benchmark files: "orlib-wt", "rpq", "pcmax", "swf", "lekin", "wtsds", "vallada", "fjsplib" or "jobshop".
        A table's format is seen from its content.
    instance
        Which instance of a benchmark file to read, from 1.

    Examples
    --------
    >>> import io
    >>> jobs = read_jobs(io.StringIO("Order;Duration (h);Due\\nA;1,5;2026-03-02 12:00"), start="2026-03-02 08:00")
    >>> jobs.processing.tolist(), jobs.due.tolist(), jobs.timeline.unit
    ([1.5], [4], 'hours')
    """
    options = TableOptions(
        columns, sheet, unit, start, shifts, holidays, date_order, decimal, encoding, timezone, priorities, skip, only
    )
    loaded = load(source, format=format, instance=instance, options=options, jobs_only=True)
    for warning in loaded.warnings:
        warnings.warn(warning, stacklevel=2)
    return loaded.jobs


def load(
    source: Any,
    name: str | None = None,
    *,
    format: str | None = None,
    instance: int | None = None,
    options: TableOptions | None = None,
    shop: ShopOptions | None = None,
    jobs_only: bool = False,
) -> Loaded:
    """Read what `read_jobs` takes, or bytes under a `name`. Return the jobs, their shop and remarks; print nothing.

    With `jobs_only`, a warning takes the place of the machines and changeovers that the source holds.
    """
    options, shop = options or TableOptions(), shop or ShopOptions()
    if format is not None and format not in (*FORMATS, *TABLE_FORMATS):
        raise InputError(
            f"format: {quote(format)} is not a format.{did_you_mean(str(format), FORMATS)} "
            f"The formats are {', '.join((*TABLE_FORMATS, *FORMATS))}."
        )
    if instance is not None and format not in FORMATS:
        raise InputError(f"instance: only a benchmark file has instances. Give its --format: {', '.join(FORMATS)}.")
    path = Path(source) if isinstance(source, str | os.PathLike) else None
    place = printable(name or (str(source) if path else "the data"))
    if path is not None:
        source = read_file(path, place)
    elif hasattr(type(source), "read"):
        source = read_all(source, place)
    if format in FORMATS and isinstance(source, bytes):
        text = to_utf8(source, place, options.encoding, _field_of)[0].decode()
        instance = None if instance is None else whole_number(instance, "instance", 1)
        count = shop.machines if type(shop.machines) is int else None
        loaded = _load_benchmark(format, Source(text, place, path, instance, count), options)
        if isinstance(loaded.machines, MachineCount):
            return _with_own_shop(loaded, place, shop, jobs_only=jobs_only)
        shop, _ = shop.filled(has_machines=loaded.machines is not None, has_changeovers=False)
        if shop == ShopOptions():
            return loaded
        from paretosched.files.shops import ShopReader

        return ShopReader(shop, {}, loaded.machines, options).complete(loaded)
    return _load_table(source, place, format, options, shop, jobs_only=jobs_only)


def read_file(path: Path, place: str) -> bytes:
    """Return the bytes of a file that is within the limit."""
    try:
        with path.open("rb") as file:
            return read_all(file, place, os.fstat(file.fileno()).st_size)
    except (OSError, ValueError) as error:
        raise InputError(f"{place}: cannot be read: {getattr(error, 'strerror', None) or error}.") from None


def read_all(file: IO[Any], place: str, size: int = 0) -> bytes:
    """A pipe has no size, so it is read only as far as the limit."""
    pieces, total = [], 0
    try:
        while max(size, total) <= limits.TABLE_BYTES and (piece := file.read(max(size - total, 1 << 16))):
            pieces.append(piece.encode(errors="replace") if isinstance(piece, str) else piece)
            total += len(piece)
    except (OSError, ValueError) as error:
        raise InputError(f"{place}: cannot be read: {printable(str(error))}.") from None
    if max(size, total) > limits.TABLE_BYTES:
        raise InputError(
            f"{place}: the file is beyond the limit of {limits.TABLE_BYTES / 1e9:.0f} GB. "
            "Remove unused columns, or split it."
        )
    return b"".join(pieces)


def _load_benchmark(format: str, source: Source, options: TableOptions) -> Loaded:
    if options.columns or options.sheet is not None:
        raise InputError(f"{source.place}: the format {format} has no columns or sheets to choose. Leave them out.")
    if options.skip or options.only or options.priorities:
        raise InputError(
            f"{source.place}: --skip, --only and --priorities are for tables, not for the format {format}."
        )
    benchmark = read_benchmark(format, source)
    jobs, unit, said = benchmark.jobs, None, benchmark.warnings
    if options.holidays or any(each is not None for each in (options.unit, options.start, options.shifts)):
        from paretosched.files.times import given_timeline, parse_unit

        unit = parse_unit(options.unit) or ("seconds" if format in _IN_SECONDS else None)
        jobs._timeline = timeline = given_timeline(options, unit)
        if format in _IN_SECONDS and timeline is not None:
            jobs, exact = _from_seconds(jobs, timeline)
            if exact != unit:
                said += (f"{source.place}: results are in {exact}, since some times are not a round number of {unit}.",)
    rows = "job" if jobs.step is None else "step"
    note = f"{source.place}: {len(jobs):,} {rows}{'s' * (len(jobs) > 1)} with {', '.join(jobs.columns)}"
    return Loaded(
        jobs,
        benchmark.machines,
        (note,),
        said,
        unit=unit,
        objectives=benchmark.objectives,
        changeovers=benchmark.changeovers,
    )


def _from_seconds(jobs: Jobs, timeline: Timeline) -> tuple[Jobs, str]:
    """Return the jobs in the timeline's unit, or in the largest smaller one in which they are exact, and that unit."""
    seconds = {column: jobs._values(column).astype(float) for column in jobs._numbers if column != "weight"}
    timeline = replace(timeline, unit=timeline._exact_unit([(values, 1) for values in seconds.values()]))
    numbers = {column: scale(timeline._convert(values, 1), column) for column, values in seconds.items()}
    return jobs._changed(_numbers=jobs._numbers | numbers, _timeline=timeline), timeline.unit


def _with_own_shop(loaded: Loaded, place: str, shop: ShopOptions, *, jobs_only: bool) -> Loaded:
    if shop.changeovers is not None or shop.machines not in (None, loaded.machines):
        raise InputError(f"{place}: the file gives its machines and changeovers. Leave out those options.")
    return replace(loaded, warnings=(*loaded.warnings, f"{place}: {_ONLY_JOBS}")) if jobs_only else loaded


def _field_of(cell: str) -> str | None:
    """The words of headers are loaded only if a benchmark file's code page is in doubt."""
    from paretosched.files.tables.fields.job_headers import read_header

    return read_header(cell).field


def _load_table(
    source: object, place: str, format: str | None, options: TableOptions, given: ShopOptions, *, jobs_only: bool
) -> Loaded:
    from paretosched.files.tables.fields.job_layout import JOBS
    from paretosched.files.tables.fields.job_rows import read_job_rows
    from paretosched.files.tables.fields.shop_headers import CHANGEOVERS, MACHINES
    from paretosched.files.tables.opening import Tables
    from paretosched.files.tables.remarks import Remarks
    from paretosched.files.tables.schema import parse_choices

    columns, timed = _job_columns(options.columns, (MACHINES.prefix, CHANGEOVERS.prefix))
    choices, remarks = parse_choices(columns, JOBS), Remarks()
    tables = Tables(source, place, format, JOBS, options, remarks, (MACHINES, CHANGEOVERS))
    if options.sight is not None:
        options.sight.tables = tables
    given, fell_back = given.filled(
        has_machines=MACHINES.row in tables.beside or tables.machines is not None,
        has_changeovers=CHANGEOVERS.row in tables.beside,
    )
    shop, names = None, ShopNames(count=tables.machines)
    for schema, file in ((MACHINES, given.machines), (CHANGEOVERS, given.changeovers)):
        is_chosen = any(str(field).startswith(schema.prefix) for field in options.columns or ())
        if is_chosen and schema.row not in tables.beside and not isinstance(file, TableFile):
            raise InputError(f"column: there is no table of {schema.row}s. Give one with --{schema.row}s.")
    if isinstance(given.machines, MachineCount) and (sheet := tables.beside.pop(MACHINES.row, None)):
        remarks.warnings.append(f"{sheet.place}: is not read, since other machines are given.")
    if tables.beside or given != ShopOptions():
        from paretosched.files.shops import ShopReader

        try:
            shop = ShopReader(given, tables.beside, tables.machines, options)
            names = _with_machines(shop.names, given.machines)
        except InputError:
            if not jobs_only:
                raise
    if jobs_only:
        remarks.warnings += [f"{grid.place}: {_ONLY_JOBS}" for grid in tables.beside.values()]
    loaded = read_job_rows(tables.grid, choices, replace(names, timed=timed), options, remarks)
    loaded = replace(loaded, machines=tables.machines, fell_back=fell_back)
    return loaded if shop is None or jobs_only else shop.complete(loaded)


def _with_machines(names: ShopNames, given: object) -> ShopNames:
    """Add what whole machines say, if Python gave any."""
    if not isinstance(given, MachineCount):
        return names
    groups = dict.fromkeys(machine.group for machine in given.machines if machine.group)
    return replace(
        names,
        machines=(*(machine.name for machine in given.machines), *groups),
        has_groups=bool(groups),
        count=None,
        has_changeovers=names.has_changeovers or any(machine.changeovers for machine in given.machines),
    )


def _job_columns(columns: Any, prefixes: tuple[str, ...]) -> tuple[Any, tuple[str, ...]]:
    """Return the user's choices for the table of jobs, and apart from them the machines that have a column each."""
    if not isinstance(columns, Mapping):
        return {} if columns is None else columns, ()
    own = {field: column for field, column in columns.items() if not str(field).startswith(prefixes)}
    is_list = isinstance(own.get("processing"), list | tuple)
    return own, tuple(map(str, own.pop("processing"))) if is_list else ()

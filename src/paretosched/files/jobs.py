"""read_jobs(): from a file to Jobs."""

import csv
import os
from pathlib import Path

from paretosched.files.atomic import PathLike
from paretosched.files.formats import Source, read_benchmark
from paretosched.files.options import Loaded, TableOptions
from paretosched.model.errors import InputError, printable
from paretosched.model.jobs import FIELDS, Jobs


def read_jobs(source: PathLike, *, format: str | None = None, instance: int | None = None) -> Jobs:
    """Read a CSV file whose header has the fields' own names, or a benchmark file."""
    return load(source, format=format, instance=instance).jobs


def load(
    source: PathLike | bytes,
    name: str | None = None,
    *,
    format: str | None = None,
    instance: int | None = None,
    options: TableOptions | None = None,
) -> Loaded:
    """Read a file, or its bytes under a `name`, and return the jobs with the remarks on them. Nothing is printed."""
    path = None if isinstance(source, bytes) else Path(source)
    place = printable(name or (os.fspath(path) if path else "the data"))
    try:
        text = (source if isinstance(source, bytes) else Path(source).read_bytes()).decode(errors="replace")
    except OSError as error:
        raise InputError(f"{place}: cannot be read: {error.strerror}.") from None
    if format:
        benchmark = read_benchmark(format, Source(text, place, path, instance))
        return Loaded(benchmark.jobs, benchmark.machines, warnings=benchmark.warnings)
    rows = list(csv.DictReader(text.splitlines()))
    texts = ("name", "agent")
    columns = {
        key: [r[key] if key in texts else float(r[key] or "nan") for r in rows] for key in rows[0] if key in FIELDS
    }
    return Loaded(Jobs(**columns))

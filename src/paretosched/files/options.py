"""What the user can say about a table, and what the reader says back."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date

from paretosched.model.jobs import Jobs


@dataclass(frozen=True)
class TableOptions:
    """The keywords of `read_jobs` that apply to tables. They are described there."""

    columns: Mapping[str, str | int | None] | None = None
    sheet: str | int | None = None
    unit: str | None = None
    start: str | date | None = None
    shifts: str | None = None
    holidays: Iterable[str | date] = ()
    date_order: str | None = None
    decimal: str | None = None
    encoding: str | None = None


@dataclass(frozen=True)
class Loaded:
    """Jobs, and what else there is to say of their file.

    Attributes
    ----------
    machines
        The number of machines, if the file states it.
    notes
        Lines that say how the file was read.
    warnings
        What may make the result differ from what the user has in mind.
    """

    jobs: Jobs
    machines: int | None = None
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

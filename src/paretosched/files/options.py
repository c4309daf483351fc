"""What the user can say about a table, and what the reader says back."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

from paretosched.files.sight import Sight
from paretosched.files.tables.places import Places
from paretosched.model.changeovers import Changeovers
from paretosched.model.errors import CellError, InputError
from paretosched.model.jobs import Jobs

RowChoice = str | Mapping[str, Any] | Sequence[str | Mapping[str, Any]] | None


@dataclass(frozen=True)
class TableOptions:
    """The keywords of `read_jobs` that apply to tables. They are described there."""

    columns: Mapping[str, str | int | Sequence[str] | None] | None = None
    sheet: str | int | None = None
    unit: str | None = None
    start: str | date | None = None
    shifts: str | None = None
    holidays: Iterable[str | date] = ()
    date_order: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    timezone: str | None = None
    priorities: str | Mapping[str, float] | None = None
    skip: RowChoice = ()
    only: RowChoice = ()
    reads_status: bool = False
    """Whether the table is planned again, so that finished rows need no warning."""
    sight: Sight | None = None


@dataclass(frozen=True)
class TableFile:
    """A file that has been read, so that it can go to another process. From Python, `data` may be a data frame."""

    name: str
    data: Any = field(repr=False)


@dataclass(frozen=True)
class ShopOptions:
    """What the user says of the shop: a count, names or a table of machines, and a time or a table of changeovers.

    The count is a `MachineCount` if Python gave whole machines. `fallback` holds where neither the user nor the table's
    own file says anything.
    """

    machines: int | tuple[str, ...] | TableFile | None = None
    changeovers: str | TableFile | None = None
    fallback: "ShopOptions | None" = None

    def filled(self, *, has_machines: bool, has_changeovers: bool) -> "tuple[ShopOptions, tuple[str, ...]]":
        """Return the options with the fallback for what the file lacks, and the names of those that fell back."""
        lacking = {"machines": not has_machines, "changeovers": not has_changeovers}
        offered = {name: getattr(self.fallback, name, None) for name, lacks in lacking.items() if lacks}
        taken = {name: value for name, value in offered.items() if value and getattr(self, name) is None}
        return replace(self, fallback=None, **taken), tuple(taken)

    @property
    def tables(self) -> list[TableFile]:
        return [each for each in (self.machines, self.changeovers) if isinstance(each, TableFile)]


@dataclass(frozen=True)
class ShopNames:
    """What is known of the shop before the jobs are read.

    Attributes
    ----------
    machines
        The names of all machines and groups, if there is a list of them.
    count
        The number of machines, if that is all that was said of them.
    timed
        The machines that the user says have a column of times each.
    families, families_are_jobs
        The names in the changeover table, and whether its headers call them jobs.
    """

    machines: tuple[str, ...] = ()
    has_groups: bool = False
    count: int | None = None
    timed: tuple[str, ...] = ()
    has_changeovers: bool = False
    families: tuple[str, ...] = ()
    families_are_jobs: bool = False


@dataclass(frozen=True)
class Loaded:
    """Jobs, and what else there is to say of their file.

    Attributes
    ----------
    machines
        The number of machines, if the file states it. If they have names, it is a `MachineCount`, which carries them.
    notes
        Lines that say how the file was read.
    warnings
        What may make the result differ from what the user has in mind.
    places
        Where each value stood, if the file is a table.
    unit, date_order
        How the table writes bare numbers and dates. The user's other times are read in the same way.
    objectives
        Those that the file's format implies, if any.
    changeovers
        Those that the file gives for all machines.
    origins
        Where a machine's value or a family stood, by the words with which the model begins a message about it.
    cost_unit
        The unit of time that the machines' costs are for.
    has_worded_weights
        Whether the weights stand for priorities in words.
    fell_back
        Which of "machines" and "changeovers" are the fallback's.
    """

    jobs: Jobs
    machines: int | None = None
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    places: Places | None = None
    unit: str | None = None
    date_order: str | None = None
    objectives: tuple[str, ...] = ()
    changeovers: Changeovers = None
    origins: Mapping[str, str] = field(default_factory=dict)
    cost_unit: str | None = None
    has_worded_weights: bool = False
    fell_back: tuple[str, ...] = ()

    @contextmanager
    def placing_errors(self) -> Iterator[None]:
        """Turn a fault that `Problem` finds in a job or a machine into one that names the file, row and column."""
        try:
            yield
        except CellError as error:
            if self.places is None:
                raise
            raise InputError(self.places.describe(error)) from None
        except InputError as error:
            raise placed(error, self.origins) from None


def placed(error: InputError, origins: Mapping[str, str]) -> InputError:
    """Return an error of the model with the cell that it is about in front, if that is known."""
    text = str(error)
    return next((InputError(f"{place}: {text}") for words, place in origins.items() if text.startswith(words)), error)

"""The table of jobs."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any, cast

import numpy as np

from paretosched.model.arrays import Array, read_only
from paretosched.model.decimals import Scaled, is_number, scale
from paretosched.model.errors import CellError, InputError
from paretosched.model.timeline import Timeline

FIELDS = ("name", "processing", "release", "due", "delivery", "weight", "agent")

Numbers = Iterable[Any] | float


class Codes:
    """Names in plain ASCII, none empty, kept as bytes: making a million strings takes a third of reading their file."""

    def __init__(self, array: Array) -> None:
        self.array = array

    def __iter__(self) -> Iterator[str]:
        names: list[str] = self.array.astype(str).tolist()
        return iter(names)


class Jobs:
    """A table of jobs, given as columns. The values are copied and cannot be changed.

    Parameters
    ----------
    processing
        How long each job takes. A job of length 0 needs no machine and is done at its release time.
    name
        Default "1", "2", ... Names may repeat.
    release
        The earliest start. Default 0.
    due
        The due date. Default 0. It is negative for a job that is overdue at time 0. With an ``agent`` column it may
        be None or NaN for jobs whose objectives need no due date.
    delivery
        Time that follows the job and needs no machine. Default 0.
    weight
        Default 1.
    agent
        Who owns the job, for objectives such as ``total_completion:A``.

    One number for ``release``, ``due``, ``delivery`` or ``weight`` applies to all jobs.

    Examples
    --------
    >>> Jobs(processing=[1, 1.5, 2], due=4).due.tolist()
    [4, 4, 4]
    """

    _timeline: Timeline | None = None

    def __init__(
        self,
        processing: Iterable[Any],
        *,
        name: Iterable[object] | None = None,
        release: Numbers | None = None,
        due: Numbers | None = None,
        delivery: Numbers | None = None,
        weight: Numbers | None = None,
        agent: Iterable[object] | None = None,
    ) -> None:
        self._numbers = {"processing": scale(processing, "processing")}
        count = len(self)
        if not count:
            raise InputError("There are no jobs: processing is empty.")
        for column, values in (("release", release), ("due", due), ("delivery", delivery), ("weight", weight)):
            if values is not None:
                is_due = column == "due"
                cells = np.full(count, values) if is_number(values) else values
                self._numbers[column] = scale(cells, column, negative=is_due, missing=is_due and agent is not None)
                self._require_length(column, len(self._numbers[column].steps))
        self._texts = {
            column: texts if isinstance(texts, Codes) else self._as_texts(column, texts)
            for column, texts in (("name", name), ("agent", agent))
            if texts is not None
        }

    def __len__(self) -> int:
        return len(self._numbers["processing"].steps)

    def __repr__(self) -> str:
        return f"<Jobs: {len(self):,} with {', '.join(self.columns)}>"

    @property
    def columns(self) -> tuple[str, ...]:
        """The fields that were given."""
        return tuple(field for field in FIELDS if field in self._numbers or field in self._texts)

    @property
    def timeline(self) -> Timeline | None:
        """The unit, start and working hours that `read_jobs` found or was given, if any."""
        return self._timeline

    @property
    def name(self) -> tuple[str, ...]:
        return self._names

    @property
    def agent(self) -> tuple[str, ...] | None:
        return tuple(self._texts["agent"]) if "agent" in self._texts else None

    @property
    def processing(self) -> Array:
        return self._values("processing")

    @property
    def release(self) -> Array:
        return self._values("release")

    @property
    def due(self) -> Array:
        return self._values("due")

    @property
    def delivery(self) -> Array:
        return self._values("delivery")

    @property
    def weight(self) -> Array:
        return self._values("weight")

    @cached_property
    def _names(self) -> tuple[str, ...]:
        return tuple(self._texts.get("name") or map(str, range(1, len(self) + 1)))

    @cached_property
    def _shown(self) -> dict[str, Array]:
        return {}

    def _values(self, column: str) -> Array:
        if column not in self._shown:
            self._shown[column] = self._scaled(column).values()
        return read_only(self._shown[column])

    def _scaled(self, column: str) -> Scaled:
        if column in self._numbers:
            return self._numbers[column]
        return Scaled(np.ones(len(self), np.int64) if column == "weight" else np.zeros(len(self), np.int64), 0)

    def _require_length(self, column: str, length: int) -> None:
        if length != len(self):
            raise InputError(f"{column} has {length:,} values but processing has {len(self):,}. Give one for each job.")

    def _as_texts(self, column: str, values: Iterable[object]) -> tuple[str, ...]:
        if isinstance(values, str | bytes) or not isinstance(values, Iterable):
            raise InputError(f"{column} must be a list with one entry for each job.")
        cells = tuple(values)
        self._require_length(column, len(cells))
        if set(map(type, cells)) != {str}:
            cells = tuple("" if cell is None or (is_number(cell) and cell != cell) else cell for cell in cells)
            cells = tuple(map(str, cells))
        texts = cast(tuple[str, ...], cells)
        if not all(texts):
            raise CellError(column, texts.index(""), "the value is missing. Fill it in or remove the job.")
        return texts

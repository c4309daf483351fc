"""From a grid of cells to Jobs."""

from dataclasses import replace

import numpy as np

from paretosched.files.options import Loaded, TableOptions
from paretosched.files.tables import axis, conventions, survey
from paretosched.files.tables.axis import Times
from paretosched.files.tables.column import Column
from paretosched.files.tables.durations import BARE, CLOCK, ELAPSED
from paretosched.files.tables.grid import Grid
from paretosched.files.tables.layout import Choices, find_layout
from paretosched.files.tables.places import Places
from paretosched.files.tables.rounding import decimals_to_keep
from paretosched.files.tables.rows import Remarks, job_lines
from paretosched.files.times import given_timeline, parse_unit
from paretosched.model.arrays import Array, Floats, Ints
from paretosched.model.errors import CellError, InputError
from paretosched.model.jobs import FIELDS, Codes, Jobs
from paretosched.model.timeline import Timeline
from paretosched.model.working_hours import DAY

_TIMES = ("processing", "release", "due", "delivery")
_IF_EMPTY = {"release": (0, "released at the start"), "delivery": (0, "0"), "weight": (1, "1")}


def read_table(grid: Grid, choices: Choices, options: TableOptions, remarks: Remarks) -> Loaded:
    """Return the jobs in a grid, with all remarks on how it was read."""
    reading = _Reading(grid, choices, options, remarks)
    try:
        return reading.run()
    except CellError as error:
        raise InputError(reading.places().describe(error)) from None


def _whole(values: Floats) -> Array:
    """Return whole numbers as integers, which Jobs checks faster."""
    with np.errstate(invalid="ignore"):
        integers = values.astype(np.int64)
    return integers if (integers == values).all() else values


class _Reading:
    """One table on its way to Jobs. A fault in a cell is raised as a CellError."""

    def __init__(self, grid: Grid, choices: Choices, options: TableOptions, remarks: Remarks) -> None:
        self.choices, self.options, self.remarks = choices, options, remarks
        self.layout = find_layout(grid, choices)
        self.grid, self.fields = self.layout.grid, self.layout.fields
        self.lines = job_lines(self.layout, remarks)
        self.how: dict[str, list[str]] = {field: [] for field in FIELDS}

    def run(self) -> Loaded:
        columns = self._parse()
        order = self._date_order(columns)
        amounts = self._amounts(columns)
        times = [self._times(columns[field], amounts[field], order) for field in _TIMES if field in columns]
        timeline = self._timeline(times, order)
        numbers = {
            field: amounts[field][BARE] if BARE in amounts[field] else np.zeros(len(self.lines)) for field in columns
        }
        self._check_bare_numbers(numbers)
        unit = None if timeline is None else timeline.unit
        if timeline is not None:
            converted, timeline = self._on_axis(times, timeline)
            numbers |= converted
        self._fill_gaps(numbers, columns)
        self._round(numbers)
        agents = self.layout.cells("agent", self.lines).texts() if "agent" in self.fields else None
        jobs = Jobs(
            **{field: _whole(values) for field, values in numbers.items()},
            name=self._names(),
            agent=agents,
        )
        jobs._timeline = timeline
        survey.survey_read(self.layout, self.lines, self.choices, self.remarks)
        survey.survey_unread(self.layout, self.lines, self.choices, self.remarks)
        return Loaded(jobs, None, self._notes(), tuple(self.remarks.warnings), self.places(), unit, order)

    def places(self) -> Places:
        word, offset = self.grid.naming
        columns = {field: f"{self.grid.field_word} {self.layout.title(at)}" for field, at in self.fields.items()}
        return Places(self.grid.place, word, self.lines + offset, columns)

    def _warn(self, error: CellError) -> None:
        self.remarks.warnings.append(self.places().describe(error))

    def _warn_of(self, field: str, text: str, rows: Ints | None = None) -> None:
        where = "" if rows is None else f", {self.grid.name_lines(self.lines[rows])}"
        title = self.layout.title(self.fields[field])
        self.remarks.warnings.append(f"{self.grid.place}{where}, {self.grid.field_word} {title}: {text}")

    def _parse(self) -> dict[str, Column]:
        if self._is_unsure("agent") and self.layout.cells("agent", self.lines).blank().any():
            self._ignore("agent", "some cells are empty")
        columns = {}
        for field in [field for field in (*_TIMES, "weight") if field in self.fields]:
            try:
                columns[field] = Column(field, self.layout.cells(field, self.lines))
            except CellError:
                if field in ("processing", "due") or field in self.choices:
                    raise
                # Priorities such as High and P2, or Yes and No under "Released", are not the field after all.
                texts = self.layout.cells(field, self.lines).texts()
                if not self._is_unsure(field) and any(map(str.isdigit, "".join(texts))):
                    raise
                self._ignore(field, "it holds words")
        if "delivery" in columns and (column := columns["delivery"]).dates:
            if "delivery" in self.choices:
                raise column.fault(column.dates[0].shape.rows[0], "is a date, but a delivery time is a duration.")
            del columns["delivery"]
            if "due" in self.fields or "due" in self.choices:
                self._ignore("delivery", "it holds dates")
            else:
                column.field, columns["due"], self.fields["due"] = "due", column, self.fields.pop("delivery")
        return columns

    def _is_unsure(self, field: str) -> bool:
        return field in self.fields and field not in self.choices and self.layout.headers[self.fields[field]].rank > 0

    def _ignore(self, field: str, cause: str) -> None:
        self._warn_of(field, f"is not read as the field {field}, since {cause}.")
        self.choices = {**self.choices, field: None}
        del self.fields[field]

    def _date_order(self, columns: dict[str, Column]) -> str | None:
        stated = {self.layout.headers[self.fields[field]].date_order for field in columns} - {None}
        given = conventions.parse_order(self.options.date_order) or (stated.pop() if len(stated) == 1 else None)
        conventions.check_dates(columns.values(), self._warn)
        return conventions.settle_order(columns.values(), given)

    def _amounts(self, columns: dict[str, Column]) -> dict[str, dict[str, Floats]]:
        given = conventions.parse_mark(self.options.decimal)
        amounts = {}
        for field, column in columns.items():
            marks = conventions.settle_marks(column, columns.values(), given, self.grid.delimiter, self._warn)
            amounts[field] = column.amounts(marks)
            if "," in column.sure_marks() or (marks.for_comma or given) == ",":
                self.how[field].append("decimal comma")
        return amounts

    def _times(self, column: Column, amounts: dict[str, Floats], order: str | None) -> Times:
        field = column.field
        times = Times(column, self.layout.headers[self.fields[field]], amounts)
        if CLOCK in amounts and times.header.is_minutes_and_seconds:
            for shape, terms in column.sums:
                if terms[0].unit == CLOCK and len(terms) == 2:
                    amounts[CLOCK][shape.rows] /= 60
            amounts[ELAPSED] = amounts.get(ELAPSED, 0) + amounts.pop(CLOCK)
            self.how[field].append("minutes:seconds")
        elif CLOCK in amounts and times.header.unit in ("minutes", "seconds"):
            advice = 'is read as hours:minutes. For minutes:seconds, put "(mm:ss)" in the header.'
            self._warn(column.fault(column.first_row(CLOCK), advice))
        if column.dates:
            times.moments, whole_days = column.moments(order or "dmy")
            self._describe_dates(column, order, int(whole_days.sum()))
            if field == "due":
                times.moments[whole_days] += DAY
        return times

    def _describe_dates(self, column: Column, order: str | None, whole_days: int) -> None:
        from paretosched.files.tables.dates import ORDERS

        how = self.how[column.field]
        how.append(f"dates, {ORDERS[order]}" if order and any(date.orders for date in column.dates) else "dates")
        if whole_days:
            how.append(f"one with no time means the {'end' if column.field == 'due' else 'beginning'} of that day")
        for shape, terms in column.sums:
            if terms[0].unit in (BARE, CLOCK):
                raise column.fault(shape.rows[0], "has no date, while other cells of the column do. Write its date.")

    def _timeline(self, times: list[Times], order: str | None) -> Timeline | None:
        unit = parse_unit(self.options.unit) or axis.table_unit(times)
        dated = [each for each in times if each.moments is not None]
        earliest = None
        if dated and self.options.start is None:
            if dated[0].field != "release" or dated[0].moments is None:
                row = min(date.shape.rows[0] for date in dated[0].column.dates)
                raise dated[0].column.fault(
                    row, 'is a date, so the plan needs a start. Give --start, such as --start "2026-03-02 08:00".'
                )
            earliest = min(np.nanmin(dated[0].moments), np.datetime64("9999-12-31", "s")).item()
            self.how["release"].append("the earliest is the start, as no --start is given")
        if unit is None and (dated or self.options.start is not None) and BARE in times[0].amounts:
            axis.name_bare_numbers(times, None, self._warn)
        return given_timeline(replace(self.options, start=earliest or self.options.start, date_order=order), unit)

    def _on_axis(self, times: list[Times], timeline: Timeline) -> tuple[dict[str, Floats], Timeline]:
        for each in times:
            if axis.place_times_of_day(each, timeline):
                self.how[each.field].append("times on the day of the start")
            elif CLOCK in each.amounts and each.field in ("release", "due") and not each.header.unit:
                advice = "is read as hours:minutes after time 0."
                advice += "" if timeline.start else " If it is a time of day, give --start with a date and a time."
                self._warn(each.column.fault(each.column.first_row(CLOCK), advice))
        axis.name_bare_numbers(times, parse_unit(self.options.unit), self._warn)
        working = "working " * bool(timeline.shifts or timeline.holidays)
        for each in times:
            if working and each.amounts and "calendar" in each.header.aside:
                raise each.column.fault(
                    0, "counts calendar time, but with shifts all times are working time. Give dates."
                )
            units = sorted({"h:mm" if unit in (CLOCK, ELAPSED) else unit for unit in each.amounts})
            if units and "minutes:seconds" not in self.how[each.field]:
                self.how[each.field].insert(0, f"in {working}{' and '.join(units)}")
        numbers, exact = axis.on_axis(times, timeline)
        if exact.unit != timeline.unit:
            cause = f"some times are not a round number of {timeline.unit}"
            self.remarks.warnings.append(f"{self.grid.place}: results are in {exact.unit}, since {cause}.")
        return numbers, exact

    def _check_bare_numbers(self, numbers: dict[str, Floats]) -> None:
        work, has_start = numbers["processing"].sum(), self.options.start is not None
        for field in ("release", "due"):
            if field in numbers and (text := survey.dates_as_numbers(numbers[field], work, has_start=has_start)):
                self._warn_of(field, text)
        if "name" not in self.fields and survey.ends_with_sum(numbers["processing"]):
            text = "read as a job, though it is the sum of the others. If it is a total, remove it."
            self._warn_of("processing", text, np.array([-1]))

    def _fill_gaps(self, numbers: dict[str, Floats], columns: dict[str, Column]) -> None:
        for field, column in columns.items():
            if not len(rows := np.flatnonzero(column.blank)):
                continue
            if field in _IF_EMPTY:
                numbers[field][rows], meaning = _IF_EMPTY[field]
                self._warn_of(field, f"empty, and read as {meaning}.", rows)
            elif field == "due" and "agent" in self.fields:
                numbers[field][rows] = np.nan
            else:
                way_out = ", with a far date if the job is never late," * (field == "due")
                raise CellError(field, int(rows[0]), f"the value is missing. Fill it in{way_out} or remove the row.")

    def _round(self, numbers: dict[str, Floats]) -> None:
        for field, places in decimals_to_keep(numbers).items():
            values = numbers[field]
            # A small negative value must still be refused.
            numbers[field] = np.where((values < 0) & (field != "due"), values, np.round(values, places))
            vanished = np.count_nonzero(values > 0) - np.count_nonzero(numbers[field] > 0)
            loss = f" That makes {vanished:,} of them 0." if vanished else ""
            self._warn_of(field, f"rounded to {places} decimal places; results are for the rounded values.{loss}")

    def _names(self) -> list[str] | Codes | None:
        if "name" not in self.fields:
            return None
        cells = self.layout.cells("name", self.lines)
        if (codes := cells.distinct_codes()) is not None:
            return Codes(codes)
        names = cells.texts()
        if not all(names):
            rows = np.array([row for row, name in enumerate(names) if not name])
            word, offset = self.grid.naming
            for row in rows.tolist():
                names[row] = f"{word} {self.lines[row] + offset}"
            self._warn_of("name", f"empty, so the job is called after its {word}.", rows)
        if text := survey.repeated_names(names):
            self._warn_of("name", text)
        return names

    def _notes(self) -> tuple[str, ...]:
        count = f"{len(self.lines):,} job{'s' * (len(self.lines) > 1)}{', one in each column' * self.grid.across}"
        columns = [
            f"{field}: {self.grid.field_word} {self.layout.title(self.fields[field])}"
            + (f" ({'; '.join(self.how[field])})" if self.how[field] else "")
            for field in FIELDS
            if field in self.fields
        ]
        return f"{self.grid.place}: {count}", *(f"  {note}" for note in (*columns, *self.remarks.notes))

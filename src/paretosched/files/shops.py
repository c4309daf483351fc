"""The machines and changeovers that go with the jobs: from options, files of their own, or the jobs' workbook.

Their names come first, since they tell what the jobs' columns mean. Their times come last, in the jobs' unit.
"""

import warnings
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date

from paretosched.files.options import Loaded, ShopNames, ShopOptions, TableFile, TableOptions
from paretosched.files.tables.fields.changeovers import FORMS, OwnTable, PairRows, Square, find_changeovers
from paretosched.files.tables.fields.labels import Spellings
from paretosched.files.tables.fields.machines import MachineTable, holds_machines
from paretosched.files.tables.fields.shop_headers import CHANGEOVERS, MACHINES
from paretosched.files.tables.opening import Tables
from paretosched.files.tables.remarks import Remarks, listed
from paretosched.files.tables.schema import Choices, Schema, parse_choices
from paretosched.files.tables.sources.grid import Grid
from paretosched.files.times import parse_time
from paretosched.model.changeovers import Changeovers, Table
from paretosched.model.eligibility import resolve_machines
from paretosched.model.errors import InputError, printable, quote
from paretosched.model.labels import nearest_name
from paretosched.model.machine import Machine, MachineCount


class ShopReader:
    """Opens what the user gave, or else the tables `beside` the jobs. `count` is the jobs' file's own."""

    def __init__(
        self, given: ShopOptions, beside: Mapping[str, Grid], count: int | None, options: TableOptions
    ) -> None:
        self._given, self._options = given, replace(options, sheet=None, sight=None)
        self._warnings: list[str] = []
        self._machines = self._open_machines(beside.get(MACHINES.row))
        self._time = given.changeovers if isinstance(given.changeovers, str) else None
        self._changeovers = self._open_changeovers(beside.get(CHANGEOVERS.row))
        self._time = None if self._time is None or self._time.strip().lower() == "none" else self._time
        is_named = self._machines is not None or isinstance(given.machines, tuple)
        self._count = None if is_named else given.machines if isinstance(given.machines, int) else count

    @property
    def names(self) -> ShopNames:
        table, changeovers = self._machines, self._changeovers
        machines = self._given.machines if isinstance(self._given.machines, tuple) else ()
        groups = tuple(dict.fromkeys(filter(None, table.groups))) if table else ()
        return ShopNames(
            machines=(*table.names, *groups) if table else machines,
            has_groups=bool(groups),
            count=self._count,
            has_changeovers=bool(changeovers or self._time or (table and table.has_changeovers)),
            families=changeovers.families if changeovers else (),
            families_are_jobs=bool(changeovers and changeovers.by_job),
        )

    def _choices(self, schema: Schema) -> Choices:
        columns = self._options.columns or {}
        own = {key.removeprefix(schema.prefix): at for key, at in columns.items() if str(key).startswith(schema.prefix)}
        return parse_choices(own, schema)

    def _grid(self, file: TableFile, schema: Schema, remarks: Remarks) -> Grid:
        tables = Tables(file.data, printable(file.name), None, schema, self._options, remarks)
        return tables.grid(schema, self._choices(schema), remarks.notes)

    def _open_machines(self, sheet: Grid | None) -> MachineTable | None:
        given, choices, remarks = self._given.machines, self._choices(MACHINES), Remarks(warnings=self._warnings)
        if isinstance(given, TableFile):
            return MachineTable(self._grid(given, MACHINES, remarks), choices, remarks)
        if sheet is None:
            return None
        if not holds_machines(sheet, choices):
            self._warnings.append(f'{sheet.place}: is not read, since it has no column such as "Machine".')
            return None
        if given is None:
            return MachineTable(sheet, choices, remarks)
        try:
            if isinstance(given, int) and len(MachineTable(sheet, choices, Remarks()).names) == given:
                return MachineTable(sheet, choices, remarks)
        except InputError:
            pass  # The option is the way to do without a sheet that cannot be read.
        self._warnings.append(f"{sheet.place}: is not read, since --machines gives other machines.")
        return None

    def _open_changeovers(self, sheet: Grid | None) -> PairRows | Square | None:
        given, choices, remarks = self._given.changeovers, self._choices(CHANGEOVERS), Remarks(warnings=self._warnings)
        if isinstance(given, TableFile):
            grid = self._grid(given, CHANGEOVERS, remarks)
            if (table := find_changeovers(grid, choices, remarks)) is None:
                raise InputError(f"{grid.place}: this is no table of changeovers. {FORMS}")
            return table
        if sheet is None or given is not None:
            return None
        if sheet.widths.tolist() == [1] and sheet.line(0)[0][:1].isdigit():
            self._time = sheet.line(0)[0]
            return None
        if (table := find_changeovers(sheet, choices, remarks)) is None:
            self._warnings.append(f"{sheet.place}: is not read, since it is no table of changeovers. {FORMS}")
        return table

    def complete(self, loaded: Loaded) -> Loaded:
        """Return the jobs with their machines and changeovers."""
        if self._machines is not None:
            loaded = self._with_machine_table(loaded, self._machines)
        elif isinstance(names := self._given.machines, tuple):
            note = f"machines: {listed(list(names))}"
            loaded = replace(loaded, machines=MachineCount.of(tuple(map(Machine, names))), notes=(*loaded.notes, note))
        elif self._count is not None:
            loaded = replace(loaded, machines=self._count)
        if self._changeovers is not None:
            loaded = self._with_changeover_table(loaded, self._changeovers)
        elif self._time is not None:
            loaded = replace(loaded, changeovers=self._one_time(self._time, loaded))
        if self._machines and self._machines.has_changeovers and loaded.changeovers is not None:
            text = "a machine with a time here uses it in place of the common changeovers."
            self._machines.reading.warn_of("changeover", text)
        return replace(loaded, warnings=(*loaded.warnings, *self._warnings))

    def _with_machine_table(self, loaded: Loaded, table: MachineTable) -> Loaded:
        families = Spellings([*self.names.families, *filter(None, loaded.jobs.family or ())])
        return replace(
            loaded,
            machines=MachineCount.of(table.machines(loaded, families, self._options)),
            notes=(*loaded.notes, *table.reading.notes()),
            origins={**loaded.origins, **table.origins()},
            cost_unit=table.cost_unit or (loaded.unit if "cost" in table.reading.fields else None),
        )

    def _one_time(self, text: str, loaded: Loaded) -> Changeovers:
        time = parse_time(text, "--changeovers", loaded, self._options, is_duration=True)
        if isinstance(time, date):
            raise InputError(f"--changeovers: {quote(text)} is a date. Give a duration or a table.")
        return time

    def _with_changeover_table(self, loaded: Loaded, table: PairRows | Square) -> Loaded:
        known = Spellings([*self.names.machines, *loaded.jobs._machine_names()])
        common, own = table.tables(loaded, known, self._options)
        used = {*(loaded.jobs.family or ()), *loaded.jobs.name}
        origins = {
            f"changeovers: no job has the family {quote(family)}": table.place_of(family)
            for family in [family for family in table.families if family not in used][:100]
        }
        loaded = replace(
            loaded,
            changeovers=common or None,
            notes=(*loaded.notes, *table.notes()),
            origins={**loaded.origins, **origins},
        )
        if own:
            loaded = _with_own_tables(loaded, common, own)
        self._warnings += _unused_first_state(loaded, [common, *(each.table for each in own.values())], table)
        return loaded


def with_named_machines(loaded: Loaded) -> tuple[Loaded, list[Machine]]:
    """Return the machines one by one, so that each can be given something of its own. A count is "1", "2", ..."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        jobs, count, machines = resolve_machines(loaded.jobs, loaded.machines)
    if not machines:
        machines = resolve_machines(jobs, map(str, range(1, count + 1)))[2]
    said = (*loaded.warnings, *(str(warning.message) for warning in caught))
    return replace(loaded, jobs=jobs, warnings=said), list(machines)


def members(name: str, machines: Sequence[Machine], place: str) -> list[int]:
    """Return the positions of the machine or the group that is called so."""
    known = [label for machine in machines for label in (machine.name, machine.group) if label]
    name = Spellings(known)(name)
    if name not in known:
        raise InputError(f"{place}: {quote(name)} is no machine and no group.{nearest_name(name, known)}")
    return [at for at, machine in enumerate(machines) if name in (machine.name, machine.group)]


def _with_own_tables(loaded: Loaded, common: Table, own: dict[str, OwnTable]) -> Loaded:
    """A machine's own rows come before its group's, and those before the rows for all."""
    if loaded.machines is None and not loaded.jobs._machine_names():
        loaded = replace(loaded, machines=MachineCount.of(tuple(map(Machine, own))))
    loaded, machines = with_named_machines(loaded)
    names = {machine.name for machine in machines}
    tables: dict[int, Table] = {}
    for name in sorted(own, key=names.__contains__):
        for at in members(name, machines, own[name].place):
            tables[at] = tables.get(at, common) | own[name].table
    said = loaded.warnings
    if bare := [m.name for at, m in enumerate(machines) if at not in tables and not common and m.changeovers is None]:
        said += (f"the changeover table has no rows for {listed(bare, 5)}, so changeovers take no time there.",)
    machines = [replace(m, changeovers=tables[at]) if at in tables else m for at, m in enumerate(machines)]
    return replace(loaded, machines=MachineCount.of(tuple(machines)), warnings=said)


def _unused_first_state(loaded: Loaded, tables: list[Table], source: PairRows | Square) -> Iterator[str]:
    """Tables often give the first job's changeover as one from "start", or from a job of length 0."""
    jobs = loaded.jobs
    if any(machine.family for machine in getattr(loaded.machines, "machines", ())):
        return
    keys = [family or name for family, name in zip(jobs.family or [None] * len(jobs), jobs.name, strict=True)]
    working = {key for key, time in zip(keys, jobs.processing.tolist(), strict=True) if time}
    after = {pair[1] for table in tables for pair in table} - set(keys)
    before = (pair[0] for table in tables for pair, time in table.items() if time)
    if first := next((family for family in before if family not in working and family not in after), None):
        yield (
            f"{source.place_of(first)}: no job that takes time is {quote(first)}, so the changeovers from it are "
            "unused. If a machine is set up so at the start, say it in a column Family of the table of machines."
        )

"""From a table and the options of a run to its problem, for ``solve`` and `read_problem`."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

from paretosched.files.options import Loaded
from paretosched.files.problem_options import ProblemOptions
from paretosched.files.sight import Sight
from paretosched.model.errors import InputError
from paretosched.model.problem import Problem

if TYPE_CHECKING:
    from paretosched.files.replanning.again import Replanning
    from paretosched.files.replanning.inherited import OldPlan


class Run(NamedTuple):
    """What was read. `problem` is the table's own, and `remarks` are the warnings beyond those of `loaded`."""

    reader: ProblemOptions
    loaded: Loaded
    problem: Problem
    remarks: list[str]
    replanning: "Replanning | None" = None


class RunReader:
    """Opens all that the options name, so that a mistake in them is found before a long table is read."""

    def __init__(self, values: Mapping[str, Any], sight: Sight | None = None) -> None:
        self._values = values
        self._old: OldPlan | None = None
        self._inherited: list[str] = []
        if values.get("from"):
            from paretosched.files.replanning import inherited

            if "now" not in values and "start" not in values:
                raise InputError('--from: say what time it is, as in --now "2026-03-03 10:00", --now now or --now 8.')
            self._old = inherited.OldPlan.open(values["from"])
            reader, self._inherited = inherited.reader_after(self._old, values)
            self.reader = replace(reader, sight=sight)
            return
        for name in (name for name in ("now", "freeze") if name in values):
            raise InputError(f"--{name}: this is for planning again. Give the earlier result with --from OLD.json.")
        self.reader = ProblemOptions.of(values, sight=sight)

    @property
    def inputs(self) -> list[str]:
        """The files that the options name."""
        return [*(table.name for table in self.reader.shop.tables), *filter(None, [self._values.get("from")])]

    def read(self, source: Any, name: str | None, on_loaded: Callable[[Loaded], None]) -> Run:
        """`on_loaded` can tell how the table was read, which helps to understand an error that follows."""
        old, values = self._old, self._values
        if old is None:
            loaded = self.reader.load(source, name, values.get("instance"))
            on_loaded(loaded)
            return Run(self.reader, loaded, *self._problem(self.reader, loaded))
        from paretosched.files.replanning import again, inherited

        reader, loaded = inherited.load_after(old, self.reader, source, name, values.get("instance"))
        taken = [*self._inherited, *["unit"] * (reader.unit != self.reader.unit)]
        loaded = inherited.with_old_shop(old, values, loaded, taken)
        on_loaded(loaded)
        problem, remarks = self._problem(reader, loaded)
        return Run(reader, loaded, problem, remarks, again.Replanning.of(old, problem, loaded, reader.table, values))

    def _problem(self, reader: ProblemOptions, loaded: Loaded) -> tuple[Problem, list[str]]:
        problem, remarks = reader.problem(loaded)
        if not self._values.get("fix"):
            return problem, remarks
        from paretosched.files.replanning.fixing import parse_fixes, with_fixes

        problem, unfixed = with_fixes(problem, parse_fixes(self._values["fix"]), loaded, reader.table)
        return problem, [*remarks, *unfixed]

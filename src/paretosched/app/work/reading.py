"""From a piece of work to its problem, along the path that the command line takes."""

from collections.abc import Callable
from typing import Any

from paretosched.app import limits
from paretosched.app.work.choices import as_options
from paretosched.app.work.goals import usual_goals
from paretosched.app.work.saved import Work
from paretosched.files.options import Loaded, TableFile
from paretosched.files.reading_run import Run, RunReader
from paretosched.files.sight import Sight

EARLIER = "earlier-plan.json"


def options_of(work: Work) -> dict[str, Any]:
    return as_options(work.choices, None if work.earlier is None else TableFile(EARLIER, work.earlier))


def read(work: Work, sight: Sight | None = None, on_loaded: Callable[[Loaded], None] = lambda _: None) -> Run:
    """Read the list. If the planner has chosen no goals, it is read again with those that suit it."""
    options = options_of(work)
    run = RunReader(options, sight).read(work.table, work.name, on_loaded)
    limits.require_size(len(run.problem.jobs), run.problem.machines)
    if "objectives" in options:
        return run
    return RunReader(options | {"objectives": usual_goals(run.problem)}).read(work.table, work.name, on_loaded)

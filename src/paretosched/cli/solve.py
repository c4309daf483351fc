"""paretosched solve"""

import sys
from typing import Annotated

import typer

from paretosched.files.jobs import load
from paretosched.files.result_writer import result_text
from paretosched.model.problem import Problem, suggest_objectives
from paretosched.solvers.dispatch import solve


def command(
    file: str,
    objectives: str | None = None,
    machines: int | None = None,
    deadline: float | None = None,
    downtime: list[str] | None = None,
    operator_break: list[str] | None = None,
    algorithm: str = "auto",
    epsilon: float | None = None,
    time_limit: str = "60",
    format: str | None = None,
    instance: int | None = None,
    pick: str | None = None,
    points: int | None = None,
    json: Annotated[bool, typer.Option("--json")] = False,
    no_schedules: Annotated[bool, typer.Option("--no-schedules")] = False,
    out: list[str] | None = None,
) -> None:
    """Find the trade-off between two objectives for a table of jobs."""
    loaded = load(sys.stdin.buffer.read() if file == "-" else file, format=format, instance=instance)
    machines = machines or loaded.machines or 1
    down, breaks = (
        [(float(w.split("..")[0]), float(w.split("..")[1])) for w in ws or ()] for ws in (downtime, operator_break)
    )
    goals = objectives or suggest_objectives(loaded.jobs, machines)
    problem = Problem(loaded.jobs, goals, machines, deadline=deadline, downtime=down, operator_breaks=breaks)
    limit = None if time_limit == "none" else float(time_limit)
    front = solve(problem, algorithm=algorithm, epsilon=epsilon, time_limit=limit)
    front = front.thin(points) if points else front
    picked = None if pick is None else front.pick(int(pick) - 1 if pick.isdecimal() else pick).index
    if json:
        sys.stdout.writelines(result_text(front, schedules=not no_schedules, picked=picked))
    else:
        from paretosched.report.terminal import front_text

        print(front_text(front, picked, not no_schedules))
    if out:
        from paretosched.report.output import write_outputs

        write_outputs(front, out, picked, not no_schedules)
    if not len(front):
        raise typer.Exit(1)

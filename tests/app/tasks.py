"""Tasks for the worker, which imports this module."""

import os
import time
from pathlib import Path

import paretosched as ps


def values_of(problem, solver, **options):
    return solver.solve(problem, **options).values.tolist()


def process_id(_):
    return os.getpid()


def until_stopped(solver):
    solver.solve(ps.Problem(ps.Jobs([1]), "Cmax"))
    while not solver.stopped:
        time.sleep(0.01)
    return "kept"


def deaf(solver):
    solver.solve(ps.Problem(ps.Jobs([1]), "Cmax"))
    time.sleep(600)


def crash(_):
    os._exit(7)


def fail(error, _):
    raise error


def zeros(count, _):
    return bytes(count)


def compile_until(path, _):
    """Stay within one compilation, as Numba reports it, until there is a file at this path."""
    from numba.core import event

    with event.trigger_event("numba:compile"):
        while not Path(path).exists():
            time.sleep(0.01)


def note_and_wait(folder, solver):
    (folder / str(os.getpid())).touch()
    until_stopped(solver)

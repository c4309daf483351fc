"""The worker process from within: it carries out one task after another, and reports on each."""

import gc
import os
import pickle
import queue
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from typing import Any, BinaryIO, Literal

import psutil

from paretosched.app import limits
from paretosched.model.errors import InputError, printable
from paretosched.model.front import Front
from paretosched.model.problem import Problem
from paretosched.solvers.base.budget import Progress
from paretosched.solvers.base.live import Known, WholeFront
from paretosched.solvers.dispatch import DEFAULT_TIME_LIMIT, solve_until
from paretosched.study.children import become_child

Kind = Literal["started", "progress", "compiling", "done", "failed"]
Report = Callable[[Kind, Any], None]
STOP = None
"""The message that stops the latest task. Any other is a pickled task."""


class Solver:
    """What a task is given, to solve with."""

    def __init__(self, report: Report, stop: threading.Event) -> None:
        self._report = report
        self._stop = stop

    @property
    def stopped(self) -> bool:
        return self._stop.is_set()

    def solve(self, problem: Problem, *, time_limit: float | None = DEFAULT_TIME_LIMIT, **options: Any) -> Front:
        """Do as `paretosched.solve` does, within the app's limits. Progress goes to the status, and a stop is heeded.

        A task may call this several times. After a stop, each call returns as soon as it has a first front.
        """
        limits.require_size(len(problem.jobs), problem.machines)
        limits.require_time_limit(time_limit)
        self._report("progress", None)
        front = solve_until(
            self._stop, problem, time_limit=time_limit, progress=lambda now: self._report("progress", now), **options
        )
        last = Progress(front.algorithm, front.seconds, "")
        self._report("progress", WholeFront(problem).progress(last, Known(front._steps, front._floors)))
        return front


Task = Callable[[Solver], Any]


def serve() -> None:
    """Be the worker, until the server's end of the pipe closes."""
    tasks: queue.SimpleQueue[tuple[bytes, threading.Event]] = queue.SimpleQueue()
    latest_stop = threading.Event()

    def receive(message: bytes | None) -> None:
        nonlocal latest_stop
        if message is STOP:
            latest_stop.set()
        else:
            latest_stop = threading.Event()
            tasks.put((message, latest_stop))

    gc.set_threshold(200_000)  # Importing and compiling make many objects and little garbage.
    give_way(5, "BELOW_NORMAL_PRIORITY_CLASS")  # A solve takes every core, and the server must still reply at once.
    report = _reporter(become_child(receive))
    _report_compiling(report)
    while True:
        task, stop = tasks.get()
        report("started", None)
        report(*_carry_out(task, Solver(report, stop)))


def give_way(niceness: int, on_windows: str) -> None:
    """Lower this process's priority, if the system allows it."""
    with suppress(psutil.Error):
        psutil.Process().nice(getattr(psutil, on_windows, niceness))


def _reporter(replies: BinaryIO) -> Report:
    lock = threading.Lock()  # Any thread of a solver may compile.

    def report(kind: Kind, content: Any) -> None:
        with lock:
            try:
                pickle.dump((kind, content), replies)
                replies.flush()
            except OSError:
                os._exit(0)

    return report


def _report_compiling(report: Report) -> None:
    """Numba tells of each function that it really compiles, and not of those that it loads."""
    from numba.core import event

    class Listener(event.Listener):  # type: ignore[misc]
        depth = 0

        def on_start(self, _: object) -> None:
            self.depth += 1
            if self.depth == 1:
                report("compiling", True)

        def on_end(self, _: object) -> None:
            self.depth -= 1
            if not self.depth:
                report("compiling", False)

    event.register("numba:compile", Listener())


def _carry_out(task: bytes, solver: Solver) -> tuple[Kind, bytes | str]:
    try:
        result = pickle.dumps(pickle.loads(task)(solver))
    except InputError as error:
        return "failed", str(error)
    except MemoryError:
        return "failed", "There is not enough memory for this problem. Close other programs, or leave rows out."
    except Exception as error:
        with suppress(OSError):
            traceback.print_exc()
        return "failed", printable(f"The solver has a fault ({type(error).__name__}). The app's terminal shows it.")
    if len(result) > limits.RESULT_BYTES:
        megabytes = limits.RESULT_BYTES // 10**6
        return "failed", f"The result is beyond the app's limit of {megabytes} MB. The command line takes more."
    return "done", result

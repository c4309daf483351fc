"""The queue of solves, for the routes under /api and the page's own alike. One worker process takes them in turn.

A task is a function that can be pickled. In the worker it gets a `Solver`, and returns anything that can be pickled::

    def plan(table: bytes, seconds: float, solver: Solver) -> bytes:  # At the top of a module.
        front = solver.solve(problem_in(table), time_limit=seconds)
        return "".join(result_text(front)).encode()  # A Front itself cannot be pickled.

    id = solves.submit(partial(plan, table, 30), on_end=save)

An `InputError` in the task fails the solve with that message. The worker imports the task's module, which should
therefore not import FastAPI.
"""

import logging
import pickle
import secrets
import threading
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Literal

from paretosched.app import limits
from paretosched.app.compiling import Compiler
from paretosched.app.refusals import Refusal
from paretosched.app.tasks import Task
from paretosched.app.worker import Worker
from paretosched.model.errors import InputError
from paretosched.solvers.base.budget import Progress

State = Literal["waiting", "running", "done", "failed", "cancelled"]

_CANCELLED = "The solve was cancelled, so it has no result."


@dataclass(frozen=True)
class Status:
    """How a solve stands.

    Attributes
    ----------
    state
        A solve that was stopped with a front to keep is "done".
    ahead
        While it waits: how many solves come before it.
    compiling
        Whether it is waiting for a method to be compiled, which happens once.
    stopping
        Whether it was told to stop, and is still running.
    progress
        The latest report, with the front so far.
    error
        For people to read, if it is "failed" or "cancelled".
    """

    id: str
    state: State = "waiting"
    ahead: int = 0
    compiling: bool = False
    stopping: bool = False
    progress: Progress | None = None
    error: str | None = None


OnEnd = Callable[[Status, Any], object]


@dataclass(eq=False)
class _Solve:
    status: Status
    task: bytes
    on_end: OnEnd | None
    result: bytes = b""
    is_cancelled: bool = False


class Solves:
    """Any thread may call any method. An id that is unknown, or forgotten by now, raises a `Refusal` with 404."""

    def __init__(self, *, compile_ahead: bool) -> None:
        self._changed = threading.Condition()
        self._solves: dict[str, _Solve] = {}
        self._waiting: deque[_Solve] = deque()
        self._running: _Solve | None = None
        self._ended: deque[_Solve] = deque()
        self._closed = False
        self._worker = Worker() if compile_ahead else None
        self._warm_up = b""  # A pickled task that loads kernels, for when the worker has nothing else to do.
        self._is_warm = True
        self._warm_up_compiles = False
        self._compiler = Compiler(self._wait_for_idle, self._offer_warm_up) if compile_ahead else None
        self._thread = threading.Thread(target=self._work, daemon=True)
        self._thread.start()

    def submit(self, task: Task, on_end: OnEnd | None = None) -> str:
        """Queue a task and return its id, or raise a `Refusal` with 429 if too many wait.

        `on_end` is called once, in the server, with the last status and the task's result, or None if there is none.
        `status` shows the end only after it has returned, so it is the place to save a result. If it raises an
        `InputError`, the solve has failed with that message. It is not called when the server ends first.
        """
        solve = _Solve(Status(secrets.token_hex(8)), pickle.dumps(task), on_end)
        with self._changed:
            if len(self._waiting) + (self._running is not None) > limits.WAITING:
                raise Refusal(429, f"{limits.WAITING} solves are waiting, which is the limit. Stop one, or try later.")
            self._solves[solve.status.id] = solve
            self._waiting.append(solve)
            if self._running is None and self._worker is not None:
                self._worker.stop()  # It may be warming up.
            self._changed.notify_all()
        return solve.status.id

    def status(self, id: str) -> Status:
        with self._changed:
            solve = self._find(id)
            if solve in self._waiting:
                ahead = self._waiting.index(solve) + (self._running is not None)
                return replace(solve.status, ahead=ahead, compiling=self._warm_up_compiles)
            return solve.status

    def stop(self, id: str) -> Status:
        """End the search and keep the best front so far: the solve will soon be "done".

        One that still waits, in the queue or for the compiler with no front yet, is cancelled.
        """
        with self._changed:
            solve = self._find(id)
            status = solve.status
            has_front = status.progress is not None and bool(status.progress.values)
            if solve is self._running and (has_front or not status.compiling):
                assert self._worker is not None
                self._worker.stop()
                solve.status = replace(status, stopping=True)
                return solve.status
        return self.cancel(id)

    def cancel(self, id: str) -> Status:
        """Give a solve up at once, with no result. If it runs, its worker is killed and replaced."""
        with self._changed:
            solve = self._find(id)
            was_waiting = solve in self._waiting
            if was_waiting:
                self._waiting.remove(solve)
            elif solve is self._running:
                assert self._worker is not None
                solve.is_cancelled = True
                solve.status = replace(solve.status, stopping=True)
                self._worker.kill()
        if was_waiting:
            self._end(solve, "cancelled", _CANCELLED)
        return solve.status

    def result(self, id: str) -> Any:
        """Return what the task returned, or raise a `Refusal` with 409 unless the solve is "done"."""
        with self._changed:
            solve = self._find(id)
            if solve.status.state != "done":
                raise Refusal(409, solve.status.error or "The solve has not ended. Wait for it, or stop it.")
        return pickle.loads(solve.result)

    def close(self) -> None:
        """End the processes, busy or not."""
        with self._changed:
            self._closed = True
            if self._worker is not None:
                self._worker.kill()
            self._changed.notify_all()
        self._thread.join()
        if self._compiler is not None:
            self._compiler.close()

    def _find(self, id: str) -> _Solve:
        if id not in self._solves:
            raise Refusal(
                404, f"There is no such solve. The app keeps the last {limits.KEPT} until it ends. Solve it again."
            )
        return self._solves[id]

    def _wait_for_idle(self) -> None:
        with self._changed:
            self._changed.wait_for(lambda: self._closed or not (self._waiting or self._running))

    def _offer_warm_up(self, task: Task) -> None:
        with self._changed:
            self._warm_up = pickle.dumps(task)
            self._is_warm = False
            self._changed.notify_all()

    def _work(self) -> None:
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._closed or self._waiting or (self._warm_up and not self._is_warm))
                if self._closed:
                    break
                solve = self._running = self._waiting.popleft() if self._waiting else None
                failure = self._begin(solve)
            if solve is not None:
                self._finish(solve, *(failure or self._follow(solve)))
            elif failure is None:
                self._follow_warm_up()
        if self._worker is not None:
            self._worker.end()

    def _begin(self, solve: _Solve | None) -> tuple[State, str] | None:
        """Hand a solve, or else the warm-up, to a worker that is alive. Return the solve's end if there can be none."""
        try:
            if self._worker is None or not self._worker.is_alive:
                self._replace_worker()
        except OSError as error:
            self._is_warm = True
            return "failed", f"The solver's process cannot be started: {error.strerror}. Close other programs."
        assert self._worker is not None
        if solve is None:
            self._is_warm = True
        else:
            solve.status = replace(solve.status, state="running")
        self._worker.send(self._warm_up if solve is None else solve.task)
        if solve is not None and solve.status.stopping:
            self._worker.stop()
        return None

    def _replace_worker(self) -> None:
        if self._worker is not None:
            self._worker.end()
        self._worker = Worker()

    def _follow_warm_up(self) -> None:
        """It may need a kernel that the compiler's samples did not reach, and then a solve has to wait."""
        assert self._worker is not None
        for kind, content in self._worker.reports():
            self._warm_up_compiles = kind == "compiling" and content
        self._warm_up_compiles = False

    def _follow(self, solve: _Solve) -> tuple[State, Any]:
        """Keep the status up to date, and return the last state with the pickled result or the error."""
        assert self._worker is not None
        earlier_tasks = self._worker.tasks_started
        for kind, content in self._worker.reports():
            if kind == "done" or kind == "failed":
                return kind, content
            with self._changed:
                solve.status = replace(solve.status, **{kind: content})
        cause = self._worker.end()
        with self._changed:
            if solve.is_cancelled or self._closed:
                return "cancelled", _CANCELLED
            if not earlier_tasks or self._worker.tasks_started > earlier_tasks:
                return "failed", f"The solver's process {cause}. It may have run out of memory. Try again."
            failure = self._begin(solve)  # The worker was lost while it was idle, which is no fault of this solve.
        return failure or self._follow(solve)

    def _finish(self, solve: _Solve, state: State, content: Any) -> None:
        with self._changed:
            self._running = None
            self._is_warm = self._is_warm and self._worker is not None and self._worker.is_alive
            self._changed.notify_all()
            if self._closed:
                return
        self._end(solve, state, content)

    def _end(self, solve: _Solve, state: State, content: Any) -> None:
        result, error = (content, None) if state == "done" else (b"", content)
        status = replace(solve.status, state=state, error=error, compiling=False, stopping=False)
        try:
            if solve.on_end is not None:
                solve.on_end(status, pickle.loads(result) if result else None)
        except InputError as failure:
            status = replace(status, state="failed", error=str(failure))
        except Exception:
            logging.getLogger("paretosched").exception("The end of a solve could not be recorded.")
            status = replace(status, state="failed", error="The app has a fault. Its terminal shows the details.")
        with self._changed:
            solve.status = status
            solve.result = result
            solve.task = b""
            solve.on_end = None
            self._ended.append(solve)
            while len(self._ended) > limits.KEPT or sum(len(each.result) for each in self._ended) > limits.KEPT_BYTES:
                del self._solves[self._ended.popleft().status.id]

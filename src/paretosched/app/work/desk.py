"""Processes for reading lists and writing reports, so that neither holds up the server or waits behind a solve."""

import json
import pickle
import queue
import subprocess
import threading
import traceback
from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import Any, TypeVar, cast

from paretosched.app.refusals import Refusal
from paretosched.model.errors import InputError
from paretosched.study.children import become_child, end_child, start_child

Result = TypeVar("Result")

_PROCESSES = 2
_SECONDS = 120
_FAILED = (
    f"The app could not finish reading or writing this: it ran out of memory, or took over {_SECONDS} seconds. "
    "Try again, or use the command line."
)


class Desk:
    """Any thread may `call`. A process starts when it is first needed, and ends with the server."""

    def __init__(self) -> None:
        self._idle: queue.LifoQueue[subprocess.Popen[bytes] | None] = queue.LifoQueue()
        for _ in range(_PROCESSES):
            self._idle.put(None)

    def prepare(self) -> None:
        """Have a process ready, since one takes a moment to start."""
        if not self._idle.empty():
            self._idle.put(self._take())

    def call(self, function: Callable[..., Result], *arguments: Any) -> Result:
        """Return what a function at the top of a module returns, or raise its `InputError`."""
        child = self._take()
        assert child.stdin is not None
        assert child.stdout is not None
        deadline = threading.Timer(_SECONDS, child.kill)
        deadline.daemon = True
        deadline.start()
        try:
            pickle.dump(partial(function, *arguments), child.stdin)
            child.stdin.flush()
            status, outcome = pickle.load(child.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            end_child(child)
            raise Refusal(503, _FAILED) from None
        finally:
            deadline.cancel()
            self._idle.put(child)
        if status is not None:
            raise Refusal(status, outcome)
        return cast(Result, outcome)

    def json(self, function: Callable[..., Any], *arguments: Any) -> str:
        """Return the result as JSON, since a long one would hold the server up while it is encoded."""
        return self.call(_as_json, function, *arguments)

    def _take(self) -> "subprocess.Popen[bytes]":
        child = self._idle.get()
        if child is not None and child.poll() is None:
            return child
        if child is not None:
            end_child(child)
        try:
            return start_child(__name__, {})
        except OSError:
            self._idle.put(None)
            raise Refusal(503, _FAILED) from None


def _as_json(function: Callable[..., Any], *arguments: Any) -> str:
    return json.dumps(function(*arguments), separators=(",", ":"))


def serve() -> None:
    calls: queue.SimpleQueue[Callable[[], Any]] = queue.SimpleQueue()
    for module in ("view", "showing"):
        import_module(f"paretosched.app.work.{module}")
    replies = become_child(calls.put)
    while True:
        pickle.dump(_outcome(calls.get()), replies)
        replies.flush()


def _outcome(call: Callable[[], Any]) -> tuple[int | None, Any]:
    """Return None and the result, or else an HTTP status and a message."""
    try:
        return None, call()
    except InputError as error:
        return 422, str(error)
    except MemoryError:
        return 503, _FAILED
    except Exception:
        traceback.print_exc()
        return 500, "The app has a fault. Its terminal shows the details."

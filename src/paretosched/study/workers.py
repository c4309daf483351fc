"""Calls made in child processes, so that one that crashes takes nothing else with it."""

import os
import pickle
import queue
import subprocess
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from paretosched.study.children import become_child, end_child, start_child

Result = dict[str, Any]
Call = Callable[[], Result]

_ATTEMPTS = 2  # The first child may have been killed through no fault of the call.
_IDLE_SECONDS = 300  # Then a child ends, and gives a cluster its memory back.


def failure(message: str) -> Result:
    """Return the result of a call that did not finish. It says nothing about the input, so it is never saved."""
    return {"status": "failed", "message": message}


class Workers:
    """One child for each thread that calls `run` at the same time. Children are kept for further calls."""

    def __init__(self, threads: int) -> None:
        self._environment = {"PARETOSCHED_THREADS": str(threads)}
        self._lock = threading.Lock()
        self._all: set[subprocess.Popen[bytes]] = set()
        self._idle: list[subprocess.Popen[bytes]] = []
        self._closed = False

    def run(self, call: Call) -> Result:
        """Return what a call that can be pickled returns, or a `failure`."""
        request, cause = pickle.dumps(call), ""
        for _ in range(_ATTEMPTS):
            child = self._take()
            assert child.stdin is not None
            assert child.stdout is not None
            try:
                pickle.dump(request, child.stdin)
                child.stdin.flush()
                result: Result = pickle.load(child.stdout)
            except (EOFError, OSError, pickle.UnpicklingError):
                cause = self._end(child)
            else:
                with self._lock:
                    self._idle.append(child)
                return result
        return failure(f"The worker {cause}, on each of {_ATTEMPTS} attempts. It may have run out of memory.")

    def close(self) -> None:
        """End every child now, busy or not."""
        with self._lock:
            self._closed = True
            children, idle, self._idle = list(self._all), self._idle, []
        for child in children:
            child.kill()
        for child in idle:  # A busy one is cleared away by the thread that waits for it.
            self._end(child)

    def _take(self) -> subprocess.Popen[bytes]:
        with self._lock:
            if self._closed:
                raise RuntimeError("The workers are closed.")
            if self._idle:
                return self._idle.pop()
            child = start_child(__name__, self._environment)
            self._all.add(child)
            return child

    def _end(self, child: subprocess.Popen[bytes]) -> str:
        cause = end_child(child)
        with self._lock:
            self._all.discard(child)
        return cause


def serve() -> None:
    """Be a child: answer calls until standard input closes."""
    requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    replies = become_child(requests.put)
    with suppress(queue.Empty, BrokenPipeError):
        while True:
            pickle.dump(_answer(requests.get(timeout=_IDLE_SECONDS)), replies)
            replies.flush()
    os._exit(0)


def _answer(request: bytes) -> Result:
    try:
        call: Call = pickle.loads(request)
        return call()
    except Exception as error:
        return failure(f"{type(error).__name__}: {error}")

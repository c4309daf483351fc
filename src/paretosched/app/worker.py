"""A worker process, as the server sees it."""

import pickle
import queue
import threading
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from paretosched.app import tasks
from paretosched.study.children import end_child, start_child


class Worker:
    """Any thread may `send`, `stop` and `kill`, and none of them waits. One thread reads `reports` and calls `end`."""

    def __init__(self, environment: Mapping[str, str] | None = None) -> None:
        self._child = start_child(tasks.__name__, environment or {})
        self._outbox: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self._killed = False
        self.tasks_started = 0
        threading.Thread(target=self._write, daemon=True).start()

    @property
    def is_alive(self) -> bool:
        return not self._killed and self._child.poll() is None

    def send(self, pickled_task: bytes) -> None:
        self._outbox.put(pickle.dumps(pickled_task))

    def stop(self) -> None:
        """Ask the task that was sent last to end its search."""
        self._outbox.put(pickle.dumps(tasks.STOP))

    def kill(self) -> None:
        self._killed = True
        self._child.kill()

    def reports(self) -> Iterator[tuple[tasks.Kind, Any]]:
        """Yield what is reported on one task. The last is "done" or "failed", unless the process has ended."""
        assert self._child.stdout is not None
        kind = None
        while kind not in ("done", "failed"):
            try:
                kind, content = pickle.load(self._child.stdout)
            except (EOFError, OSError, pickle.UnpicklingError):
                self._killed = True
                return
            if kind == "started":
                self.tasks_started += 1
            else:
                yield kind, content

    def end(self) -> str:
        """Clear the process away, and say how it ended."""
        self._outbox.put(b"")
        return end_child(self._child)

    def _write(self) -> None:
        """A pipe takes little at a time, and nothing is read from it while the process starts."""
        assert self._child.stdin is not None
        with suppress(OSError, ValueError):
            while message := self._outbox.get():
                self._child.stdin.write(message)
                self._child.stdin.flush()

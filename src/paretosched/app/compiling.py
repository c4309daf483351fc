"""Making the first solve quick: one process compiles every kernel, and the worker loads those that are needed most.

Compiling has a process of its own, since it cannot be stopped midway and so would hold up a solve. The two share the
code through the files on disk.
"""

import pickle
import sys
import threading
from collections.abc import Callable
from functools import cache, partial
from itertools import islice
from typing import Any

from paretosched.app.tasks import Solver, Task, give_way
from paretosched.app.worker import Worker
from paretosched.study import compiling

_LOADING_SECONDS = 0.3  # for each sample


class Compiler:
    """Runs the samples in turn, from where the last start of the app left off.

    `wait_for_idle` is called before each. `offer` gets a task for the worker whenever there is more worth loading.
    """

    def __init__(self, wait_for_idle: Callable[[], object], offer: Callable[[Task], object]) -> None:
        self._wait_for_idle = wait_for_idle
        self._offer = offer
        self._worker = Worker({"PARETOSCHED_THREADS": "1"})
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._thread.start()

    def close(self) -> None:
        self._worker.kill()
        self._thread.join()

    def _run(self) -> None:
        """Whatever goes wrong only ends this: each solve still compiles what it needs."""
        offered = 0
        done = self._ask(_count_compiled)
        while done is not None:
            if offered < min(done, compiling.MOST_NEEDED):
                offered = min(done, compiling.MOST_NEEDED)
                self._offer(partial(_load, offered))
            self._wait_for_idle()
            done = self._ask(partial(_compile, done))
        self._worker.end()

    def _ask(self, task: Task) -> Any:
        self._worker.send(pickle.dumps(task))
        results = [content for kind, content in self._worker.reports() if kind == "done"]
        return pickle.loads(results[0]) if results else None


def _count_compiled(_: Solver) -> int:
    from paretosched.solvers.base.cache import STORE

    return int(STORE.read(_record_name()) or 0)


def _compile(number: int, _: Solver) -> int | None:
    """Return how many samples are done after this one, or None if there is no more to do."""
    from paretosched.solvers.base.cache import STORE

    if number >= len(_samples()):
        return None
    give_way(19, "IDLE_PRIORITY_CLASS")
    compiling.run(_samples()[number])
    STORE.write(_record_name(), b"%d" % (number + 1))
    return None if STORE.failure else number + 1


def _load(count: int, solver: Solver) -> None:
    """To import the page's task and the readers takes about as long as to find a first curve."""
    from paretosched.app.work import planning, reading, samples  # noqa: F401

    reading.read(samples.example("coating-shop"))
    for sample in islice(compiling.samples(), count):
        if solver.stopped:
            return
        front = solver.solve(sample.problem, time_limit=_LOADING_SECONDS)
        if not solver.stopped:
            _ = front[0].schedule


@cache
def _samples() -> list[compiling.Sample]:
    return list(compiling.samples())


def _record_name() -> str:
    """The count is kept beside the code, and for the same compiler. A wrong one only leaves work to the solves."""
    import numba
    from llvmlite.binding import get_host_cpu_name

    causes = (sys.implementation.cache_tag, numba.__version__, get_host_cpu_name(), numba.config.BOUNDSCHECK)
    return f"samples-{'-'.join(map(str, causes))}.count"

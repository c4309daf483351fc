"""The one mechanism for the time limit, progress and Ctrl-C."""

import _signal as signal  # type: ignore[import-not-found]  # The wrappers in signal add a twentieth to a small solve.
import copy
import math
import os
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Protocol

from paretosched.model.dominance import Columns
from paretosched.model.front import Stop
from paretosched.model.instance import Instance

if TYPE_CHECKING:
    from paretosched.solvers.base.live import LiveFront

_REPORT_EVERY = 0.2  # seconds
_SLOW_REPORT = 0.05  # seconds to put one together. Beyond that, reports become rarer in proportion.


class WorkClock:
    """A clock that stands still during one-off set-up: imports, and compiling or loading kernels."""

    def __init__(self, source: Callable[[], float]) -> None:
        self._source = source
        self._lock = threading.RLock()
        self._depth = 0
        # When it was paused, if it is, and the time left out so far. They change together, so `now` needs no lock.
        self._state: tuple[float | None, float] = None, 0.0

    def now(self) -> float:
        paused_at, skipped = self._state
        return (self._source() if paused_at is None else paused_at) - skipped

    def pause(self) -> None:
        with self._lock:
            if not self._depth:
                self._state = self._source(), self._state[1]
            self._depth += 1

    def resume(self) -> None:
        with self._lock:
            paused_at, skipped = self._state
            if self._depth == 1 and paused_at is not None:
                self._state = None, skipped + self._source() - paused_at
            self._depth = max(0, self._depth - 1)

    @contextmanager
    def paused(self) -> Iterator[None]:
        self.pause()
        try:
            yield
        finally:
            self.resume()

    def forget_pauses(self) -> None:
        """Run on after a fork, which leaves behind the threads that would have resumed the clock."""
        self._lock = threading.RLock()
        while self._depth:
            self.resume()


CLOCK = WorkClock(lambda: time.perf_counter())
"""Drives the clock of each solve, so to pause it is to pause them all."""

_THREAD = threading.local()


def clock_of_thread() -> WorkClock | None:
    """Return the clock of the solve that this thread works for: the one whose budget it last made or asked."""
    return getattr(_THREAD, "clock", None)


@dataclass(frozen=True)
class Progress:
    """What `solve` passes to its ``progress`` function: with the first front, and a few times a second.

    Attributes
    ----------
    algorithm
        The method that is running.
    seconds
        The time used so far.
    message
        For people to read: the points and the gap where they are known, and otherwise what the method is doing.
    points
        How many points have been found, or None while the method cannot tell.
    gap
        How far from the best they can be, such as "2 late jobs and 1.5 hours in makespan", or an empty text.
    values
        The front so far, as in `Front.values`: one row for each point. Of a vast front, 500 points that span it.
    bounds
        Rows like those of `Front.bounds`: every feasible schedule is at least as large as one of them. Both are empty
        while the method cannot tell.
    """

    algorithm: str
    seconds: float
    message: str
    points: int | None = None
    gap: str = ""
    values: tuple[tuple[float, ...], ...] = field(default=(), repr=False)
    bounds: tuple[tuple[float, ...], ...] = field(default=(), repr=False)


class Standing(Protocol):
    """What has been found and proved so far."""

    instance: Instance

    @property
    def values(self) -> Columns: ...
    @property
    def floors(self) -> Columns: ...


@dataclass
class _Run:
    """What a budget and all its shares have in common."""

    clock: WorkClock
    started: float
    progress: Callable[[Progress], object] | None
    next_report: float
    thread: int
    stop: threading.Event | None
    algorithm: str = "auto"
    message: str = ""
    awaits_front: bool = True
    interrupted: bool = False
    interrupt_seen: bool = False

    @property
    def must_stop(self) -> bool:
        return self.interrupted or (self.stop is not None and self.stop.is_set())


class Budget:
    """The time that a solver may use. Solvers ask `expired` between slices of work, at least ten times a second.

    Attributes
    ----------
    live
        If someone listens: where the findings of the instance at hand become the user's front so far.
    """

    def __init__(
        self,
        seconds: float | None = None,
        progress: Callable[[Progress], object] | None = None,
        live: "LiveFront | None" = None,
        stop: threading.Event | None = None,
    ) -> None:
        clock = _THREAD.clock = WorkClock(CLOCK.now)
        now = clock.now()
        self._run = _Run(clock, now, progress, now + _REPORT_EVERY, threading.get_ident(), stop)
        self._end = math.inf if seconds is None else now + seconds
        self.stopped: Stop | None = None
        self.live = live

    @property
    def elapsed(self) -> float:
        """Seconds since solving began."""
        return self._run.clock.now() - self._run.started

    @property
    def remaining(self) -> float:
        """Seconds left; infinite with no limit."""
        return 0.0 if self._run.must_stop else max(0.0, self._end - self._run.clock.now())

    def expired(self, message: str | None = None) -> bool:
        """Tell whether to stop now, and report progress when it is due. Any thread may ask."""
        run = self._run
        _THREAD.clock = run.clock
        now = run.clock.now()
        if message is not None:
            run.message = message
        if run.progress is not None and threading.get_ident() == run.thread:
            self._report_if_due(run.progress, now)
        if run.must_stop:
            run.interrupt_seen, self.stopped = True, "interrupt"
        elif now >= self._end:
            self.stopped = "time limit"
        return self.stopped is not None

    def share(self, seconds: float) -> "Budget":
        """Return a budget for one stage, which ends after these seconds or with this budget."""
        stage = copy.copy(self)
        stage._end = min(self._end, self._run.clock.now() + seconds)
        return stage

    def aside(self, seconds: float) -> "Budget":
        """Return a share that reports nothing, for the work on a report."""
        stage = self.share(seconds)
        stage._run = replace(self._run, progress=None)
        stage.live = None
        return stage

    def follow(self, standing: Standing) -> None:
        """Report these points and bounds from now on, unless they are those of a relaxed problem."""
        if self.live is not None:
            self.live.follow(standing)

    def _report_if_due(self, progress: Callable[[Progress], object], now: float) -> None:
        run, live = self._run, self.live
        if run.awaits_front and live is not None and live.has_points:
            run.awaits_front = False
        elif now < run.next_report:
            return
        report = Progress(run.algorithm, now - run.started, run.message)
        if live is not None:
            report = live.progress(report)
        slowness = max(1, (run.clock.now() - now) / _SLOW_REPORT)
        run.next_report = now + _REPORT_EVERY * slowness
        progress(report)

    def announce(self, algorithm: str) -> None:
        """Name the method that progress is reported for."""
        self._run.algorithm, self._run.message = algorithm, ""

    @contextmanager
    def catching_interrupts(self) -> Iterator[None]:
        """Turn the first Ctrl-C into the end of the budget. A second one raises KeyboardInterrupt as usual.

        A program's own signal handler is left alone. A Ctrl-C that no solver saw is raised afterwards, so that a loop
        of quick solves can still be stopped.
        """
        in_main = threading.current_thread() is threading.main_thread()
        if not in_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
            yield
            return
        signal.signal(signal.SIGINT, self._interrupt)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, signal.default_int_handler)
        if self._run.interrupted and not self._run.interrupt_seen:
            raise KeyboardInterrupt

    def _interrupt(self, *_: object) -> None:
        if self._run.interrupted:
            raise KeyboardInterrupt
        self._run.interrupted = True


class OutOfTime(Exception):
    """The budget ended in work that is of no use unless it is finished."""

    @classmethod
    def check(cls, budget: Budget) -> None:
        if budget.expired():
            raise cls


def thread_count() -> int:
    """Return how many threads a solver may use: PARETOSCHED_THREADS, or else the cores open to this process."""
    setting = os.environ.get("PARETOSCHED_THREADS", "")
    if setting.isdecimal() and int(setting):
        return int(setting)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1

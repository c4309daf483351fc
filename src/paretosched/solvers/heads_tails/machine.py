"""An instance as the kernels see it."""

import numpy as np

from paretosched.model.arrays import Ints
from paretosched.model.instance import Instance
from paretosched.solvers.heads_tails.heap import new_heap
from paretosched.solvers.heads_tails.rules import FAR, preempt, release_order, schrage
from paretosched.solvers.heads_tails.windows import END, IS_BREAK, START, mirrored, postpone, timetable, windows_of


class Machine:
    """The `n` jobs by release time, and after them one dummy job for each window.

    A downtime's dummy is pinned to it. A break's dummy is parked long before time 0, since a job may use that time.

    Attributes
    ----------
    rows
        Each job's place in the instance.
    r, p
        Of jobs and dummies. A job's release time is moved on to its first allowed start.
    tails
        For each objective, what to add to the completion times so that their maximum, or 0 if that is more, is the
        objective plus its shift.
    deadline
        The user's, or else a time that no schedule without needless idle time passes.
    """

    def __init__(self, instance: Instance) -> None:
        self.n = instance.n
        self.windows = windows = windows_of(instance)
        self.mirror = mirrored(windows)
        r = instance.r
        if len(windows):
            postpone(r := r.copy(), instance.p, windows)
        self.rows = release_order(r)
        self.r, self.p, self.order = r[self.rows], instance.p[self.rows], np.arange(self.n)
        if len(windows):
            self.r = np.concatenate((self.r, np.where(windows[:, IS_BREAK], -FAR, windows[:, START])))
            self.p = np.concatenate((self.p, windows[:, END] - windows[:, START]))
            self.order = self.r.argsort(kind="stable")
        self.tails = [
            np.zeros(self.n, np.int64) if kind == "makespan" else shift - instance.d[self.rows]
            for kind, shift in zip(instance.kinds, instance.shifts, strict=True)
        ]
        self.deadline = instance.horizon if instance.deadline is None else min(instance.horizon, instance.deadline)
        self.heap = new_heap(len(self.p))
        self.sequence, self.begin, self.end = np.empty((3, len(self.p)), np.int64)

    def due_dates(self, latest_ends: Ints) -> Ints:
        """Return the due dates of jobs and dummies. A job's is moved back to its last allowed end."""
        if not len(self.windows):
            return latest_ends
        postpone(backwards := -latest_ends, self.p, self.mirror)
        return np.concatenate((-backwards, np.where(self.windows[:, IS_BREAK], FAR, self.windows[:, END])))

    def bound(self, tails: Ints) -> int:
        """Return the least objective if jobs may be interrupted, and may start and end in breaks."""
        return max(0, preempt(self.r, self.p, self._urgency(tails), self.order, self.n, self.heap, self.end)[0])

    def schrage(self, tails: Ints) -> Ints:
        """Return the start times of Schrage's sequence."""
        schrage(self.r, self.p, self._urgency(tails), self.order, self.heap, self.sequence, self.begin)
        return self.starts(self.sequence)

    def starts(self, sequence: Ints) -> Ints:
        """Return the jobs' start times if each one of the sequence starts as early as it can."""
        timetable(sequence, self.r, self.p, self.windows, start := np.empty(self.n, np.int64))
        return start

    def _urgency(self, tails: Ints) -> Ints:
        return np.concatenate((-tails, np.full(len(self.windows), -FAR))) if len(self.windows) else -tails

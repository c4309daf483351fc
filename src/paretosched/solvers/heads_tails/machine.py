"""An instance as the kernels see it."""

import numpy as np

from paretosched.model.arrays import Ints
from paretosched.model.instance import Instance
from paretosched.solvers.heads_tails.ordering import new_queue, new_space, sort
from paretosched.solvers.heads_tails.rules import FAR, preempt, schrage
from paretosched.solvers.heads_tails.windows import END, IS_BREAK, START, mirrored, postpone, timetable, windows_of


class Machine:
    """The `n` jobs by release time, and after them one dummy job for each window.

    A downtime's dummy is pinned to it. A break's dummy is free to run far outside the schedule, since a job may
    use that time.

    Attributes
    ----------
    rows
        Each job's place in the instance.
    r, p
        Of jobs and dummies. A job's release time is moved on as far as the windows demand.
    order
        Jobs and dummies by release time.
    tails
        For each objective, what to add to the completion times so that their maximum, or 0 if that is more, is the
        objective plus its shift.
    by_tail
        For each objective, the dummies and then the jobs, longest tail first.
    deadline
        The user's, or else a time that no schedule without needless idle time passes.
    space, queue, sequence, begin, end
        Working space that any kernel may use during one call.
    """

    def __init__(self, instance: Instance) -> None:
        self.n, self.longest, horizon = instance.n, int(instance.p.max()), instance.horizon
        self.deadline = horizon if instance.deadline is None else min(horizon, instance.deadline)
        self.windows = windows = windows_of(instance)
        self.mirror = mirrored(windows)
        count = self.n + len(windows)
        self.space, self.queue = new_space(count), new_queue(count)
        self.sequence, self.begin, self.end = np.empty((3, count), np.int64)
        r = instance.r
        if len(windows):
            postpone(r := r.copy(), instance.p, windows)
        self.rows = self.sorted(np.arange(self.n), r)
        self.r, self.p, self.order = r[self.rows], instance.p[self.rows], np.arange(count)
        self.tails = [
            np.zeros(self.n, np.int64) if kind == "makespan" else shift - instance.d[self.rows]
            for kind, shift in zip(instance.kinds, instance.shifts, strict=True)
        ]
        self.by_tail = [self.sorted(self.order[: self.n], -tails) for tails in self.tails]
        if len(windows):
            self._dummy_due = np.where(windows[:, IS_BREAK], 2 * horizon, windows[:, END])
            self.r = np.concatenate((self.r, np.where(windows[:, IS_BREAK], -2 * horizon, windows[:, START])))
            self.p = np.concatenate((self.p, windows[:, END] - windows[:, START]))
            self.by_tail = [np.concatenate((self.order[self.n :], jobs)) for jobs in self.by_tail]
            self.order = self.sorted(self.order, self.r)

    def sorted(self, jobs: Ints, keys: Ints) -> Ints:
        """Return these jobs by their keys, ties as given. It is quickest if they are nearly in order."""
        sort(jobs := jobs.copy(), keys, self.space)
        return jobs

    def due_dates(self, latest_ends: Ints) -> Ints:
        """Return the due dates of jobs and dummies. A job's is moved back as far as the windows demand."""
        if not len(self.windows):
            return latest_ends
        postpone(backwards := -latest_ends, self.p, self.mirror)
        return np.concatenate((-backwards, self._dummy_due))

    def bound(self, axis: int) -> int:
        """Return the least value of an objective if jobs may be interrupted, and may start and end in breaks.

        Afterwards `end` holds the finish times of such a schedule.
        """
        due = np.concatenate((-self.tails[axis], np.full(len(self.windows), FAR)))
        return max(0, preempt(self.r, self.p, due, self.order, self.by_tail[axis], self.queue, self.end)[0])

    def fits_interrupted(self, r: Ints, due: Ints) -> bool:
        """Tell whether jobs and dummies fit these times if they may be interrupted. `end` then holds finish times."""
        order, by_due = self.sorted(self.order, r), self.sorted(self.by_tail[0], due)
        return preempt(r, self.p, due, order, by_due, self.queue, self.end)[0] <= 0

    def schrage(self) -> Ints:
        """Return the start times of Schrage's sequence for the first objective."""
        schrage(self.r, self.p, self.order, self.by_tail[0], self.queue, self.sequence, self.begin)
        return self.starts(self.sequence)

    def starts(self, sequence: Ints) -> Ints:
        """Return the jobs' start times if each one of the sequence starts as early as it can."""
        timetable(sequence, self.r, self.p, self.windows, start := np.empty(self.n, np.int64))
        return start

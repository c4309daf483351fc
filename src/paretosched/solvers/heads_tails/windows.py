"""Downtime and operator breaks as one table of windows, and when a job may run among them.

A window is a row (start, end, is_break). The rows are sorted, and their open intervals are disjoint and not empty.
"""

import numpy as np

from paretosched.model.arrays import Ints
from paretosched.model.instance import Instance, merge_windows
from paretosched.solvers.heads_tails.ordering import ZERO
from paretosched.solvers.kernel import kernel, subkernel

START, END, IS_BREAK = range(3)
NO_WINDOWS = np.empty((0, 3), np.int64)


def windows_of(instance: Instance) -> Ints:
    """Return the table. A break that no job can run through, for its length or for a downtime in it, is downtime."""
    downtime, breaks = instance.downtime, instance.breaks
    if not len(downtime) and not len(breaks):
        return NO_WINDOWS
    if len(breaks):
        closed = breaks[:, END] - breaks[:, START] > instance.p.max()
        closed |= downtime[:, START].searchsorted(breaks[:, END]) > downtime[:, END].searchsorted(
            breaks[:, START], side="right"
        )
        if closed.any():
            downtime, breaks = merge_windows(np.concatenate((downtime, breaks[closed])), touching=True), breaks[~closed]
    windows = np.zeros((len(downtime) + len(breaks), 3), np.int64)
    windows[:, :IS_BREAK] = np.concatenate((downtime, breaks))
    windows[len(downtime) :, IS_BREAK] = 1
    return windows[windows[:, START].argsort()]


def mirrored(windows: Ints) -> Ints:
    """Return the table with time running backwards, on which an earliest start is minus a latest end."""
    return np.ascontiguousarray(windows[::-1, [END, START, IS_BREAK]] * (-1, -1, 1)) if len(windows) else windows


@subkernel
def next_window(windows: Ints, time: int) -> int:
    """Return the first window that ends after this time, or the number of windows."""
    low, high = 0, len(windows)
    while low < high:
        middle = (low + high) >> 1
        if windows[middle, END] > time:
            high = middle
        else:
            low = middle + 1
    return low


@subkernel
def earliest_start(windows: Ints, time: int, p: int) -> int:
    """Return the first start from this time on that the windows allow a job of length p."""
    window = next_window(windows, time)
    while window < len(windows) and windows[window, START] < time + p:
        if not windows[window, IS_BREAK] or windows[window, START] < time:
            time = windows[window, END]
            window += 1
        elif time + p < windows[window, END]:
            time = windows[window, END] - p
            window = next_window(windows, time)
        else:
            window += 1
    return time


@kernel
def postpone(times: Ints, p: Ints, windows: Ints) -> None:
    """Move each job's time on to its first allowed start."""
    for job in range(len(times)):
        times[job] = earliest_start(windows, times[job], p[job])


@kernel
def timetable(sequence: Ints, r: Ints, p: Ints, windows: Ints, start: Ints) -> None:
    """Start each job of a sequence as early as it can. Entries beyond `start` stand for windows, and are skipped."""
    time, window = ZERO, ZERO
    for job in sequence:
        if job < len(start):
            time = max(time, r[job])
            if window < len(windows) and windows[window, START] < time + p[job]:
                time = earliest_start(windows, time, p[job])
                window = next_window(windows, time + p[job])
            start[job] = time
            time += p[job]

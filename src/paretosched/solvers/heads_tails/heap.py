"""A binary heap of rows (key, job), least key first, in an array that the caller owns."""

from typing import cast

import numpy as np

from paretosched.model.arrays import Ints
from paretosched.solvers.kernel import subkernel

ZERO = cast(int, np.int64(0))
"""Start counters with this: for a literal 0, Numba compiles every function that they are passed to a second time."""


def new_heap(capacity: int) -> Ints:
    return np.empty((capacity, 2), np.int64)


@subkernel
def push(heap: Ints, size: int, key: int, job: int) -> int:
    """Add a job, and return the new size."""
    place = size
    while place > 0:
        parent = (place - 1) >> 1
        if heap[parent, 0] <= key:
            break
        heap[place, 0], heap[place, 1] = heap[parent, 0], heap[parent, 1]
        place = parent
    heap[place, 0], heap[place, 1] = key, job
    return size + 1


@subkernel
def pop(heap: Ints, size: int) -> int:
    """Remove the first row, and return the new size."""
    size -= 1
    key, job = heap[size, 0], heap[size, 1]
    place, child = 0, 1
    while child < size:
        child += heap[child + 1, 0] < heap[child, 0]  # Row `size` still holds `key`, so it is safe to look at.
        if heap[child, 0] >= key:
            break
        heap[place, 0], heap[place, 1] = heap[child, 0], heap[child, 1]
        place, child = child, 2 * child + 1
    heap[place, 0], heap[place, 1] = key, job
    return size

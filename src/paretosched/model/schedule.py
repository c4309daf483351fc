"""One schedule."""

from dataclasses import dataclass

from paretosched.model.arrays import Array, Ints


@dataclass(frozen=True, eq=False)
class Schedule:
    """When and where each job runs, as arrays in the jobs' order.

    Attributes
    ----------
    start, end
        Times in the table's unit: integers if all of the problem's times are whole, otherwise floats.
    machine
        Counted from 1. A job of length 0 occupies no machine, and is listed on the first.
    """

    start: Array
    end: Array
    machine: Ints

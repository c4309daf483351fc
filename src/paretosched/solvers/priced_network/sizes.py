"""How large a network is, and on which grid of times."""

import math

import numpy as np

from paretosched.model.arrays import Ints
from paretosched.model.features import BREAKS, CHANGEOVERS, MACHINE_SHIFTS
from paretosched.model.instance import Instance
from paretosched.model.shop import NO_FAMILY
from paretosched.solvers.base.latest_ends import feasible_ends

MOST_EDGES = 16_000_000

_MOST_TIMES = 2**19  # On all machines together. So many prices and costs can be added without overflow.
_MOST_VERTICES = 2**23  # An edge has so many bits for its head.
_OTHER_FAMILY = NO_FAMILY - 1
_STEPS_A_JOB = 32  # A coarser grid than this takes too much from the jobs' lengths to give a useful bound.


def natural_step(instance: Instance) -> int:
    """Return the largest step that divides every start and end of a plan without needless idle time."""
    times = [instance.p, instance.r, instance.downtime, instance.breaks]
    if (shop := instance.shop) is not None:
        if MACHINE_SHIFTS in instance.features and BREAKS in instance.features:
            return 1  # A job that must not end in a break may have to end one step after a pause.
        times += [np.maximum(shop.times, 0), shop.setup, shop.ready, shop.tables, shop.between, *shop.downtime]
        times += [clock[edge][1:] for clock in shop.clocks for edge in ("start", "end")]
    return math.gcd(*(int(np.gcd.reduce(each, axis=None)) for each in times))


def origin(instance: Instance) -> int:
    """Return a time before which no machine has anything to do."""
    return 0 if CHANGEOVERS in instance.features else int(instance.r.min())


def families_left(instance: Instance) -> tuple[Ints, Ints]:
    """Return the family that each job leaves its machine with, and that each kind of machine starts with.

    Families that make no difference to any later job are one.
    """
    shop = instance.shop
    if shop is None or CHANGEOVERS not in instance.features:
        return np.zeros(instance.n, np.int64), np.zeros(1 if shop is None else instance.machines, np.int64)
    _, number, members = np.unique(shop.family, return_inverse=True, return_counts=True)
    is_alone = (members[number] == 1) & (shop.family >= shop.tables.shape[1] - 1)
    return np.where(is_alone, _OTHER_FAMILY, shop.family), shop.first_family


def edge_count(instance: Instance, step: int) -> float:
    """Return at least the number of edges on this grid, or infinity if it has too many times or vertices."""
    times = max(0, int(feasible_ends(instance).max()) - origin(instance)) // step + 1
    left, first = families_left(instance)
    machines = max(len(first), min(instance.machines, instance.n))
    if times * machines > _MOST_TIMES or times * len(first) * len(np.union1d(left, first)) > _MOST_VERTICES:
        return math.inf
    return instance.n * len(first) * (times * len(np.unique(left)) + 1)


def step_within(instance: Instance, edges: int) -> int | None:
    """Return a step for a network of at most so many edges: the natural one if it can be, and None if none is of use.

    A job that is shorter than the step is left out, which is no relaxation among changeovers.
    """
    step = natural_step(instance)
    largest = int(instance.p.mean()) // _STEPS_A_JOB
    if CHANGEOVERS in instance.features:
        largest = min(largest, int(instance.p.min()))
    while edge_count(instance, step) > edges:
        step += max(1, step // 4)
        if step > largest:
            return None
    return step

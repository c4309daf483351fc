"""What it takes to put a job next on a machine, in the network's own times and costs."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from paretosched.model.arrays import Array, Ints
from paretosched.model.clocks import PLAIN_CLOCK
from paretosched.model.instance import Instance
from paretosched.model.shop import NOT_ALLOWED, NOT_FIXED, Shop
from paretosched.model.terms import UNLIMITED
from paretosched.solvers.base.compiled import block_term, overrun, place_next
from paretosched.solvers.base.kernel import kernel, shared
from paretosched.solvers.base.shop_timing import ShopTables, shop_tables

JOB = np.dtype([(name, np.int64) for name in ("latest", "state", "turn", "early_rate", "late_rate")])
"""`state` numbers the family that a job leaves. The last three give its tie-break: see `Grid`."""

MACHINE = np.dtype([(name, np.int64) for name in ("copies", "ready", "state", "earliest_end")])
"""A kind of machine. Times are the network's."""

SUM = np.dtype([(name, np.int64) for name in ("base", "weight", "shift", "cap")])
"""A term adds ``weight * min(term >> shift, cap)`` to the cost. `base` is as in ``shop_terms``."""

NOWHERE = -1


class Model(NamedTuple):
    """One question, as kernels read it. The network's time t stands for ``origin + t * step``.

    Attributes
    ----------
    terms
        A ``TERM`` for each of two sums and each job. With one sum, the second has weights of 0.
    families
        The family of each state.
    times
        How many times there are.
    by_cost
        Whether one schedule beats another by its cost alone, rather than in both sums.
    """

    shop: ShopTables
    terms: Array
    jobs: Array
    machines: Array
    sums: Array
    families: Ints
    origin: int
    step: int
    times: int
    by_cost: bool


class Move(NamedTuple):
    """A job in its place. It ends at `time`, rounded down, or else that is `NOWHERE`.

    `first`, `second` and `tie` are what schedules are compared by. They never fall as a job gets later.
    """

    time: int
    cost: int
    first: int
    second: int
    tie: int
    start: int


def tables_of(instance: Instance) -> ShopTables:
    """Return the tables of a shop, or those of one of several identical machines."""
    if instance.shop is not None:
        return shop_tables(instance)
    zeros, zero = np.zeros(instance.n, np.int64), np.zeros(1, np.int64)
    shop = Shop(
        times=instance.p[:, None].copy(),
        family=zeros,
        setup=zeros,
        repeat_setup=zeros,
        deadlines=zeros + UNLIMITED,
        fixed_start=zeros + NOT_FIXED,
        ready=zero,
        cost=zero,
        first_family=zero,
        tables=np.zeros((1, 1, 1), np.int64),
        table=zero,
        between=zero,
        downtime=(instance.downtime[:0],),
        clocks=(PLAIN_CLOCK,),
        horizon=instance.horizon,
        cost_decimals=0,
    )
    return shop_tables(replace(instance, machines=1, shop=shop))


@shared
def move(model: Model, machine: int, time: int, state: int, job: int) -> Move:
    """Put a job next on a kind of machine that is free from this time on, in this state."""
    shop, record = model.shop, model.jobs[job]
    if shop.times[job, machine] == NOT_ALLOWED:
        return Move(NOWHERE, 0, 0, 0, 0, 0)
    block = place_next(shop, machine, model.origin + time * model.step, model.families[state], job)
    if block.end > record["latest"] or overrun(shop.jobs[job], block):
        return Move(NOWHERE, 0, 0, 0, 0, 0)
    one, two = model.sums[0], model.sums[1]
    first = block_term(shop, shop.machines[machine], block, one["base"], model.terms[0, job])
    second = block_term(shop, shop.machines[machine], block, two["base"], model.terms[1, job])
    cost = one["weight"] * min(first >> one["shift"], one["cap"])
    cost += two["weight"] * min(second >> two["shift"], two["cap"])
    if model.by_cost:
        first = cost
        second = 0
    end = block.end - model.origin
    if model.step > 1:
        end //= model.step
    tie = record["early_rate"] * min(end, record["turn"]) + record["late_rate"] * max(end - record["turn"], 0)
    return Move(end, cost, first, second, tie, block.start)


@kernel
def run_in_order(model: Model, order: Ints, kind: Ints, start: Ints, machine: Ints) -> tuple[int, int, int]:
    """Give each job in turn to the machine of its kind that is free first, and fill in its start and machine.

    Return the cost and the two sums, or `NOWHERE` for the cost if a job would be too late.
    """
    copies = model.machines[0]["copies"]  # Only a single kind has more than one.
    count = copies * len(model.machines)
    free, state = np.empty(count, np.int64), np.empty(count, np.int64)
    for each in range(count):
        free[each] = model.machines[each // copies]["ready"]
        state[each] = model.machines[each // copies]["state"]
    cost = first = second = 0
    for job in order:
        chosen = kind[job]
        for each in range(1, copies):
            if free[each] < free[chosen]:
                chosen = each
        placed = move(model, kind[job], free[chosen], state[chosen], job)
        if placed.time == NOWHERE:
            return NOWHERE, 0, 0
        free[chosen] = placed.time
        state[chosen] = model.jobs[job]["state"]
        start[job] = placed.start
        machine[job] = chosen
        cost += placed.cost
        first += placed.first
        second += placed.second
    return cost, first, second

"""The kernel of the Lagrangian bound: each job alone picks its cheapest time, at given prices for machine time."""

import math

from paretosched.model.arrays import Array, Floats
from paretosched.solvers.general.moves import own_cost
from paretosched.solvers.kernel import inner, kernel


@inner
def _paid_until(time: float, width: float, prices: Floats, paid: Floats) -> float:
    period = int(time // width)
    rent: float = paid[period] + prices[period] * (time - period * width)
    return rent


@kernel
def cheapest_ends(jobs: Array, origin: float, width: float, prices: Floats, paid: Floats, ends: Floats) -> float:
    """Fill in each job's cheapest end, and return the sum of the costs, machine time included.

    Each unit of time in period k, from ``origin + k * width`` on, costs ``prices[k]``; ``paid[k]`` is the cost of all
    time before it. A job's cost is then piecewise linear in its end, so the least is where it starts or ends at the
    edge of a period, ends at its due date, or is at either end of its range.
    """
    total = 0.0
    for index in range(len(jobs)):
        job = jobs[index]
        least, chosen = math.inf, 0.0
        earliest, latest = job.r + job.p, job.latest
        for end in (earliest, latest, min(max(job.due, earliest), latest)):
            rent = _paid_until(end - origin, width, prices, paid) - _paid_until(
                end - job.p - origin, width, prices, paid
            )
            if own_cost(job, end) + rent < least:
                least, chosen = own_cost(job, end) + rent, end
        whole, part = int(job.p // width), job.p % width
        for period in range(-int((origin - job.r) // width), int((latest - job.p - origin) // width) + 1):
            end = origin + period * width + job.p
            cost = own_cost(job, end) + paid[period + whole] + part * prices[period + whole] - paid[period]
            if cost < least:
                least, chosen = cost, end
        if part:
            for period in range(-int((origin - earliest) // width), int((latest - origin) // width) + 1):
                end = origin + period * width
                cost = own_cost(job, end) + paid[period] - paid[period - whole] + part * prices[period - whole - 1]
                if cost < least:
                    least, chosen = cost, end
        ends[index] = chosen
        total += least
    return total

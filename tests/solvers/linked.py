"""Small linked shops with all their rows, each with its front by the independent brute force."""

from functools import cache

import paretosched as ps
from paretosched.solvers.reduction import in_standard_order
from tests.naive.shop_front import true_front
from tests.naive.shops import small_shop


@cache
def linked_shop(seed, scale=1, most_jobs=5, without=()):
    """Return the instance, and its true points in steps."""
    case = small_shop(seed, most_jobs, without=without, scale=scale, linked=True)
    whole = case.problem()._instance
    instance = in_standard_order(whole)
    return instance, in_steps(true_front(case), whole, instance)


def in_steps(front, whole, instance):
    """Return a front of the whole instance as the points of the same instance in standard order."""
    points = [point if instance is whole else point[::-1] for point in front]
    return sorted(tuple(_in_steps(instance, k, value) for k, value in enumerate(point)) for point in points)


def _in_steps(instance, position, value):
    return float(value) if instance.kinds[position] == "max_cost" else int(value * 10 ** instance.decimals(position))


def routed(routes, objectives, machines=None, **columns):
    """Return the instance of orders that are lists of (machine, time). Each column has a value for each order."""
    rows = [(order, step, *place) for order, route in enumerate(routes) for step, place in enumerate(route)]
    orders, steps, places, times = map(list, zip(*rows, strict=True))
    spread = {name: [column[order] for order in orders] for name, column in columns.items()}
    jobs = ps.Jobs(times, name=[f"O{order}" for order in orders], step=steps, machine=places, **spread)
    return in_standard_order(ps.Problem(jobs, objectives, *[machines] * bool(machines))._instance)

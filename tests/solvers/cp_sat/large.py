"""Small problems whose times and values come close to given sizes, each with its front by brute force."""

import random

import paretosched as ps
from paretosched.solvers.base.latest_ends import largest_value
from paretosched.solvers.reduction import in_standard_order
from tests.naive.shop_front import true_front
from tests.naive.shops import FEATURES, Case, small_shop
from tests.solvers.linked import in_steps

KINDS = ("classic", "shop", "linked")
_OF_SHOPS = tuple(set(FEATURES) - {"release", "common deadline", "downtime", "breaks", "agents"})
_AT_RISK = ("total_late_work", "total_weighted_late_work", "max_weighted_tardiness", "weighted_tardy_jobs")


def large_case(kind, seed, most_time, most_value):
    """Return an instance and its true points, or None if the seed gives nothing for CP-SAT to do."""
    dice = random.Random(seed)
    case = _stretched(kind, seed, 1000)
    case = _stretched(kind, seed, max(2, 990 * most_time // case.problem()._instance.horizon))
    if dice.random() < 0.5:
        case.objectives = list(dict.fromkeys([dice.choice(_AT_RISK), *case.objectives[1:]]))
    instance = case.problem()._instance
    largest = max(largest_value(instance, position, instance.horizon) for position in range(len(case.objectives)))
    _scale_prices(case, max(1, most_value // max(1, largest, len(instance.p) * 4)), dice)
    try:
        whole = case.problem()._instance
    except ps.InputError:  # The guard against overflow has a looser estimate of the values.
        return None
    if not (whole.in_time(whole.r, whole.r + whole.p) and (whole.links is not None or whole.p.all())):
        return None
    instance = in_standard_order(whole)
    return instance, in_steps(true_front(case), whole, instance)


class _Classic(Case):
    def problem(self):
        return ps.Problem(ps.Jobs(**self.jobs), self.objectives, len(self.machines), **self.options)


def _stretched(kind, seed, scale):
    if kind != "classic":
        without = ("max_cost", *["zeros"] * (kind == "shop"))
        return small_shop(seed, without=without, scale=scale, linked=kind == "linked")
    case = small_shop(seed, without=("max_cost", *_OF_SHOPS), scale=scale)
    by_work = ("total_changeover", "machine_cost")
    named = ["total_weighted_completion" if name.startswith(by_work) else name for name in case.objectives]
    return _Classic(case.jobs | {"family": None}, case.machines, list(dict.fromkeys(named)), case.options)


def _scale_prices(case, factor, dice):
    """Multiply weights and rates by up to a factor, and leave them no common divisor."""
    factors = {name: dice.randint(factor // 2 + 1, factor) for name in case.jobs["name"]}
    weights = zip(case.jobs["name"], case.jobs["weight"], strict=True)
    case.jobs["weight"] = [weight and weight * factors[name] for name, weight in weights]
    for machine in case.machines:
        if machine["cost"] and "machine_cost" in str(case.objectives):
            machine["cost"] *= dice.randint(factor // 2 + 1, factor)

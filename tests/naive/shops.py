"""Shops to test on: small ones in every mix of features, and ordinary ones of any size."""

import random
from dataclasses import dataclass
from datetime import datetime
from itertools import product

import numpy as np

import paretosched as ps
from paretosched.model.objectives import NAMES
from paretosched.model.timeline import Timeline
from paretosched.solvers.reduction import Reduction
from tests.naive.general import Ramp

FEATURES = (
    *("release", "undated", "common deadline", "downtime", "breaks", "agents", "zeros", "allowed", "times", "speeds"),
    *("ready", "own downtime", "shifts", "table", "own table", "one time", "setups", "deadlines", "fixed", "costs"),
)
_HOURS = Timeline("hours", datetime(2026, 3, 2))


@dataclass
class Case:
    """The arguments of a problem. `hours` has each machine's daily shift as (from, to), or is None."""

    jobs: dict
    machines: list
    objectives: list
    options: dict
    hours: list | None = None

    def problem(self):
        jobs = ps.Jobs(**self.jobs)
        if self.hours is None:
            return ps.Problem(jobs, self.objectives, [ps.Machine(**m) for m in self.machines], **self.options)
        jobs._timeline = _HOURS
        machines = [
            ps.Machine(**machine, shifts=f"daily {first:02}:00-{last:02}:00")
            for machine, (first, last) in zip(self.machines, self.hours, strict=True)
        ]
        return ps.Problem(jobs, self.objectives, machines, **self.options)


def small_shop(seed, most_jobs=5, most_machines=3, without=(), scale=1, linked=False):
    """Return a case with many ties and zeros, whose changeovers break the triangle inequality.

    Each seed has its own mix of `FEATURES`, less those in `without`, where "max_cost" may stand too. A `scale`
    stretches all times, and rules out shifts. If `linked`, the rows have steps, predecessors or both.
    """
    dice = random.Random(seed)
    n, m, top = dice.randint(min(3, most_jobs), most_jobs), dice.randint(1, most_machines), dice.choice([3, 7])
    density = dice.choice([0.15, 0.3, 0.5])
    has = {feature for feature in FEATURES if dice.random() < density} - {*without, *["shifts"] * (scale > 1)}
    span = max(top, n * top // m)
    names, families = [f"M{k + 1}" for k in range(m)], ["red", "green", "blue"]
    groups = [dice.choice([None, "Hall"]) for _ in names]

    def time(most, least=0):
        return dice.randint(least, most) * scale + dice.randrange(min(scale, 3))

    def length():
        return 0 if "zeros" in has and dice.random() < 0.2 else time(top, 1)

    def some(feature, draw, chance=0.5):
        return draw() if feature in has and dice.random() < chance else None

    def column(feature, draw, chance=0.5):
        return [some(feature, draw, chance) for _ in range(n)] if feature in has else None

    def windows():
        return [(start, start + time(top // 2 + 1)) for start in (time(span) for _ in range(dice.randint(1, 2)))]

    def subset():
        return dice.sample(names, dice.randint(1, m))

    job_names, steps, after = _routing(n, dice) if linked else ([f"J{k + 1}" for k in range(n)], None, None)
    family = [dice.choice([*families, *families, None]) for _ in range(n)] if dice.random() < 0.75 else None
    keys = families if family else list(dict.fromkeys(job_names))

    def table():
        return {pair: dice.choice([0, 0, time(2), time(3 * top)]) for pair in product(keys, repeat=2)}

    own_times = [some("times", lambda: {name: length() for name in subset()}) for _ in range(n)]
    allowed = column("allowed", lambda: "Hall" if "Hall" in groups and dice.random() < 0.3 else subset(), 0.8)
    agents = [dice.choice("AAB") for _ in range(n)]
    due = [None if k and "undated" in has and dice.random() < 0.4 else time(span, -1) for k in range(n)]
    speeds = [some("speeds", lambda: dice.choice([2, 0.5])) for _ in names]
    even = 2 if 2 in speeds else 1  # Times stay whole, so that the reference can count hours.
    jobs = {
        "name": job_names,
        "processing": [own or even * length() for own in own_times],
        "machine": allowed and [None if own else cell for own, cell in zip(own_times, allowed, strict=True)],
        "release": [time(span) for _ in range(n)] if "release" in has else None,
        "due": due,
        "delivery": [time(2) for _ in range(n)] if dice.random() < 0.15 else None,
        "weight": [dice.randint(0, 4) for _ in range(n)],
        "agent": agents,
        "family": family,
        "setup": column("setups", lambda: time(3), 0.8),
        "deadline": column("deadlines", lambda: time(3 * span, span // 2), 0.4),
        "fixed_start": column("fixed", lambda: time(2 * span), 0.3),
    }
    if linked:
        jobs |= {"step": steps, "after": after}
        _one_value_for_each_job(jobs, dice)
        agents = [
            next(filter(None, (a for a, name in zip(agents, job_names, strict=True) if name == own)))
            for own in job_names
        ]
    machines = [
        {
            "name": name,
            "group": group,
            "speed": speed,
            "ready": some("ready", lambda: time(top)),
            "family": dice.choice([None, dice.choice(keys)]),
            "downtime": some("own downtime", windows),
            "changeovers": some("own table", dice.choice([table, lambda: time(4)])),
            "cost": some("costs", lambda: dice.choice([0, 2, 3, 0.5]), 0.9),
        }
        for name, group, speed in zip(names, groups, speeds, strict=True)
    ]
    options = {
        "changeovers": table() if "table" in has else some("one time", lambda: time(4), 1),
        "deadline": some("common deadline", lambda: time(4 * span, span), 1),
        "downtime": some("downtime", windows, 1),
        "operator_breaks": some("breaks", windows, 1),
    }
    for machine in machines:  # Without a table, nothing would know of a family that no job has.
        if machine["family"] not in (family or job_names):
            machine["family"] = None

    def objective():
        if dice.random() < 0.08 and "max_cost" not in without:
            slopes = tuple(dice.choice([0, 1, 2] if scale == 1 else [0, 1]) for _ in range(n))
            return ps.MaxCost(Ramp(slopes, tuple(time(span) for _ in range(n)), dice.choice([1, 3])))
        name = dice.choice([*NAMES, "total_changeover", "machine_cost", "makespan"])
        agent = agents[0] if name == "max_lateness" else dice.choice(agents)
        return f"{name}:{agent}" if some("agents", lambda: True) else name

    objectives = list(dict.fromkeys(objective() for _ in range(dice.choice([1, 2, 2, 2]))))
    hours = [(first := dice.randint(0, 6), first + dice.randint(3, 9)) for _ in names] if "shifts" in has else None
    return Case(jobs, machines, objectives, options, hours)


def _routing(n, dice):
    """Return names, steps and predecessors with at least one link. The rows are in no useful order."""
    joining, linking = dice.choice([(0.6, 0), (0, 0.4), (0.5, 0.3)])
    rows = []
    while not any(after or step != first for _, step, first, after in rows):
        rows = []
        for _ in range(n):
            goes_on = rows and rows[-1][1] is not None and dice.random() < joining
            name = rows[-1][0] if goes_on else f"J{len(rows) + 1}"
            step = (
                rows[-1][1] + dice.choice([10, 0.5]) if goes_on else dice.choice([5, 5, 5, None]) if joining else None
            )
            earlier = sorted({row[0] for row in rows} - {name})
            rows.append((name, step, rows[-1][2] if goes_on else step, [j for j in earlier if dice.random() < linking]))
    dice.shuffle(rows)
    names, steps, _, after = map(list, zip(*rows, strict=True))
    return names, steps if joining else None, after if linking else None


def _one_value_for_each_job(jobs, dice):
    """Keep the due date, weight and agent of each job's first row, and write them on any one of its rows or on all."""
    if dice.random() < 0.4:
        jobs["delivery"] = [dice.choice([0, *jobs["due"]]) or 0 for _ in jobs["name"]]
        jobs["delivery"] = [max(0, wait) // 2 for wait in jobs["delivery"]]
    for name in dict.fromkeys(jobs["name"]):
        rows = [row for row, other in enumerate(jobs["name"]) if other == name]
        for column in ("due", "weight", "agent"):
            value, filled = jobs[column][rows[0]], dice.choice([rows, [dice.choice(rows)]])
            for row in rows:
                jobs[column][row] = value if row in filled else None


def shop_instances(seeds, **options):
    """Yield shops as solvers get them, each with its front by enumeration, which is tested against `true_front`."""
    from paretosched.solvers.base.algorithm import EXACT
    from paretosched.solvers.base.budget import Budget
    from paretosched.solvers.enumeration import splits

    for seed in seeds:
        whole = small_shop(seed, **options).problem()._instance
        instance = Reduction(whole).instance
        if instance.n and instance.shop is not None and whole.in_time(whole.r, whole.r + whole.p):
            yield instance, splits.solve(instance, EXACT, Budget()).staircase().values


def busy_shop(n, objectives, machines=3, families=5, *, seed=0, **columns):
    """Return an ordinary shop of any size: unequal machines, a changeover table, and some choice of machine."""
    dice = np.random.default_rng(seed)
    p = dice.integers(10, 100, n)
    names, colours = [f"M{k + 1}" for k in range(machines)], [f"F{k + 1}" for k in range(families)]
    span = int(p.sum()) // machines
    jobs = {
        "due": dice.integers(span // 5, span + 1, n),
        "weight": dice.integers(1, 11, n),
        "family": [colours[k] for k in dice.integers(0, families, n)],
        "machine": [dice.choice(names, (machines + 1) // 2, replace=False).tolist() for _ in range(n)],
    }
    table = {(a, b): int(dice.integers(5, 60)) for a in colours for b in colours if a != b}
    shop = [ps.Machine(name, speed=(1, 0.5)[k % 3 == 2], cost=1 + k % 2) for k, name in enumerate(names)]
    return ps.Problem(ps.Jobs(p, **jobs | columns), objectives, shop, changeovers=table)


def busy_routes(orders, steps, objectives, centres=4, machines_each=2, families=5, *, seed=0, **columns):
    """Return an ordinary shop whose orders each pass several work centres, with a changeover table."""
    dice, n = np.random.default_rng(seed), orders * steps
    p, colours = dice.integers(10, 100, n), [f"F{k + 1}" for k in range(families)]
    span = int(p.sum()) // (centres * machines_each) + 55 * steps
    jobs = {
        "name": np.repeat([f"O{k + 1}" for k in range(orders)], steps),
        "step": np.tile(np.arange(steps), orders),
        "due": np.repeat(dice.integers(span // 4, span + 1, orders), steps),
        "weight": np.repeat(dice.integers(1, 11, orders), steps),
        "family": np.repeat(dice.choice(colours, orders), steps),
        "machine": [f"C{k + 1}" for k in dice.integers(0, centres, n)],
    }
    table = {(a, b): int(dice.integers(5, 40)) for a in colours for b in colours if a != b} or None
    shop = [ps.Machine(f"M{k + 1}", group=f"C{k % centres + 1}") for k in range(centres * machines_each)]
    return ps.Problem(ps.Jobs(p, **jobs | columns), objectives, shop, changeovers=table)

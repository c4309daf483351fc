"""References and random parts for the special cases."""

import paretosched as ps
from tests.naive import staircase


def draw_cost(rng, n, unit):
    """Return a MaxCost with negative values, floats or long flat stretches."""
    slope, offset = ([rng.randint(0, 3) for _ in range(n)] for _ in range(2))
    return ps.MaxCost(
        rng.choice(
            [
                lambda job, time: min(slope[job] * time - 9 * offset[job] * unit, 10**15),
                lambda job, time: slope[job] * (time / unit) ** 0.5 - offset[job],
                lambda job, time: time // (4 * unit) + offset[job],
            ]
        )
    )


def front_of_loads(p, q, machines):
    """Return the front of maximum lateness and makespan from all load vectors, with jobs by falling delivery time."""
    states = {(0,) * machines: 0}
    for delivery, length in sorted(zip(q, p, strict=True), reverse=True):
        after = {}
        for loads, lateness in states.items():
            for k, load in enumerate(loads):
                key = tuple(sorted((*loads[:k], load + length, *loads[k + 1 :])))
                value = max(lateness, load + length + delivery)
                after[key] = min(value, after.get(key, value))
        states = after
    return staircase((lateness, loads[-1]) for loads, lateness in states.items())

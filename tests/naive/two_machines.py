"""The two-machine front from every reachable load, for instances too large for brute force."""

from tests.naive import staircase


def front_by_loads(p, q):
    """Return the front of (max_lateness, makespan) for delivery times q."""
    least = {0: 0}
    total = 0
    for tail, length in sorted(zip(q, p, strict=True), reverse=True):
        total += length
        reached = {}
        for load, lateness in least.items():
            for new_load, end in ((load + length, load + length), (load, total - load)):
                value = max(lateness, end + tail)
                reached[new_load] = min(value, reached.get(new_load, value))
        least = reached
    return staircase((lateness, max(load, total - load)) for load, lateness in least.items())

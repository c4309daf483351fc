"""The table of algorithms. Each family's package lists its own rows, and imports nothing heavy to do so."""

from paretosched.solvers import general, heads_tails, special, sum_max, two_agents, two_machines
from paretosched.solvers.algorithm import Algorithm

ALGORITHMS: dict[str, Algorithm] = {
    algorithm.name: algorithm
    for family in (two_machines, sum_max, heads_tails, two_agents, special, general)
    for algorithm in family.ALGORITHMS
}

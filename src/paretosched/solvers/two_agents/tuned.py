"""``two-agents``: the whole front of 1 | d_j^B = d | (sum w_j^A C_j^A, sum w_j^B Y_j^B).

Every point has a schedule with one block of B-jobs among the A-jobs (Zhang, Geng and Yuan, 2020, Lemma 2). With the
block's start and end fixed, each agent solves a knapsack of its own, so neither objective is part of a state. Many
short jobs go to the tables of `grid`, in O(n * d * largest p) time at worst; the rest go to `lists`.
"""

from fractions import Fraction

from paretosched.model import limits
from paretosched.model.instance import Instance
from paretosched.solvers.algorithm import EXACT, Outcome
from paretosched.solvers.budget import Budget
from paretosched.solvers.two_agents import grid
from paretosched.solvers.two_agents.agents import Agents
from paretosched.solvers.two_agents.crew import CutShortError
from paretosched.solvers.two_agents.lists import solve_with_lists
from paretosched.solvers.two_agents.relaxation import after_stop, first_front, with_proved_factor

_EXACT_SHARE = 0.75  # of the time; the rest is kept for a proved factor
_REFINEMENT = 4
_FEWEST_GRID_JOBS = 100


def solve(instance: Instance, epsilon: Fraction, budget: Budget) -> Outcome:
    agents = Agents.of(instance)
    if not agents.compete:
        return Outcome.of_plans(instance, [agents.a_first()], EXACT)
    first = first_front(agents) if epsilon else None
    if first is not None and first.epsilon is not None and first.epsilon <= epsilon:
        return first
    try:
        if _suits_grid(agents):
            return grid.solve_on_grid(agents, budget)
        if not epsilon:
            return solve_with_lists(agents, EXACT, budget.share(_EXACT_SHARE * budget.remaining))
    except CutShortError:
        pass
    return _refine(agents, first or first_front(agents), epsilon, budget)


def _suits_grid(agents: Agents) -> bool:
    """Tables pay where nearly every load can be reached, and few ends of the block have to be tried."""
    a, b = agents.a, agents.b
    n = len(a.p) + len(b.p)
    typical, longest = (a.load[-1] + b.load[-1]) / n, max(a.p.max(), b.p.max())
    return bool(n >= max(_FEWEST_GRID_JOBS, 5 * typical, longest)) and grid.has_room(agents)


def _refine(agents: Agents, best: Outcome, wanted: Fraction, budget: Budget) -> Outcome:
    """Trim the lists less and less, until the factor is good enough or a limit is reached.

    The losses of the jobs seldom add up, so the bounds often prove far more of a coarse run than its trimming promises.
    """
    assert best.epsilon is not None
    trim = best.epsilon * max(agents.instance.n // 32, 1)
    while best.epsilon is not None and best.epsilon > wanted:
        trim = max(min(trim, Fraction(1)) / _REFINEMENT, wanted / 2)  # The other half lets the front be thinned.
        try:
            found = solve_with_lists(agents, trim if trim * limits.VALUE >= 1 else EXACT, budget)
        except CutShortError:
            return after_stop(best, budget)
        best = min(with_proved_factor(agents, found), best, key=lambda outcome: outcome.epsilon or EXACT)
    return best

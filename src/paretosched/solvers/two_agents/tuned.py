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
from paretosched.solvers.two_agents.agents import Agents, CutShortError
from paretosched.solvers.two_agents.lists import solve_with_lists
from paretosched.solvers.two_agents.relaxation import after_stop, first_front, with_proved_factor

_FIRST_SHARE = 0.75  # of the time, for the answer that was asked for; the rest is kept for coarser ones
_REFINEMENT = 4


def solve(instance: Instance, epsilon: Fraction, budget: Budget) -> Outcome:
    agents = Agents.of(instance)
    if not agents.compete:
        return Outcome.of_plans(instance, [agents.a_first()], EXACT)
    first = first_front(agents) if epsilon else None
    if first is not None and first.epsilon is not None and first.epsilon <= epsilon:
        return first
    trim = epsilon / 2  # The other half lets the front be thinned.
    try:
        if _suits_grid(agents):
            return grid.solve_on_grid(agents, budget)
        return _trimmed(agents, trim, budget.share(_FIRST_SHARE * budget.remaining))
    except CutShortError:
        return _refine(agents, first or first_front(agents), epsilon, budget)


def _suits_grid(agents: Agents) -> bool:
    """Tables pay where nearly every load can be reached, and few ends of the block have to be tried."""
    n, longest = len(agents.a.p) + len(agents.b.p), max(agents.a.p.max(), agents.b.p.max())
    return bool(n >= 150 and longest <= n) and grid.has_room(agents)


def _trimmed(agents: Agents, trim: Fraction, budget: Budget) -> Outcome:
    outcome = solve_with_lists(agents, trim, budget)
    return with_proved_factor(agents, outcome) if trim else outcome


def _refine(agents: Agents, best: Outcome, wanted: Fraction, budget: Budget) -> Outcome:
    """Trim less and less, until the factor is good enough or a limit is reached."""
    try:
        while best.epsilon is None or best.epsilon > wanted:
            trim = min(best.epsilon or Fraction(1), Fraction(1)) / _REFINEMENT
            # Below this, trimming drops no state, since no cost is large enough to have a slack of 1.
            best = _trimmed(agents, trim if trim * limits.VALUE >= 1 else EXACT, budget)
    except CutShortError:
        return after_stop(best, budget)
    return best

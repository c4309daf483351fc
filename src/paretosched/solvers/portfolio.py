"""How ``auto`` goes on where no method answers at once: a good front first, then proof with the time left.

The local search, the lower bounds, the priced network and CP-SAT take turns on the same findings. Each has a share of
the effort, which shrinks while it gets nowhere. The turns end as soon as the findings are proved.
"""

from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING

from paretosched.model.features import CHANGEOVERS
from paretosched.model.front import Stop
from paretosched.model.instance import Instance
from paretosched.solvers import cp_sat, priced_network
from paretosched.solvers.base.algorithm import Algorithm, Outcome
from paretosched.solvers.base.budget import Budget
from paretosched.solvers.base.findings import Findings
from paretosched.solvers.base.loading import load
from paretosched.solvers.bounds import LOWER_BOUNDS
from paretosched.solvers.bounds.lagrangian import Tightener
from paretosched.solvers.cp_sat import CP_SAT
from paretosched.solvers.priced_network import PRICED_NETWORK
from paretosched.solvers.priced_network.sizes import natural_step
from paretosched.solvers.search import LOCAL_SEARCH
from paretosched.solvers.search.local_search import Search
from paretosched.solvers.starts import find_starts, start_from_rules

if TYPE_CHECKING:
    from paretosched.solvers.cp_sat.prover import Prover
    from paretosched.solvers.priced_network.prover import NetworkProver

_HEAD_START = 1.0  # The effort for the front before an exact method gets its turn, unless the search stalls sooner.
# Where the network can find the best points itself: seconds for each job, with one objective and with two.
_SHORT_HEAD_START = 0.001, 0.004
_NETWORK_TRIES = 4  # So many failures in a row bring in CP-SAT.
_DIRECT_SHARE = 0.75  # of the time left
_SEARCHABLE_JOBS = 1_000  # Beyond this, the lower bounds give schedules as good as the search does.


def solve(
    instance: Instance, epsilon: Fraction, budget: Budget, earlier: Outcome | None, direct: Algorithm | None
) -> Outcome:
    """Go on from an `earlier` unfinished outcome. `direct` is an exact method that may finish with more time."""
    step = priced_network.affordable_step(instance, (budget.elapsed + budget.remaining) / 3)
    portfolio = _Portfolio(Findings(instance, epsilon), budget, step)
    if earlier is not None:
        portfolio.merge(earlier)
    portfolio.start()
    if direct is not None:
        portfolio.prove_while_easy()
        if not portfolio.finished:
            portfolio.merge(direct.run(instance, epsilon, budget.share(budget.remaining * _DIRECT_SHARE)))
    portfolio.prove()
    return portfolio.outcome()


def solve_by_network(instance: Instance, epsilon: Fraction, budget: Budget) -> Outcome:
    """``priced-network``: the portfolio without CP-SAT, with the network on the true times however long it takes."""
    portfolio = _Portfolio(Findings(instance, epsilon), budget, natural_step(instance), with_cp_sat=False)
    portfolio.start()
    portfolio.prove()
    outcome = portfolio.findings.outcome()
    stopped: Stop | None = None if portfolio.finished or outcome.notes else "memory limit"
    return replace(outcome, algorithm=PRICED_NETWORK, stopped=stopped)


def solve_by_search(instance: Instance, epsilon: Fraction, budget: Budget) -> Outcome:
    """``local-search``: the search alone, from the usual starts."""
    findings = Findings(instance, epsilon)
    budget.follow(findings)
    find_starts(findings, budget)
    search = Search(findings)
    while not (findings.proved or search.exhausted or budget.expired()):
        search.step(budget)
    outcome = findings.outcome()
    if findings.proved or budget.stopped:
        return outcome
    note = "The search ended early, having found nothing new for a long while."
    return replace(outcome, notes=(note, *outcome.notes))


def solve_by_cp_sat(instance: Instance, epsilon: Fraction, budget: Budget) -> Outcome:
    """``cp-sat``: the prover alone, from the dispatch rules and the simple bounds."""
    findings = Findings(instance, epsilon)
    budget.follow(findings)
    start_from_rules(findings, budget, CP_SAT)
    prover: Prover = load("cp_sat.prover").Prover(findings)
    while not (findings.proved or prover.obstacle or budget.expired()):
        prover.step(budget)
    return prover.explain(findings.outcome())


class _Portfolio:
    def __init__(self, findings: Findings, budget: Budget, step: int | None, *, with_cp_sat: bool = True) -> None:
        """`step` is that of the network, or None to do without one."""
        self.findings, self.budget = findings, budget
        budget.follow(findings)
        self.search, self.tightener = Search(findings), Tightener(findings)
        self.prover: Prover | None = None
        self.network: NetworkProver | None = None
        self.ran: list[str] = []
        self._is_shop = findings.instance.shop is not None
        self._within_reach = with_cp_sat and cp_sat.within_reach(findings.instance)
        self._step = step
        self._relies_on_network = not with_cp_sat
        self._suits_network = (
            step is not None
            and findings.instance.machines == 1
            and CHANGEOVERS not in findings.instance.features
            and step == natural_step(findings.instance)
        )
        # Effort is a rough measure across methods. It must do within a factor, where no clock may change the front.
        self._is_clocked = not findings.wanted and (self._suits_network or (step is not None and not self._is_shop))
        self._proof_is_likely = cp_sat.proof_is_likely(findings.instance)
        # Among links, CP-SAT often closes a large shop at once if it is given the best value of a maximum.
        has_sums = any(objective.is_sum for objective in findings.instance.objectives)
        self._proof_may_come = not self._is_shop or (findings.instance.links is not None and not has_sums)
        self._next_turn: dict[str, float] = {}

    @property
    def finished(self) -> bool:
        return self.findings.proved or self.budget.expired()

    def merge(self, outcome: Outcome) -> None:
        self.findings.merge(outcome)
        self.ran.append(outcome.algorithm)

    def start(self) -> None:
        find_starts(self.findings, self.budget)
        self.ran.append(LOCAL_SEARCH)
        instance, seconds = self.findings.instance, self.budget.remaining / (6 if self._is_clocked else 2)
        stage = self.budget.share(seconds)
        if self._is_clocked and self._suits_network:
            stage = stage.share(instance.n * _SHORT_HEAD_START[len(instance.objectives) - 1])
        while not (self.finished or self.search.stalled or self.search.spent > _HEAD_START or stage.expired()):
            self.take_turn(proving=False, budget=stage if self._is_clocked else None)

    def prove(self) -> None:
        while not self.finished and self.take_turn(proving=True):
            pass

    def prove_while_easy(self) -> None:
        while not self.finished and self._network_leads and self.take_turn(proving=True):
            pass

    @property
    def _network_leads(self) -> bool:
        """Whether the network is the best hope of a proof, and is getting on with it."""
        return self._suits_network and (self.network is None or self.network.is_getting_on)

    def _shares(self, proving: bool) -> dict[str, float]:
        """Return each method's share of the effort, or nothing if no method can hope to get further."""
        search, may_prove = self.search, proving and self._within_reach and not (self.prover and self.prover.obstacle)
        network_share = self._network_share() if proving else 0
        if proving and (search.exhausted or self._relies_on_network) and not may_prove and not network_share:
            return {}
        if proving and self._network_leads:
            return {PRICED_NETWORK: 1, LOCAL_SEARCH: 0.03 if search.stalled else 0.12, LOWER_BOUNDS: 0.01}
        shares = {LOCAL_SEARCH: self._search_share(), LOWER_BOUNDS: self._bounds_share()}
        if network_share:
            shares[PRICED_NETWORK] = network_share
            shares[LOWER_BOUNDS] *= 1 if self._is_shop else 0.3
            may_prove &= self._is_shop or (self.network is not None and self.network.failures > _NETWORK_TRIES)
        if may_prove and self._proof_is_likely:
            shares[CP_SAT] = 1 if search.stalled else 0.3
        elif may_prove and (
            search.stalled and search.spent > _HEAD_START if self._proof_may_come else search.exhausted
        ):
            shares[CP_SAT] = 0.2
        return shares

    def _network_share(self) -> float:
        """Where each machine has its own network, or each family its own vertices, the bound is seldom worth much."""
        network = self.network
        if self._step is None or (network is not None and not network.has_work):
            return 0
        if self._relies_on_network or self._suits_network:
            return 1
        failures = 0 if network is None else network.failures
        if self._is_shop:
            return 0.3 / (1 + failures) if self.search.stalled or network is not None else 0
        return 1.5 / (1 + failures / 8)

    def _search_share(self) -> float:
        """In a shop, the search often finds more after a long while, and proof is seldom in reach."""
        if self.search.exhausted:
            return 0.02
        return 0.2 if self.search.stalled and (self._proof_is_likely or not self._is_shop) else 1

    def _bounds_share(self) -> float:
        failures = self.tightener.failures
        if failures > 7:
            return 0.4 / failures**2
        return 0.1 if self._is_shop else 2 if self.findings.instance.n > _SEARCHABLE_JOBS else 0.3

    def take_turn(self, *, proving: bool, budget: Budget | None = None) -> bool:
        """Let the method that is furthest behind its share work for a while. Return False if none can."""
        shares = self._shares(proving)
        if not shares:
            return False
        now = min((self._next_turn[name] for name in shares if name in self._next_turn), default=0.0)
        name = min(shares, key=lambda name: self._next_turn.setdefault(name, now))
        method = self._method(name)
        self.budget.announce(LOCAL_SEARCH if name == LOWER_BOUNDS else name)
        effort, seconds = method.spent, self.budget.elapsed
        method.step(budget or self.budget)
        used = self.budget.elapsed - seconds if self._is_clocked else method.spent - effort
        self._next_turn[name] += used / shares[name]
        self.ran.append(name)
        return True

    def _method(self, name: str) -> "Search | Tightener | Prover | NetworkProver":
        if name == PRICED_NETWORK:
            self.network = self.network or load("priced_network.prover").NetworkProver(self.findings, self._step)
            return self.network
        if name != CP_SAT:
            return self.search if name == LOCAL_SEARCH else self.tightener
        if self.prover is None:
            self.prover = load("cp_sat.prover").Prover(self.findings)
        return self.prover

    def outcome(self) -> Outcome:
        """Name the exact method that finished the proof, or else the method that found most of the points."""
        outcome, last = self.findings.outcome(), self.ran[-1]
        closed = self.findings.proved and last not in (LOCAL_SEARCH, LOWER_BOUNDS)
        name = last if closed else outcome.algorithm
        name = LOCAL_SEARCH if name in ("", LOWER_BOUNDS) else name
        others = [other for other in dict.fromkeys(self.ran) if other not in (name, LOWER_BOUNDS)]
        notes = [f"{' and '.join(others)} ran as well as {name}."] if others else []
        if name == LOCAL_SEARCH and outcome.epsilon is not None:
            notes.append("The proof comes from lower bounds.")
        outcome = replace(outcome, algorithm=name, notes=(*notes, *outcome.notes))
        return outcome if self.prover is None else self.prover.explain(outcome)

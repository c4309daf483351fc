"""``priced-network``: 1 | r_j, s_ij, deadlines, windows | (sum, any) exactly, and bounds on several machines.

A schedule is a path through time. Drop the rule that each job occurs once, and put a price on each job instead: the
cheapest path is then a lower bound, in O(nT). Good prices rule out most edges, and what is left is searched exactly. A
maximum becomes a latest end for each job, at each corner of the front. The time is exponential in the worst case. It
follows Tanaka, Fujikuma and Araki (2009), and for several machines Pessoa, Uchoa, Poggi de Aragão and Rodrigues (2010).
"""

from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass

from paretosched.model import limits
from paretosched.solvers.base.budget import Budget, thread_count
from paretosched.solvers.base.findings import Corner, Findings
from paretosched.solvers.priced_network import EDGES_A_SECOND, PRICED_NETWORK
from paretosched.solvers.priced_network.asking import Asker
from paretosched.solvers.priced_network.attempt import Attempt, most_bytes
from paretosched.solvers.priced_network.corners import Opening, gap_of, widest_opening
from paretosched.solvers.priced_network.sizes import edge_count

_POLL = 0.05  # seconds
_LEAST_AMBITION = 1 / 8
_HARD_LEVEL, _MOST_LEVEL = 4, 40


@dataclass
class _Task:
    """An attempt to exclude `target`, which is an open corner or lies a little below it."""

    opening: Opening
    target: Corner
    attempt: Attempt


class NetworkProver:
    """Works on the corners with the widest gaps, one on each thread.

    Attributes
    ----------
    spent
        The effort used so far, in about seconds.
    failures
        How many attempts in a row have got nowhere.
    """

    def __init__(self, findings: Findings, step: int) -> None:
        self.findings = findings
        self.spent = 0.0
        self.failures = 0
        instance = findings.instance
        self._asker = Asker(findings, step)
        edges = int(edge_count(instance, step))
        # Within a factor many fronts are right, so the one returned must not depend on threads.
        room = limits.MEMORY // most_bytes(edges, instance.n)
        self._threads = 1 if findings.wanted else max(1, min(thread_count(), room))
        self._may_close = instance.machines == 1 and self._asker.grid.is_exact
        self._least_effort = edges * instance.n + (100_000_000 if self._may_close else 5_000_000)
        self._level = 0.0  # Each level doubles the effort.
        self._ambition = 1.0 if self._may_close else 0.5  # The share of a gap that an attempt is to close.
        self._answered: set[Corner] = set()

    @property
    def has_work(self) -> bool:
        """Whether there is a corner about which the network may have more to say."""
        return PRICED_NETWORK not in self.findings.refuted and bool(widest_opening(self.findings, [], self._answered))

    @property
    def is_getting_on(self) -> bool:
        """Whether it has work, and the corners so far have not been very hard."""
        return self._level < _HARD_LEVEL and self.has_work

    def step(self, budget: Budget) -> None:
        """Keep all threads at work for a while."""
        until = self.spent + min(self.spent / 2 + 0.05, 2)
        running: dict[Future[None], _Task] = {}
        stage = budget.share(budget.remaining)
        with ThreadPoolExecutor(self._threads) as pool:
            try:
                while True:
                    is_over = budget.expired(f"{len(self.findings):,} points, closing the gaps") or self.spent >= until
                    has_room = len(running) < self._threads and not is_over
                    if has_room and (task := self._next_task(list(running.values()), stage)):
                        running[pool.submit(task.attempt.run)] = task
                    elif not running:
                        return
                    else:
                        for run in wait(running, _POLL, FIRST_COMPLETED).done:
                            run.result()
                            self._record(running.pop(run))
            finally:
                stage.stopped = "interrupt"  # An error here must not wait for the threads.

    def _next_task(self, running: list[_Task], budget: Budget) -> _Task | None:
        opening = widest_opening(self.findings, [task.opening for task in running], self._answered)
        if opening is None or PRICED_NETWORK in self.findings.refuted:
            return None
        wanted = float(self.findings.wanted)
        allowed = wanted / (1 + wanted)
        # A narrower gap is open only where a factor does not apply as measured, as to a MaxCost below 0.
        left = max(opening.gap * (1 - self._ambition), 0.9 * allowed if opening.gap > allowed else 0)
        target, question, prices = self._asker.ask(opening, left, budget)
        effort = int(self._least_effort * 2**self._level)
        return _Task(opening, target, Attempt(question, prices, effort, len(self.findings), budget))

    def _record(self, task: _Task) -> None:
        """After a failure, the next attempt gets more effort and a more modest aim."""
        opening, answer = task.opening, task.attempt.answer
        self.spent += answer.spent / EDGES_A_SECOND / self._threads + 0.002
        points = self.findings.points.copy()
        self._asker.record(opening, task.target, answer, task.attempt.prices)
        closed = 1 - gap_of(self.findings, opening.corner) / opening.gap
        if closed > 0.6 * self._ambition or self.findings.points != points:
            self.failures = 0
            self._level = max(0, self._level - 0.25)
            self._ambition = min(1, self._ambition * 1.1)
            return
        self.failures += 1
        if self._ambition <= 2 * _LEAST_AMBITION or self._may_close:
            self._level = min(_MOST_LEVEL, self._level + 1.5)
        if not self._may_close:
            self._ambition = max(_LEAST_AMBITION, self._ambition / 2)
        if closed <= 0 and (answer.is_cramped or (self._level > 4 and not self._asker.grid.is_exact)):
            self._answered.add(opening.corner)

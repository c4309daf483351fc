"""The Python side of one walk of the local search: its arrays, its settings and its slices of work.

Settings are drawn by chance, since no one setting suits all problems.
"""

import math
import random
from abc import ABC, abstractmethod

import numpy as np

from paretosched.model.arrays import Array, Ints
from paretosched.solvers.base.budget import Budget
from paretosched.solvers.base.priced_jobs import price_jobs
from paretosched.solvers.search.aims import Aim
from paretosched.solvers.search.annealing import ANNEALING, anneal
from paretosched.solvers.search.descent import descend
from paretosched.solvers.search.descent_list import Scratch
from paretosched.solvers.search.descent_moves import DESCENT, JOB
from paretosched.solvers.search.finds import Finds
from paretosched.solvers.search.routes import PIECE, STOP, VISIT, Routes
from paretosched.solvers.search.scoring import Tables

SLICE = 4_000_000  # steps

_FEW_JOBS = 150  # Among more, or with downtime or breaks, only half of the descents use the list.

# What an annealing walk draws its settings from.
_UPHILL_SHARES = (0.03, 0.1)
_COOLINGS = (1.8, 3.0)  # powers of e
_ALLOWANCES = (0.3, 0.8)
_WORK_PRICES = (0, 0.02, 0.05, 0.15)
_LONGEST_RUNS = (8, 16, 24)


class Walker(ABC):
    """One walk from a sequence of the pool.

    Attributes
    ----------
    kept
        The sequence to go on from, if no feasible one is found.
    """

    def __init__(self, tables: Tables, sequence: Array, state: np.dtype[np.void], seed: int) -> None:
        self.tables = tables
        self.kept = sequence.copy()
        self.state = np.zeros(1, state)
        self.state["random"] = seed
        rows = min(256, max(2, 400_000 // tables.instance.n))
        self._values = np.empty((rows, 2), np.int64)
        self._sequences = np.empty((rows, len(sequence)), np.int32)

    @abstractmethod
    def advance(self, known: Ints, until: int) -> bool:
        """Walk until so many steps are done in all, and tell whether this is a good place to stop."""

    @abstractmethod
    def run(self, known: Ints, steps: int, patience: int, budget: Budget) -> None:
        """Walk for about so many steps, and at most `patience`."""

    @property
    def work(self) -> int:
        return int(self.state["work"][0])

    def finds(self) -> tuple[Ints, list[Array]]:
        count = int(self.state["finds"][0])
        return self._values[:count], [row.copy() for row in self._sequences[:count]]

    def _room_for_finds(self, known: Ints) -> Finds:
        return Finds(known, self._values, self._sequences)


class Descent(Walker):
    """A walk on identical machines, where the best move of a job can be found at O(1) for each place."""

    def __init__(self, tables: Tables, sequence: Array, aim: Aim, seed: int) -> None:
        super().__init__(tables, sequence, DESCENT, seed)
        dice, n = random.Random(seed), tables.instance.n
        self.sequence = sequence.copy()
        self.jobs = np.zeros(len(sequence), JOB)
        price_jobs(self.jobs[:n], tables.instance, aim.prices, tables.latest_ends(aim.limits))
        self.jobs["awake"][:n] = 1
        length, slope = tables.mean_length, tables.slope(aim.prices)
        self.state["penalty"] = slope * 2 ** dice.uniform(2, math.log2(n) + 5) or 1.0
        self.state["heat"] = (slope or 0.1) * length * dice.choice((0, 0.03, 0.1, 0.3, 1))
        self.state["tolerance"] = (slope or 1.0) * length * 1e-10
        self.state["reach"] = dice.choice((16, 32, 64, 128, 512, max(512, n // 8)))
        self.state["machines"] = tables.machines
        self.state["neighbours"] = min(tables.machines, 6)
        is_listed = tables.suits_list and dice.random() < (0.5 if len(tables.windows) or n > _FEW_JOBS else 0.9)
        self.scratch = Scratch.empty(n * is_listed, tables.machines)
        if is_listed:
            self._use_list(slope, dice)

    def _use_list(self, slope: float, dice: random.Random) -> None:
        """Kick in the list, and share out pairs of machines. Its local optima are close in cost, so it needs less heat.

        Without idle time, sharing out finds nearly all that single moves between machines would.
        """
        tables = self.tables
        self.state["kicks"] = dice.choice((1, 1, 1, 2))
        self.state["patience"] = tables.machines * dice.choice((2, 3, 4))
        self.state["noise"] = tables.mean_length * dice.choice((2, 4, 8))
        self.state["heat"] = (slope or 0.1) * tables.mean_length * dice.choice((0.01, 0.015, 0.03))
        self.state["reach"] = dice.choice((4, 64, 512))
        if not len(tables.windows) and (not tables.has_releases or dice.random() < 0.5):
            self.state["neighbours"] = 0

    def advance(self, known: Ints, until: int) -> bool:
        tables, finds = self.tables, self._room_for_finds(known)
        return descend(
            self.jobs, self.sequence, self.kept, tables.windows, self.state, tables.scoring, finds, self.scratch, until
        )

    def run(self, known: Ints, steps: int, patience: int, budget: Budget) -> None:
        """The first descent may take longer than `steps`."""
        n = self.tables.instance.n
        while self.work < patience and not budget.expired():
            if self.advance(known, self.work + min(max(steps, 100 * n), SLICE)):
                return


class CoolingWalker(Walker):
    """What the annealing walks have in common: their prices and their temperature."""

    def __init__(
        self,
        tables: Tables,
        sequence: Array,
        fields: np.dtype[np.void],
        aim: Aim,
        seed: int,
        dice: random.Random,
        uphill_shares: tuple[float, float],
    ) -> None:
        super().__init__(tables, sequence, fields, seed)
        self._uphill_share = aim.warmth * math.exp(dice.uniform(*map(math.log, uphill_shares)))
        state, slope = self.state, tables.slope(aim.prices)
        state["first_price"], state["second_price"] = tables.prices_of_sums(aim.prices)
        penalty = slope * 2 ** dice.uniform(-1, math.log2(tables.instance.n / tables.machines + 1) + 4) or 1.0
        state["penalty"] = penalty
        state["hard_penalty"] = max(penalty, slope) * 2 ** dice.uniform(1, 8)
        state["work_price"] = (slope or penalty) * dice.choice(_WORK_PRICES)
        state["heat"] = (slope or 1.0) * tables.mean_length * self._uphill_share * 10
        state["tolerance"] = (slope or 1.0) * tables.mean_length * 1e-7
        state["cooling"] = dice.uniform(*_COOLINGS)
        state["steps"] = 1

    @abstractmethod
    def _enough_steps(self) -> int:
        """Return the steps that a walk needs to repair what its full warmth does. A shorter one stays cooler."""

    def run(self, known: Ints, steps: int, patience: int, budget: Budget) -> None:
        steps = max(steps, 500 * self.tables.instance.n)
        self.state["steps"] = steps
        self.state["tuning_steps"] = steps // 10
        self.state["uphill_share"] = self._uphill_share * min(1, steps / self._enough_steps())
        while not (budget.expired() or self.advance(known, min(steps, self.work + SLICE))):
            pass


class Annealing(CoolingWalker):
    """A walk in a shop whose machines do not wait for each other."""

    def __init__(self, tables: Tables, sequence: Array, aim: Aim, seed: int) -> None:
        dice = random.Random(seed)
        super().__init__(tables, sequence, ANNEALING, aim, seed, dice, _UPHILL_SHARES)
        n, machines = tables.instance.n, tables.machines
        longest = int(np.diff(np.flatnonzero(sequence >= n)).max())
        self.routes = Routes(
            stops=np.zeros((machines, min(n, 3 * n // machines + longest + 64) + 1), STOP),
            lengths=np.zeros(machines, np.int64),
            visits=np.zeros(n, VISIT),
            pieces=np.zeros(4, PIECE),
            spare=np.empty(n, np.int32),
        )
        self.routes.visits["latest"] = tables.latest_ends(aim.limits)
        state = self.state
        state["allowance"] = tables.work_at_stake * dice.uniform(*_ALLOWANCES)
        state["longest_run"] = dice.choice(_LONGEST_RUNS)
        state["reach"] = dice.choice((16, 64, 256, max(256, n // machines)))
        state["trading"] = dice.choice((10, 30))
        state["mean_setup"] = tables.mean_setup

    def _enough_steps(self) -> int:
        return 25_000 * self.tables.instance.n

    def advance(self, known: Ints, until: int) -> bool:
        tables = self.tables
        assert tables.shop is not None
        finds = self._room_for_finds(known)
        anneal(tables.shop, tables.scoring, tables.choices, self.routes, self.state, self.kept, finds, until)
        return self.work >= int(self.state["steps"][0])

"""1 | r_j, deadline, downtime, breaks | (f, g) for any two objectives, by dynamic programming over subsets of jobs.

No objective gains from a later completion, so a schedule is an order with each job as early as it can be. For each
subset that may come first, keep the non-dominated labels (end, f, g). A label is dropped when it, with a bound for the
jobs that are left, cannot beat a schedule found before. Passes that allow more and more labels for each subset find
those schedules and prove a factor on the way; a pass that never hits its width is exact.

A pass takes O(2^n n L log(n L)) for L labels a subset. The recursion is that of Held and Karp (1962).
"""

from fractions import Fraction

import numpy as np

from paretosched.model import limits
from paretosched.model.arrays import Array, Ints
from paretosched.model.dominance import Columns
from paretosched.model.front import Stop
from paretosched.model.instance import Instance
from paretosched.solvers.algorithm import EXACT, Outcome
from paretosched.solvers.budget import Budget
from paretosched.solvers.special import subset_kernels as kernels
from paretosched.solvers.special.archive import Archive, good_enough
from paretosched.solvers.special.cost_samples import CostSamples
from paretosched.solvers.special.subset_tables import from_keys, job_tables, to_keys

_WIDTHS = (4, 32, 256, 2048, 16384, 131072)
_SLICE = 1 << 15  # subsets
_GRID = 256  # samples of a MaxCost for each job, to begin with
_PLANS_AT_ONCE = 4096


def solve(instance: Instance, epsilon: Fraction, budget: Budget) -> Outcome:
    program = _Program(instance, budget)
    archive = program.archive
    program.add_orders(np.array([np.lexsort((key, instance.r)) for key in (instance.d, instance.p)]))
    bounds = [tuple(np.array([value]) for value in instance.evaluate(instance.r + instance.p))]

    def proved() -> Fraction | None:
        return min((factor for factor in map(archive.epsilon, bounds) if factor is not None), default=None)

    if good_enough(proved(), epsilon) or not program.fill_subsets():
        return archive.outcome(proved())
    if program.subsets[0, kernels.FIRST] == kernels.NEVER:
        return archive.outcome(EXACT)
    bounds.append(program.values_of(program.subsets[:1]))
    stage = 0
    while stage < len(_WIDTHS) and not good_enough(proved(), epsilon):
        # The first pass drops labels, which finds better schedules. Later ones merge them, which keeps a bound.
        merge = stage > 0
        result = program.run_pass(_WIDTHS[stage], merge)
        if result is None:
            return archive.outcome(proved(), program.stopped)
        last_labels, narrowed = result
        if merge or not narrowed:
            bounds.append(program.values_of(last_labels))
        stage += narrowed
    return archive.outcome(proved(), None if good_enough(proved(), epsilon) else "memory limit")


class _Program:
    """The tables of one instance, and the passes over them.

    Kernels see a MaxCost rounded down to its samples. Before each pass it is sampled where it reaches the value of each
    schedule found, so a pass that is not narrowed either finds a new point or proves that there is none.
    """

    def __init__(self, instance: Instance, budget: Budget) -> None:
        self.instance, self.budget = instance, budget
        self.archive = Archive(instance)
        self.stopped: Stop | None = None
        self.deadline = instance.horizon if instance.deadline is None else min(instance.horizon, instance.deadline)
        self.sums = instance.objectives[0].is_sum, len(instance.objectives) == 1 or instance.objectives[1].is_sum
        self.samples = {
            position: CostSamples(instance, position, self.deadline)
            for position, objective in enumerate(instance.objectives)
            if objective.cost is not None
        }
        self.tables = job_tables(instance, self.samples)
        self.subsets = np.empty((1 << instance.n, 3), np.int64)

    def add_orders(self, orders: Ints) -> None:
        starts = np.empty_like(orders)
        kernels.replay(*self.tables, orders, starts)
        self.archive.add(starts)

    def values_of(self, labels: Ints) -> Columns:
        columns = (labels[:, kernels.FIRST + position].copy() for position in range(len(self.instance.objectives)))
        return tuple(from_keys(column) if k in self.samples else column for k, column in enumerate(columns))

    def fill_subsets(self) -> bool:
        """Fill the table of earliest ends and bounds, unless the budget ends first."""
        count = len(self.subsets)
        if not self._sample_costs(min(_GRID, count)):
            return False
        slices = [(low, min(low + _SLICE, count)) for low in range(0, count, _SLICE)]
        for low, high in slices:
            if self.budget.expired("finding how early each subset of jobs can end"):
                return False
            kernels.fill_earliest_ends(*self.tables, self.subsets, low, high)
        for low, high in reversed(slices):
            if self.budget.expired("bounding each subset of jobs"):
                return False
            kernels.fill_bounds(*self.tables, self.sums, self.deadline, self.subsets, low, high)
        return True

    def _sample_costs(self, grid: int) -> bool:
        for position, samples in self.samples.items():
            for job, (earliest, *_) in enumerate(samples.times):
                times = range(earliest, self.deadline, self.deadline // grid + 1) if grid else ()
                for time in times:
                    samples.cost(job, time)
                    if self.budget.expired("calling the cost function"):
                        return False
                for level in self.archive.values[position].tolist():
                    samples.last_below(job, level)
                    if self.budget.expired("calling the cost function"):
                        return False
        if self.samples:
            self.tables = job_tables(self.instance, self.samples)
        return True

    def _found(self) -> Ints:
        found = np.zeros((len(self.archive), 2), np.int64)
        for position, column in enumerate(self.archive.values):
            found[:, position] = to_keys(column) if position in self.samples else column
        return found

    def run_pass(self, width: int, merge: bool) -> tuple[Ints, bool] | None:
        """Return the labels of the set of all jobs and whether the width was hit, or None if a limit cut in."""
        if not self._sample_costs(0):
            return None
        count, n = len(self.subsets), self.instance.n
        rows, reached = np.zeros(count + 1, np.int32), np.zeros(count, np.bool_)
        scratch = np.empty((2, n * width, 4), np.int64)
        held: tuple[Array, ...] = (self.subsets, rows, reached, scratch, self.archive.start)
        room = (limits.MEMORY - sum(array.nbytes for array in held)) // scratch[0, 0].nbytes
        labels = np.empty((max(1, min(room, count * width)), 4), np.int64)  # Only the rows in use take up memory.
        labels[0] = 0, *(0 if is_sum else kernels.NOTHING for is_sum in self.sums), 0
        rows[1], reached[1 << np.arange(n)] = 1, True
        model = *self.tables, self.sums, self.deadline, self.subsets, self._found()
        subset, narrowed = 1, False
        while subset < count:
            if self.budget.expired(f"{subset / count:.0%} of the subsets, with up to {width:,} labels each"):
                return None
            subset, hit = kernels.label_subsets(*model, width, merge, rows, reached, labels, scratch, subset)
            narrowed |= hit
            if subset < 0:
                self.stopped = "memory limit"
                return None
        for low in range(rows[-2], rows[-1], _PLANS_AT_ONCE):
            if low > rows[-2] and self.budget.expired("collecting schedules"):
                return None
            self.add_orders(_trace(labels, np.arange(low, min(low + _PLANS_AT_ONCE, rows[-1])), n))
        return labels[rows[-2] : rows[-1]].copy(), narrowed


def _trace(labels: Ints, rows: Ints, n: int) -> Ints:
    """Return the order of jobs that leads to each of these labels."""
    orders = np.empty((len(rows), n), np.int64)
    for position in reversed(range(n)):
        rows, orders[:, position] = np.divmod(labels[rows, kernels.LINK], 1 << kernels.JOB_BITS)
    return orders

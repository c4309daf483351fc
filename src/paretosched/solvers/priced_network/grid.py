"""From an instance to the `Model` of a question, on a grid of times."""

import numpy as np

from paretosched.model.arrays import Array, Ints
from paretosched.model.features import AGENTS, DEADLINE
from paretosched.model.instance import Instance
from paretosched.model.terms import TERM, UNLIMITED
from paretosched.solvers.base.shop_timing import shop_terms
from paretosched.solvers.priced_network.placing import JOB, MACHINE, SUM, Model, tables_of
from paretosched.solvers.priced_network.question import Blend
from paretosched.solvers.priced_network.sizes import families_left, natural_step, origin
from paretosched.solvers.priced_network.values import COST_BITS


class Grid:
    """What all questions about an instance share.

    Attributes
    ----------
    jobs, instance
        The jobs that are at least one step long, and the instance of only them. No other job adds less than 0 to a sum.
    is_exact
        Whether no time is rounded. Otherwise the network gives bounds and no schedules.
    """

    def __init__(self, whole: Instance, step: int) -> None:
        self.step = step
        self.is_exact = step == natural_step(whole)
        self.jobs = np.flatnonzero(whole.p >= step)
        self.instance = instance = whole if len(self.jobs) == whole.n else whole.with_jobs(self.jobs)
        self.origin = origin(instance)
        self.tables = tables_of(instance)
        self.bases, self.terms = shop_terms(instance)
        left, first = families_left(instance)
        self.families, states = np.unique(np.concatenate((left, first)), return_inverse=True)
        self.states = states[: instance.n]
        self.machines = np.zeros(len(first), MACHINE)
        self.machines["state"] = states[instance.n :]
        self.machines["copies"] = min(instance.machines, instance.n) if instance.shop is None else 1
        self.machines["ready"] = np.maximum(self.tables.machines["ready"] - self.origin, 0) // step
        self.machines["earliest_end"] = self._earliest_end()

    @property
    def _is_never_idle(self) -> bool:
        """Whether a job that starts after another machine has ended would be better off there."""
        return self.is_exact and self.instance.shop is None and set(self.instance.features) <= {AGENTS, DEADLINE}

    def _earliest_end(self) -> int:
        """Return a time before which no machine has done all its work."""
        lengths = np.sort(self.instance.p // self.step)
        if self.instance.machines == 1:
            return int(lengths.sum())
        if not self._is_never_idle:
            return 0
        copies = int(self.machines["copies"][0])
        return -(-int(lengths[: len(lengths) - copies + 1].sum()) // copies)

    def model(self, blend: Blend, latest: Ints, *, by_cost: bool) -> Model:
        """`latest` is for all the jobs of the whole instance."""
        instance, latest = self.instance, latest[self.jobs]
        if self._is_never_idle:
            latest = np.minimum(latest, instance.p + (instance.p.sum() - instance.p) // self.machines["copies"][0])
        sums, terms = np.zeros(2, SUM), np.zeros((2, instance.n), TERM)
        for slot, (position, weight, shift) in enumerate(
            zip(blend.positions, blend.weights, blend.shifts, strict=True)
        ):
            sums[slot] = self.bases[position], weight, shift, 2 ** (COST_BITS + 1) // weight
            terms[slot] = self.terms[position]
        jobs = np.empty(instance.n, JOB)
        jobs["latest"] = latest
        jobs["state"] = self.states
        self._set_tie_rules(jobs, terms)
        times = max(0, int(latest.max()) - self.origin) // self.step + 1
        machines = self.machines.copy()
        machines["ready"] = np.minimum(machines["ready"], times - 1)
        return Model(self.tables, terms, jobs, machines, sums, self.families, self.origin, self.step, times, by_cost)

    def _set_tie_rules(self, jobs: Array, terms: Array) -> None:
        """Of schedules that are equally good, the one with the least sum of a further term is kept.

        That term rises with a job's end, at its length times a rate. So neighbours go in the order of their rates: by
        due date, or by latest end once a job is so late that nothing more can be lost.
        """
        n, latest = len(jobs), jobs["latest"]
        is_free = terms["weight"] == 0
        due = np.minimum(np.where(is_free, UNLIMITED, terms["due"]).min(axis=0), latest)
        lost_from = np.where(is_free, 0, terms["due"] + np.minimum(terms["most"], UNLIMITED // 2) - 1).max(axis=0)
        rates = 2 * n - np.concatenate((due, latest)).argsort(kind="stable").argsort()
        lengths = self.instance.p // self.step
        jobs["turn"] = np.clip(lost_from - self.origin, 0, None) // self.step
        jobs["early_rate"] = rates[:n] * lengths
        jobs["late_rate"] = rates[n:] * lengths

"""A shop that falls apart: machines that share no job and no link are solved separately, and their fronts joined.

The join of exact fronts is exact, and a factor that holds in each part holds for the whole. Where parts are unfinished,
their lower staircases are joined too, and the factor is read off the two.
"""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import numpy as np

from paretosched.model.arrays import Bools, Ints
from paretosched.model.dominance import Columns, proved_epsilon
from paretosched.model.floors import at_least, proved_floors
from paretosched.model.front import Stop
from paretosched.model.instance import Instance
from paretosched.model.shop import NOT_ALLOWED, Shop
from paretosched.model.terms import NOTHING
from paretosched.solvers.base.algorithm import EXACT, Outcome, Plan
from paretosched.solvers.base.budget import Budget
from paretosched.solvers.base.live import Known
from paretosched.solvers.base.scope import LINKED_FEATURES, SHOP_OBJECTIVES, Scope
from paretosched.solvers.hulls import HULL_POINTS, join_hulls
from paretosched.solvers.joining import Joined, best_of, join
from paretosched.solvers.live_parts import PartFront

SPLITTING = Scope(SHOP_OBJECTIVES, LINKED_FEATURES)
"""Where jobs affect each other only by machines and links, and each objective is a sum or a maximum over jobs."""

Solver = Callable[[Instance, Fraction, Budget], Outcome]

_FIRST_TRY = 1.0  # seconds, at most, for each part
_FIRST_SHARE = 0.2  # of the time, at most, for all first tries
_SOLVING_SHARE = 0.9  # The rest is kept for the join.


class Group(NamedTuple):
    jobs: Ints
    machines: Ints


def split(instance: Instance) -> list[Group]:
    """Return the groups of machines that share no job or link, fewest jobs first, or none if all form one."""
    if instance.shop is None or not SPLITTING.handles(instance):
        return []
    allowed, links = _needed_machines(instance, instance.shop), instance.links
    first = allowed.argmax(axis=1)
    linked = np.zeros((instance.machines, instance.machines), np.bool_)
    for machine in np.unique(first):
        linked[machine] = allowed[first == machine].any(axis=0)
    if links is not None:
        linked[first[links.before], first[links.after]] = True
    linked |= linked.T
    groups, left = [], linked.any(axis=1)
    while left.any():
        reached = _reached(linked, int(left.argmax()))
        groups.append(Group(np.flatnonzero(reached[first]), np.flatnonzero(reached)))
        left &= ~reached
    return [] if len(groups[0].machines) == instance.machines else sorted(groups, key=lambda group: len(group.jobs))


def _needed_machines(instance: Instance, shop: Shop) -> Bools:
    """Return each job's machines. One of length 0 needs just one, which is that of a predecessor if it can be."""
    allowed: Bools = shop.times != NOT_ALLOWED
    if shop.links is None or instance.p.all():
        return allowed
    is_instant = instance.p == 0
    first = np.where(is_instant, (shop.times == 0).argmax(axis=1), allowed.argmax(axis=1))
    into = is_instant[shop.links.after]
    for before, after in zip(shop.links.before[into].tolist(), shop.links.after[into].tolist(), strict=True):
        if shop.times[after, first[before]] == 0:
            first[after] = first[before]
    allowed[is_instant] = first[is_instant, None] == np.arange(instance.machines)
    return allowed


def _reached(linked: Bools, machine: int) -> Bools:
    reached: Bools = np.arange(len(linked)) == machine
    new = reached
    while new.any():
        new = linked[new].any(axis=0) & ~reached
        reached = reached | new
    return reached


def solve_in_parts(
    instance: Instance, groups: list[Group], solve: Solver, epsilon: Fraction, budget: Budget
) -> Outcome:
    """Try each part briefly, share the time left among those that need more, and join the fronts."""
    sums = [objective.is_sum for objective in instance.objectives]
    wanted = _part_epsilon(instance, len(groups), epsilon)
    parts = [_Part(instance, group, solve, wanted) for group in groups]
    solving = budget.share(budget.remaining * _SOLVING_SHARE) if len(parts) > 1 else budget
    waiting = parts
    while waiting:
        if (impossible := _take_turns(waiting, parts, solving)) is not None:
            return replace(Outcome.of_plans(instance, [], EXACT), algorithm=impossible.outcome.algorithm)
        least = _least_maxima(parts, sums)
        waiting = [part for part in parts if part.stopped == "time limit" and not part.is_within(wanted, least)]
        if waiting and epsilon:
            outcome = _joined(instance, parts, epsilon, budget.share(0))
            if outcome.epsilon is not None and outcome.epsilon <= epsilon:
                return replace(outcome, stopped=None, notes=_notes(parts))
        # A part starts afresh, so another turn is of use only if it is longer.
        while waiting and solving.remaining <= 2 * sum(part.seconds for part in waiting):
            waiting.pop()
    return _joined(instance, parts, epsilon, budget)


class _Part:
    """One group's instance, and all that its turns have found.

    Attributes
    ----------
    outcome, front
        Of its last turn, and of all together.
    known
        What a report may say of it.
    seconds
        The length of its last turn.
    stopped
        What ended that turn early.
    """

    outcome: Outcome
    front: Joined

    def __init__(self, whole: Instance, group: Group, solve: Solver, epsilon: Fraction) -> None:
        part = whole.with_jobs(group.jobs).with_machines(group.machines)
        self.instance = replace(part, members=tuple(None if m is None or m.all() else m for m in part.members))
        self.group = group
        self._solve = solve
        self._epsilon = epsilon
        self.known: Known | None = None
        self.turns = 0
        self.seconds = 0.0
        self.stopped: Stop | None = None

    def preview(self, budget: Budget) -> None:
        """Find a front for reports alone, so that to listen changes no result."""
        _, front = self._attempt(budget)
        self.known = Known(front.values, front.floors)

    def take_turn(self, budget: Budget) -> None:
        self.seconds = budget.remaining
        outcome, front = self._attempt(budget)
        finished = outcome.epsilon is not None and outcome.epsilon <= self._epsilon
        self.front = best_of(self.front, front) if self.turns and not finished else front
        self.known = Known(self.front.values, self.front.floors)
        self.outcome = outcome
        self.turns += 1
        self.stopped = None if finished else outcome.stopped or (budget.stopped if budget.expired() else None)

    def is_within(self, epsilon: Fraction, least: Sequence[int | float]) -> bool:
        """Tell whether it is proved well enough, given values below which other parts hide its own."""
        values, floors = at_least(self.front.values, least), at_least(self.front.floors, least)
        proved = proved_epsilon(values, floors, self.instance.shifts)
        return proved is not None and proved <= epsilon

    def _attempt(self, budget: Budget) -> tuple[Outcome, Joined]:
        outcome = self._solve(self.instance, self._epsilon, budget).staircase()
        floors = proved_floors(self.instance, outcome.values, outcome.epsilon, outcome.floors)
        return outcome, Joined(outcome.values, floors, partial(_one_plan, outcome.build))


def _take_turns(parts: list[_Part], all_parts: list[_Part], budget: Budget) -> _Part | None:
    """Give each part a turn; what one leaves goes to the next. Return a part that has no schedule, if one is proved."""
    jobs_left = sum(part.instance.n for part in parts)
    first_per_job = _FIRST_SHARE * budget.remaining / jobs_left
    for part in parts:
        seconds = budget.remaining * part.instance.n / jobs_left
        if len(parts) > 1 and not part.turns:
            seconds = min(first_per_job * part.instance.n, _FIRST_TRY)
        elif len(parts) > 1 and seconds == math.inf:
            seconds = 4 * part.seconds
        turn = budget.share(seconds)
        turn.live = budget.live and PartFront(part, all_parts, budget.live, budget)
        part.take_turn(turn)
        if not len(part.front.floors[0]):
            return part
        jobs_left -= part.instance.n
    return None


def _least_maxima(parts: list[_Part], sums: list[bool]) -> list[int | float]:
    """Return what each maximum is at least, and for a sum a value that says nothing."""
    return [
        NOTHING if is_sum else max(part.front.floors[position].min().item() for part in parts)
        for position, is_sum in enumerate(sums)
    ]


def _least_together(instance: Instance, parts: list[_Part]) -> Columns:
    """Return one point that no schedule of all the parts beats in either objective."""
    return tuple(
        np.array([(sum if objective.is_sum else max)(part.front.floors[position].min().item() for part in parts)])
        for position, objective in enumerate(instance.objectives)
    )


def _part_epsilon(instance: Instance, parts: int, epsilon: Fraction) -> Fraction:
    """Only two sums can have too many points to join, so only they leave half of epsilon for that."""
    return epsilon / 2 if _has_two_sums(instance) and parts > 1 else epsilon


def _has_two_sums(instance: Instance) -> bool:
    return [objective.is_sum for objective in instance.objectives] == [True, True]


def _join_fronts(instance: Instance, fronts: list[Joined], epsilon: Fraction, budget: Budget) -> Joined:
    """For two sums, the hulls may be good enough by themselves, and make up for a join that a limit cuts short."""
    hull = None
    if _has_two_sums(instance) and len(fronts) > 1 and sum(len(front.values[0]) for front in fronts) <= HULL_POINTS:
        hull = join_hulls(fronts)
        if epsilon and (proved := hull.epsilon(instance.shifts)) is not None and proved <= epsilon:
            return hull
    slack = (1 + epsilon) / (1 + _part_epsilon(instance, len(fronts), epsilon)) - 1
    whole = join(fronts, [objective.is_sum for objective in instance.objectives], slack, budget)
    return best_of(whole, hull) if hull and whole.stopped else whole


def _joined(instance: Instance, parts: list[_Part], wanted: Fraction, budget: Budget) -> Outcome:
    jobs_by_method: Counter[str] = Counter()
    for part in parts:
        jobs_by_method[part.outcome.algorithm] += part.instance.n
    algorithm = jobs_by_method.most_common(1)[0][0]
    stopped = next((part.stopped for part in reversed(parts) if part.stopped), None)
    notes = _notes(parts)
    if not all(len(part.front.values[0]) for part in parts):
        floors = _least_together(instance, parts)
        return replace(
            Outcome.of_plans(instance, [], None), stopped=stopped, notes=notes, algorithm=algorithm, floors=floors
        )
    whole = _join_fronts(instance, [part.front for part in parts], wanted, budget)
    epsilon = whole.epsilon(instance.shifts)
    if len(parts) > 1 and epsilon != EXACT and (unfinished := sum(part.stopped is not None for part in parts)):
        notes = (*notes, f"{unfinished:,} of the parts {'was' if unfinished == 1 else 'were'} left unfinished.")
    if whole.stopped and epsilon != EXACT:
        notes = (*notes, "The parts' points have more combinations than could be tried within the limits.")
    build = partial(_assemble, instance.n, [part.group for part in parts], whole.build)
    return Outcome(whole.values, build, epsilon, stopped or whole.stopped, notes, algorithm, whole.floors)


def _notes(parts: list[_Part]) -> tuple[str, ...]:
    """Say what ran. Of the parts' own notes, keep every warning, and all those of the largest part that has any."""
    if len(parts) == 1:
        return parts[0].outcome.notes
    methods = Counter(part.outcome.algorithm for part in parts)
    ran = ", ".join(f"{count:,} by {name}" for name, count in methods.most_common())
    notes = [f"The shop falls into {len(parts):,} parts that share no job. They were solved separately: {ran}."]
    warnings = dict.fromkeys(note for part in parts for note in part.outcome.notes if note.startswith("Warning"))
    for part in reversed(parts):
        if own := [note for note in part.outcome.notes if note not in warnings]:
            notes.append(f"For a part with {part.instance.n:,} of the jobs: {' '.join(own)}")
            break
    return (*notes, *warnings)


def _one_plan(build: Callable[[int], Plan], row: int) -> list[Plan]:
    return [build(row)]


def _assemble(jobs: int, groups: list[Group], build: Callable[[int], list[Plan]], row: int) -> Plan:
    start, machine = np.empty((2, jobs), np.int64)
    for group, (own_start, own_machine) in zip(groups, build(row), strict=True):
        start[group.jobs] = own_start
        machine[group.jobs] = group.machines[own_machine]
    return start, machine

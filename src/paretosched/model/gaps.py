"""How far a front may be from the best, in the user's units. Every output takes its words from here."""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from paretosched.model.arrays import Floats, Ints
from paretosched.model.dominance import Columns, closest
from paretosched.model.errors import printable
from paretosched.model.floors import least_while
from paretosched.model.problem import Problem

_LONGEST_AGENT = 30
_DIGITS = 3


def front_gaps(points: Columns, floors: Columns) -> tuple[int | float, ...] | None:
    """Return for each objective an amount such that every schedule has one point that is worse by no more than these.

    Each floor is matched with its closest point, on the scale of the curve as it is drawn.
    """
    if not len(points[0]) or not len(floors[0]) or not all(np.isfinite(column).all() for column in floors):
        return None
    spans = [float(np.ptp(np.concatenate(pair))) or 1.0 for pair in zip(points, floors, strict=True)]

    def excess(position: int, rows: Ints) -> Floats:
        over: Floats = np.maximum(points[position][rows] - floors[position], 0) / spans[position]
        return over

    rows, _ = closest(points, floors, excess)
    return tuple(max(0, (own[rows] - least).max().item()) for own, least in zip(points, floors, strict=True))


def front_gap_text(problem: Problem, points: Columns, floors: Columns) -> str:
    """Return a sentence on all points together, or nothing if there is no gap to tell."""
    gaps = front_gaps(points, floors)
    if gaps is None or not any(gaps):
        return ""
    if len(points) == 1:
        return point_gap_text(problem, [points[0][0].item()], floors)
    words = [_Words(problem, position) for position in range(2)]
    clauses = " and ".join(each.worse_by(gap) for each, gap in zip(words, gaps, strict=True))
    which = "this one" if len(points[0]) == 1 else "one of these"
    return f"Against any possible plan, {which} has {clauses}."


def short_gap_text(problem: Problem, points: Columns, floors: Columns) -> str:
    """Return the same in a few words, such as "2 late jobs and 1.5 hours in makespan"."""
    gaps = front_gaps(points, floors) or ()
    amounts = [_Words(problem, position).gap(gap) for position, gap in enumerate(gaps) if gap]
    return " and ".join(amounts)


def point_gap_text(problem: Problem, point: Sequence[int | float], floors: Columns) -> str:
    """Return what each objective could still gain while the other is no worse than at this point."""
    words = [_Words(problem, position) for position in range(len(point))]
    least = [least_while(floors, position, point) for position in range(len(point))]
    if least == list(point):
        return (
            "No plan is better." if len(point) == 1 else "No plan is better in one objective and as good in the other."
        )
    sentences = []
    for position, (value, bound) in enumerate(zip(point, least, strict=True)):
        if bound is not None and -math.inf < bound < value:
            claim = words[position].at_best(bound, value)
            sentences.append(f"with {words[1 - position].worse_by(0)}, {claim}" if len(point) == 2 else claim)
    return " ".join(f"{sentence[0].upper()}{sentence[1:]}." for sentence in sentences)


class _Words:
    """The words for one objective. Values are in steps."""

    def __init__(self, problem: Problem, position: int) -> None:
        objective, timeline = problem._instance.objectives[position], problem.timeline
        self._decimals = problem._instance.decimals(position)
        self._counts = objective.kind == "tardy_jobs"
        routing = problem.jobs._routing
        self._job = "job" if routing is None or routing.is_last.all() else "order"
        self._whose = "" if objective.agent is None else f" of {printable(objective.agent[:_LONGEST_AGENT])}"
        name = objective.kind.replace("max_", "maximum_").replace("_", " ")
        if objective.term == "tardy":
            name = f"weight of late {self._job}s"
        self._name = name + " time" * name.endswith(("completion", "changeover")) + self._whose
        self._unit = ""
        if timeline and not objective.weighted and objective.term not in ("tardy", "custom", "machine_time"):
            self._unit = f"working {timeline.unit}" if timeline.shifts or timeline.holidays else timeline.unit

    def at_best(self, bound: int | float, value: int | float) -> str:
        if not self._counts:
            return f"the {self._name} is at most {self._amount(value - bound)} from the best"
        least = f"{bound:,}" if bound else "no"
        late = f"{self._job}s{self._whose} are" if bound > 1 else f"{self._job}{self._whose} is"
        return f"at best {least} {late} late; this plan has {value:,}"

    def worse_by(self, gap: int | float) -> str:
        if not self._counts:
            return f"at most {self._amount(gap)} more {self._name}" if gap else f"no more {self._name}"
        return f"{f'at most {gap:,}' if gap else 'no'} more {self._late_jobs(gap)}"

    def gap(self, gap: int | float) -> str:
        if self._counts:
            return f"{gap:,} {self._late_jobs(gap)}"
        return f"{self._amount(gap)} in {self._name.removeprefix('total ')}"

    def _late_jobs(self, count: int | float) -> str:
        return f"late {self._job}{'' if count == 1 else 's'}{self._whose}"

    def _amount(self, steps: int | float) -> str:
        """Return a positive gap, rounded up to three digits or to a whole number."""
        amount = Fraction(steps) / 10**self._decimals
        places = max(0, _DIGITS - 1 - math.floor(math.log10(amount)))
        whole, part = divmod(math.ceil(amount * 10**places), 10**places)
        text = f"{whole:,}.{part:0{places}}".rstrip("0").rstrip(".")
        return f"{text} {self._unit.removesuffix('s') if text == '1' else self._unit}".rstrip()

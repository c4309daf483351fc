"""Choosing among the points of a staircase."""

import re
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from paretosched.model.arrays import Floats, Ints
from paretosched.model.dominance import Columns
from paretosched.model.errors import InputError, printable, quote
from paretosched.model.objectives import parse_objective

_BOUND = re.compile(
    r"(?P<objective>.+?)(?P<relation><=|<|≤)\s*(?P<number>[-+]?(\d{1,30}(\.\d{0,30})?|\.\d{1,30})(e-?\d\d?)?)"
)


class Bound(NamedTuple):
    """An upper limit on the objective at one position."""

    position: int
    strict: bool
    number: Fraction


def parse_rule(rule: str, objectives: tuple[str, ...]) -> Bound | None:
    """Return the bound that a rule states, or None for the knee."""
    if rule.strip().lower() == "knee":
        return None
    match = _BOUND.fullmatch(rule.strip())
    if match is None:
        example = printable(f"{objectives[-1]}<=30")
        raise InputError(f'pick: {quote(rule)} is not a number, "knee", or a bound such as "{example}".')
    name = match["objective"].strip()
    name = name if name in objectives else str(parse_objective(name))
    if name not in objectives:
        raise InputError(f"pick: {quote(name)} is not among the objectives, {', '.join(map(quote, objectives))}.")
    return Bound(objectives.index(name), match["relation"] == "<", Fraction(match["number"]))


def _position(staircase: Columns) -> tuple[Floats, Floats]:
    """Return both objectives on a scale from 0, the best on the front, to 1, the worst."""
    first, second = ((column - column.min()) / (np.ptp(column) or 1) for column in staircase)
    return first, second


def knee(staircase: Columns) -> int:
    """Return the row that lies furthest below the line between the two ends, or the middle one if none is below."""
    if len(staircase[0]) <= 2:
        return 0
    first, second = _position(staircase)
    depth = 1 - first - second
    return int(depth.argmax() if depth.max() > 1e-12 else np.maximum(first, second).argmin())


def spread(staircase: Columns, count: int) -> Ints:
    """Return `count` rows, both ends among them, at distances along the front that are as even as they can be."""
    size = len(staircase[0])
    if size <= count:
        return np.arange(size)
    first, second = _position(staircase)
    distance = first + 1 - second
    marks = np.linspace(0, 2, count)
    above = np.clip(np.searchsorted(distance, marks), 1, size - 1)
    nearest = above - (marks - distance[above - 1] < distance[above] - marks)
    nearest[0], nearest[-1] = 0, size - 1
    # Where marks share a point, move on to its neighbours.
    ranks = np.arange(count)
    rows: Ints = np.minimum(np.maximum.accumulate(nearest - ranks), size - count) + ranks
    return rows

"""A further search for the same problem keeps the plans and the proof of the last one, however soon it ends."""

import json
from dataclasses import replace

import numpy as np

from paretosched.files.result_writer import problem_entry
from paretosched.model.dominance import Columns, non_dominated, proved_epsilon, round_up, take
from paretosched.model.floors import highest
from paretosched.model.front import Front
from paretosched.model.schedule import Schedule


def with_known(new: Front, known: Front) -> Front:
    """Return the best plans of both fronts with the bounds of both, or just the new one if the problems differ."""
    if new.status in ("exact", "infeasible") or not _is_same_problem(new, known):
        return new
    both = tuple(map(np.concatenate, zip(known._steps, new._steps, strict=True))) if len(new) else known._steps
    rows = non_dominated(both)
    steps = take(both, rows)
    floors = highest(known._floors, new._floors)
    if not _keeps_above(steps, floors):
        return new
    epsilon = proved_epsilon(steps, floors, new.problem._instance.shifts)

    def build(index: int) -> Schedule:
        row = int(rows[index])
        return known[row].schedule if row < len(known) else new[row - len(known)].schedule

    merged = replace(new, _steps=steps, _build=build, _known_floors=floors)
    if epsilon == 0:
        return replace(merged, status="exact", epsilon=0.0, stopped=None)
    if epsilon is None:
        return replace(merged, status="unproven", epsilon=None)
    return replace(merged, status="approximate", epsilon=round_up(epsilon))


def _keeps_above(points: Columns, floors: Columns) -> bool:
    """A plan below the floors refutes them: the saved ones may be from a release with a fault."""
    last = floors[0].searchsorted(points[0], side="right") - 1
    return bool((last >= 0).all() and (floors[-1][last] <= points[-1]).all())


def _is_same_problem(one: Front, other: Front) -> bool:
    """The work's digest cannot tell, since a start such as "today" changes by itself."""
    entries = [json.loads(json.dumps(problem_entry(front.problem))) for front in (one, other)]
    return one.objectives == other.objectives and entries[0] == entries[1] and one._decimals == other._decimals

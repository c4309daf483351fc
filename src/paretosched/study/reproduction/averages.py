"""The measurements, grouped and averaged as in the papers' tables."""

from collections.abc import Sequence
from statistics import fmean

import numpy as np

from paretosched.study.indicators import hypervolume_ratio
from paretosched.study.reproduction.measuring import run_name
from paretosched.study.reproduction.published import DP, By, Quantity, Scope
from paretosched.study.sets import BIG_COUNTS, JOB_COUNTS, RANGES
from paretosched.study.workers import Result

Group = Sequence[Result]

_COLUMN = {"lmax": 0, "cmax": 1}


def groups(records: Group, scope: Scope, by: By) -> dict[str, Group]:
    """Return the instances of a scope by the label of their row. All rows by epsilon hold the same instances."""
    if scope == "big":
        chosen = [each for each in records if each["jobs"] in BIG_COUNTS]
    else:
        chosen = [each for each in records if each["jobs"] < (100 if scope == "under 100" else BIG_COUNTS[0])]
    if by == "epsilon":
        return {"all": chosen}
    if by == "jobs":
        return {label: [each for each in chosen if each["jobs"] in counts] for label, counts in JOB_COUNTS.items()}
    return {f"1-{most}": [each for each in chosen if each[f"max_{by}"] == most] for most in RANGES}


def average(quantity: Quantity, group: Group) -> float:
    """Return one cell of a table. `quantity` has its epsilon."""
    kind, algorithm, epsilon = quantity
    if kind in ("jobs", "each_machine"):
        return fmean(each[kind] for each in group)
    if kind in ("merged", "neighbours"):
        return fmean(each[kind][str(epsilon)] for each in group)
    if kind == "shuffled":
        return fmean(each[kind][str(epsilon)] for each in group) / _mean_value(group, DP, "lmax")
    name = run_name(algorithm, epsilon)
    if kind == "seconds":
        return fmean(each["runs"][name]["seconds"] for each in group)
    if kind == "points":
        return fmean(len(each["runs"][name]["values"]) for each in group)
    if kind in _COLUMN:
        return _mean_value(group, name, kind) / _mean_value(group, DP, kind)
    shared = reference_point(group) if kind == "shared_hv" else None
    return 100 * fmean(_hypervolume_ratio(each, name, shared or reference_point([each])) for each in group)


def _hypervolume_ratio(record: Result, name: str, reference: list[float]) -> float:
    return hypervolume_ratio(record["runs"][name]["values"], record["runs"][DP]["values"], reference=reference)


def series(quantity: Quantity, records: Group, by: By) -> list[float]:
    """Return a quantity's average for each group of the small instances."""
    return [average(quantity, group) for group in groups(records, "small", by).values()]


def reference_point(group: Group) -> list[float]:
    """Return the worst values that any algorithm found on these instances, with any epsilon, plus 1."""
    points = [point for each in group for run in each["runs"].values() for point in run["values"]]
    corner: list[float] = (np.max(points, axis=0) + 1).tolist()
    return corner


def _mean_value(group: Group, name: str, kind: str) -> float:
    return fmean(fmean(point[_COLUMN[kind]] for point in each["runs"][name]["values"]) for each in group)

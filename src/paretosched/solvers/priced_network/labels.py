"""The search on one machine for paths that take no job twice, through what is left of the network.

A label is such a path from the start. It is dropped if the cheapest way on costs too much, if the other jobs cannot all
end in time, or if another with the same jobs and family is as early and as good. Where labels are too many, only those
with the lowest bounds go on. That still finds schedules, and proves all below the bounds of the others.
"""

from typing import NamedTuple

import numpy as np

from paretosched.model.arrays import Array, Ints
from paretosched.solvers.base.compiled import Record, signed
from paretosched.solvers.base.kernel import inner, kernel, shared
from paretosched.solvers.priced_network.pairs import Pairs
from paretosched.solvers.priced_network.placing import Model, move
from paretosched.solvers.priced_network.values import NO_BOUND, amount_of

_LABEL = np.dtype(
    [(name, np.int64) for name in ("priced", "bound", "first", "second", "tie")]
    + [("hash", np.uint64)]
    + [(name, np.int32) for name in ("node", "time", "parent", "next_here", "next_alike")]
    + [(name, np.int16) for name in ("state", "length")]
    + [("is_beaten", np.bool_)],
    align=True,
)
"""`priced` is the cost so far, with the prices of the jobs to come. Lists link the labels of a time, and of a hash."""

_NONE = -1
_GRADES = 64
_LAVISHNESS = 3  # One time may take so many even shares of the room that is left.


class _Pool(NamedTuple):
    """The labels, the bits of each one's jobs, the first label of each time and of each hash, and a histogram."""

    labels: Array
    sets: Array
    here: Array
    alike: Array
    grades: Ints


class _Jobs(NamedTuple):
    """Each job's price and hash, and in the order of their latest ends: the job, its length and that end.

    Up to `blur` is added to a label's bound, by its hash, when it competes for room.
    """

    prices: Ints
    hashes: Array
    urgent: Ints
    blur: int


class Labelled(NamedTuple):
    """A schedule that costs less than `floor`, and no more than was asked, is no better than one of the `orders`."""

    orders: Ints
    floor: int
    labels: int


def search_labels(
    model: Model, pairs: Pairs, prices: Ints, latest: Ints, most: int, room: int, *, blur: int = 0, seed: int = 0
) -> Labelled:
    """The network must be evaluated at the prices. No job can end after its `latest`, and `room` is for labels.

    Where very many paths tie, small errors in the prices would lead every search into the same dead ends. So the choice
    among bounds that differ by less than `blur` is random.
    """
    n, start = len(latest), model.machines[0]
    pool = _Pool(
        np.empty(room + n, _LABEL),
        np.empty((room + n, -(-n // 64)), np.uint64),
        np.full(latest.max() + 1, _NONE, np.int32),
        np.full(1 << room.bit_length(), _NONE, np.int32),
        np.empty(_GRADES, np.int64),
    )
    pool.labels[:1] = np.zeros(1, _LABEL)
    root = pool.labels[0]
    root["priced"] = prices.sum()
    root["bound"] = prices.sum() + amount_of(pairs.through[0])
    root["time"] = start["ready"]
    root["state"] = start["state"]
    root["next_here"] = _NONE
    pool.sets[0] = pool.here[start["ready"]] = 0
    by_latest = latest.argsort()
    urgent = np.column_stack((by_latest, model.shop.times[by_latest, 0] // model.step, latest[by_latest]))
    hashes = np.random.default_rng(seed).integers(0, 2**64, n, np.uint64)
    count, floor = _search(model, pairs, _Jobs(prices, hashes, urgent, blur), most, pool)
    labels = pool.labels[:count]
    last = np.flatnonzero((labels["length"] == n) & ~labels["is_beaten"])
    last = last[labels["priced"][last].argsort(kind="stable")]
    orders = np.empty((len(last), n), np.int64)
    for turn in range(n - 1, -1, -1) if len(last) else ():
        orders[:, turn] = pairs.nodes["job"][labels["node"][last]]
        last = labels["parent"][last]
    return Labelled(orders, floor, count)


@kernel
def _search(model: Model, pairs: Pairs, jobs: _Jobs, most: int, pool: _Pool) -> tuple[int, int]:
    """Return the number of labels, and the lowest bound of one that was left out for lack of room."""
    labels = pool.labels
    count = extended = 1
    floor, lowest = NO_BOUND, labels[0]["bound"]
    grade_width = (most + jobs.blur - lowest) // _GRADES + 1
    for time in range(len(pool.here)):
        if pool.here[time] == _NONE:
            continue
        share = _LAVISHNESS * (len(labels) - count) / (len(pool.here) - time + 20)
        last_grade, in_last_grade = _select(jobs, pool, time, lowest, grade_width, 1 + int(share * extended / count))
        parent = signed(pool.here[time])
        while parent != _NONE:
            label = labels[parent]
            if not label["is_beaten"] and label["length"] < len(model.jobs):
                grade = _grade(jobs, label, lowest, grade_width)
                in_last_grade -= grade == last_grade
                is_chosen = grade < last_grade or (grade == last_grade and in_last_grade >= 0)
                if is_chosen and count + len(model.jobs) <= len(labels):
                    count = _extend(model, pairs, jobs, most, pool, parent, count)
                    extended += 1
                else:
                    floor = min(floor, label["bound"])
            parent = signed(label["next_here"])
    return count, floor


@shared
def _grade(jobs: _Jobs, label: Record, lowest: int, grade_width: int) -> int:
    noise = signed(label["hash"] >> np.uint64(48)) * jobs.blur >> 16
    grade: int = (label["bound"] + noise - lowest) // grade_width
    return grade


@inner
def _select(jobs: _Jobs, pool: _Pool, time: int, lowest: int, grade_width: int, width: int) -> tuple[int, int]:
    """Mark the labels of a time that lead nowhere. Return the last grade of bounds to go on, and how many of it."""
    for grade in range(_GRADES):
        pool.grades[grade] = 0
    number = signed(pool.here[time])
    while number != _NONE:
        label = pool.labels[number]
        label["is_beaten"] = label["is_beaten"] or not _can_end_in_time(jobs.urgent, pool.sets, number, time)
        pool.grades[_grade(jobs, label, lowest, grade_width)] += not label["is_beaten"]
        number = signed(label["next_here"])
    for grade in range(_GRADES):
        if pool.grades[grade] > width:
            return grade, width
        width -= pool.grades[grade]
    return _GRADES, 0


@shared
def _extend(model: Model, pairs: Pairs, jobs: _Jobs, most: int, pool: _Pool, parent: int, count: int) -> int:
    """Add the labels that have one job more, and return the new number of labels."""
    label, sets = pool.labels[parent], pool.sets
    node = pairs.nodes[label["node"]]
    for index in range(signed(node["first"]), node["first"] + signed(node["count"])):
        number = signed(node["base"]) + pairs.arcs[index]
        after, onward = pairs.nodes[number], pairs.onward[number]
        job = signed(after["job"])
        priced = label["priced"] + after["cost"] - jobs.prices[job]
        is_taken = onward["job"] >= 0 and _has(sets, parent, onward["job"])
        bound = max(label["bound"], priced + amount_of(onward["second"] if is_taken else onward["best"]))
        if bound > most or _has(sets, parent, job):
            continue
        placed, new = move(model, 0, signed(label["time"]), signed(label["state"]), job), pool.labels[count]
        new["priced"] = priced
        new["bound"] = bound
        new["first"] = label["first"] + placed.first
        new["second"] = label["second"] + placed.second
        new["tie"] = label["tie"] + placed.tie
        new["hash"] = label["hash"] ^ jobs.hashes[job]
        new["node"] = number
        new["time"] = placed.time
        new["parent"] = parent
        new["state"] = model.jobs[job]["state"]
        new["length"] = label["length"] + 1
        new["is_beaten"] = False
        for word in range(sets.shape[1]):
            sets[count, word] = sets[parent, word]
        sets[count, job >> 6] |= np.uint64(1) << np.uint64(job & 63)
        if _holds_its_own(pool, count):
            new["next_here"] = pool.here[placed.time]
            pool.here[placed.time] = count
            count += 1
    return count


@inner
def _has(sets: Array, label: int, job: int) -> bool:
    return bool(sets[label, job >> 6] >> np.uint64(job & 63) & np.uint64(1))


@inner
def _can_end_in_time(urgent: Ints, sets: Array, label: int, time: int) -> bool:
    for turn in range(len(urgent)):
        if not _has(sets, label, urgent[turn, 0]):
            time += urgent[turn, 1]
            if time > urgent[turn, 2]:
                return False
    return True


@inner
def _holds_its_own(pool: _Pool, number: int) -> bool:
    """Tell whether no label is as good as this one. If so, list it under its hash, and mark those that it beats."""
    labels, new = pool.labels, pool.labels[number]
    bucket = signed(new["hash"] & np.uint64(len(pool.alike) - 1))
    previous, other = _NONE, signed(pool.alike[bucket])
    while other != _NONE:
        old = labels[other]
        if old["hash"] == new["hash"] and old["state"] == new["state"] and _same_set(pool.sets, other, number):
            if _is_as_good(old, new):
                return False
            old["is_beaten"] = old["is_beaten"] or _is_as_good(new, old)
        if not old["is_beaten"]:
            previous = other
        elif previous == _NONE:
            pool.alike[bucket] = old["next_alike"]
        else:
            labels[previous]["next_alike"] = old["next_alike"]
        other = signed(old["next_alike"])
    new["next_alike"] = pool.alike[bucket]
    pool.alike[bucket] = number
    return True


@inner
def _same_set(sets: Array, one: int, other: int) -> bool:
    for word in range(sets.shape[1]):  # noqa: SIM110  Numba compiles no generator.
        if sets[one, word] != sets[other, word]:
            return False
    return True


@inner
def _is_as_good(one: Record, other: Record) -> bool:
    if one["time"] > other["time"] or one["first"] > other["first"] or one["second"] > other["second"]:
        return False
    return bool(one["first"] < other["first"] or one["second"] < other["second"] or one["tie"] <= other["tie"])

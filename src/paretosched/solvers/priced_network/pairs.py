"""The network of pairs: each edge of the first network is a node, with an arc to each that may follow it.

A path may not take a job twice in any three in a row. So each node keeps two values for the way on: its best, and the
best that goes on with another job. They are tagged with the next node's slot.
"""

from typing import NamedTuple

import numpy as np

from paretosched.model.arrays import Array, Ints
from paretosched.solvers.base.compiled import signed
from paretosched.solvers.base.kernel import inner, kernel, shared
from paretosched.solvers.priced_network.network import offer
from paretosched.solvers.priced_network.prices import Ascent, advance, count_job
from paretosched.solvers.priced_network.values import NO_BOUND, NO_PATH, NO_TAG, amount_of, avoiding, tag_of, tagged

NODE = np.dtype(
    [(name, np.uint32) for name in ("cost", "place", "first", "base")]
    + [(name, np.uint16) for name in ("count", "job", "slot", "is_final")]
)
"""Its `count` arcs begin at `first`. The nodes that start where it ends lie together from `base` on, and an arc is a
`slot` among them. `place` is its kind of machine and its end, as one number."""

_ONWARD = np.dtype([("best", np.int64), ("second", np.int64), ("job", np.int64)])
"""A node's two values for the way on, and the job that follows it in the best."""


class Pairs(NamedTuple):
    """The first nodes are the sources, one for each kind of machine. Every arc leads to a later node.

    Attributes
    ----------
    through, onward
        After `evaluate`: the value of the best path from each node on, tagged with its slot, and its `_ONWARD`.
    """

    nodes: Array
    arcs: Array
    kinds: int
    copies: int
    through: Ints
    onward: Array

    @classmethod
    def of(cls, nodes: Array, arcs: Array, kinds: int, copies: int) -> "Pairs":
        return cls(nodes, arcs, kinds, copies, np.empty(len(nodes), np.int64), np.empty(len(nodes), _ONWARD))

    @property
    def effort(self) -> int:
        """Of one pass, in edges."""
        return len(self.arcs) // 2 + 6 * len(self.nodes)

    def evaluate(self, prices: Ints) -> int:
        """Return the lower bound: what all machines pay on their cheapest paths, and all prices once."""
        return _evaluate(self, prices)

    def climb(self, ascent: Ascent, most: int, passes: int) -> int:
        """Try up to so many prices, and return how many were tried."""
        return _climb(self, ascent, most, passes)

    def shrunk(self, prices: Ints, gap: int) -> "Pairs":
        """Return the arcs that raise the bound by at most the gap. `evaluate` must have come last."""
        nodes, arcs = np.empty_like(self.nodes), np.empty_like(self.arcs)
        from_start, number = np.full((len(nodes), 2), NO_PATH), np.empty(len(nodes) + 1, np.int64)
        node_count, arc_count = _keep_cheap(self, prices, gap, from_start, number, nodes, arcs)
        values = self.through[:node_count], self.onward[:node_count]
        return Pairs(nodes[:node_count], arcs[:arc_count], self.kinds, self.copies, *values)

    def ranges(self, n: int) -> tuple[Ints, Ints]:
        """Return the first and the last place at which each job may end. For a job with none, they are out of order."""
        nodes = self.nodes[self.kinds :]
        low, high = np.full(n, NO_BOUND), np.full(n, -1)
        np.minimum.at(low, nodes["job"], nodes["place"].astype(np.int64))
        np.maximum.at(high, nodes["job"], nodes["place"].astype(np.int64))
        return low, high

    def within(self, low: Ints, high: Ints) -> "Pairs":
        """Return the network in which each job ends within its range of places. The other nodes lead nowhere."""
        nodes = self.nodes.copy()
        job, place = nodes["job"][self.kinds :], nodes["place"][self.kinds :]
        outside = self.kinds + np.flatnonzero((place < low[job]) | (place > high[job]))
        nodes["count"][outside] = nodes["is_final"][outside] = 0
        return Pairs.of(nodes, self.arcs, self.kinds, self.copies)


@shared
def value_after(pairs: Pairs, node: int, job: int) -> int:
    """Return the value of the best path that begins with a node, given the job before it."""
    value: int = pairs.through[node]
    onward = pairs.onward[node]
    if onward["job"] == job:
        extra = amount_of(onward["second"]) - amount_of(onward["best"])
        value = tagged(min(amount_of(value) + extra, amount_of(NO_PATH)), tag_of(value))
    return value


@kernel
def _evaluate(pairs: Pairs, prices: Ints) -> int:
    nodes, arcs, through, onward = pairs.nodes, pairs.arcs, pairs.through, pairs.onward
    for number in range(len(nodes) - 1, -1, -1):
        node = nodes[number]
        job, base = signed(node["job"]), signed(node["base"])
        begin, end = signed(node["first"]), signed(node["first"]) + node["count"]
        best = ending = NO_TAG if node["is_final"] else NO_PATH | NO_TAG
        second = NO_PATH | NO_TAG
        for index in range(end - 1, begin - 1, -1):
            value = through[np.uint64(node["base"] + arcs[np.uint64(index)])]
            second = min(second, max(best, value))
            best = min(best, value)
        if _comes_back(pairs, base, best, job) or _comes_back(pairs, base, second, job):
            best, second = ending, NO_PATH | NO_TAG
            for index in range(begin, end):
                value = value_after(pairs, base + arcs[index], job)
                second = min(second, max(best, value))
                best = min(best, value)
        onward[number]["best"] = best
        onward[number]["second"] = second
        onward[number]["job"] = -1 if tag_of(best) == NO_TAG else nodes[base + tag_of(best)]["job"]
        through[number] = tagged(amount_of(best) + signed(node["cost"]) - prices[job], signed(node["slot"]))
    bound = 0
    for price in prices:
        bound += price
    for source in range(pairs.kinds):
        if through[source] > NO_PATH // 2:
            return NO_BOUND
        bound += pairs.copies * amount_of(through[source])
    return bound


@shared
def _comes_back(pairs: Pairs, base: int, value: int, job: int) -> bool:
    return tag_of(value) != NO_TAG and bool(pairs.onward[base + tag_of(value)]["job"] == job)


@kernel
def _climb(pairs: Pairs, ascent: Ascent, most: int, passes: int) -> int:
    for done in range(passes):
        bound = _evaluate(pairs, ascent.trial)
        if bound <= most:
            _count_jobs(pairs, ascent)
        if not advance(ascent, bound, most):
            return done + 1
    return passes


@inner
def _count_jobs(pairs: Pairs, ascent: Ascent) -> None:
    for source in range(pairs.kinds):
        node, slot = pairs.nodes[source], tag_of(pairs.onward[source]["best"])
        while slot != NO_TAG:
            number = node["base"] + slot
            onward = pairs.onward[number]
            slot = tag_of(onward["second"] if onward["job"] == node["job"] else onward["best"])
            node = pairs.nodes[number]
            count_job(ascent, signed(node["job"]), signed(node["place"]), pairs.copies)


@kernel
def _keep_cheap(
    pairs: Pairs, prices: Ints, gap: int, from_start: Ints, number: Ints, nodes: Array, arcs: Array
) -> tuple[int, int]:
    """`from_start` has each node's two values before it, tagged with jobs. `number` counts the nodes kept before it."""
    for source in range(pairs.kinds):
        from_start[source, 0] = tagged(-amount_of(pairs.through[source]), NO_TAG)
    node_count = arc_count = 0
    for old in range(len(pairs.nodes)):
        number[old] = node_count
        best, second = from_start[old, 0], from_start[old, 1]
        if best >= NO_PATH:
            continue
        nodes[node_count] = pairs.nodes[old]
        node, first = nodes[node_count], arc_count
        job = signed(node["job"])
        own = signed(node["cost"]) - prices[job]
        for index in range(signed(node["first"]), node["first"] + signed(node["count"])):
            after = signed(node["base"]) + pairs.arcs[index]
            if amount_of(best) + own + amount_of(pairs.through[after]) > gap:
                continue
            before = amount_of(avoiding(best, second, signed(pairs.nodes[after]["job"]))) + own
            if before + amount_of(value_after(pairs, after, job)) <= gap:
                arcs[arc_count] = pairs.arcs[index]
                arc_count += 1
                offer(from_start, after, tagged(before, job))
        node["first"] = first
        node["count"] = arc_count - first
        node["slot"] = node_count - number[old - node["slot"]]
        node_count += 1
    number[len(pairs.nodes)] = node_count
    for node in nodes[:node_count]:
        base = signed(node["base"])
        for index in range(signed(node["first"]), node["first"] + signed(node["count"])):
            arcs[index] = number[base + arcs[index]] - number[base]
        node["base"] = number[base]
    return node_count, arc_count

"""From the first network to that of pairs, without the neighbours that would be better the other way round."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from paretosched.model.arrays import Array, Ints
from paretosched.solvers.base.compiled import Record, signed
from paretosched.solvers.base.kernel import kernel, shared
from paretosched.solvers.priced_network.network import Network, head_of, job_of
from paretosched.solvers.priced_network.pairs import NODE, Pairs
from paretosched.solvers.priced_network.placing import NOWHERE, Model, Move, move
from paretosched.solvers.priced_network.values import NO_BOUND, NO_TAG, TAG_BITS, amount_of, avoiding

_MOVE = np.dtype([(name, np.int64) for name in ("time", "first", "second", "tie")])
_PAIRS_A_SLICE = 5_000_000
PAIR_EFFORT = 6  # in edges


class _Work(NamedTuple):
    """The new nodes and arcs, the `_MOVE` of each edge, and that of each job from the vertex at hand.

    `to_end` is the least amount of a path that begins with each edge, along the arcs made so far.
    """

    nodes: Array
    arcs: Array
    of_edge: Array
    of_job: Array
    to_end: Ints


def count_pairs(network: Network) -> int:
    """Return at least the number of arcs."""
    ways_on = np.diff(network.first)
    return int(ways_on[network.edges["link"] >> TAG_BITS].sum() + ways_on[network.sources].sum())


def pair_up(model: Model, network: Network, prices: Ints, gap: int, spend: Callable[[int], None]) -> Pairs:
    """Return the pairs that raise the bound by at most the gap. The network must be shrunk, and then evaluated."""
    kinds, edges, candidates = len(network.sources), len(network.edges), count_pairs(network)
    nodes, arcs = np.zeros(kinds + edges, NODE), np.empty(candidates + 1, np.uint16)
    work = _Work(nodes, arcs, np.empty(edges, _MOVE), np.empty(len(model.jobs), _MOVE), np.empty(edges, np.int64))
    ends = np.concatenate((network.sources, network.edges["link"] >> TAG_BITS))
    nodes["place"] = ends // network.states
    nodes["base"] = kinds + network.first[ends]
    nodes["is_final"] = network.is_final[ends]
    nodes["job"] = np.concatenate(([NO_TAG] * kinds, network.edges["link"] & NO_TAG))
    nodes["cost"][kinds:] = network.edges["cost"]
    free = candidates + 1
    slices = 1 + candidates // _PAIRS_A_SLICE
    cuts = network.first.searchsorted(np.linspace(0, edges, slices + 1)).tolist()
    for end, begin in zip(cuts[:0:-1], cuts[-2::-1], strict=True):
        free = _add_arcs(model, network, prices, gap, begin, end, free, work)
        spend(PAIR_EFFORT * candidates // slices)
    for node, ways_on in zip(nodes[:kinds], np.diff(network.first)[network.sources].tolist(), strict=True):
        free -= ways_on
        node["first"], node["count"] = free, ways_on
        arcs[free : free + ways_on] = np.arange(ways_on)
    nodes["first"] -= np.uint32(free)
    return Pairs.of(nodes, arcs[free:], kinds, network.copies)


@kernel
def _add_arcs(
    model: Model, network: Network, prices: Ints, gap: int, begin: int, end: int, free: int, work: _Work
) -> int:
    """Take the edges of some vertices, the last first. The arcs fill their array from the end, down to `free`."""
    first, edges = network.first, network.edges
    for vertex in range(end - 1, begin - 1, -1):
        place, state = divmod(vertex, network.states)
        machine, time = divmod(place, model.times)
        for job in range(len(model.jobs) if first[vertex] < first[vertex + 1] else 0):
            _store(work.of_job[job], move(model, machine, time, state, job))
        for index in range(first[vertex + 1] - 1, first[vertex] - 1, -1):
            edge, node = edges[index], work.nodes[len(network.sources) + index]
            job, head = signed(job_of(edge)), signed(head_of(edge))
            own = signed(edge["cost"]) - prices[job]
            before = amount_of(avoiding(network.from_start[vertex, 0], network.from_start[vertex, 1], job))
            room, left, last = gap - before - own, model.jobs[job]["state"], free
            least = 0 if node["is_final"] else NO_BOUND
            for after in range(first[head + 1] - 1, first[head] - 1, -1):
                if work.to_end[np.uint64(after)] > room:
                    continue
                other = job_of(edges[np.uint64(after)])
                early, is_kept = work.of_job[other], other != job
                if early["time"] != NOWHERE and model.jobs[other]["state"] == left:
                    late = move(model, machine, early["time"], left, job)
                    is_kept &= not _is_better(early, late, work.of_job[job], work.of_edge[np.uint64(after)])
                work.arcs[np.uint64(free - 1)] = after - first[head]
                free -= is_kept
                least = min(least, work.to_end[np.uint64(after)] if is_kept else NO_BOUND)
            work.of_edge[index] = work.of_job[job]
            work.to_end[index] = least + own
            node["slot"] = index - first[vertex]
            node["first"] = free
            node["count"] = last - free
    return free


@shared
def _store(record: Record, placed: Move) -> None:
    record["time"] = placed.time
    record["first"] = placed.first
    record["second"] = placed.second
    record["tie"] = placed.tie


@shared
def _is_better(early: Record, late: Move, one: Record, other: Record) -> bool:
    """Tell whether the moves `early` and `late` end no later than `one` and `other`, and are better."""
    first = one["first"] + other["first"] - early["first"] - late.first
    second = one["second"] + other["second"] - early["second"] - late.second
    tie = one["tie"] + other["tie"] - early["tie"] - late.tie
    is_as_good = (late.time != NOWHERE) & (late.time <= other["time"]) & (first >= 0) & (second >= 0)
    return bool(is_as_good & ((first > 0) | (second > 0) | (tie > 0)))

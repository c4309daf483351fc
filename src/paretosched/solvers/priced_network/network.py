"""The first network: a machine's schedule is a path through time, with an edge for each job.

A vertex is a kind of machine, a time at which it is free, and its state. Vertices are numbered in that order, so every
edge leads to a later one. A path may take a job twice or not at all, but not twice in a row. So each vertex keeps two
values, tagged with their first jobs: its best, and the best that goes on with another job.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from paretosched.model.arrays import Array, Bools, Ints
from paretosched.solvers.base.compiled import Record, signed
from paretosched.solvers.base.kernel import inner, kernel, shared
from paretosched.solvers.priced_network.placing import NOWHERE, Model, move
from paretosched.solvers.priced_network.prices import Ascent, advance, count_job
from paretosched.solvers.priced_network.values import (
    NO_BOUND,
    NO_PATH,
    NO_TAG,
    TAG_BITS,
    amount_of,
    avoiding,
    tag_of,
    tagged,
)

EDGE = np.dtype([("cost", np.uint32), ("link", np.uint32)])
"""`link` is the head, tagged with the job. A pass is as fast as the edges can be read, so they are small."""

_MOVES_A_SLICE = 1_000_000
_MOVE_EFFORT = 10  # in edges


class Network(NamedTuple):
    """The edges of vertex v are those from ``first[v]`` up to ``first[v + 1]``, all of different jobs.

    Attributes
    ----------
    is_final
        Whether a path may end at a vertex.
    sources, copies, states
        The vertex at which each kind of machine starts, how many there are of each kind, and the number of states.
    to_end, from_start
        Each vertex's two values, after `evaluate` and after `shrunk`. Those from the start are tagged with last jobs,
        and are what the bound would rise by if the path ended there.
    """

    first: Ints
    edges: Array
    is_final: Bools
    sources: Ints
    copies: int
    states: int
    to_end: Ints
    from_start: Ints

    @property
    def effort(self) -> int:
        """Of one pass, in edges."""
        return len(self.edges) + 2 * len(self.is_final)

    def evaluate(self, prices: Ints) -> int:
        """Return the lower bound: what all machines pay on their cheapest paths, and all prices once."""
        return _evaluate(self, prices)

    def climb(self, ascent: Ascent, most: int, passes: int) -> int:
        """Try up to so many prices, and return how many were tried."""
        return _climb(self, ascent, most, passes)

    def shrunk(self, prices: Ints, gap: int) -> "Network":
        """Return the edges that raise the bound by at most the gap. `evaluate` must have come last."""
        first, edges = np.empty_like(self.first), np.empty_like(self.edges)
        self.from_start[:] = NO_PATH
        count = _keep_cheap(self, prices, gap, first, edges)
        return self._replace(first=first, edges=edges[:count])


def build(model: Model, most: int, spend: Callable[[int], None]) -> Network:
    """Return the network of all moves that cost at most so much."""
    kinds, states, n = len(model.machines), len(model.families), len(model.jobs)
    size = kinds * model.times * states
    first = np.zeros(size + 1, np.int64)
    edges = np.empty(kinds * (model.times * len(np.unique(model.jobs["state"])) + 1) * n, EDGE)
    sources = (np.arange(kinds) * model.times + model.machines["ready"]) * states + model.machines["state"]
    is_reached = np.zeros(size, np.bool_)
    is_reached[sources] = True
    for begin in range(0, size, _MOVES_A_SLICE // n):
        end = min(size, begin + _MOVES_A_SLICE // n)
        _add_edges(model, most, begin, end, is_reached, first, edges)
        spend(_MOVE_EFFORT * int(first[end] - first[begin]))
    is_final = (np.arange(model.times) >= model.machines["earliest_end"][:, None]).repeat(states)
    to_end, from_start = np.empty((2, size, 2), np.int64)
    copies = int(model.machines["copies"][0])
    return Network(first, edges[: first[-1]], is_final, sources, copies, states, to_end, from_start)


@kernel
def _add_edges(model: Model, most: int, begin: int, end: int, is_reached: Bools, first: Ints, edges: Array) -> None:
    states = len(model.families)
    count = first[begin]
    for vertex in range(begin, end):
        place, state = divmod(vertex, states)
        machine, time = divmod(place, model.times)
        for job in range(len(model.jobs) if is_reached[vertex] else 0):
            placed = move(model, machine, time, state, job)
            if placed.time != NOWHERE and placed.cost <= most:
                head = (machine * model.times + placed.time) * states + model.jobs[job]["state"]
                is_reached[head] = True
                edges[count]["cost"] = placed.cost
                edges[count]["link"] = tagged(head, job)
                count += 1
        first[vertex + 1] = count


@shared
def head_of(edge: Record) -> int:
    return np.uint32(edge["link"] >> TAG_BITS)  # type: ignore[return-value]


@shared
def job_of(edge: Record) -> int:
    return np.uint32(edge["link"] & NO_TAG)  # type: ignore[return-value]


@shared
def amount_to_end(to_end: Ints, prices: Ints, edge: Record) -> int:
    """Return the least amount of a path that begins with this edge."""
    head, job = head_of(edge), job_of(edge)
    rest = avoiding(to_end[head, 0], to_end[head, 1], signed(job))
    amount: int = amount_of(rest) + signed(edge["cost"]) - prices[job]
    return amount


@kernel
def _evaluate(network: Network, prices: Ints) -> int:
    first, edges, to_end = network.first, network.edges, network.to_end
    for vertex in range(len(to_end) - 1, -1, -1):
        best = NO_TAG if network.is_final[vertex] else NO_PATH | NO_TAG
        second = NO_PATH | NO_TAG
        for index in range(first[vertex + 1] - 1, first[vertex] - 1, -1):  # One direction triples the speed of reading.
            edge = edges[np.uint64(index)]
            if amount_of(to_end[head_of(edge), 0]) + signed(edge["cost"]) - prices[job_of(edge)] < amount_of(second):
                value = tagged(amount_to_end(to_end, prices, edge), signed(job_of(edge)))
                second = min(second, max(best, value))
                best = min(best, value)
        to_end[vertex, 0] = best
        to_end[vertex, 1] = second
    bound = 0
    for price in prices:
        bound += price
    for source in network.sources:
        if to_end[source, 0] > NO_PATH // 2:
            return NO_BOUND
        bound += network.copies * amount_of(to_end[source, 0])
    return bound


@kernel
def _climb(network: Network, ascent: Ascent, most: int, passes: int) -> int:
    for done in range(passes):
        bound = _evaluate(network, ascent.trial)
        if bound <= most:
            _count_jobs(network, ascent)
        if not advance(ascent, bound, most):
            return done + 1
    return passes


@inner
def _count_jobs(network: Network, ascent: Ascent) -> None:
    for vertex in network.sources:
        job = tag_of(network.to_end[vertex, 0])
        while job != NO_TAG:
            index = network.first[vertex]
            while job_of(network.edges[index]) != job:
                index += 1
            vertex = signed(head_of(network.edges[index]))
            count_job(ascent, job, vertex // network.states, network.copies)
            job = tag_of(avoiding(network.to_end[vertex, 0], network.to_end[vertex, 1], job))


@kernel
def _keep_cheap(network: Network, prices: Ints, gap: int, first: Ints, edges: Array) -> int:
    to_end, from_start = network.to_end, network.from_start
    for source in network.sources:
        from_start[source, 0] = tagged(-amount_of(to_end[source, 0]), NO_TAG)
    count = first[0] = 0
    for vertex in range(len(to_end)):
        best, second = from_start[vertex, 0], from_start[vertex, 1]
        for index in range(network.first[vertex], network.first[vertex + 1] if best < NO_PATH else 0):
            edge = network.edges[index]
            job = signed(job_of(edge))
            before = amount_of(avoiding(best, second, job))
            if before + amount_to_end(to_end, prices, edge) <= gap:
                edges[count] = edge
                count += 1
                offer(from_start, signed(head_of(edge)), tagged(before + signed(edge["cost"]) - prices[job], job))
        first[vertex + 1] = count
    return count


@shared
def offer(values: Ints, row: int, value: int) -> None:
    """Keep in a row the best value, and the best with another tag."""
    best = values[row, 0]
    if tag_of(best) != tag_of(value):
        values[row, 1] = min(values[row, 1], max(best, value))
    values[row, 0] = min(best, value)

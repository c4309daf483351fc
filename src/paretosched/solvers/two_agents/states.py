"""Kernels on lists of states, for times too long for a table.

A state is a set of one agent's jobs: A's before the block, or B's in it. Its cost counts all other jobs as after the
block or late, for a block that ends at the due date. Each step that the block ends later adds the state's weight.
Lists are ordered by load and then by cost.
"""

from paretosched.model.arrays import Array, Ints
from paretosched.solvers.kernel import kernel, subkernel

LOAD, COST, WEIGHT, NODE = range(4)
"""The columns of a list. Row NODE of a tree holds the node before and the last job taken; -1 is the empty set."""

LENGTH, PRICE, SLOPE, OWN_WEIGHT, REST, REST_SLOPE = range(6)
"""What a job brings. Taking it, which brings the load to x, costs PRICE + SLOPE * x. The jobs after it account for
REST - REST_SLOPE * x of the cost with the earliest end."""

DEPTH, SPLIT_WEIGHT, SLACK = range(4, 7)
"""More columns, of A's states that meet overhanging blocks: the longest overhang of use, the weight of the B-job that
runs at the due date in the fractional solution, and the most late work beyond that solution's that is of use."""

RIVALS = 16
"""How many of the latest kept states a new one is compared with. Missing a dominated state costs only time."""

_SLICE = 4_000_000  # pairs of states


@subkernel
def _is_covered(rivals: Ints, count: int, soonest: int, latest: int) -> bool:
    for k in range(count - 1, -1, -1):  # noqa: SIM110 (Numba has no generator expressions)
        if rivals[k, 0] <= soonest and rivals[k, 1] <= latest:
            return True
    return False


@subkernel
def _add_rival(rivals: Ints, count: int, soonest: int, latest: int) -> int:
    kept = 0
    for k in range(count == RIVALS, count):
        if rivals[k, 0] < soonest or rivals[k, 1] < latest:
            rivals[kept, 0], rivals[kept, 1] = rivals[k, 0], rivals[k, 1]
            kept += 1
    rivals[kept, 0], rivals[kept, 1] = soonest, latest
    return kept + 1


@kernel
def add_job(
    old: Ints, new: Ints, jobs: Ints, job: int, frame: Ints, trim: float, tree: Array, nodes: int, rivals: Ints
) -> tuple[int, int]:
    """Merge a list with its states that take one more job. Return the new numbers of states and of nodes.

    `frame` holds the due date, the earliest and the latest end less that date, and the agent's least cost. A state is
    dropped if one with no more load is as good at both ends, give or take `trim` times a cost that it is sure to have.
    """
    d, sooner, later, least = frame[0], frame[1], frame[2], frame[3]
    p, price, slope = jobs[job, LENGTH], jobs[job, PRICE], jobs[job, SLOPE]
    own_weight, rest, rest_slope = jobs[job, OWN_WEIGHT], jobs[job, REST], jobs[job, REST_SLOPE]
    skip = take = count = rival_count = 0
    while True:
        load = old[take, LOAD] + p if take < len(old) else d + 1
        cost = old[take, COST] + price + slope * load if load <= d else 0
        skips = skip < len(old) and (old[skip, LOAD] < load or (old[skip, LOAD] == load and old[skip, COST] <= cost))
        if skips:
            load, cost, weight, node = old[skip, LOAD], old[skip, COST], old[skip, WEIGHT], old[skip, NODE]
            skip += 1
        elif load <= d:
            weight, node = old[take, WEIGHT] - own_weight, old[take, NODE]
            take += 1
        else:
            return count, nodes
        soonest, latest = cost + sooner * weight, cost + later * weight
        slack = int(trim * max(least, soonest - rest + rest_slope * load)) if trim else 0
        if _is_covered(rivals, rival_count, soonest + slack, latest + slack):
            continue
        rival_count = _add_rival(rivals, rival_count, soonest, latest)
        if not skips:
            tree[nodes, 0], tree[nodes, 1] = node, job
            node, nodes = nodes, nodes + 1
        new[count, LOAD], new[count, COST], new[count, WEIGHT], new[count, NODE] = load, cost, weight, node
        count += 1


@subkernel
def _count_up_to(table: Ints, column: int, limit: int) -> int:
    """Return how many rows have at most `limit` in a rising column."""
    low, high = 0, len(table)
    while low < high:
        middle = (low + high) // 2
        if table[middle, column] <= limit:
            low = middle + 1
        else:
            high = middle
    return low


@kernel
def place_blocks(splits: Ints, lightest: Ints, blocks: Ints, d: int, base: int, first: int, points: Ints) -> int:
    """Find A's best state for a slice of the blocks that end by d. Return the next block.

    `lightest` is the least weight among A's states so far. A point is (cost, late work, A's node, B's node, -1).
    """
    block, work = first, 0
    fitting = _count_up_to(splits, LOAD, d - blocks[first, LOAD])
    while block < len(blocks) and work < _SLICE:
        length = blocks[block, LOAD]
        while splits[fitting - 1, LOAD] + length > d:
            fitting -= 1
        best, node = 1 << 62, -1
        for k in range(fitting - 1, -1, -1):
            work += 1
            if base + length * lightest[k] >= best:
                break
            cost = splits[k, COST] + (splits[k, LOAD] + length - d) * splits[k, WEIGHT]
            if cost < best:
                best, node = cost, splits[k, NODE]
        _write(points[block], best, blocks[block, COST], node, blocks[block, NODE], -1)
        block += 1
    return block


@kernel
def overhang_blocks(
    splits: Ints, blocks: Ints, job: int, p: int, w: int, d: int, front: Ints, first: int, points: Ints
) -> tuple[int, int]:
    """Let a B-job end each block and run past d, for a slice of A's states, and note the points that `front` lacks.

    Return the next state, and the number of points. `points` has more rows than `blocks`.
    """
    k, count, work = first, 0, 0
    while k < len(splits) and work < _SLICE and count + len(blocks) <= len(points):
        split, room = splits[k], d - splits[k, LOAD]
        k, work = k + 1, work + 1
        if room >= blocks[-1, LOAD] + p or (split[SPLIT_WEIGHT] - w) * max(p - split[DEPTH], 1) > split[SLACK]:
            continue
        least, work = 1 << 62, work + 16
        for block in range(_count_up_to(blocks, LOAD, room - p), len(blocks)):
            early, work = room - blocks[block, LOAD], work + 1
            if early <= 0 or p - early > split[DEPTH]:
                break
            cost, late = split[COST] + (p - early) * split[WEIGHT], blocks[block, COST] - w * early
            if late < least:
                cheaper, work = _count_up_to(front, 0, cost), work + 16
                least = min(late, front[cheaper - 1, 1])
                if late < front[cheaper - 1, 1]:
                    _write(points[count], cost, late, split[NODE], blocks[block, NODE], job)
                    count += 1
    return k, count


@subkernel
def _write(point: Ints, cost: int, late: int, a_node: int, b_node: int, last_job: int) -> None:
    point[0], point[1], point[2], point[3], point[4] = cost, late, a_node, b_node, last_job


@kernel
def walk(tree: Array, node: int, jobs: Ints) -> int:
    """Write a node's jobs at the end of `jobs`, and return where they begin."""
    first = len(jobs)
    while node >= 0:
        first -= 1
        node, jobs[first] = tree[node, 0], tree[node, 1]
    return first

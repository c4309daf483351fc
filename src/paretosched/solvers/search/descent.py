"""A walk on identical machines: an iterated descent that notes each schedule it passes that is new to the front."""

import math

from paretosched.model.arrays import Array
from paretosched.model.terms import NOTHING
from paretosched.solvers.base.compiled import Record, signed, term_of
from paretosched.solvers.base.kernel import inner, kernel
from paretosched.solvers.search.descent_list import Scratch, adopt_list, kick_list, make_list
from paretosched.solvers.search.descent_moves import improve_job, make_move, place_at, retime
from paretosched.solvers.search.descent_pairs import resplit_pairs
from paretosched.solvers.search.finds import (
    NOT_NEW,
    SAMPLED,
    SUM,
    Finds,
    Scoring,
    claim_row,
    random_below,
    sampled_term,
)

_OVERTIME = 1_000_000  # steps to finish the scan of one job


@inner
def _value(jobs: Array, scoring: Scoring, position: int) -> int:
    form = scoring.forms[position]
    value = 0 if form == SUM else NOTHING
    for job in range(scoring.terms.shape[1]):
        end = int(jobs[job].end)
        term = (
            sampled_term(scoring, position, job, end) if form == SAMPLED else term_of(scoring.terms[position, job], end)
        )
        value = value + term if form == SUM else max(value, term)
    return value


@inner
def _offer(jobs: Array, sequence: Array, walk: Record, scoring: Scoring, finds: Finds) -> None:
    """Keep the schedule, unless it misses the deadline or a known point or an earlier find is as good."""
    walk.work += len(jobs)
    walk.offered = walk.work
    for close in range(len(jobs) - walk.machines, len(jobs)):
        if jobs[sequence[jobs[close].place - 1]].end > scoring.deadline:
            return
    row = claim_row(finds, walk, _value(jobs, scoring, 0), _value(jobs, scoring, 1))
    if row != NOT_NEW:
        for place in range(len(sequence)):
            finds.sequences[row, place] = sequence[place]


@inner
def _load(jobs: Array, sequence: Array, windows: Array, walk: Record) -> None:
    walk.total = 0.0
    for place in range(len(sequence)):
        jobs[sequence[place]].place, jobs[sequence[place]].cost = place, 0.0
    retime(jobs, sequence, windows, walk, 1, len(sequence))


@inner
def _kick(jobs: Array, sequence: Array, windows: Array, walk: Record) -> None:
    """Make a few random moves close to one job, which is often one that costs something."""
    count = len(jobs) - walk.machines - 1
    centre = random_below(walk, count)
    for _ in range(random_below(walk, 2) * count):
        if jobs[centre].cost:
            break
        centre = (centre + 1) % count
    spread = 2 + random_below(walk, min(walk.reach, count // walk.machines + 1))
    for _ in range(2 + random_below(walk, 4)):
        here = min(max(jobs[centre].place + random_below(walk, 2 * spread) - spread, 0), len(jobs) - 1)
        if not jobs[sequence[here]].p:
            here = jobs[centre].place
        opening = count + random_below(walk, walk.machines)
        target = place_at(jobs, sequence, opening, jobs[centre].end) + random_below(walk, 2 * spread) - spread
        target = min(max(target, jobs[opening].place + 1), jobs[opening + 1].place)
        swap = jobs[sequence[target]].p > 0 and random_below(walk, 3) > 0
        make_move(jobs, sequence, windows, walk, here, target - (target > here and not swap), swap)


@inner
def _change_list(jobs: Array, sequence: Array, windows: Array, walk: Record, scratch: Scratch, moves: int) -> bool:
    """Kick the list with so many moves, or with none share out pairs of machines. Tell whether jobs were woken."""
    make_list(jobs, sequence, walk, scratch)
    if moves:
        kick_list(jobs, windows, walk, scratch, moves)
    wake = moves > 0 or resplit_pairs(jobs, windows, walk, scratch)
    adopt_list(jobs, sequence, walk, scratch, wake)
    _load(jobs, sequence, windows, walk)
    return wake


@kernel
def descend(
    jobs: Array,
    sequence: Array,
    kept: Array,
    windows: Array,
    walks: Array,
    scoring: Scoring,
    finds: Finds,
    scratch: Scratch,
    until: int,
) -> bool:
    """Descend, kick and descend again until so much work is done, and tell whether a local optimum was reached.

    Only jobs that are awake are tried. `kept` is the local optimum that the walk falls back to. A call goes on from
    where the last one ended.
    """
    walk = walks[0]
    _load(jobs, sequence, windows, walk)
    walk.most_work = until + _OVERTIME
    kept_total = math.inf
    place, asleep = random_below(walk, len(sequence)), 0
    while walk.work < until:
        place = place + 1 if place + 1 < len(sequence) else 0
        job = jobs[sequence[place]]
        asleep += 1
        if job.awake and job.p:
            job.awake = asleep = 0
            if improve_job(jobs, sequence, windows, walk, place) and walk.work > walk.offered + 3 * len(jobs):
                _offer(jobs, sequence, walk, scoring, finds)
        elif asleep > len(sequence):
            asleep = 0
            _offer(jobs, sequence, walk, scoring, finds)
            if walk.patience and _change_list(jobs, sequence, windows, walk, scratch, signed(0)):
                continue
            if walk.total <= walk.tolerance:
                return True
            chance = (1 + random_below(walk, 1024)) / 1024
            if walk.total <= kept_total - walk.heat * math.log(chance):
                kept_total = walk.total
                for index in range(len(sequence)):
                    kept[index] = sequence[index]
            else:
                for index in range(len(sequence)):
                    sequence[index] = kept[index]
                _load(jobs, sequence, windows, walk)
            if walk.kicks:
                _change_list(jobs, sequence, windows, walk, scratch, 1 + random_below(walk, walk.kicks))
            else:
                _kick(jobs, sequence, windows, walk)
    _offer(jobs, sequence, walk, scoring, finds)
    return kept_total < math.inf

"""The true front of a small shop, by brute force.

It works on the arguments of a `Case` as they were drawn, hour by hour, and shares no code with the product.
"""

import operator
from bisect import bisect_left
from fractions import Fraction
from functools import cache
from itertools import count

import paretosched as ps
from tests.naive import exact, staircase

_DAY = 24


def true_front(case):
    """Return the front: every split over the machines and every order, each block as early as it can be."""
    jobs, n = case.jobs, len(case.jobs["name"])

    @cache
    def rows_of(job):
        """The rows of this row's job, in the order in which they run."""
        if cell("step", job) is None:
            return [job]
        rows = [row for row in range(n) if jobs["name"][row] == jobs["name"][job]]
        return sorted(rows, key=jobs["step"].__getitem__)

    @cache
    def awaited(job):
        steps = rows_of(job)
        named = [rows_of(jobs["name"].index(name))[-1] for name in cell("after", job, ())]
        return {*steps[: steps.index(job)][-1:], *named}

    @cache
    def cell(column, job, default=None):
        value = jobs[column][job] if jobs.get(column) else None
        if column in ("due", "weight", "agent") and value is None:
            value = next((jobs[column][row] for row in rows_of(job) if jobs[column][row] is not None), None)
        return default if value is None else value

    @cache
    def time_on(job, number):
        machine = case.machines[number]
        own, allowed = jobs["processing"][job], cell("machine", job)
        allowed = [allowed] if isinstance(allowed, str) else allowed
        if allowed and machine["name"] not in allowed and machine["group"] not in allowed:
            return None
        return own.get(machine["name"]) if isinstance(own, dict) else int(own / Fraction(machine["speed"] or 1))

    def changeover(machine, before, job):
        rule = case.options["changeovers"] if machine["changeovers"] is None else machine["changeovers"]
        family = cell("family", job, jobs["name"][job])
        listed = (
            rule.get((before, family), 0) if isinstance(rule, dict) else (rule or 0) * (before not in (None, family))
        )
        return listed + (0 if cell("family", job) and before == family else cell("setup", job, 0)), family

    def terms(job, machine, end, length, change, late_work):
        due, last = cell("due", job), rows_of(job)[-1]
        lateness = None if due is None else end + cell("delivery", last, 0) - due
        tardiness = max(0, lateness or 0)
        for objective, adds in zip(case.objectives, is_sum, strict=True):
            if isinstance(objective, ps.MaxCost):
                yield exact(objective.function(job, end)) if job == last else -float("inf")
                continue
            name, _, agent = objective.partition(":")
            term = {
                "makespan": end,
                "completion": end,
                "lateness": lateness,
                "tardiness": tardiness,
                "jobs": int(tardiness > 0),
                "work": 0 if due is None else late_work(due - cell("delivery", last, 0)),
                "changeover": change,
                "cost": (change + length) * exact(1 if machine["cost"] is None else machine["cost"]),
            }[name.split("_")[-1]]
            counts = job == last or name.split("_")[-1] in ("work", "changeover", "cost")
            if term is None or not counts or (agent and cell("agent", job) != agent):
                yield 0 if adds else -float("inf")
            else:
                yield term * cell("weight", job) if "weighted" in name else term

    def in_time(job, start, end):
        deadline = min(
            cell("deadline", job, end), end if case.options["deadline"] is None else case.options["deadline"]
        )
        return end <= deadline and start == cell("fixed_start", job, start)

    def join(one, other):
        return tuple(map(operator.call, joiners, one, other))

    @cache
    def place(job, number, free, family, released=0):
        """The job's terms, its end and its family if it is next on this machine, or None if it cannot be."""
        if (length := time_on(job, number)) is None:
            return None
        change, after = changeover(case.machines[number], family, job)
        release = max(cell("release", job, 0), cell("fixed_start", job, 0), released)
        start, end, late_work = calendars[number].first_fit(free, release, change, length)
        if not in_time(job, start, end):
            return None
        return tuple(terms(job, case.machines[number], end, length, change, late_work)), end, after

    @cache
    def best(left, number, free, family):
        """The front of the jobs that are left, on this machine from now on and on the later machines."""
        if not left:
            return [tuple(0 if adds else -float("inf") for adds in is_sum)]
        points = []
        if number + 1 < len(case.machines):
            points += best(
                left, number + 1, case.machines[number + 1]["ready"] or 0, case.machines[number + 1]["family"]
            )
        for job in left:
            if placed := place(job, number, free, family):
                own, end, after = placed
                points += [join(own, rest) for rest in best(left - {job}, number, end, after)]
        return staircase(points)

    @cache
    def best_in_turn(left, releases, states):
        """The front of the rows that are left. Any row that waits for none of them may be next, on any machine."""
        if not left:
            return [tuple(0 if adds else -float("inf") for adds in is_sum)]
        points = []
        for job in left:
            if awaited(job) & left:
                continue
            for own, end, after in turns(job, releases[job], states):
                delivered = end + cell("delivery", job, 0)
                later = [max(time, delivered) if job in awaited(row) else time for row, time in enumerate(releases)]
                later[job] = 0
                points += [join(own, rest) for rest in best_in_turn(left - {job}, tuple(later), after)]
        return staircase(points)

    def turns(job, released, states):
        if job in instant:
            end = max(cell("release", job, 0), cell("fixed_start", job, 0), released)
            if in_time(job, end, end):
                yield tuple(terms(job, case.machines[0], end, 0, 0, lambda _: 0)), end, states
            return
        for number, state in enumerate(states):
            if placed := place(job, number, *state, released):
                yield placed[0], placed[1], (*states[:number], placed[1:], *states[number + 1 :])

    is_sum = [not str(objective).startswith(("max_", "makespan")) for objective in case.objectives]
    joiners = [operator.add if adds else max for adds in is_sum]
    calendars = [_Calendar(case, number) for number in range(len(case.machines))]
    instant = {job for job in range(n) if any(time_on(job, k) == 0 for k in range(len(case.machines)))}
    if any(map(awaited, range(n))):
        states = tuple((machine["ready"] or 0, machine["family"]) for machine in case.machines)
        return best_in_turn(frozenset(range(n)), (0,) * n, states)
    points = best(frozenset(range(n)) - instant, 0, case.machines[0]["ready"] or 0, case.machines[0]["family"])
    for job in instant:
        end = max(cell("release", job, 0), cell("fixed_start", job, 0))
        own = tuple(terms(job, case.machines[0], end, 0, 0, lambda _: 0))
        points = [join(own, point) for point in points if in_time(job, end, end)]
    return staircase(points)


class _Calendar:
    """One machine's time. With shifts, `slots` lists the hours of the common axis in which it works."""

    def __init__(self, case, number):
        windows = [*(case.options["downtime"] or ()), *(case.machines[number]["downtime"] or ())]
        self.downtime = [(a, b) for a, b in windows if a < b]
        self.breaks = case.options["operator_breaks"] or ()
        self.first_fit = cache(self._first_fit)
        self.slots = None
        if case.hours:
            axis = [hour for hour in range(_DAY) if any(a <= hour < b for a, b in case.hours)]
            first, last = case.hours[number]
            daily = [slot for slot, hour in enumerate(axis) if first <= hour < last]
            self.slots = [day * len(axis) + slot for day in range(150) for slot in daily]

    def in_break(self, *times):
        return self.breaks and any(a < time < b for a, b in self.breaks for time in times)

    def _first_fit(self, free, release, change, length):
        """Return the start, the end, and a function that tells how much of the job is done after a time."""
        if self.slots is None:
            earliest = max(free + change, release)
            starts = {earliest, *(b + change for _, b in self.downtime)}
            starts |= {b - shift for _, b in self.breaks for shift in (0, length)}
            start = next(
                start
                for start in sorted(starts)
                if start >= earliest
                and not any(start - change < b and a < start + length for a, b in self.downtime)
                and not self.in_break(start, start + length)
            )
            return start, start + length, lambda due: min(length, max(0, start + length - due))
        for first in count(bisect_left(self.slots, free)):
            block = self.slots[first : first + change + length]
            work = block[change:]
            if work[0] < release or self.in_break(work[0], work[-1] + 1):
                continue
            if not any(a <= slot < b for a, b in self.downtime for slot in block):
                return work[0], work[-1] + 1, lambda due, work=work: sum(slot >= due for slot in work)

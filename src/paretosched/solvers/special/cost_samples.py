"""What is known of a MaxCost, which only Python can call."""

from bisect import bisect_left

from paretosched.model.errors import InputError
from paretosched.model.instance import Instance


class CostSamples:
    """The costs seen so far for each job, by completion time, from the job's earliest to `latest`.

    A cost does not fall with time, so the last sample at or before a time is a lower bound for it.
    """

    def __init__(self, instance: Instance, position: int, latest: int) -> None:
        self.instance, self.position = instance, position
        self.times: list[list[int]] = [[] for _ in range(instance.n)]
        self.costs: list[list[float]] = [[] for _ in range(instance.n)]
        for job, earliest in enumerate((instance.r + instance.p).tolist()):
            self.cost(job, earliest)
            self.cost(job, max(earliest, latest))

    def cost(self, job: int, time: int) -> float:
        """Return one cost, and remember it."""
        times, costs = self.times[job], self.costs[job]
        place = bisect_left(times, time)
        if place == len(times) or times[place] != time:
            costs.insert(place, self.instance.custom_cost(self.position, job, time))
            times.insert(place, time)
            for later in range(max(place, 1), min(place + 2, len(times))):
                if costs[later] < costs[later - 1]:
                    raise self._falling(job, later)
        return costs[place]

    def last_below(self, job: int, level: float) -> int:
        """Return the last time at which a job costs less than a level, or -1. The time after it gets a sample."""
        times = self.times[job]
        while True:
            reached = bisect_left(self.costs[job], level)
            if not reached:
                return -1
            if reached == len(times) or times[reached] == times[reached - 1] + 1:
                return times[reached - 1]
            self.cost(job, (times[reached - 1] + times[reached]) // 2)

    def _falling(self, job: int, later: int) -> InputError:
        instance = self.instance
        before, after = (
            f"{self.costs[job][k]} at time {instance.time_text(self.times[job][k])}" for k in (later - 1, later)
        )
        index = job if instance.job_index is None else instance.job_index[job]
        return InputError(
            f"MaxCost: the cost of job {index} falls from {before} to {after}. It must not fall as time grows."
        )

"""The most sensible plan with each point's values, by the reference for shops.

That reference keeps the staircase of the objectives. Here it is given more objectives, and keeps every combination.
"""

from dataclasses import replace
from unittest import mock

import numpy as np

from tests.naive import shop_front

CRITERIA = ["weighted_tardy_jobs", "total_tardiness", "total_changeover"]


def least_flaws(case):
    """Return, for the values of every plan, the least (weight of late jobs, tardiness, changeover) that they allow."""
    count = len(case.objectives)

    def best_of_each(points):
        return list({point[:count]: point for point in sorted(points, reverse=True)}.values())

    with mock.patch.object(shop_front, "staircase", best_of_each):
        points = shop_front.true_front(replace(case, objectives=[*case.objectives, *CRITERIA]))
    return {point[:count]: point[count:] for point in points}


def flaws(problem, schedule):
    """Return a schedule's (weight of late jobs, tardiness, changeover). An order counts at its last step."""
    jobs = problem.jobs
    steps = jobs.step or [None] * len(jobs)
    last = {}
    for row in sorted(range(len(jobs)), key=lambda row: steps[row] or 0):
        last[row if steps[row] is None else jobs.name[row]] = row
    rows = list(last.values())
    tardiness = np.nan_to_num(schedule.end + jobs.delivery - jobs.due)[rows].clip(0)
    return jobs.weight[rows] @ (tardiness > 0), tardiness.sum(), schedule.changeover.sum()

"""Small results that need no solver."""

import io

import numpy as np

from paretosched import Front, Problem, Schedule, read_jobs

CALENDAR = {"unit": "hours", "start": "2026-03-02 08:00", "shifts": "Mon-Fri 8-12,13-17", "holidays": "2026-03-03"}


def small_front(**options):
    """Return the two orders of a short job and an urgent one, beside a job of length 0."""
    jobs = read_jobs(io.StringIO('job,p,release,due\n"A ""é""",4,0,20\nB,4.5,0,4.5\nC,0,4,9'), **options)
    problem = Problem(jobs, "total_completion,max_lateness", deadline=30, downtime=[(20, 21)])
    starts = np.array([[0, 4, 4], [4.5, 0, 4]])
    schedules = [Schedule(start, start + jobs.processing, np.ones(3, np.int64)) for start in starts]
    return Front(problem, "exact", 0, "listing", (np.array([165, 170]), np.array([40, 0])), schedules.__getitem__)

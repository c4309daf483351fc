"""What the app takes at most. docs/developers/http.md states the same figures."""

from paretosched.app.refusals import Refusal
from paretosched.model.errors import quote

UPLOAD_BYTES = 10_000_000
"""Of the body of any request."""

ROWS = 20_000
MACHINES = 200
SECONDS = 3_600
"""Of one solve."""

WAITING = 8
"""Solves that wait for the one that runs."""

KEPT = 32
KEPT_BYTES = 400_000_000
"""Of the solves that have ended, and of their results together. The oldest are forgotten first."""

RESULT_BYTES = 100_000_000
"""Of one result."""

SCHEDULE_ROWS = 300_000
"""Of all the schedules in one result together. A longer front is thinned."""

_WAY_OUT = "The command line and Python take more."


def require_size(rows: int, machines: int) -> None:
    for count, limit, things in ((rows, ROWS, "rows"), (machines, MACHINES, "machines")):
        if count > limit:
            raise Refusal(413, f"The problem has {count:,} {things}, and the app's limit is {limit:,}. {_WAY_OUT}")


def require_time_limit(seconds: float | None) -> None:
    if seconds is None or seconds > SECONDS:
        given = quote("none" if seconds is None else f"{seconds:g}")
        raise Refusal(422, f"time_limit: {given} is beyond the app's limit of {SECONDS:,} seconds. {_WAY_OUT}")

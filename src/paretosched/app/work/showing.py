"""The saved plans as the page's charts take them, in a planner's words, and what it takes to move their jobs."""

from typing import Any

import numpy as np

from paretosched.app.work.goals import axis_words
from paretosched.app.work.wording import message, plain, statement
from paretosched.files.result_reader import parse_result
from paretosched.files.result_writer import result_text
from paretosched.model.eligibility import processing_times
from paretosched.model.front import Front
from paretosched.model.problem import Problem
from paretosched.report.changes import row_names
from paretosched.report.page.content import page_content
from paretosched.report.wording import Choice, problem_text, time_notes

_WORDS = {
    "point": "plan",
    "knee": "balanced",
    "front": "curve",
    "kneeTitle": "A balanced choice",
    "unpicked": "",
    "single": "",
}


def saved_front(result: bytes, point: int) -> Front:
    """Return the front in a saved result, which must have this point."""
    front = parse_result(result, "The saved plans").front
    front.pick(point)
    return front


def plans_of(result: bytes, picked: int) -> dict[str, Any]:
    front = saved_front(result, picked)
    problem = front.problem
    content, _ = page_content(front, Choice(picked, False, ""), schedules=True)
    words = axis_words(problem)
    content |= {"words": _WORDS, "meanings": [axis["meaning"] for axis in words]}
    content["axes"] = [axis | own for axis, own in zip(content["axes"], words, strict=True)]
    for point in content["points"]:
        point["proof"] = plain(point["proof"])
        for texts in (*point["against"].values(), point.get("againstPresent", {}).get("words", [])):
            texts[:] = map(plain, texts)
    if content["onTime"]:
        content["onTime"]["text"] = plain(content["onTime"]["text"])
    return {
        "content": content,
        "status": front.status,
        "statement": statement(front),
        "notes": [f"{problem_text(problem)}.", *map(plain, time_notes(problem))],
        "warnings": [message(warning)["text"] for warning in front.warnings],
        "rows": row_names(problem, np.arange(len(problem.jobs))),
        "machines": problem.machine_names,
        "lengths": _lengths(problem),
        "unit": problem.timeline and problem.timeline.unit,
    }


def _lengths(problem: Problem) -> list[list[int | None]] | None:
    """Return each row's steps on each machine, or None where it may not run. Identical machines need no table."""
    if not problem._machines:
        return None
    steps = np.rint(processing_times(problem.jobs, problem._machines) * 10**problem._instance.time_decimals)
    return [[None if time != time else int(time) for time in row] for row in steps.tolist()]


def with_only(result: bytes, picked: int) -> bytes:
    """Return a result with just the picked plan in it, to plan again from."""
    return "".join(result_text(saved_front(result, picked), schedules=False, picked=picked)).encode()

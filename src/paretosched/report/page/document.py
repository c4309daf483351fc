"""Putting the page together."""

import base64
import hashlib
import json
from html import escape
from string import Template
from typing import BinaryIO

from paretosched.model.errors import printable
from paretosched.model.front import Front
from paretosched.report.page.assets import asset, joined_script, joined_styles
from paretosched.report.page.content import page_content
from paretosched.report.wording import choose, label, problem_text, shortened, time_notes


def write_page(front: Front, file: BinaryIO, picked: int | None, schedules: bool) -> None:
    """Write the page. Its security policy lets it run its own script and load nothing."""
    choice = choose(front, picked)
    content, omissions = page_content(front, choice, schedules) if choice else (None, [])
    script = joined_script()
    first, *others = map(label, front.problem._instance.objectives)
    history = [f"Method: {shortened(front.algorithm, 80)}."]
    history += [note for note in front.notes if note not in time_notes(front.problem)]
    page = Template(asset("page.html")).substitute(
        title=_text(" against ".join([first, *(other[0].lower() + other[1:] for other in others)])),
        subtitle=_text(problem_text(front.problem)),
        explorer=asset("explorer.html"),
        status=_text(front.status),
        statement=_text(front.statement),
        notes="".join(f"<li>{_text(note)}</li>" for note in [*omissions, *time_notes(front.problem)]),
        warnings="".join(f"<li>{_text(warning)}</li>" for warning in front.warnings),
        history="".join(f"<p>{_text(note)}</p>" for note in history),
        style=joined_styles(),
        content=json.dumps(content, separators=(",", ":")).replace("<", "\\u003c"),
        script=script,
        digest=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
    file.write(page.encode())


def _text(text: str) -> str:
    return escape(printable(text))

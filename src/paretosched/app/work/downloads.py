"""The files that the planner takes away. All but the settings are of one plan among those that were found."""

import io
from typing import Literal

from paretosched.app.work.reading import EARLIER, options_of, read
from paretosched.app.work.saved import Work
from paretosched.app.work.showing import saved_front
from paretosched.files.result_writer import result_text
from paretosched.files.settings import settings_bytes
from paretosched.model.errors import InputError

Kind = Literal["workbook", "lists", "page", "result", "settings", "list", "earlier"]


def file_of(work: Work, kind: Kind, point: int) -> bytes:
    if kind == "settings":
        return _settings(work)
    if kind == "list":
        return work.table
    if kind == "earlier" and work.earlier is not None:
        return work.earlier
    if kind == "earlier" or work.found is None:
        raise InputError("There is no such plan yet. Find plans first.")
    front = saved_front(work.found.result, point)
    if kind == "result":
        return "".join(result_text(front, picked=point)).encode()
    from paretosched.report.page.document import write_page
    from paretosched.report.workbook import write_machine_lists, write_workbook

    file = io.BytesIO()
    {"workbook": write_workbook, "lists": write_machine_lists, "page": write_page}[kind](front, file, point, True)
    return file.getvalue()


def _settings(work: Work) -> bytes:
    """The goals are always in it, since the command line suggests others."""
    objectives = list(map(str, read(work).problem._instance.objectives))
    earlier = {} if work.earlier is None else {"from": EARLIER}
    return settings_bytes(options_of(work) | earlier | {"objectives": objectives}, "the settings")

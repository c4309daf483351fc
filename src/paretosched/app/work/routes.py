"""The routes of the screens. They are no promise: only the app's own scripts call them.

Each change names the revision that its tab has seen, and replies with the work's new state. Every route is a plain
function, so that it runs in a thread, and whatever takes long is left to the desk or the worker.
"""

import json
import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, Query, Request, Response

from paretosched.app import limits
from paretosched.app.refusals import Refusal
from paretosched.app.solves import Solves
from paretosched.app.work import store as stored
from paretosched.app.work.choices import USUAL_SECONDS, checked, from_settings
from paretosched.app.work.desk import Desk
from paretosched.app.work.downloads import Kind, file_of
from paretosched.app.work.samples import EXAMPLES, example
from paretosched.app.work.saved import Found, Work
from paretosched.app.work.searches import Searches
from paretosched.app.work.shop import table_in
from paretosched.app.work.showing import plans_of, with_only
from paretosched.app.work.view import view_of
from paretosched.app.work.wording import message
from paretosched.files.tables.fields.row_rules import names_row_numbers
from paretosched.model.errors import InputError, printable
from paretosched.report.page import assets

_LONGEST_NAME = 120


async def _body(request: Request) -> bytes:
    return await request.body()


def _label(name: str = "") -> str:
    """An upload's name is only ever shown, and never opened."""
    return printable(re.split(r"[/\\]", name)[-1].strip())[-_LONGEST_NAME:] or "the list"


Body = Annotated[bytes, Depends(_body)]
Label = Annotated[str, Depends(_label)]
Place = Annotated[int, Query(ge=0, le=10**9)]
State = dict[str, Any]


def work_routes(solves: Solves, folder: Path) -> APIRouter:
    routes = _Routes(solves, folder)
    router = APIRouter(include_in_schema=False)
    for method, path, function in (
        ("GET", "/page/{name}", _chart_file),
        ("GET", "/work", routes.listing),
        ("POST", "/work", routes.add),
        ("POST", "/examples/{name}", routes.add_example),
        ("GET", "/work/{id}", routes.state),
        ("DELETE", "/work/{id}", routes.delete),
        ("GET", "/work/{id}/view", routes.view),
        ("PUT", "/work/{id}/options", routes.set_options),
        ("PUT", "/work/{id}/list", routes.set_list),
        ("PUT", "/work/{id}/settings", routes.take_settings),
        ("PUT", "/work/{id}/tables/{option}", routes.take_table),
        ("POST", "/work/{id}/search", routes.search),
        ("GET", "/work/{id}/search", routes.searches.standing),
        ("DELETE", "/work/{id}/search", routes.searches.stop),
        ("GET", "/work/{id}/plans", routes.plans),
        ("PUT", "/work/{id}/pick", routes.pick),
        ("PUT", "/work/{id}/earlier", routes.go_on),
        ("DELETE", "/work/{id}/earlier", routes.start_afresh),
        ("GET", "/work/{id}/files/{kind}", routes.download),
    ):
        router.add_api_route(path, function, methods=[method], response_model=None)
    return router


def _chart_file(name: str) -> Response:
    """The charts are those of the stand-alone page."""
    if name in assets.MODULES:
        return Response(assets.asset(name), media_type="text/javascript")
    if name == "page.css":
        return Response(assets.joined_styles(), media_type="text/css")
    if name == "explorer.html":
        return Response(assets.asset(name), media_type="text/plain")
    raise Refusal(404, "There is no such file.")


class _Routes:
    def __init__(self, solves: Solves, folder: Path) -> None:
        self.store = stored.Store(folder)
        self.searches = Searches(solves, self.store)
        self.desk = Desk()

    def listing(self) -> State:
        self.desk.prepare()
        return {
            "works": self.store.listing(),
            "examples": [{"name": name, "title": title, "text": text} for name, (title, text) in EXAMPLES.items()],
            "limits": {"works": stored.MOST_WORKS, "bytes": stored.MOST_BYTES, "upload": limits.UPLOAD_BYTES},
        }

    def add(self, table: Body, name: Label) -> State:
        return self.state(self.store.add(Work(name, table)))

    def add_example(self, name: str) -> State:
        return self.state(self.store.add(example(name)))

    def state(self, id: str) -> State:
        with self.store.lock:  # Or a search could end between reading the work and asking for the search.
            return self._state(id, self.store.open(id))

    def delete(self, id: str) -> None:
        self.searches.forget(id)
        self.store.delete(id)

    def view(self, id: str, first: Place = 0, around: Annotated[int | None, Query(ge=0, le=10**9)] = None) -> Response:
        return self._from_desk(view_of, replace(self.store.open(id), found=None), first, around)

    def set_options(self, id: str, revision: int, body: Body) -> State:
        try:
            given = json.loads(body)
        except (ValueError, RecursionError):
            raise InputError("The options are not JSON.") from None
        return self._change(id, revision, lambda work: replace(work, choices=checked(given)))

    def set_list(self, id: str, revision: int, table: Body, name: Label) -> State:
        said = _doubts_for_a_new_list(self.store.open(id, revision))
        return self._change(id, revision, lambda work: _with_list(work, name, table)) | {"said": said}

    def take_settings(self, id: str, revision: int, body: Body, name: Label) -> State:
        choices, said = self.desk.call(from_settings, body, name)

        def changed(work: Work) -> Work:
            times = {key: value for key, value in work.choices.items() if key in ("now", "freeze")}
            return replace(work, choices=choices | times)

        return self._change(id, revision, changed) | {"said": said}

    def take_table(
        self, id: str, option: Literal["machines", "changeovers"], revision: int, body: Body, name: Label
    ) -> State:
        try:
            rows = self.desk.call(table_in, body, name, option, self.store.open(id).choices.get("encoding"))
        except Refusal as refusal:
            raise Refusal(refusal.status, message(str(refusal))["text"]) from None
        return self._change(id, revision, lambda work: replace(work, choices=checked(work.choices | {option: rows})))

    def search(self, id: str, revision: int) -> State:
        self.searches.start(id, revision)
        return self.state(id) | {"isSearching": True}

    def plans(self, id: str, found: str) -> Response:
        saved = _found(self.store.open(id), found)
        return self._from_desk(plans_of, saved.result, saved.picked)

    def pick(self, id: str, revision: int, found: str, point: Place) -> State:
        def changed(work: Work) -> Work:
            saved = _found(work, found)
            if point >= saved.count:
                raise InputError(f"There is no plan {point + 1:,}.")
            return replace(work, found=replace(saved, picked=point))

        return self._change(id, revision, changed)

    def go_on(self, id: str, revision: int, found: str, now: str, table: Body, name: Label, freeze: str = "") -> State:
        """Make the picked plan the one that has been worked to, perhaps with a new list."""
        before = self.store.open(id, revision)
        saved = _found(before, found)
        earlier = self.desk.call(with_only, saved.result, saved.picked)

        def changed(work: Work) -> Work:
            work = replace(work, earlier=earlier, choices=checked(work.choices | {"now": now, "freeze": freeze}))
            return _with_list(work, name, table) if table else work

        return self._change(id, revision, changed) | {"said": _doubts_for_a_new_list(before) if table else []}

    def start_afresh(self, id: str, revision: int) -> State:
        def changed(work: Work) -> Work:
            return replace(work, earlier=None, choices=checked(work.choices | {"now": None, "freeze": None}))

        return self._change(id, revision, changed)

    def download(self, id: str, kind: Kind, revision: int, found: str) -> Response:
        work = self.store.open(id, revision)
        data = self.desk.call(file_of, work, kind, _found(work, found).picked)
        return Response(data, media_type="application/octet-stream", headers={"Content-Disposition": "attachment"})

    def _from_desk(self, function: Callable[..., Any], *arguments: Any) -> Response:
        return Response(self.desk.json(function, *arguments), media_type="application/json")

    def _change(self, id: str, revision: int, changed: Callable[[Work], Work]) -> State:
        with self.store.lock:
            self.searches.require_idle(id)
            return self._state(id, self.store.change(id, revision, changed))

    def _state(self, id: str, work: Work) -> State:
        found = work.found
        digest = work.digest
        return {
            "id": id,
            "revision": work.revision,
            "name": work.name,
            "options": work.choices,
            "usualSeconds": USUAL_SECONDS,
            "hasEarlier": work.earlier is not None,
            "found": found and {"id": found.id, "picked": found.picked, "isCurrent": found.made_from == digest},
            "isSearching": self.searches.is_active(id),
            "failure": self.searches.failure(id, digest),
        }


def _found(work: Work, id: str) -> Found:
    if work.found is None or work.found.id != id:
        raise Refusal(412, "Another tab has found new plans. Load the latest to see them.")
    return work.found


def _doubts_for_a_new_list(work: Work) -> list[str]:
    """Return what to tell the planner when this work gets another list."""
    said = []
    if any(map(names_row_numbers, work.choices.get("skip", ()))):
        said.append("Rows that were left out by their number are back in, as the list is new. See Orders.")
    if any(isinstance(column, int) for column in work.choices.get("column", {}).values()):
        said.append("A role goes by its column's place, not its header. See under Orders that it still fits.")
    return said


def _with_list(work: Work, name: str, table: bytes) -> Work:
    """Rows that were left out by their number would be other rows in the new list."""
    skip = [rule for rule in work.choices.get("skip", ()) if not names_row_numbers(rule)]
    return replace(work, name=name, table=table, choices=checked(work.choices | {"skip": skip}))

"""Each work's search: starting it, following it, and saving what it found."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from paretosched.app.refusals import Refusal
from paretosched.app.solves import Solves, Status
from paretosched.app.work.planning import Outcome, plan
from paretosched.app.work.saved import Found
from paretosched.app.work.store import Store
from paretosched.app.work.wording import message, plain
from paretosched.model.errors import InputError


class Searches:
    """A work has one search at a time, and cannot be changed during it."""

    def __init__(self, solves: Solves, store: Store) -> None:
        self._solves = solves
        self._store = store
        self._latest: dict[str, str] = {}
        self._failures: dict[str, tuple[str, str]] = {}  # The digest of what was planned, and why there is no plan.

    def start(self, id: str, revision: int) -> None:
        with self._store.lock:
            work = self._store.open(id, revision)
            if not self.is_active(id):
                self._latest[id] = self._solves.submit(partial(plan, work), partial(self._save, id, work.digest))
                self._failures.pop(id, None)

    def is_active(self, id: str) -> bool:
        status = self._status(id)
        return status is not None and status.state in ("waiting", "running")

    def failure(self, id: str, digest: str) -> str | None:
        """Return why the last search gave no plan, unless the work has been changed since."""
        made_from, error = self._failures.get(id, ("", ""))
        return message(error)["text"] if made_from == digest else None

    def require_idle(self, id: str) -> None:
        if self.is_active(id):
            raise Refusal(
                412, "Another tab is searching for plans, so your last change was not saved. Load the latest."
            )

    def stop(self, id: str) -> None:
        if self.is_active(id):
            self._solves.stop(self._latest[id])

    def forget(self, id: str) -> None:
        if self.is_active(id):
            self._solves.cancel(self._latest[id])
        self._latest.pop(id, None)
        self._failures.pop(id, None)

    def standing(self, id: str) -> dict[str, Any]:
        status = self._status(id)
        if status is None:
            return {"state": "none"}
        now = status.progress
        return {
            "state": status.state,
            "ahead": status.ahead,
            "compiling": status.compiling,
            "stopping": status.stopping,
            "seconds": now.seconds if now else 0,
            "values": now.values if now else (),
            "bounds": now.bounds if now else (),
            "gap": plain(now.gap) if now else "",
        }

    def _status(self, id: str) -> Status | None:
        with suppress(KeyError, Refusal):
            return self._solves.status(self._latest[id])
        return None

    def _save(self, id: str, digest: str, status: Status, outcome: Outcome | None) -> None:
        """The plans are no change of the planner's, so every tab may go on from them."""
        with self._store.lock:
            if outcome is not None:
                found = Found(status.id, digest, outcome.count_of_plans, outcome.picked, outcome.result)
                try:
                    self._store.save(id, replace(self._store.open(id), found=found))
                except InputError as error:
                    self._failures[id] = digest, str(error)
                    raise
            elif status.state == "failed":
                self._failures[id] = digest, status.error or ""

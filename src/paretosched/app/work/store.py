"""The folder of saved work: one file for each, replaced whole at every change."""

import io
import re
import secrets
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, BinaryIO

from paretosched.app.refusals import Refusal
from paretosched.app.work.saved import Unusable, Work, read_name, read_work, write_work
from paretosched.files.atomic import whole_file
from paretosched.model.errors import InputError

MOST_WORKS = 100
MOST_BYTES = 1_000_000_000

_ENDING = ".paretosched"
_ID = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]{0,63}")
_GONE = "This work is not there. It may have been deleted in another tab."
_STALE = "This work was changed in another tab, so your last change was not saved. Load the latest, and make it again."
_MAKE_ROOM = "Delete some under Saved work."


class Store:
    """Any thread may call any method. No message names the folder."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self.lock = threading.RLock()

    def listing(self) -> list[dict[str, Any]]:
        """Return an entry for each work, the latest first."""
        entries = []
        for path in self._paths():
            with suppress(OSError, Refusal):
                status = path.stat()
                saved = datetime.fromtimestamp(status.st_mtime, UTC).isoformat()
                entry = {"id": path.stem, "name": path.name, "saved": saved, "bytes": status.st_size}
                try:
                    with self._file(path.stem) as file:
                        entry["name"], entry["hasPlans"] = read_name(file)
                except Unusable as error:
                    entry["fault"] = str(error)
                entries.append(entry)
        return sorted(entries, key=lambda entry: str(entry["saved"]), reverse=True)

    def add(self, work: Work) -> str:
        with self.lock:
            if len(self._paths()) >= MOST_WORKS:
                raise Refusal(409, f"{MOST_WORKS} lists are saved, which is the limit. {_MAKE_ROOM}")
            id = secrets.token_hex(8)
            self.save(id, work)
            return id

    def open(self, id: str, revision: int | None = None) -> Work:
        """Return a work. With a `revision`, it is refused unless that is the latest."""
        with self._file(id) as file:
            work = read_work(file)
        if revision not in (None, work.revision):
            raise Refusal(412, _STALE)
        return work

    def change(self, id: str, revision: int, changed: Callable[[Work], Work]) -> Work:
        with self.lock:
            work = replace(changed(self.open(id, revision)), revision=revision + 1)
            self.save(id, work)
            return work

    def save(self, id: str, work: Work) -> None:
        """Write a work. The caller holds the lock, and has opened whatever this replaces."""
        path, packed = self._path(id), io.BytesIO()
        write_work(work, packed)
        sizes = {each: each.stat().st_size for each in self._paths()}
        growth = packed.tell() - sizes.get(path, 0)
        if growth > 0 and sum(sizes.values()) + growth > MOST_BYTES:
            raise Refusal(409, f"Saved work would pass the limit of {MOST_BYTES // 10**6:,} MB. {_MAKE_ROOM}")
        try:
            with whole_file(path) as file:
                file.write(packed.getbuffer())
        except InputError as error:
            cause = str(error).rpartition(": ")[2]
            raise Refusal(507, f"The change could not be saved: {cause} What was saved before is intact.") from None

    def delete(self, id: str) -> None:
        with self.lock:
            try:
                self._path(id).unlink(missing_ok=True)
            except OSError as error:
                raise Refusal(507, f"This work could not be deleted: {error.strerror}.") from None

    def _paths(self) -> list[Path]:
        return [path for path in self._folder.glob(f"*{_ENDING}") if _ID.fullmatch(path.stem) and path.is_file()]

    def _path(self, id: str) -> Path:
        if not _ID.fullmatch(id):
            raise Refusal(404, _GONE)
        return self._folder / f"{id}{_ENDING}"

    @contextmanager
    def _file(self, id: str) -> Iterator[BinaryIO]:
        try:
            file = self._path(id).open("rb")
        except FileNotFoundError:
            raise Refusal(404, _GONE) from None
        except OSError as error:
            raise Unusable(f"This work cannot be read: {error.strerror}.") from None
        with file:
            yield file

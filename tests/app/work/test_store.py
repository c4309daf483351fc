import errno
import json
import shutil
import zipfile
from dataclasses import replace

import pytest

from paretosched.app.refusals import Refusal
from paretosched.app.work import store as stored
from paretosched.app.work.downloads import file_of
from paretosched.app.work.reading import read
from paretosched.app.work.saved import Found, Unusable, Work
from paretosched.app.work.showing import plans_of
from paretosched.app.work.store import Store
from tests.app.work.shops import SAMPLE

WORK = Work("a.csv", b"p\n1\n", {"unit": "hours"}, 3, b"earlier", Found("id", "digest", 2, 1, b"result"))


@pytest.fixture
def store(tmp_path):
    return Store(tmp_path)


def test_work_comes_back_as_it_was_saved(store):
    assert store.open(store.add(WORK)) == WORK


def test_work_of_format_1_opens_with_its_plans(store, tmp_path):
    shutil.copy(SAMPLE, tmp_path)
    work = store.open("work-1")
    assert (work.name, work.found.made_from) == ("tuesday.csv", work.digest)
    problem = read(work).replanning.replanned().problem
    assert (problem.jobs.name, problem.machine_names) == (("C", "F", "A", "B", "D"), ("Saw", "Mill"))
    assert plans_of(work.found.result, work.found.picked)["content"]["earlier"]["finished"]
    assert b'{ job = "F", machine = "Saw", start = "2026-03-03 09:00" }' in file_of(work, "settings", 0)


def with_head(path, **changes):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    parts["work.json"] = json.dumps(json.loads(parts["work.json"]) | changes)
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in parts.items():
            archive.writestr(name, data)


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda path: with_head(path, format=2), "newer paretosched"),
        (lambda path: with_head(path, revision="3"), "damaged"),
        (lambda path: with_head(path, found=[]), "damaged"),
        (lambda path: with_head(path, options={"machines": "machines.csv"}), "damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:-30]), "damaged"),
        (lambda path: path.write_bytes(b""), "damaged"),
    ],
)
def test_a_newer_or_damaged_file_is_refused_and_left_as_it_is(store, tmp_path, spoil, words):
    id = store.add(WORK)
    (path,) = tmp_path.iterdir()
    spoil(path)
    before = path.read_bytes()
    with pytest.raises(Unusable, match=words):
        store.change(id, 3, lambda work: work)
    assert (path.read_bytes(), len(store.listing())) == (before, 1)


def test_no_changed_byte_goes_unnoticed(store, tmp_path):
    id = store.add(WORK)
    (path,) = tmp_path.iterdir()
    whole = path.read_bytes()
    for place in range(len(whole)):
        path.write_bytes(whole[:place] + bytes([whole[place] ^ 0x55]) + whole[place + 1 :])
        try:
            assert store.open(id) == WORK
        except Unusable:
            continue


def test_a_failed_write_keeps_what_was_saved_and_names_no_path(store, tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    id = store.add(WORK)
    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(Refusal, match="No space left") as refusal:
        store.change(id, 3, lambda work: replace(work, name="b.csv"))
    assert str(tmp_path) not in str(refusal.value)
    assert (store.open(id), len(list(tmp_path.iterdir()))) == (WORK, 1)


def test_the_limits_hold_until_work_is_deleted(store, monkeypatch):
    monkeypatch.setattr(stored, "MOST_WORKS", 1)
    id = store.add(WORK)
    with pytest.raises(Refusal, match="which is the limit"):
        store.add(WORK)
    monkeypatch.setattr(stored, "MOST_BYTES", store.listing()[0]["bytes"] + 10)
    with pytest.raises(Refusal, match="would pass the limit"):
        store.change(id, 3, lambda work: replace(work, table=bytes(range(256))))
    store.delete(id)
    assert store.open(store.add(WORK)) == WORK


@pytest.mark.parametrize("id", ["../outside", "..", "a/b", "a\0", ""])
def test_an_id_is_never_a_path(tmp_path, id):
    (tmp_path / "inner").mkdir()
    Store(tmp_path).save("outside", WORK)
    for action in (Store(tmp_path / "inner").open, Store(tmp_path / "inner").delete):
        with pytest.raises(Refusal, match="not there"):
            action(id)

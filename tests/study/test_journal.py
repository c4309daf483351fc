from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest

from paretosched import InputError
from paretosched.study import journal as journals
from paretosched.study.journal import key_of, open_journal
from paretosched.study.pool import Pool


def complete(path, keys, status="done"):
    """Return the keys that had to be run."""
    made = []

    def call(key):
        made.append(key)
        return {"status": status, "name": key}

    with open_journal(path) as journal, ThreadPoolExecutor(1) as executor:
        tasks = {key: partial(partial, call, key) for key in keys}
        journal.complete(tasks, Pool(executor, lambda call: call(), lambda: 1), lambda *_: None)
        assert [journal[key]["name"] for key in keys] == list(keys)
    return "".join(sorted(made))


def test_a_file_cut_anywhere_loses_only_the_torn_run(tmp_path):
    path = tmp_path / "runs"
    complete(path, "a")
    complete(path, "b")
    whole = path.read_bytes()
    for length in range(0, len(whole), 3):
        path.write_bytes(whole[:length])
        assert complete(path, "ab") == "ab"[max(0, whole[:length].count(b"\n") - 1) :]
        assert complete(path, "ab") == ""


@pytest.mark.parametrize("damage", [b"\0\0\xff", b"[]", b'{"key": "a", "result": 1}', b"[" * 100_000], ids=len)
def test_a_damaged_line_is_reported_and_run_again(tmp_path, caplog, damage):
    path = tmp_path / "runs"
    complete(path, "a")
    complete(path, "b")
    head, _, last = path.read_bytes().splitlines(keepends=True)
    path.write_bytes(head + damage + b"\n" + last)
    assert complete(path, "ab") == "a"
    assert "damaged" in caplog.text


def test_a_failed_run_is_tried_again_next_time(tmp_path):
    assert complete(tmp_path / "runs", "a", "failed") == "a"
    assert complete(tmp_path / "runs", "a") == "a"


@pytest.mark.parametrize(
    ("content", "message"),
    [(b"my notes", "not a file of saved runs"), (b'{"kind": "paretosched runs", "format": 2}\ntorn', "format 1")],
)
def test_another_file_or_format_is_left_alone(tmp_path, content, message):
    (tmp_path / "runs").write_bytes(content)
    with pytest.raises(InputError, match=message):
        complete(tmp_path / "runs", "a")
    assert (tmp_path / "runs").read_bytes() == content


def test_two_commands_cannot_share_a_file(tmp_path):
    with open_journal(tmp_path / "runs"), pytest.raises(InputError, match="another command"):
        complete(tmp_path / "runs", "a")


def test_runs_of_another_version_have_other_keys(monkeypatch):
    before = key_of("run")
    monkeypatch.setattr(journals, "__version__", "99")
    assert key_of("run") != before

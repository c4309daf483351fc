import os
import subprocess
import sys
from dataclasses import replace

import pytest

import paretosched as ps
from paretosched.report.output import ENDINGS, check_outputs, write_outputs
from tests.report import fronts

OPENINGS = {
    ".html": b"<!doctype html>",
    ".xlsx": b"PK",
    ".csv": b"\xef\xbb\xbfpart,",
    ".png": b"\x89PNG",
    ".svg": b"<?xml",
    ".pdf": b"%PDF",
    ".json": b'{"format": 1',
}


@pytest.mark.parametrize("ending", ENDINGS)
def test_the_ending_names_the_format_in_any_letter_case(tmp_path, ending):
    path = tmp_path / f"plan{ending.upper()}"
    ps.write_report(fronts.awkward(), path)
    assert path.read_bytes().startswith(OPENINGS[ending])
    assert os.listdir(tmp_path) == [path.name]


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("plan.docx", '".docx" is not a known ending. Use one of .html'),
        ("plan", "has no ending"),
        ("nowhere/plan.csv", "nowhere does not exist"),
        ("folder.csv", "is a folder"),
        ("nul\0.csv", "not a file name"),
    ],
)
def test_a_path_that_cannot_be_written_is_refused(tmp_path, name, cause):
    (tmp_path / "folder.csv").mkdir()
    with pytest.raises(ps.InputError, match=cause):
        check_outputs([tmp_path / "fine.csv", tmp_path / name], [])


@pytest.mark.parametrize("name", ["jobs.csv", "sub/../jobs.csv", "soft.html", "hard.csv"])
def test_the_input_is_refused_under_any_name(tmp_path, name):
    source = tmp_path / "jobs.csv"
    source.write_text("processing\n1\n")
    (tmp_path / "sub").mkdir()
    (tmp_path / "soft.html").symlink_to(source)
    (tmp_path / "hard.csv").hardlink_to(source)
    with pytest.raises(ps.InputError, match="this is the input file"):
        check_outputs([tmp_path / name], [tmp_path / "missing.csv", source])


def test_a_file_that_feeds_standard_input_is_an_input_too(tmp_path):
    source = tmp_path / "result.json"
    ps.write_result(fronts.small(), source)
    with source.open() as stream:
        command = [sys.executable, "-m", "paretosched", "report", "-", "--out", source]
        run = subprocess.run(command, stdin=stream, capture_output=True, text=True)
    assert run.returncode == 2
    assert "this is the input file" in run.stderr


@pytest.mark.parametrize("ending", ENDINGS)
def test_a_failed_write_leaves_the_old_file_whole(tmp_path, ending):
    def interrupted(index):
        raise KeyboardInterrupt

    path = tmp_path / f"plan{ending}"
    path.write_text("old")
    with pytest.raises(KeyboardInterrupt):
        ps.write_report(replace(fronts.small(), _build=interrupted), path)
    assert path.read_text() == "old"
    assert os.listdir(tmp_path) == [path.name]


def test_a_refused_file_does_not_cost_the_others(tmp_path):
    with pytest.raises(ps.InputError, match=r"(?s)all.xlsx: a sheet holds .*--points K.*all the same: .*some.html"):
        write_outputs(fronts.large(2**20), [tmp_path / "all.xlsx", tmp_path / "some.html"])
    assert os.listdir(tmp_path) == ["some.html"]


@pytest.mark.parametrize(
    ("front", "picked", "cause"),
    [
        ([], None, "must be a Front"),
        (fronts.small(), 4, "from 0 to 3"),
        (fronts.small(), "knee", "not a whole number"),
        (fronts.empty(), 0, "no point to choose"),
    ],
)
def test_bad_arguments_are_refused(tmp_path, front, picked, cause):
    with pytest.raises(ps.InputError, match=cause):
        ps.write_report(front, tmp_path / "plan.csv", picked=picked)

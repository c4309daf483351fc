"""solve --fix, rows left out by number, and a shop's tables inside the settings."""

import json
from pathlib import Path

import pytest

STEPS = "Order,Step,Machine,Duration (h)\nHub,10,Saw,1\nHub,20,,2\nPin,,Mill,1\nPin,,,3\n"


@pytest.fixture
def solve(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("jobs.csv").write_text(STEPS)

    def run(*options, settings=""):
        Path("a.toml").write_text(settings)
        return cli("solve", "jobs.csv", "--objectives", "makespan", "--json", "--settings", "a.toml", *options)

    return run


def places(done):
    """Return each row's machine and start, by its name, step and length."""
    (point,) = json.loads(done.stdout)["points"]
    return {(row["job"], row["end"] - row["start"]): (row["machine"], row["start"]) for row in point["schedule"]}


def test_a_fixed_step_starts_just_there_and_then_in_a_finer_unit_if_need_be(solve):
    done = solve("--start", "2026-03-02 08:00", "--fix", "Hub #20=mill@2026-03-02 10:20")
    assert places(done)["Hub", 120] == (2, 140)


def test_nth_tells_rows_of_one_name_apart(solve):
    done = solve(settings='fix = [{ job = "Pin", nth = 2, machine = "Saw", start = 4.5 }]')
    assert places(done)["Pin", 3] == (1, 4.5)


@pytest.mark.parametrize(
    ("fixes", "words"),
    [
        (["Hub"], "is not JOB=MACHINE@TIME"),
        (["Pin=Mill@1"], '2 rows are "Pin"'),
        (["Hub #10=Mill@1"], 'cannot run on "Mill"'),
        (["Hub #10=Sow@1"], "is no machine"),
        (["Hub #10=Saw@2026-03-02"], "the plan has none"),
        (["Hub #10=Saw@-1"], "before the plan begins"),
        (["Hub #10=Saw@1", "Hub #10=Saw@2"], "fixed twice"),
    ],
)
def test_a_fix_that_cannot_be_meant_is_refused(solve, fixes, words):
    done = solve(*(part for fix in fixes for part in ("--fix", fix)))
    assert (done.returncode, words in done.stderr) == (2, True), done.stderr


def test_a_fix_of_a_job_that_has_left_the_list_earns_a_warning(solve):
    done = solve("--fix", "Bush=Saw@1")
    assert (done.returncode, 'no row is "Bush"' in done.stderr) == (0, True)


def test_rows_are_left_out_by_their_numbers(solve):
    done = solve("--skip", "row 4, 5,9")
    assert {job for job, _ in places(done)} == {"Hub"}
    assert "row 9 of --skip is not one of the jobs" in done.stderr


def test_tables_in_the_settings_are_read_like_files_and_saved_as_they_were(solve):
    settings = """machines = [\n    { Machine = "Saw", Speed = 2 },\n    { Machine = "Mill" },\n]
changeovers = [\n    ["(min)", "Hub", "Pin"],\n    ["Hub", 0, 30],\n    ["Pin", 15, 0],\n]\n"""
    inline = solve("--save-settings", "b.toml", settings=settings)
    assert settings in Path("b.toml").read_text()
    Path("m.csv").write_text("Machine,Speed\nSaw,2\nMill,\n")
    Path("c.csv").write_text("(min),Hub,Pin\nHub,0,30\nPin,15,0\n")
    files = solve("--machines", "m.csv", "--changeovers", "c.csv")
    assert json.loads(inline.stdout)["problem"] == json.loads(files.stdout)["problem"]

import json

import pytest

import paretosched as ps
from tests.report import fronts


@pytest.fixture
def saved(tmp_path):
    path = tmp_path / "result.json"
    ps.write_result(fronts.small(), path, picked=2)
    return path


@pytest.mark.parametrize(
    ("options", "point"), [((), 3), (("--pick", "1"), 1), (("--pick", "knee"), 2), (("--pick", "Lmax<=1"), 4)]
)
def test_the_saved_pick_holds_unless_another_is_given(cli, saved, tmp_path, options, point):
    run = cli("report", saved, *options, "--out", tmp_path / "a.csv", "--out", tmp_path / "b.json")
    assert run.returncode == 0
    assert f"Plan for point {point} of 4" in run.stdout
    assert (tmp_path / "a.csv").read_text().splitlines()[1].split(",")[7] == str(point)
    assert json.loads((tmp_path / "b.json").read_text())["picked"] == point - 1


@pytest.mark.parametrize("number", ["0", "5"])
def test_points_are_picked_by_their_numbers_from_one(cli, saved, number):
    run = cli("report", saved, "--pick", number)
    assert run.returncode == 2
    assert "1 to 4" in run.stderr


def test_the_saved_result_is_never_overwritten(cli, saved):
    before = saved.read_bytes()
    assert cli("report", saved, "--out", saved).returncode == 2
    assert saved.read_bytes() == before


def test_a_result_that_fails_its_check_is_not_shown(cli, saved, tmp_path):
    saved.write_text(saved.read_text().replace("[20, 6]", "[19, 6]"))
    run = cli("report", saved, "--out", tmp_path / "plan.html")
    assert (run.returncode, run.stdout) == (2, "")
    assert "given as 19, but the schedule has 20" in run.stderr
    assert not (tmp_path / "plan.html").exists()


def test_a_result_with_no_schedule_gives_its_page_and_status_one(cli, tmp_path):
    ps.write_result(fronts.empty(), tmp_path / "result.json")
    assert cli("report", tmp_path / "result.json", "--out", tmp_path / "plan.html").returncode == 1
    assert "Infeasible: it takes &lt;b&gt;5" in (tmp_path / "plan.html").read_text()


def test_a_saved_result_keeps_its_dates(cli, tmp_path):
    ps.write_result(fronts.dated(), tmp_path / "result.json", picked=0)
    assert "2026-03-10 10:45" in cli("report", tmp_path / "result.json").stdout

import io
import json
from pathlib import Path

import openpyxl
import pytest

import paretosched as ps
from tests.app.work.shops import MONDAY, SHOP, TUESDAY, Planner

FIX = {"job": "B", "machine": "Saw", "start": "2026-03-02 12:20"}


def picked_rows(planner):
    result = json.loads(planner.file("result"))
    return {row["job"]: row for row in result["points"][result["picked"]]["schedule"]}


def assert_the_command_line_agrees(planner, cli):
    Path("list.csv").write_bytes(planner.file("list"))
    Path("a.toml").write_bytes(planner.file("settings"))
    Path("ours.json").write_bytes(planner.file("result"))
    done = cli("solve", "list.csv", "--settings", "a.toml", "--json")
    ours, theirs = json.loads(Path("ours.json").read_text()), json.loads(done.stdout)
    for key in ("problem", "objectives", "status"):
        assert ours[key] == theirs[key]
    assert [point["values"] for point in ours["points"]] == [point["values"] for point in theirs["points"]]
    assert ps.check(ps.read_result("ours.json"))


def test_the_settings_give_the_command_line_the_same_problem_today_and_tomorrow(app, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    planner = Planner(app, options=SHOP | {"fix": [FIX], "skip": ["row 6"]})
    assert planner.search()["state"] == "done"
    assert_the_command_line_agrees(planner, cli)
    assert ps.read_result("ours.json").problem.jobs.fixed_start[1] == 260
    assert planner.ask("GET", "plans").json()["statement"].endswith("keep the fixed jobs in place count.")

    planner.ask("PUT", "earlier", TUESDAY, now="2026-03-03 08:00", name="tuesday.csv").raise_for_status()
    assert "skip" not in planner.state["options"]
    assert "left out by their number are back in" in planner.state["said"][0]
    planner.set(fix=[], downtime=["Saw=2026-03-03 08:00..09:00"])
    assert planner.search()["state"] == "done"
    Path("earlier-plan.json").write_bytes(planner.file("earlier"))
    assert_the_command_line_agrees(planner, cli)
    assert json.loads(planner.file("result"))["earlier"]["finished"]

    again = Planner(app, TUESDAY)
    again.ask("PUT", "settings", planner.file("settings")).raise_for_status()
    assert again.state["options"]["machines"] == SHOP["machines"]
    assert again.state["options"]["downtime"] == ["Saw=2026-03-03 08:00..09:00"]


def test_an_impossible_fix_is_explained_and_the_last_plans_stay_until_it_is_freed(app):
    planner = Planner(app, options=SHOP)
    planner.search()
    before = planner.state["found"]
    planner.set(fix=[FIX, FIX | {"job": "D"}])
    assert planner.search()["state"] == "failed"
    assert planner.state["failure"].startswith("No plan is possible: ")
    assert planner.state["found"] == before | {"isCurrent": False}
    planner.set(fix=[])
    assert (planner.state["found"], planner.state["failure"]) == (before, None)


def test_what_goes_by_number_never_meets_another_list_unsaid(app):
    planner = Planner(app)
    assert '"row 3,4" by number' in planner.ask("PUT", "settings", 'skip = ["row 3,4"]').json()["said"][0]
    assert "are back in" in planner.ask("PUT", "list", TUESDAY).json()["said"][0]
    assert planner.ask("PUT", "list", MONDAY).json()["said"] == []
    planner.set(column={"family": 3})
    assert "column's place" in planner.ask("PUT", "list", TUESDAY).json()["said"][0]


def test_the_files_are_of_the_picked_plan(app):
    planner = Planner(app, options={"start": "2026-03-02 08:00", "objectives": ["total_completion", "max_tardiness"]})
    planner.search()
    planner.ask("PUT", "pick", point=1).raise_for_status()
    assert planner.ask("PUT", "pick", point=99).status_code == 422
    assert json.loads(planner.file("result"))["picked"] == 1
    assert b'"picked":2' in planner.file("page")
    (sheet,) = openpyxl.load_workbook(io.BytesIO(planner.file("lists")))
    assert (sheet.title, "point 2 of" in sheet["A1"].value.lower()) == ("By machine", True)
    rows = picked_rows(planner)
    listed = openpyxl.load_workbook(io.BytesIO(planner.file("workbook")))["Plan"]
    assert [row[0] for row in list(listed.values)[1:]] == sorted(rows, key=lambda job: rows[job]["start"])


def test_no_option_reaches_a_file(app, tmp_path):
    secret = tmp_path / "machines.csv"
    secret.write_text("Machine,From,To,Time\nSECRET,red,white,1\n")
    planner = Planner(app, options={"start": "2026-03-02"})
    for name in ("machines", "from", "settings", "out", "format", "save_settings"):
        assert planner.set(**{name: str(secret)}).status_code == 422
    assert planner.set(machines=[str(secret)]).status_code == 422
    for name, value in (("changeovers", str(secret)), ("holidays", [str(secret)]), ("timezone", str(secret))):
        planner.set(**{name: value}).raise_for_status()
        view = planner.view()
        assert view["faults"]
        assert "SECRET" not in json.dumps(view)
        planner.set(**{name: None})
    planner.ask("PUT", "settings", f'machines = "{secret}"\nfrom = "{secret}"').raise_for_status()
    assert planner.state["options"] == {}


def test_an_uploads_name_is_only_a_label(app):
    planner = Planner(app, "no list", name="../../up\x1b.csv")
    assert planner.state["name"] == "up\\x1b.csv"
    assert str(app.folder) not in json.dumps([planner.view(), planner.search(), app.client.get("/work").json()])
    assert {path.suffix for path in app.folder.iterdir()} == {".paretosched"}


@pytest.mark.parametrize(
    "options",
    ["[]", "{", '{"time_limit": NaN}', '{"unit": "\\ud800"}', '{"fix": [{"job": "A"}]}', '{"machines": [{"a": []}]}'],
)
def test_malformed_options_are_refused_and_change_nothing(app, options):
    planner = Planner(app)
    assert planner.ask("PUT", "options", options).status_code == 422
    assert app.client.get(f"/work/{planner.state['id']}").json()["revision"] == 1


def test_every_change_from_a_tab_that_is_behind_is_refused(app):
    planner = Planner(app, options={"start": "2026-03-02"})
    planner.search()
    behind = dict(planner.state)
    planner.set(unit="minutes")
    latest, planner.state = planner.state, behind
    for method, part, body in (
        ("PUT", "options", "{}"),
        ("PUT", "list", MONDAY),
        ("PUT", "settings", "unit = 'hours'"),
        ("PUT", "tables/machines", "Machine\nSaw"),
        ("PUT", "pick", None),
        ("PUT", "earlier", None),
        ("DELETE", "earlier", None),
        ("POST", "search", None),
        ("GET", "files/settings", None),
    ):
        assert planner.ask(method, part, body, point=0, now="1").status_code == 412, part
    assert app.client.get(f"/work/{latest['id']}").json() == latest

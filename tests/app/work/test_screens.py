"""The six steps in Chromium, against the real server."""

import json
import re

import openpyxl
import pytest
from playwright.sync_api import expect

import paretosched as ps
from tests.app.work import tabs
from tests.app.work.shops import MONDAY, TUESDAY, Planner
from tests.app.work.tabs import await_plans, downloaded, drop, fill, go, key_on, press, settled, tab_to


def test_all_six_steps(open_tab, tmp_path):
    page = open_tab()
    drop(page, "mon:day?.csv", MONDAY)
    page.locator("#fault-0-start").fill("2026-03-02T08:00")
    expect(page.locator("#faults")).to_have_count(0)
    page.get_by_label("Role of Colour").select_option(label="Setup family")
    page.get_by_label("Plan row 6").uncheck()
    expect(page.locator("#head")).to_contain_text("4 jobs on 1 machine")

    press(page, "Next: the shop")
    page.get_by_label("Each has a name").check()
    fill(page, machine_0_0="Saw")
    press(page, "Add a machine")
    fill(page, machine_1_0="Mill", machine_1_2="0.25")
    press(page, "Add hours")
    fill(page, holiday_from="2026-03-04")
    press(page, "Add holiday")
    page.get_by_label("A time for each pair").check()
    page.get_by_label("From red to white").fill("90 min")
    page.get_by_label("From white to red").fill("1")
    press(page, "Next: the goals")
    expect(page.locator("#aim h2")).to_have_text("Important orders on time ↔ Little changeover time")

    press(page, "Find plans")
    await_plans(page)
    expect(page.locator("#statement")).to_contain_text("Proved: every possible plan is matched or beaten")
    page.mouse.click(*tabs.middle(page.locator("#curve .dot").last))
    picked = page.locator("#point-title").text_content()
    assert re.fullmatch(r"Plan (\d) of \1", picked)
    settled(page)
    page.reload()
    expect(page.locator("#point-title")).to_have_text(picked)
    assert not re.search(r"(?i)knee|front|tardi|makespan|objective|\bpoint|--", page.locator("main").inner_text())

    press(page, "Next: adjust this plan")
    tabs.drag(page, "D", "Mill", 300)
    fixed = re.fullmatch(r"D on Mill at (.*)", page.locator("#fixed span").text_content())
    expect(page.locator("#gantt .ghost .target")).to_have_count(1)
    fill(page, down_machine="Saw", down_from="2026-03-02T08:00", down_to="2026-03-02T09:00")
    press(page, "Add downtime")
    press(page, "Plan again")
    await_plans(page)
    expect(page.locator("#change-lines")).to_contain_text(re.compile(r"Since the earlier plan, \d jobs moved"))
    expect(page.locator("#gantt .ghost .target")).to_have_count(0)

    press(page, "Next: hand out")
    kinds = ("workbook", "lists", "page", "result", "settings")
    paths = {kind: downloaded(page, page.locator(f"#get-{kind}").click, tmp_path) for kind in kinds}
    assert f" --settings {paths['settings'].name} " in page.locator("#command pre").text_content()
    (tmp_path / "monday.csv").write_text(MONDAY)
    with pytest.warns(UserWarning, match="Priority"):
        problem = ps.read_problem(tmp_path / "monday.csv", settings=paths["settings"])
    assert (problem.jobs.name, problem.machine_names) == (tuple("ABCD"), ("Saw", "Mill"))
    assert problem.changeovers["red", "white"] == 1.5 * problem.changeovers["white", "red"] > 0
    assert problem._machines[1].speed == 0.25
    assert (problem.timeline.shifts, len(problem.timeline.holidays)) == ("Mon-Fri 08:00-16:00", 1)
    assert ps.solve(problem).values.tolist() == ps.read_result(paths["result"]).values.tolist()
    header, *rows = openpyxl.load_workbook(paths["workbook"])["Plan"].values
    row = next(dict(zip(header, row, strict=True)) for row in rows if row[0] == "D")
    assert (row["machine"], f"{row['start']:%Y-%m-%d %H:%M}") == ("Mill", fixed[1])
    assert openpyxl.load_workbook(paths["lists"]).sheetnames == ["By machine"]
    assert paths["page"].read_text().startswith("<!doctype html>")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert page.locator("#lists h2").all_text_contents() == ["Saw", "Mill"]
    page.evaluate("dispatchEvent(new Event('afterprint'))")

    go(page, "Adjust")
    page.get_by_role("button", name="Free D").click()
    drop(page, "tuesday.csv", TUESDAY)
    fill(page, later_now="2026-03-03T09:00")
    press(page, "Plan on from then")
    expect(page.locator("#change-lines")).to_contain_text("1 job new: F.", timeout=tabs.SLOW)
    expect(page.locator("#change-lines")).to_contain_text("finished")


def test_the_whole_walk_by_keyboard_alone(open_tab, tmp_path):
    page = open_tab()
    with page.expect_file_chooser() as chooser:
        tab_to(page, "#choose-list")  # Playwright takes this long to start watching for the dialog.
        page.keyboard.press("Enter")
    chooser.value.set_files(tabs.file_of("a.csv", "Order,Duration,Need\nA,2,6\nB,3,3\nC,1,7\nD,4,4\nE,1,1\n"))
    tab_to(page, "#role-2")
    for _ in ("Order name", "Duration", "Due date"):
        page.keyboard.press("ArrowDown")
    settled(page)
    expect(page.locator("#role-0")).to_have_value("name")
    key_on(page, "#row-6 input", "Space")
    expect(page.locator("#head")).to_contain_text("4 jobs")
    key_on(page, "#go-on")
    key_on(page, "#machine-count", "ArrowUp")
    tab_to(page, "#down-from")
    tabs.fill_in(page, "20", "21")
    expect(page.locator("#downtime-entries")).to_contain_text("20 to 21")
    key_on(page, "#go-on")
    key_on(page, "[name=goal-0]:checked", "ArrowUp")
    expect(page.locator("#aim h2")).to_have_text("Orders out early on average ↔ No order very late")
    key_on(page, "#search-plans")
    await_plans(page)
    page.keyboard.press("ArrowRight")
    expect(page.locator("#point-title")).to_contain_text("Plan 3 of 3")
    key_on(page, "#go-on")
    tab_to(page, "#fix-job")
    tabs.fill_in(page, "C", "Machine 2", "8")
    expect(page.locator("#fixed span")).to_have_text("C on Machine 2 at 8")
    key_on(page, "#search-plans")
    await_plans(page)
    expect(page.locator("#change-lines")).to_contain_text("moved")
    key_on(page, "#go-on")
    tab_to(page, "#get-result")
    result = json.loads(downloaded(page, lambda: page.keyboard.press("Enter"), tmp_path).read_text())
    rows = result["points"][result["picked"]]["schedule"]
    assert [(row["machine"], row["start"]) for row in rows if row["job"] == "C"] == [(2, 8)]
    key_on(page, "nav a:has-text('Adjust')")
    key_on(page, "#fixed button")
    expect(page.locator("#out-of-date")).to_be_visible()


def test_bad_cells_are_marked_on_any_page_and_names_stay_text(open_tab):
    name = "<img src=x onerror=alert(1)>"
    rows = [f"{name},1", *(f"J{row},1" for row in range(148)), "Bad,n/a", "Worse,?"]
    page = open_tab()
    drop(page, f"{name}.csv", "\n".join([f"Order,Duration,{name}", *rows]))
    expect(page.locator("#faults li")).to_have_count(2)
    assert page.locator("#row-2 td").first.text_content() == name
    press(page, "Show in the list")
    expect(page.locator("#order-table .bad")).to_have_text(["n/a", "?"])
    expect(page.locator("#order-table .bad").first).to_be_focused()
    press(page, "Leave this row out")
    expect(page.locator("#faults li")).to_have_count(1)
    press(page, "Leave this row out")
    expect(page.locator("#head")).to_contain_text("149 jobs")
    page.locator("#replace-list-file").set_input_files(tabs.file_of("photo.xlsx", b"PK\x03\x04\0\0"))
    expect(page.locator("#faults")).to_contain_text("photo.xlsx")
    expect(page.locator("#replace-list")).to_have_class("primary")
    assert page.locator("img").count() == 0


@pytest.mark.sweep
def test_a_job_is_not_fixed_where_it_cannot_run(app, open_tab):
    planner = Planner(app, "Order,Machine,Duration\nA,Saw,3\nB,Mill,2\n")
    planner.search()
    page = open_tab(planner, "adjust")
    tabs.drag(page, "A", "Mill", 20)
    expect(page.locator("#notice")).to_contain_text("This job cannot run on Mill.")
    expect(page.locator("#fixed li")).to_have_count(0)

"""The screens in Chromium, against the real server. Any console message fails a test, but for a refusal's own."""

import json
import re
import shutil
from importlib.resources import files

import openpyxl
import pytest
from playwright.sync_api import Error, expect, sync_playwright

import paretosched as ps
from paretosched.app import limits
from paretosched.app.work import store
from tests.app.work import tabs
from tests.app.work.shops import MONDAY, SAMPLE, SHOP, TUESDAY, Planner
from tests.app.work.tabs import await_plans, drop, fill, go, key_on, press, settled, tab_to
from tests.report import chromium

expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        try:
            started = chromium.launch(playwright)
        except (LookupError, Error) as error:
            pytest.skip(f"the app's screens are not tested: {str(error).splitlines()[0]}")
        yield started.new_context(viewport={"width": 960, "height": 640}, locale="en-US", timezone_id="Asia/Tokyo")
        started.close()


@pytest.fixture
def open_tab(browser, app):
    """Open the app, or one step of a `Planner`'s work. With `refusals`, the browser may log failed requests.

    Tabs are used again, since a new one takes a second.
    """
    listening, complaints = {}, []

    def open_it(planner=None, step="list", *, refusals=False, app=app):
        page = next((page for page in browser.pages if page not in listening), None) or browser.new_page()
        page.set_default_timeout(60_000)
        allowed = ("Failed to load resource",) * refusals
        listening[page] = {
            "console": lambda said: said.text.startswith(allowed) or complaints.append(said.text),
            "pageerror": lambda error: complaints.append(error.stack),
            "dialog": lambda dialog: complaints.append(dialog.message) or dialog.dismiss(),
            "request": lambda sent: app.root in sent.url or complaints.append(sent.url),
        }
        for event, listener in listening[page].items():
            page.on(event, listener)
        page.goto(app.address + (f"#{planner.state['id']}/{step}" if planner else ""))
        settled(page)
        return page

    yield open_it
    for page, listeners in listening.items():
        page.set_extra_http_headers({})
        for event, listener in listeners.items():
            page.remove_listener(event, listener)
    assert complaints == []


def downloaded(page, action, folder):
    with page.expect_download() as download:
        action()
    path = folder / download.value.suggested_filename
    download.value.save_as(path)
    return path


def test_all_six_steps(open_tab, tmp_path):
    page = open_tab()
    drop(page, "monday.csv", MONDAY)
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


@pytest.mark.sweep
def test_a_second_tab_cannot_overwrite_the_first(app, open_tab):
    planner = Planner(app, options=SHOP)
    first, second = open_tab(planner), open_tab(planner, refusals=True)
    first.get_by_label("Plan row 2").uncheck()
    settled(first)
    second.get_by_label("Plan row 3").click()
    expect(second.locator("#notice")).to_contain_text("changed in another tab, so your last change was not saved")
    expect(second.get_by_label("Plan row 3")).to_be_checked()
    press(second, "Load the latest")
    expect(second.locator("#rules span")).to_have_text(["Left out: Order is E", "Left out: Order is A"])
    app.client.delete(f"/work/{planner.state['id']}")
    second.get_by_label("Plan row 3").click()
    expect(second.locator("#notice")).to_contain_text("deleted in another tab")


def long_search(app):
    examples = files("paretosched.app.work") / "examples"
    planner = Planner(app, (examples / "moulding-week.csv").read_bytes())
    planner.ask("PUT", "settings", (examples / "moulding-week.toml").read_bytes())
    planner.set(time_limit=600)
    return planner


def test_a_search_is_watched_live_survives_a_reload_and_a_killed_worker_and_is_stopped(app, open_tab):
    planner = long_search(app)
    page = open_tab(planner, "goals")
    press(page, "Find plans")
    page.reload()
    expect(page.locator("#title")).to_have_text("Finding plans")
    assert planner.set(unit="hours").status_code == 412
    for worker in app.workers():
        worker.kill()
    expect(page.locator("#failure")).to_contain_text("was killed")
    press(page, "Find plans")
    page.wait_for_selector("#curve .bounds", timeout=tabs.SLOW)
    expect(page.locator("#standing")).to_contain_text("so far")
    press(page, "Stop and pick a plan")
    await_plans(page)
    expect(page.locator("#statement")).to_contain_text(re.compile("better ones may exist.*You stopped the search"))


@pytest.mark.sweep
def test_a_full_queue_and_too_much_are_refused_in_plain_words(app, open_tab):
    page = open_tab(Planner(app, options=SHOP), "goals", refusals=True)
    others = [long_search(app), *(Planner(app, "p\n1\n") for _ in range(limits.WAITING))]
    try:
        for other in others:
            other.ask("POST", "search").raise_for_status()
        press(page, "Find plans")
        expect(page.locator("#notice")).to_contain_text("are waiting, which is the limit")
    finally:
        for other in reversed(others):
            app.client.delete(f"/work/{other.state['id']}")
    go(page, "Orders")
    page.locator("#replace-list-file").set_input_files(tabs.file_of("big.csv", bytes(limits.UPLOAD_BYTES + 1)))
    expect(page.locator("#notice")).to_contain_text("big.csv is beyond the app's limit of 10 MB")
    drop(page, "a.toml", 'machines = "/etc/machines.csv"')
    expect(page.locator("#notice")).to_contain_text("Choose that file under Shop")
    drop(page, "long.csv", "p\n" + "1\n" * (limits.ROWS + 1))
    expect(page.locator("#faults")).to_contain_text("the app's limit is 20,000")


@pytest.mark.sweep
def test_work_survives_a_restart_and_what_cannot_be_opened_or_kept_is_refused(start_app, open_tab):
    first = start_app()
    shutil.copy(SAMPLE, first.folder)
    page = open_tab(refusals=True, app=first)
    page.get_by_role("link", name="tuesday.csv").click()
    before = page.locator("#point").inner_text()
    go(page, "Orders")
    fill(page, option_unit="minutes")
    settled(page)
    first.close()
    page.get_by_label("Plan row 2").click()
    expect(page.locator("#notice")).to_contain_text("The app does not answer")

    (first.folder / "broken.paretosched").write_text("half a file")
    second = start_app(port=first.port)
    page.get_by_label("Plan row 2").click()
    expect(page.locator("#notice")).to_contain_text("from before the app was restarted")
    page.reload()
    expect(page.locator("body")).to_contain_text("Open the address that paretosched app printed")
    page.goto(second.address)
    settled(page)
    others = [first.folder / f"old-{number}.paretosched" for number in range(store.MOST_WORKS - 2)]
    for path in others:
        path.touch()
    page.locator("#example-coating-shop").click()
    expect(page.locator("#notice")).to_contain_text("100 lists are saved, which is the limit")
    for path in others:
        path.unlink()
    expect(page.locator("#work-broken")).to_contain_text("This work is damaged")
    press(page, "Delete broken.paretosched")
    press(page, "Delete for good")
    assert not (first.folder / "broken.paretosched").exists()
    page.get_by_role("link", name="tuesday.csv").click()
    expect(page.locator("#point")).to_have_text(before, use_inner_text=True)
    go(page, "Orders")
    expect(page.locator("#option-unit")).to_have_value("minutes")
    page.set_extra_http_headers({"Origin": "http://127.0.0.1:1"})
    page.reload()
    expect(page.locator("body")).to_contain_text("Pages of other sites cannot use it")

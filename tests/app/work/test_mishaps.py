"""Two tabs, a killed worker, a restart and each refusal, in Chromium."""

import re
import shutil
from contextlib import ExitStack
from importlib.resources import files

import pytest
from playwright.sync_api import expect

from paretosched.app import limits
from paretosched.app.work import store
from tests.app.work import tabs
from tests.app.work.shops import SAMPLE, SHOP, Planner
from tests.app.work.tabs import await_plans, drop, fill, go, press, settled
from tests.report import chromium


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


def test_a_tab_never_shows_old_plans_under_the_proof_of_another_tabs_search(app, open_tab):
    planner = Planner(app, "Order,Duration\nA,1\nB,2\n", {"skip": ["Order=B"]})
    planner.search()
    planner.set(skip=[])
    page = open_tab(planner, "goals")
    planner.search()
    fill(page, search_time="5 seconds")
    go(page, "Plans")
    expect(page.locator("#statement")).to_have_text("Proved: no plan is better in either goal.")
    assert "2 jobs" in page.locator("#head").inner_text()


@pytest.mark.sweep
def test_why_no_plan_is_possible_is_shown_after_a_reload_and_only_while_it_is_true(app, open_tab):
    planner = Planner(app, "Order,Duration,Hard deadline\nA,3,3\nB,3,4\n")
    planner.search()
    page = open_tab(planner, "plans")
    expect(page.locator("#failure")).to_contain_text("No plan is possible")
    go(page, "Orders")
    page.get_by_label("Plan row 2").uncheck()
    go(page, "Plans")
    expect(page.locator("#no-plans")).to_be_visible()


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


def test_a_full_queue_and_a_large_file_are_refused_in_plain_words(app, open_tab):
    planner = Planner(app, "p\n1\n")
    planner.search()
    page = open_tab(planner, "goals", refusals=True)
    request = {"objectives": ["makespan"], "problem": {"jobs": {"processing": [1]}}}
    with ExitStack() as undo:
        for worker in app.workers():
            worker.suspend()
            undo.callback(worker.resume)
        for _ in range(limits.WAITING + 1):
            place = app.client.post("/api/solves", json=request).raise_for_status().headers["location"]
            undo.callback(app.client.post, f"{place}/stop")
        press(page, "Find plans")
        expect(page.locator("#notice")).to_contain_text("are waiting, which is the limit")
    go(page, "Orders")
    drop(page, "big.csv", "1", times=limits.UPLOAD_BYTES + 1)
    expect(page.locator("#notice")).to_contain_text("big.csv is beyond the app's limit of 10 MB")
    drop(page, "a.toml", 'machines = "/etc/machines.csv"')
    expect(page.locator("#notice")).to_contain_text("Choose that file under Shop")
    planner.state["revision"] += 1
    planner.set(machines=limits.MACHINES + 1).raise_for_status()
    page.reload()
    expect(page.locator("#faults")).to_contain_text("the app's limit is 200")


@pytest.mark.sweep
def test_too_long_a_list_is_refused(open_tab):
    page = open_tab()
    drop(page, "long.csv", "p\n" + "1\n" * (limits.ROWS + 1))
    expect(page.locator("#faults")).to_contain_text("the app's limit is 20,000")


def test_too_much_work_and_damaged_work_are_refused(app, open_tab):
    broken = app.folder / "broken.paretosched"
    broken.write_text("half a file")
    page = open_tab(refusals=True)
    with ExitStack() as undo:
        for number in range(store.MOST_WORKS):
            (path := app.folder / f"old-{number}.paretosched").touch()
            undo.callback(path.unlink)
        page.locator("#example-coating-shop").click()
        expect(page.locator("#notice")).to_contain_text("100 lists are saved, which is the limit")
    expect(page.locator("#work-broken")).to_contain_text("This work is damaged")
    press(page, "Delete broken.paretosched")
    press(page, "Delete for good")
    assert not broken.exists()


def test_a_missing_token_a_foreign_host_and_a_foreign_origin_are_refused(app, open_tab):
    page = open_tab(refusals=True)
    for address, headers, status, words in (
        (app.root, {}, 401, "The token is missing"),
        (app.address.replace("127.0.0.1", chromium.FOREIGN_HOST), {}, 403, "The Host of this request is not the app's"),
        (app.address, {"Origin": f"http://{chromium.FOREIGN_HOST}:{app.port}"}, 403, "Pages of other sites"),
    ):
        page.set_extra_http_headers(headers)
        reply = page.goto(address)
        assert (reply.status, words in page.inner_text("body")) == (status, True)


def test_work_survives_a_restart(start_app, open_tab):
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

    second = start_app(port=first.port)
    page.get_by_label("Plan row 2").click()
    expect(page.locator("#notice")).to_contain_text("from before the app was restarted")
    page.goto(f"{second.address}#{SAMPLE.stem}/plans")
    expect(page.locator("#point")).to_have_text(before, use_inner_text=True)
    go(page, "Orders")
    expect(page.locator("#option-unit")).to_have_value("minutes")

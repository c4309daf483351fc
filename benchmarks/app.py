"""The real server on loopback, with every kernel on disk. Each run starts the app anew and waits until it is idle, as
it is once a planner has looked at the table. So the solve is the first of that app.

A first curve has at least two plans. In Chromium, the time runs from the click on "Find plans" to the frame after that
curve is drawn; the list is the app's example of 200 orders. Under `/api`, it runs from posting a generated problem to
the status that has the curve. Replies are asked for every 20 ms from then until the result is there, with a stop after
three seconds, and a run counts with its slowest reply.
"""

import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import replace

import psutil
from playwright.sync_api import sync_playwright

import paretosched as ps
from benchmarks.harness import Row, Times, seconds_text, skipped
from benchmarks.saved import report_parts
from tests.app.serving import App, eventually
from tests.app.test_api import post, request_for
from tests.report import chromium

ORDERS = 200
RUNS = 5
CURVE_SECONDS, REPLY_SECONDS = 1.0, 0.2
SEARCH_SECONDS = 3
CLICK_CASES = f"First curve after the click, {ORDERS} orders", "Slowest reply, with the page following"

WATCH = """() => {
  window.firstCurve = new Promise((resolve) => {
    let clicked;
    addEventListener("click", (event) => (clicked = event.timeStamp), { capture: true, once: true });
    const look = () => {
      const plans = parseInt(document.querySelector("#standing")?.textContent);
      const isDrawn = plans > 1 && document.querySelector("#charts #front svg");
      requestAnimationFrame(isDrawn ? () => resolve((performance.now() - clicked) / 1000) : look);
    };
    look();
  });
}"""


@contextmanager
def new_app() -> Iterator[App]:
    with tempfile.TemporaryDirectory() as folder, closing(App(folder, options=())) as app:
        yield app


def wait_until_idle(app: App) -> None:
    """The first time, that includes compiling whatever is not on disk."""

    def used() -> list[float]:
        with suppress(psutil.NoSuchProcess):
            return [sum(worker.cpu_times()[:2]) for worker in app.workers()]
        return []

    before = None
    while before != (now := used()):
        before = now
        time.sleep(1)


def slowest_reply(app: App, path: str, stop: Callable[[], object]) -> float:
    """Follow a solve to its end, and stop it on the way."""
    slowest, state = 0.0, "running"
    stop_at = time.perf_counter() + SEARCH_SECONDS
    while state == "running":
        if time.perf_counter() > stop_at:
            stop_at = float("inf")
            stop()
        time.sleep(0.02)
        reply = app.client.get(path)
        slowest, state = max(slowest, reply.elapsed.total_seconds()), reply.json()["state"]
    assert state == "done", reply.text
    return slowest


def rows(curve_case: str, reply_case: str, runs: list[tuple[float, float]]) -> Iterator[Row]:
    """Every run must meet the target, not just the median."""
    curves, replies = zip(*runs, strict=True)
    for case, values, target in ((curve_case, curves, CURVE_SECONDS), (reply_case, replies, REPLY_SECONDS)):
        yield Row(case, str(Times(values)), target=f"each within {seconds_text(target)}", met=max(values) <= target)


def clicked(browser) -> tuple[float, float]:
    with new_app() as app, browser.new_page() as page:
        page.goto(app.address)
        page.click("#example-moulding-week")
        page.get_by_role("link", name="Goals").click()
        page.wait_for_selector("#search-plans")
        wait_until_idle(app)
        page.evaluate(WATCH)
        page.click("#search-plans")
        seconds = page.evaluate("window.firstCurve")
        (work,) = app.client.get("/work").json()["works"]
        return seconds, slowest_reply(app, f"/work/{work['id']}/search", lambda: page.click("#search-plans"))


def in_the_browser(every: int) -> Iterator[Row]:
    with sync_playwright() as playwright:
        if chromium.find(playwright) is None:
            yield from (skipped(case, chromium.ADVICE) for case in CLICK_CASES)
            return
        with chromium.launch(playwright) as browser:
            runs = [clicked(browser) for _ in range(0, RUNS, every)]
    yield from rows(*CLICK_CASES, runs)


def posted(problem: ps.Problem) -> tuple[float, float]:
    request = request_for(problem)
    with new_app() as app:
        wait_until_idle(app)
        started = time.perf_counter()
        solve = post(app, request)
        eventually(lambda: len((app.client.get(solve).json()["progress"] or {}).get("values", ())) > 1)
        seconds = time.perf_counter() - started
        return seconds, slowest_reply(app, solve, lambda: app.client.post(f"{solve}/stop"))


def under_api(every: int) -> Iterator[Row]:
    problems = {
        "a shop with changeovers": replace(ps.generate("shop", ORDERS), objectives="sumwU,sumS"),
        "one machine": replace(ps.generate("due-dates", ORDERS), objectives="sumwU,Tmax"),
        "four steps each": replace(ps.generate("steps", ORDERS), objectives="sumwU,sumS"),
    }
    for name, problem in problems.items():
        runs = [posted(problem) for _ in range(0, RUNS, every)]
        yield from rows(f"First curve under /api, {ORDERS} orders, {name}", f"Slowest reply, {name}", runs)


if __name__ == "__main__":
    report_parts("app", {"browser": in_the_browser, "api": under_api})

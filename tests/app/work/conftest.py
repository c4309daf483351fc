"""Tabs in Chromium. Any console message fails a test, but for a refusal's own."""

import pytest
from playwright.sync_api import Error, expect, sync_playwright

from tests.app.work.tabs import settled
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
        page.bring_to_front()
        page.set_default_timeout(60_000)
        allowed = ("Failed to load resource", "The Cross-Origin-Opener-Policy header has been ignored") * refusals
        own = (app.root, f"http://{chromium.FOREIGN_HOST}:{app.port}")
        listening[page] = {
            "console": lambda said: said.text.startswith(allowed) or complaints.append(said.text),
            "pageerror": lambda error: complaints.append(error.stack),
            "dialog": lambda dialog: complaints.append(dialog.message) or dialog.dismiss(),
            "request": lambda sent: sent.url.removeprefix("blob:").startswith(own) or complaints.append(sent.url),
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

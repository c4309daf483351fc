"""Using the app in a browser, as a planner does."""

import re

from playwright.sync_api import expect

SLOW = 240_000
"""Milliseconds, which leave time to compile."""


def settled(page):
    """Wait until every change is saved and shown."""
    page.wait_for_selector('body[aria-busy="false"]')


def file_of(name, text):
    return {"name": name, "mimeType": "text/csv", "buffer": text.encode() if isinstance(text, str) else text}


def drop(page, name, text, times=1):
    script = """([name, text, times]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([text.repeat(times)], name));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    }"""
    page.evaluate(script, [name, text, times])


def go(page, step):
    settled(page)
    page.locator("nav a", has_text=step).click()
    expect(page.locator("nav [aria-current]")).to_contain_text(step)


def fill(page, **values):
    """Fill fields by their ids, with _ for -."""
    for name, value in values.items():
        field = page.locator(f"#{name.replace('_', '-')}")
        if field.evaluate("(node) => node.matches('select')"):
            field.select_option(label=value)
        else:
            field.fill(value)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).first.click()
    settled(page)


def await_plans(page):
    """Wait for the plans of the search that has just been started."""
    page.wait_for_selector("#statement", timeout=SLOW)
    settled(page)


def middle(locator):
    locator.scroll_into_view_if_needed()
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def bar_of(page, job):
    return page.locator("#gantt > .name", has_text=re.compile(f"^{job}( |$)"))


def drag(page, job, machine, pixels):
    """Drag a job onto a machine's lane, and so far to the right."""
    x, y = middle(bar_of(page, job))
    lane = page.locator("#gantt > text", has_text=machine).bounding_box()
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + pixels, lane["y"], steps=2)
    page.mouse.up()
    settled(page)


def tab_to(page, selector):
    """Press Tab until the focus is on the element, going on from wherever it is."""
    target = page.locator(selector).first
    is_ahead = "(node) => !(node.compareDocumentPosition(document.activeElement) & Node.DOCUMENT_POSITION_FOLLOWING)"
    key = "Tab" if target.evaluate(is_ahead) else "Shift+Tab"
    node = target.element_handle()
    for _ in range(100):
        if node.evaluate("(node) => node === document.activeElement"):
            return
        page.keyboard.press(key)
    raise AssertionError(f"the keyboard does not reach {selector}")


def key_on(page, selector, key="Enter"):
    tab_to(page, selector)
    page.keyboard.press(key)
    settled(page)


def fill_in(page, *texts):
    """Type into one field after another, and send the form."""
    for number, text in enumerate(texts, 1):
        page.keyboard.type(text)
        page.keyboard.press("Enter" if number == len(texts) else "Tab")


def downloaded(page, action, folder):
    with page.expect_download() as download:
        action()
    path = folder / download.value.suggested_filename
    download.value.save_as(path)
    return path

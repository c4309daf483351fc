"""Remake app.png from the app's coating shop. Run from the repository's root: python -m docs.images.app"""

import tempfile
from contextlib import closing
from pathlib import Path

from playwright.sync_api import sync_playwright

from docs.images.screenshot import WIDTH, save_picture
from tests.app.serving import App
from tests.report import chromium

with tempfile.TemporaryDirectory() as folder, closing(App(folder)) as app, sync_playwright() as playwright:
    page = chromium.launch(playwright).new_page(viewport={"width": WIDTH, "height": 1600})
    page.goto(app.address)
    page.click("#example-coating-shop")
    page.click("nav >> text=Goals")
    page.get_by_label("Short delays for important orders").first.check()
    page.select_option("#search-time", "120")
    page.click("#search-plans")
    page.wait_for_selector("#statement", timeout=600_000)
    page.wait_for_selector('body[aria-busy="false"]')
    page.mouse.move(0, 0)
    save_picture(page, "#changes", Path(__file__).with_suffix(".png"))

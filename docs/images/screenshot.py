"""Solving an example and saving a picture of its page, down to the tables."""

import io
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page, sync_playwright

from tests.report import chromium

WIDTH = 1280


def save_page(arguments: list[str], target: Path, follow: str | None = None) -> None:
    """Run the command line with these arguments, and save the picture of its page.

    With an order to follow, that is chosen, and the table of orders is in the picture too.
    """
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        path = Path(folder, "plans.html")
        subprocess.run([sys.executable, "-m", "paretosched", *arguments, "--out", path], check=True)
        page = chromium.launch(playwright).new_page(viewport={"width": WIDTH, "height": 2400}, offline=True)
        page.goto(path.as_uri())
        if follow:
            page.locator("#orders td.job", has_text=follow).click()
            page.mouse.move(0, 0)
        save_picture(page, "#jobs" if follow else "#finder", target)


def save_picture(page: Page, until: str, target: Path) -> None:
    """Save all that stands above an element, with few enough colours to keep the file small."""
    height = page.locator(until).bounding_box()["y"] - 4
    picture = page.screenshot(clip={"x": 0, "y": 0, "width": WIDTH, "height": height})
    image = Image.open(io.BytesIO(picture)).convert("RGB")
    image.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(target, optimize=True)

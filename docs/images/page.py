"""Remake page.png from the tutorial's example. Run from the repository's root: python -m docs.images.page"""

import io
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

from tests.report import chromium

SOLVE = [
    *("solve", "examples/orders.csv"),
    *("--shifts", "Mon-Fri 08:00-12:00,13:00-17:00"),
    *("--objectives", "total_weighted_completion,max_lateness"),
    *("--downtime", "2026-03-05 13:00..2026-03-05 15:00"),
]
WIDTH = 1280

with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
    path = Path(folder, "plans.html")
    subprocess.run([sys.executable, "-m", "paretosched", *SOLVE, "--out", path], check=True)
    page = chromium.launch(playwright).new_page(viewport={"width": WIDTH, "height": 1200}, offline=True)
    page.goto(path.as_uri())
    picture = page.screenshot(
        clip={"x": 0, "y": 0, "width": WIDTH, "height": page.locator("#jobs").bounding_box()["y"]}
    )

few_colours = (
    Image.open(io.BytesIO(picture)).convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
)
few_colours.save(Path(__file__).with_suffix(".png"), optimize=True)

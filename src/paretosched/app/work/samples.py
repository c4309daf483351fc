"""The examples that come with the app. Each is a list and a settings file, all made up."""

from importlib.resources import files

from paretosched.app.refusals import Refusal
from paretosched.app.work.choices import from_settings
from paretosched.app.work.saved import Work

EXAMPLES = {
    "coating-shop": ("A coating shop", "16 orders on three lines. Changing colour takes time."),
    "machine-shop": ("A machine shop", "Orders that are sawn, turned and milled, one step after another."),
    "moulding-week": ("A week of moulding", "200 orders on six presses, with two shifts and changes of material."),
}


def example(name: str) -> Work:
    if name not in EXAMPLES:
        raise Refusal(404, "There is no such example.")
    folder = files("paretosched.app.work") / "examples"
    choices, _ = from_settings((folder / f"{name}.toml").read_bytes(), name)
    return Work(f"{name}.csv", (folder / f"{name}.csv").read_bytes(), choices)

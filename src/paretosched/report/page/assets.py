"""The page's scripts and styles. The app loads the scripts as modules; the page holds them as one plain script."""

import re
from importlib.resources import files

from paretosched.report import chart

MODULES = (
    *("content.js", "common.js", "times.js", "curve.js", "orders.js", "labels.js", "bars.js", "stops.js", "due.js"),
    *("finder.js", "gantt.js", "table.js", "download.js", "print.js", "changes.js", "point.js", "explorer.js"),
)
_STYLES = ("page.css", "phone.css", "print.css")
_COLOURS = {
    "line": chart.LINE,
    "late": chart.LATE,
    "late-fill": chart.LATE_FILL,
    "downtime": chart.DOWNTIME,
    "break": chart.BREAK,
    "changeover": chart.CHANGEOVER,
    "off-shift": chart.OFF_SHIFT,
}
_MODULE_SYNTAX = re.compile(r"^import \{[^}]*\} from .*\n|^export ", re.MULTILINE)


def asset(name: str) -> str:
    return files("paretosched.report.page").joinpath(name).read_text(encoding="utf-8")


def joined_script() -> str:
    """Return all modules in one scope. So no two may use one name at their top level, and no import may rename."""
    return _MODULE_SYNTAX.sub("", "\n".join(['"use strict";', *map(asset, (*MODULES, "main.js"))]))


def joined_styles() -> str:
    colours = "".join(f"--{name}: {colour};" for name, colour in _COLOURS.items())
    return "\n".join([f":root {{ {colours} }}", *map(asset, _STYLES)])

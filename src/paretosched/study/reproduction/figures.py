"""The papers' figures, drawn from our measurements. Published values are added where a table gives them."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from paretosched.study.indicators import hypervolume
from paretosched.study.reproduction.averages import Group, groups, reference_point, series
from paretosched.study.reproduction.measuring import ZHANG, ZHANG_JOBS, run_name
from paretosched.study.reproduction.published import DP, EPSILONS, NAMES, SCHEMES, By, Quantity, published
from paretosched.study.reproduction.tables import BY_TEXT

_COLOURS = ("#d55e00", "#e69f00", "#009e73", "#0072b2")
_PUBLISHED: dict[str, Any] = {"linestyle": "--", "marker": "s", "markerfacecolor": "none", "linewidth": 1}
_LABELS = {
    "points": "points on the front",
    "hv": "HV %, a reference for each instance",
    "shared_hv": "HV %, one reference for each group",
    "seconds": "milliseconds",
}

Curves = dict[str, tuple[str, float | None, str]]
"""By label: the algorithm, its epsilon and a colour."""


class Picture(NamedTuple):
    name: str
    title: str
    figure: Figure


def two_machine_figures(records: Group) -> Iterator[Picture]:
    """Yield Figures 1 to 13 of the 2019 paper."""
    yield _picture("alhadi", 1, "the hypervolume of each algorithm's front, epsilon 0.2", _hypervolumes(records, 0.2))
    exact: Curves = {"DP": (DP, None, "black")}
    for first, scheme in zip((2, 5, 8), SCHEMES, strict=True):
        curves = exact | {f"epsilon {each}": (scheme, each, c) for each, c in zip(EPSILONS, _COLOURS, strict=True)}
        name = NAMES[scheme]
        yield _picture("alhadi", first, f"quality of the {name}", _quality(records, curves, "jobs"))
        by_jobs = _panels(records, curves, [("seconds", "jobs")])
        yield _picture("alhadi", first + 1, f"running time of the {name}", by_jobs)
        by_range = _panels(records, curves, [("seconds", "processing"), ("seconds", "delivery")])
        yield _picture("alhadi", first + 2, f"running time of the {name}, by range", by_range)
    curves = exact | {NAMES[each]: (each, 0.2, c) for each, c in zip(SCHEMES, _COLOURS[1:], strict=True)}
    axes: tuple[By, ...] = ("jobs", "processing", "delivery")
    for number, by in enumerate(axes, 11):
        yield _picture("alhadi", number, f"quality by {BY_TEXT[by]}, epsilon 0.2", _quality(records, curves, by))


def two_agent_figures(records: Group) -> Iterator[Picture]:
    """Yield Figures 1 to 3, each on the first instance of its size that has the most points."""
    styles = (("*", 11, "black", "black"), ("s", 13, _COLOURS[3], "none"), ("o", 20, _COLOURS[0], "none"))
    for number, jobs in enumerate(ZHANG_JOBS, 1):
        record = max((r for r in records if r["jobs"] == jobs), key=lambda r: len(r["runs"]["zhang-dp1"]["values"]))
        figure, (ax,) = _canvas(1)
        for step, (method, (marker, size, edge, face)) in enumerate(zip(ZHANG.items(), styles, strict=True), 1):
            x, y = zip(*record["runs"][run_name(*method)]["values"], strict=True)
            ax.plot(x, y, marker, ms=size, mec=edge, mfc=face, label=f"Algorithm {step}")
        ax.margins(0.12)
        _objectives(ax, "total weighted completion time of A", "total weighted late work of B")
        figure.legend(loc="outside lower center", ncols=3, frameon=False, markerscale=0.7)
        yield _picture("zhang", number, f"{jobs} jobs, seed {record['seed']}, epsilon 1", figure)


def _picture(paper: str, number: int, subject: str, figure: Figure) -> Picture:
    title = f"Figure {number} ({'2019' if paper == 'alhadi' else 'two agents'}): {subject}"
    figure.suptitle(title)
    return Picture(f"{paper}-figure-{number:02}.png", title, figure)


def _canvas(panels: int, *, alike: bool = False) -> tuple[Figure, list[Axes]]:
    figure = Figure((min(13.0, 3.5 + 3.3 * panels), 4.4), layout="constrained")
    axes = list(figure.subplots(1, panels, squeeze=False, sharex=alike, sharey=alike)[0])
    for ax in axes:
        ax.grid(alpha=0.3)
        ax.spines[["top", "right"]].set_visible(False)
    return figure, axes


def _objectives(ax: Axes, first: str, second: str) -> None:
    ax.set(xlabel=first, ylabel=second)
    ax.xaxis.set_major_locator(MaxNLocator(5, integer=True))
    ax.yaxis.set_major_locator(MaxNLocator(6, integer=True))


def _quality(records: Group, curves: Curves, by: By) -> Figure:
    return _panels(records, curves, [("points", by), ("hv", by), ("shared_hv", by)])


def _panels(records: Group, curves: Curves, panels: list[tuple[str, By]]) -> Figure:
    figure, axes = _canvas(len(panels))
    handles = [Line2D([], [], color=colour, marker="o", label=label) for label, (_, _, colour) in curves.items()]
    for ax, (kind, by) in zip(axes, panels, strict=True):
        labels = list(groups(records, "small", by))
        for algorithm, epsilon, colour in curves.values():
            if algorithm == DP and kind.endswith("hv"):
                continue
            measured = np.array(series(Quantity(kind, algorithm, epsilon), records, by))
            ax.plot(labels, measured * (1000 if kind == "seconds" else 1), "o-", color=colour)
            if paper := published(Quantity(kind.removeprefix("shared_"), algorithm, epsilon), by):
                ax.plot(labels, paper, color=colour, **_PUBLISHED)
        ax.set(xlabel=BY_TEXT[by], ylabel=_LABELS[kind])
        if kind == "seconds":
            ax.set_ylim(bottom=0)
    if panels[0][0] != "seconds":
        handles.append(Line2D([], [], color="grey", label="published, where a table has it", **_PUBLISHED))
    figure.legend(
        handles=handles, loc="outside lower center", ncols=6, frameon=False, columnspacing=1, handlelength=1.6
    )
    return figure


def _hypervolumes(records: Group, epsilon: float) -> Figure:
    """Draw the smallest instance whose exact front is nearest to four points."""
    record = min(records, key=lambda each: (abs(len(each["runs"][DP]["values"]) - 4), each["jobs"]))
    right, top = reference_point([record])
    whole = hypervolume(record["runs"][DP]["values"], reference=(right, top))
    figure, axes = _canvas(len(NAMES), alike=True)
    for ax, (algorithm, name) in zip(axes, NAMES.items(), strict=True):
        points = record["runs"][run_name(algorithm, epsilon)]["values"]
        x, y = zip(*points, strict=True)
        area = hypervolume(points, reference=(right, top))
        ax.fill_between([*x, right], [*y, y[-1]], top, step="post", color=_COLOURS[3], alpha=0.25, linewidth=0)
        exact = ax.plot(*zip(*record["runs"][DP]["values"], strict=True), "o", ms=10, mfc="none", mec="black")
        found = ax.plot(x, y, "o", color=_COLOURS[3])
        corner = ax.plot(right, top, "x", color=_COLOURS[0])
        ax.set_title(f"{name}: {area:,.0f}, or {area / whole:.1%}", fontsize="medium")
        _objectives(ax, "maximum lateness", "makespan" if algorithm == DP else "")
    labels = ("exact front", "the algorithm's front", "reference point")
    figure.legend([*exact, *found, *corner], labels, loc="outside lower center", ncols=3, frameon=False)
    return figure

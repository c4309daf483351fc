"""The front as a staircase."""

import textwrap

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import MaxNLocator, ScalarFormatter

from paretosched.model.arrays import Array
from paretosched.model.decimals import from_steps
from paretosched.model.errors import printable
from paretosched.model.front import Front
from paretosched.report.chart import curve_rows
from paretosched.report.plots.lettering import add_legend, literal
from paretosched.report.wording import axis_labels, counted, marks_of, shortened

_MARKED_POINTS = 150


class _Grouped(ScalarFormatter):
    """Whole values in full and with thousands separators, where Matplotlib would show an offset or a power of ten."""

    def __init__(self) -> None:
        super().__init__(useOffset=False)
        self.set_scientific(False)

    def __call__(self, x: float, pos: int | None = None) -> str:
        return self.fix_minus(f"{x:,.0f}") if abs(x) >= 10_000 and x == int(x) else super().__call__(x, pos)


def draw_front(ax: Axes, front: Front, picked: int | None) -> None:
    """Draw the points, with the knee and the picked one marked. The legend says what is proved."""
    labels = axis_labels(front.problem)
    for axis, label in zip((ax.xaxis, ax.yaxis), labels, strict=False):
        axis.set_label_text(label, **literal([label]))
    if not len(front):
        text = textwrap.fill(printable(front.statement), 60)
        ax.text(0.5, 0.5, text, ha="center", va="center", transform=ax.transAxes, **literal([text]))
        ax.set(xticks=[], yticks=[])
        return
    marks = marks_of(front, picked)
    rows = curve_rows(front, marks)
    values = [from_steps(steps[rows], decimals) for steps, decimals in zip(front._steps, front._decimals, strict=True)]
    x, y = values if len(values) == 2 else (values[0], np.zeros(len(rows)))
    marker = "o" if len(rows) <= _MARKED_POINTS else ""
    [line] = ax.plot(x, y, drawstyle="steps-post", marker=marker, markersize=5, lw=1.2)
    line.set_label(_label(front, len(rows)))
    for row, mark in (marks if len(front) > 1 else {0: ""}).items():
        at = int(np.searchsorted(rows, row))
        shape = "o" if "picked" in mark or not mark else "D"
        ax.plot(x[at], y[at], shape, markersize=11, markerfacecolor="none", markeredgewidth=1.5, color=line.get_color())
        text = f"point {row + 1:,}: {mark}" if mark else ", ".join(front._texts(row))
        # The picked point's label goes below the curve, so that it never covers the knee's.
        offset, side = ((-9, -13), "right") if mark == "picked" and x[at] > x[0] + np.ptp(x) / 5 else ((9, 8), "left")
        ax.annotate(text, (x[at], y[at]), xytext=offset, textcoords="offset points", ha=side, fontsize="small")
    for axis, column in zip((ax.xaxis, ax.yaxis), values, strict=False):
        _number(axis, column, 8 if np.abs(column).max() < 1e5 or axis is ax.yaxis else 6)
    if len(values) == 1:
        ax.set_yticks([])
    ax.margins(0.08, 0.12)
    ax.grid(alpha=0.25)
    add_legend(ax, ax.get_legend_handles_labels()[0], loc="upper right")


def _number(axis: Axis, values: Array, ticks: int) -> None:
    axis.set_major_locator(MaxNLocator(ticks, integer=values.dtype.kind == "i", steps=[1, 2, 5, 10], min_n_ticks=1))
    if np.abs(values).max() < 1e15:
        axis.set_major_formatter(_Grouped())


def _label(front: Front, drawn: int) -> str:
    factor = f" (epsilon {front.epsilon})" if front.status == "approximate" else ""
    points = counted(len(front), "point") + f", {drawn:,} drawn" * (drawn < len(front))
    return f"{front.status.capitalize()}{factor}, by {shortened(front.algorithm, 40)}: {points}"

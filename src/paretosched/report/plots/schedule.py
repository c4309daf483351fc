"""One plan as a Gantt chart."""

from datetime import datetime
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgba
from matplotlib.patches import Patch

from paretosched.model.arrays import Array, Bools, Floats
from paretosched.model.timeline import Timeline
from paretosched.report import chart
from paretosched.report.plan import Plan
from paretosched.report.plots.lettering import BarLabel, add_legend, literal
from paretosched.report.wording import shortened

_BAR = 0.72  # Of a lane's height.
_NAMED_BARS = 400
_SEPARATE_BARS = 5000
_DRAWN_PAUSES = 80
_TICKS = 8


def draw_schedule(ax: Axes, plan: Plan) -> None:
    """Draw a lane for each machine and a bar for each job, with a legend below."""
    problem = plan.problem
    scale = 10**problem._instance.time_decimals
    lanes = chart.lanes_of(problem, plan.machine)
    lane = np.searchsorted(lanes, plan.machine).astype(np.float64)
    first, last = chart.span_of(problem, int(plan.start.min()), int(plan.end.max()))
    margin = (last - first) / scale / 100
    ax.set(xlim=(first / scale - margin, last / scale + margin), ylim=(len(lanes) - 0.5, -0.5), ylabel="Machine")
    named = np.arange(0, len(lanes), len(lanes) // 65 + 1)
    ax.set_yticks(named, [str(machine) for machine in lanes[named]])
    handles = _draw_jobs(ax, plan, lane, scale) + _draw_constraints(ax, plan, first, last, scale)
    if clock := chart.clock_of(problem, last):
        handles += _draw_calendar(ax, plan, clock, first / scale, last / scale)
    else:
        ax.set_xlabel(chart.time_label(problem))
    _name_bars(ax, plan, lane, scale)
    add_legend(
        ax,
        handles,
        loc="lower left",
        bbox_to_anchor=(0, 1),
        ncols=min(len(handles), 4 if len(handles) > 7 else 7),
        borderaxespad=0.2,
    )


def _draw_jobs(ax: Axes, plan: Plan, lane: Floats, scale: int) -> list[Any]:
    groups, late, real = chart.groups_of(plan.problem), plan.late_by > 0, plan.end > plan.start
    by_agent = plan.problem.jobs.agent is not None
    edge = 0.6 if len(lane) <= _NAMED_BARS else 0

    def bars(chosen: Bools, colour: str, top: float) -> None:
        jobs = plan.order[(chosen & real)[plan.order]]
        start, end, row = plan.start[jobs], plan.end[jobs], lane[jobs]
        if len(jobs) > _SEPARATE_BARS:  # Bars far too thin to tell apart are joined.
            apart = (start[1:] - end[:-1] > np.ptp(plan.end) / _SEPARATE_BARS) | (row[1:] != row[:-1])
            opens, closes = np.append(True, apart), np.append(apart, True)
            start, end, row = start[opens], end[closes], row[opens]
        shapes = _rectangles(start / scale, end / scale, row + top, row + _BAR / 2)
        ax.add_collection(PolyCollection(shapes, facecolors=colour, edgecolors="#44505e", linewidths=edge), False)

    handles: list[Any] = []
    for place, label in enumerate(groups.labels):
        members = groups.of_job == place if by_agent else ~late
        if (members & real).any():
            bars(members, chart.FILLS[place], -_BAR / 2)
            handles.append(Patch(facecolor=chart.FILLS[place], edgecolor="#44505e", linewidth=0.6, label=label))
    if late.any():
        if not by_agent:
            bars(late, chart.LATE_FILL, -_BAR / 2)
        bars(late, chart.LATE, _BAR * 0.4)
        handles += ax.plot([], [], color=chart.LATE, linewidth=4, solid_capstyle="butt", label="Late")
    for chosen, colour, label in ((~late, "#44505e", "Job of length 0"), (late, chart.LATE, "Late job of length 0")):
        if (instant := chosen & ~real).any():
            handles += ax.plot(plan.end[instant] / scale, lane[instant] - 0.42, "v", color=colour, ms=5, label=label)
    return handles


def _draw_constraints(ax: Axes, plan: Plan, first: int, last: int, scale: int) -> list[Any]:
    instance = plan.problem._instance
    handles: list[Any] = []
    for windows, colour, hatch, label in (
        (instance.downtime, chart.DOWNTIME, "////", "Downtime"),
        (instance.breaks, chart.BREAK, None, "Operator break"),
    ):
        shown = windows[(windows[:, 1] > first) & (windows[:, 0] < last)] / scale
        if len(shown):
            style: dict[str, Any] = {"facecolor": to_rgba(colour, 0.25), "edgecolor": colour, "hatch": hatch, "lw": 0}
            shapes = _rectangles(shown[:, 0], shown[:, 1], np.zeros(len(shown)), np.ones(len(shown)))
            ax.add_collection(PolyCollection(shapes, transform=ax.get_xaxis_transform(), **style), False)
            handles.append(Patch(label=label, **style))
    if instance.deadline is not None and instance.deadline <= last:
        handles.append(ax.axvline(instance.deadline / scale, color="#111827", linestyle="--", lw=1.2, label="Deadline"))
    return handles


def _date_ticks(calendar: Timeline, first: float, last: float, seconds_per_unit: int) -> dict[float, str]:
    """Return round dates and times by their place on the axis. One that falls in a pause moves to its end."""
    begin, end = calendar.moments([first, last]).astype(np.int64).tolist()
    room, week = (last - first) / _TICKS, chart.TICK_SECONDS[-1]
    whole_weeks = ((end - begin) // _TICKS // week + 1) * week
    step = next((step for step in chart.TICK_SECONDS if step >= room * seconds_per_unit), whole_weeks)
    round_moments = np.arange(begin - (begin - chart.MONDAY) % step, end + 1, step).astype("datetime64[s]")
    times = np.maximum(calendar._seconds_until(round_moments) / seconds_per_unit, first)
    times = times[times < last]
    ticks: list[tuple[float, datetime]] = []
    for time, moment in zip(times.tolist(), calendar.moments(times).tolist(), strict=True):
        days = [earlier.date() for _, earlier in ticks[-2:]]
        if len(days) == 2 and days[0] == days[1] != moment.date() and time - ticks[-1][0] < 0.75 * room:
            ticks.pop()  # A day's first tick wins.
        if not ticks or time - ticks[-1][0] >= 0.75 * room:
            ticks.append((time, moment))
    pattern = "%a %d %b\n" + ("%Y" if step >= week else "%H:%M" if step >= 60 else "%H:%M:%S")
    return {time: moment.strftime(pattern) for time, moment in ticks}


def _draw_calendar(ax: Axes, plan: Plan, clock: chart.Clock, first: float, last: float) -> list[Any]:
    """Label the axis with dates, and mark the off-hours if they are few."""
    calendar = plan.problem._calendar
    assert calendar is not None
    ticks = _date_ticks(calendar, first, last, clock.seconds_per_unit)
    ax.set_xticks(list(ticks), ticks.values(), fontsize="small")
    pauses = clock.worked[1:] / clock.seconds_per_unit
    pauses = pauses[(first < pauses) & (pauses < last)]
    if len(pauses) > _DRAWN_PAUSES:
        ax.set_xlabel("Off-hours are left out")
    if not 0 < len(pauses) <= _DRAWN_PAUSES:
        return []
    style: dict[str, Any] = {"colors": "#44505e", "linestyles": ":", "linewidths": 0.8, "zorder": 0.5}
    return [ax.vlines(pauses, 0, 1, transform=ax.get_xaxis_transform(), label="Off-hours, left out", **style)]


def _name_bars(ax: Axes, plan: Plan, lane: Floats, scale: int) -> None:
    jobs = named_jobs(plan).tolist()
    names = [shortened(plan.problem.jobs.name[job], 60) for job in jobs]
    style = literal(names) | {"fontsize": 8, "color": "#111827"}
    for job, name in zip(jobs, names, strict=True):
        ax.add_artist(BarLabel(name, plan.start[job] / scale, plan.end[job] / scale, lane[job], _BAR * 0.8, **style))


def named_jobs(plan: Plan) -> Array:
    """Return the jobs whose bars may have room for a name: the longest."""
    length = plan.end - plan.start
    jobs = np.sort(np.argsort(-length, kind="stable")[:_NAMED_BARS])
    named: Array = jobs[length[jobs] > 0]
    return named


def _rectangles(left: Array, right: Array, top: Array, bottom: Array) -> Any:
    return np.column_stack((left, top, right, top, right, bottom, left, bottom)).reshape(-1, 4, 2)

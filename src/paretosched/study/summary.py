"""A batch in a few lines, for the terminal."""

from collections import Counter, defaultdict
from pathlib import Path
from statistics import fmean

from paretosched.model.errors import printable
from paretosched.report.wording import counted
from paretosched.study.markdown import grid
from paretosched.study.workers import Result

_HEADER = ("algorithm", "epsilon", "runs", "points", "seconds", "hypervolume ratio", "worst factor")
_FAULTS_SHOWN = 5


def summary_text(rows: list[Result]) -> str:
    """Return the means for each algorithm and epsilon, and the first few rows that have no result."""
    groups = defaultdict(list)
    for row in rows:
        groups[row["algorithm"], "none" if row["epsilon"] is None else f"{row['epsilon']:g}"].append(row)
    lines = [grid(_HEADER, [(*key, *_figures(group)) for key, group in groups.items()]), ""]
    lines.append("Points, seconds and hypervolume ratio are means. The factor is the epsilon indicator.")
    if unsure := sum(row.get("compared_with") == "best found" for row in rows):
        lines.append(f"No exact front is known for {counted(unsure, 'run')}: there the best points found stand for it.")
    faults = [row for row in rows if "points" not in row]
    if faults:
        lines += ["", f"No result from {counted(len(faults), 'run')}:"]
        reasons = list(dict.fromkeys(map(_reason, faults)))
        lines += reasons[:_FAULTS_SHOWN] + ["  ..."] * (len(reasons) > _FAULTS_SHOWN)
    return "\n".join(lines)


def _figures(group: list[Result]) -> tuple[str, ...]:
    def column(name: str) -> list[float]:
        return [row[name] for row in group if row.get(name) is not None]

    def mean(name: str, style: str) -> str:
        return format(fmean(values), style) if (values := column(name)) else ""

    statuses = ", ".join(f"{count:,} {status}" for status, count in Counter(row["status"] for row in group).items())
    worst = f"{max(factors):.4f}" if (factors := column("epsilon_indicator")) else ""
    return statuses, mean("points", ",.2f"), mean("seconds", ".4f"), mean("hypervolume_ratio", ".4f"), worst


def _reason(row: Result) -> str:
    """A reader's message opens with the file's bare name."""
    message = row["message"].removeprefix(printable(Path(row["file"]).name))
    return "  " + printable(row["file"] + (message if message != row["message"] else f": {message}"))

"""The published tables, each with the measured figures beside its own."""

from typing import NamedTuple

from paretosched.study.markdown import grid, paragraph
from paretosched.study.reproduction.averages import Group, average, groups
from paretosched.study.reproduction.published import DP, NAMES, Quantity, Table

BY_TEXT = {"jobs": "jobs", "processing": "processing times", "delivery": "delivery times", "epsilon": "epsilon"}

_SCOPE_TEXT = {"small": "small instances", "under 100": "instances under 100 jobs", "big": "big instances"}
_HEADERS = {
    "jobs": "all jobs",
    "points": "{} points",
    "merged": "merged jobs",
    "cmax": "Cmax ratio",
    "lmax": "Lmax ratio",
    "hv": "HV %",
    "shared_hv": "HV %, one reference",
    "seconds": "{} seconds",
}
_STYLES = {"cmax": ".5f", "lmax": ".5f", "shuffled": ".5f", "seconds": ".4f"}


class Cell(NamedTuple):
    """One figure. The paper has none where `published` is empty."""

    year: int
    table: int
    row: str
    column: str
    published: str
    measured: float


def figure_text(kind: str, value: float) -> str:
    return format(value, _STYLES.get(kind, ".2f"))


def compare(table: Table, records: Group) -> tuple[str, list[Cell]]:
    """Return a table's section of the report, and its cells."""
    extra = [column._replace(kind="shared_hv") for column in table.columns if column.kind == "hv"]
    columns = [*table.columns, *extra]
    by_label = groups(records, table.scope, table.by)
    cells, rows = [], []
    for label, figures in table.rows.items():
        group, epsilon = (by_label["all"], float(label)) if table.by == "epsilon" else (by_label[label], table.epsilon)
        texts = [label]
        for column, printed in zip(columns, figures + [""] * len(extra), strict=True):
            measured = average(column._replace(epsilon=column.epsilon or epsilon), group)
            cells.append(Cell(table.year, table.number, label, _header(column), printed, measured))
            texts.append(f"{printed} / " * bool(printed) + figure_text(column.kind, measured))
        rows.append(texts)
    parts = f"### {_title(table)}", grid([BY_TEXT[table.by], *map(_header, columns)], rows), _pointers(table)
    return "\n\n".join(parts), cells


def _header(column: Quantity) -> str:
    return _HEADERS[column.kind].format(NAMES[column.algorithm]) + (f", {column.epsilon}" if column.epsilon else "")


def _title(table: Table) -> str:
    schemes = dict.fromkeys(NAMES[column.algorithm] for column in table.columns if column.algorithm != DP)
    epsilon = f", epsilon {table.epsilon}" if table.epsilon else ""
    return f"Table {table.number} ({table.year}): {', '.join(schemes)} on the {_SCOPE_TEXT[table.scope]}{epsilon}"


def _pointers(table: Table) -> str:
    """Name the findings that explain this table's differences."""
    kinds = {column.kind for column in table.columns}
    ratios = {NAMES[column.algorithm] for column in table.columns if column.kind == "lmax"}
    applies = {
        "exact fronts": Quantity("points") in table.columns,
        "merged jobs": "merged" in kinds or (table.by == "epsilon" and bool(ratios - {"FPTAS"})),
        "hypervolume": "hv" in kinds,
        "the PTAS": "PTAS" in ratios,
        "the FPTAS": "FPTAS" in ratios,
        "the improved FPTAS": "improved FPTAS" in ratios,
        "running times": "seconds" in kinds,
    }
    return paragraph(f"Published / measured. See the findings on {', '.join(filter(applies.get, applies))}.")

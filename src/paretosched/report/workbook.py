"""The chosen plan, the front, what is proved and the lists to hand out, as an Excel workbook."""

import io
from tempfile import TemporaryDirectory
from typing import Any, BinaryIO

import numpy as np
import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from paretosched.model.arrays import Bools
from paretosched.model.errors import InputError
from paretosched.model.front import Front
from paretosched.report.changes import move_columns, unfinished_rows
from paretosched.report.chart import LATE_FILL, LINE
from paretosched.report.columns import Column, front_columns, text_column
from paretosched.report.figures import first_on_time, on_time_text
from paretosched.report.machine_lists import add_machine_lists
from paretosched.report.orders import Orders
from paretosched.report.plan import Plan, chosen_plan
from paretosched.report.sheets import add_sheet, alignment, cell_writer, letters_of, write_text
from paretosched.report.short_tables import text_width
from paretosched.report.summary import figure_columns, point_sentences, present_sentences, warning_sentences
from paretosched.report.tables import job_table, order_table
from paretosched.report.wording import (
    axis_labels,
    choose,
    marks_of,
    meanings,
    method_text,
    notes_of,
    nouns,
    values_text,
)

# Excel's limits.
_ROWS = 2**20 - 1
_COLUMNS = 2**14

_CHART_POINTS = 10_000
_LETTERS_ON_A_PAGE = 300  # Any more are too small to read in print.


def write_workbook(front: Front, file: BinaryIO, picked: int | None, schedules: bool) -> None:
    """Write the sheets Plan, Orders, Front, About, Figures, By machine and Moved. No cell is a formula."""
    choice = choose(front, picked)
    if len(front) > _ROWS:
        raise InputError(
            f"a sheet holds {_ROWS:,} rows, but the front has {len(front):,} points. Keep fewer with --points K or "
            "--epsilon E (in Python, front.thin(K)), or write a .csv file."
        )
    plan = chosen_plan(front, choice, schedules)
    if plan and len(plan.order) > _ROWS:
        size = f"{len(plan.order):,} {nouns(plan.problem).row}s"
        raise InputError(f"a sheet holds {_ROWS:,} rows, but the plan has {size}. Write a .csv file.")
    if plan and len(plan.columns(plan.order[:1])) + len(plan.problem.jobs._carried) > _COLUMNS:
        raise InputError(f"a sheet holds {_COLUMNS:,} columns, and the plan has more. Write a .csv file.")
    about = [method_text(front), front.statement, *warning_sentences(front), *notes_of(front)]
    packed = io.BytesIO()
    with TemporaryDirectory() as scratch:
        book = xlsxwriter.Workbook(packed, {"constant_memory": True, "tmpdir": scratch, "use_zip64": True})
        if choice and plan:
            about.append(f"{plan.heading(choice.title)}: {values_text(front, choice.row)}.")
            about += filter(None, [plan.idle_text(), *point_sentences(front, choice.row, plan)])
            _add_plan(book, plan)
        elif choice:
            about.append("There is no plan in this workbook, as schedules were left out.")
        on_time = first_on_time(front, {choice.row: plan}) if choice else None
        if choice:
            _add_front(book, front, picked, choice.row)
        about += filter(None, [*present_sentences(front), on_time_text(front, on_time)])
        about_sheet = add_sheet(book, "About")
        if choice and plan:
            about += _add_handouts(book, front, plan, plan.heading(choice.title))
        _fill_about(book, about_sheet, about + meanings(front.problem))
        try:
            book.close()
        except FileCreateError as error:
            raise error.args[0] from None
    file.write(packed.getbuffer())


def write_machine_lists(front: Front, file: BinaryIO, picked: int | None, schedules: bool) -> None:
    """Write a workbook with just the lists by machine, and a sheet About if they leave anything out."""
    choice = choose(front, picked)
    if choice is None or (plan := chosen_plan(front, choice, schedules)) is None:
        raise InputError("there is no plan to list.")
    rows = unfinished_rows(plan, front._earlier)
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        remark = add_machine_lists(book, plan, rows, plan.heading(choice.title)) if len(rows) else "All work is done."
        if remark:
            _fill_about(book, add_sheet(book, "About"), [remark.replace("The sheet Plan", "The plan's workbook")])


def _add_plan(book: Any, plan: Plan) -> None:
    tables = {"Plan": job_table(plan)}
    if plan.has_steps:
        tables["Orders"] = order_table(plan, Orders.of(plan.problem))
    for name, table in tables.items():
        _add_table(book, name, table.columns, table.late)


def _add_handouts(book: Any, front: Front, plan: Plan, title: str) -> list[str]:
    """Add the figures, the lists by machine and what has moved. Return sentences on what they leave out."""
    _add_table(book, "Figures", figure_columns(front, plan, _ROWS // 4))
    omissions = [add_machine_lists(book, plan, unfinished_rows(plan, front._earlier), title)]
    moved = move_columns(plan, front._earlier) if front._earlier else []
    if moved and len(moved[0].cells) > _ROWS:
        omissions.append("Too much has moved to list it on a sheet.")
    elif moved and len(moved[0].cells):
        _add_table(book, "Moved", moved)
    return list(filter(None, omissions))


def _fill_about(book: Any, sheet: Any, sentences: list[str]) -> None:
    wrapped = book.add_format({"text_wrap": True, "valign": "top"})
    sheet.set_column(0, 0, 90)
    for row, sentence in enumerate(sentences):
        sheet.set_row(row, min(20 + 15 * (len(sentence) // 85), 400))
        write_text(sheet, row, 0, sentence, wrapped)


def _add_front(book: Any, front: Front, picked: int | None, chosen: int) -> None:
    rows, marks = np.arange(len(front)), marks_of(front, picked)
    columns = [*front_columns(front, rows), text_column("mark", (marks.get(row, "") for row in range(len(front))))]
    sheet = _add_table(book, "Front", columns, rows == chosen, "#fdf0c8")
    if not 1 < len(front) <= _CHART_POINTS:
        return
    chart = book.add_chart({"type": "scatter"})
    marker = {"type": "circle", "size": 6, "fill": {"color": LINE}, "border": {"color": LINE}}
    chart.add_series(
        {"categories": ["Front", 1, 1, len(front), 1], "values": ["Front", 1, 2, len(front), 2], "marker": marker}
    )
    for set_axis, label in zip((chart.set_x_axis, chart.set_y_axis), axis_labels(front.problem), strict=True):
        # XlsxWriter takes a title such as "agent!A1" for a formula.
        set_axis({"name": label.replace("!", "\N{FULLWIDTH EXCLAMATION MARK}"), "label_position": "low"})
    chart.set_legend({"none": True})
    chart.set_size({"width": 600, "height": 380})
    sheet.insert_chart(1, len(columns) + 1, chart)


def _add_table(
    book: Any, name: str, columns: list[Column], marked: Bools | None = None, colour: str = LATE_FILL
) -> Any:
    """Add a sheet with one table, whose marked rows have a colour."""
    sheet = add_sheet(book, name)
    marked = np.zeros(len(columns[0].cells), np.bool_) if marked is None else marked
    writers = []
    widths = []
    for place, column in enumerate(columns):
        widths.append(min(max(text_width(column.header) + 5, letters_of(column) + (2 if column.is_date else 5)), 50))
        sheet.set_column(place, place, widths[-1])
        write_text(sheet, 0, place, column.header, book.add_format({"bold": True, "bottom": 1} | alignment(column)))
        writers.append(cell_writer(book, place, column, colour))
    for row, is_marked in enumerate(marked.tolist()):
        for write in writers:
            write(sheet, row + 1, row, is_marked)
    sheet.freeze_panes(1, 1)
    sheet.autofilter(0, 0, len(marked), len(columns) - 1)
    sheet.repeat_rows(0)
    if sum(widths) > _LETTERS_ON_A_PAGE:
        sheet.fit_to_pages(sum(widths) // _LETTERS_ON_A_PAGE + 1, 0)
        sheet.repeat_columns(0)
    return sheet

import csv
import zipfile
from datetime import datetime

import openpyxl
import pytest

import paretosched as ps
from paretosched.report import csv_table
from tests.report import fronts


@pytest.fixture
def table(tmp_path):
    def write_and_read(front, delimiter=",", **options):
        ps.write_report(front, tmp_path / "plan.csv", **options)
        with (tmp_path / "plan.csv").open(encoding="utf-8-sig", newline="") as file:
            return list(csv.reader(file, delimiter=delimiter))

    return write_and_read


@pytest.fixture
def book(tmp_path):
    def write_and_read(front, **options):
        ps.write_report(front, tmp_path / "plan.xlsx", **options)
        return openpyxl.load_workbook(tmp_path / "plan.xlsx")

    return write_and_read


def test_csv_holds_the_knees_plan_and_the_front_in_one_table(table):
    assert list(map(",".join, table(fronts.small()))) == [
        "part,job,machine,start,end,due,late_by,point,total_completion,max_lateness,mark,status",
        "plan,Flyers,1,0,1,10,0,2,21,3,knee,unproven",
        "plan,Menus,1,1,3,9,0,2,21,3,knee,unproven",
        "plan,Report,1,3,7,4,3,2,21,3,knee,unproven",
        "plan,Posters,1,7,10,8,2,2,21,3,knee,unproven",
        "front,,,,,,,1,20,6,,unproven",
        "front,,,,,,,2,21,3,knee,unproven",
        "front,,,,,,,3,23,2,,unproven",
        "front,,,,,,,4,29,1,,unproven",
    ]


def test_without_schedules_only_a_picked_point_keeps_its_plan(table, book):
    assert {row[0] for row in table(fronts.small(), schedules=False)[1:]} == {"front"}
    assert table(fronts.small(), schedules=False, picked=3)[1][-2] == "picked"
    assert book(fronts.small(), schedules=False).sheetnames == ["Front", "About"]


@pytest.mark.parametrize("make", fronts.EVERY_KIND)
def test_csv_is_the_same_however_many_rows_are_written_at_once(table, monkeypatch, make):
    front = make()
    whole = table(front)
    assert len(set(map(len, whole))) == 1
    assert sum(row[0] == "front" for row in whole) == len(front)
    monkeypatch.setattr(csv_table, "_ROWS_AT_ONCE", 2)
    assert table(front) == whole


@pytest.mark.parametrize("delimiter", ",;\t")
def test_no_csv_cell_starts_a_formula_wherever_the_lines_are_split(table, delimiter):
    names = ["=1", "+1", "-1", "@x", " =1", "\t=1", "\r=1", "a;=1", 'a;"=1', "a\t@b"]
    rows = table(fronts.front_of(ps.Problem(ps.Jobs([1] * len(names), name=names), "makespan")), delimiter)
    assert len(rows) > len(names)
    assert not [cell for row in rows for cell in row if cell.lstrip().startswith(tuple("=+-@"))]


def test_the_workbook_holds_the_plan_the_front_and_what_is_proved(book):
    sheets = book(fronts.small())
    assert list(sheets["Plan"].values)[::3] == [
        ("job", "machine", "start", "end", "due", "late_by"),
        ("Report", 1, 3, 7, 4, 3),
    ]
    assert [row[0].fill.patternType for row in sheets["Plan"].iter_rows(2)] == [None, None, "solid", "solid"]
    assert list(sheets["Front"].values)[1:3] == [(1, 20, 6, None), (2, 21, 3, "knee")]
    about = [row[0] for row in sheets["About"].values]
    assert fronts.small().statement in about
    assert any("point 2 of 4 (the knee, as none was picked)" in sentence for sentence in about)


def test_names_in_the_workbook_are_text_and_unchanged(book, tmp_path):
    sheets = book(fronts.awkward())
    names = {row[0].replace("_x001B_", "\x1b") for row in list(sheets["Plan"].values)[1:]}
    assert names == {name.encode(errors="backslashreplace").decode() for name in fronts.AWKWARD}
    with zipfile.ZipFile(tmp_path / "plan.xlsx") as packed:
        assert not any(b"<f>" in packed.read(name) for name in packed.namelist())


def test_an_agent_in_a_charts_title_is_no_reference_to_a_cell(book, tmp_path):
    jobs = ps.Jobs([1, 2], agent=["x!A1", "y"])
    book(fronts.front_of(ps.Problem(jobs, ("makespan:x!A1", "makespan:y"))))
    with zipfile.ZipFile(tmp_path / "plan.xlsx") as packed:
        assert "<a:t>Makespan of x" in packed.read("xl/charts/chart1.xml").decode()


def test_dates_in_the_workbook_are_real_ones(book):
    row = next(row for row in book(fronts.dated(), picked=0)["Plan"].values if row[0] == "D")
    assert row[2:4] == (datetime(2026, 3, 6, 9, 15), datetime(2026, 3, 10, 10, 45))


def test_a_value_that_excel_would_round_keeps_its_digits(book):
    assert book(fronts.huge_values())["Front"]["B2"].value == "300000000000001000"


@pytest.mark.parametrize("make", fronts.EVERY_KIND)
def test_every_front_gives_a_workbook_with_all_its_points(book, make):
    front = make()
    sheets = book(front)
    assert (sheets["Front"].max_row - 1 if "Front" in sheets else 0) == len(front)
    assert sheets["About"]["A2"].value.startswith(front.statement[:20])

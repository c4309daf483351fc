import io
import json
from importlib.resources import files
from pathlib import Path

import openpyxl
import pytest

import paretosched as ps
from paretosched.app.work.choices import checked, from_settings
from paretosched.app.work.reading import read
from paretosched.app.work.samples import EXAMPLES, example
from paretosched.app.work.saved import Work
from paretosched.app.work.shop import table_in
from paretosched.app.work.view import view_of
from paretosched.app.work.wording import ROLES, message
from paretosched.files.result_writer import result_text
from paretosched.files.tables.fields.job_layout import JOBS
from tests.app.work.shops import MONDAY, SHOP

ROOT = Path(__file__).parents[3]


def view(table, first=0, around=None, **choices):
    data = table.encode() if isinstance(table, str) else table
    return json.loads(json.dumps(view_of(Work("list.csv", data, checked(choices)), first, around)))


def roles(shown):
    return [column["role"] for column in shown["table"]["columns"]]


def workbook(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


def test_every_field_has_a_role():
    assert ROLES.keys() == JOBS.fields.keys()


def test_every_bad_cell_is_found_and_not_just_the_first():
    shown = view("Order,Duration,Due\nA,x,4\nB,2,5\nC,3,soon\nD,-1,2\n")
    assert sorted((fault["rows"], fault["column"]) for fault in shown["faults"]) == [([2], 1), ([4], 2), ([5], 1)]
    assert (roles(shown), shown["problem"]) == (["name", "processing", "due"], None)


def test_two_bad_cells_of_one_row_are_both_found():
    shown = view("Order,Duration,Due,Weight\nA,1,#REF!,#N/A\nB,2,5,1\n")
    assert sorted(fault["column"] for fault in shown["faults"]) == [2, 3]


def test_looking_for_more_bad_cells_invents_none():
    shown = view("Order,Duration\nA,1\nB,2\n", changeovers=[{"from": "red", "to": "white", "time": "1"}])
    assert [(fault["rows"], fault["column"]) for fault in shown["faults"]] == [([2], 0), ([3], 0)]


def test_a_table_with_no_known_duration_is_shown_and_can_be_given_one():
    table = "Order,Item,Aufw,Due\nA,Hub,3,4\n"
    shown = view(table)
    assert (roles(shown), shown["table"]["rows"][0]["cells"]) == (["name", None, None, "due"], ["A", "Hub", "3", "4"])
    assert "role “Duration”" in shown["faults"][0]["text"]
    assert view(table, column={"processing": "Aufw"})["problem"]["text"] == "1 job on 1 machine"


@pytest.mark.parametrize(
    "data", [b"", b"\x89PNG\r\n\x1a\n\0\0", b"PK\x03\x04broken", b"{", b"1,2\n3,4\n", b"Order,p\n"]
)
def test_what_is_no_list_gives_a_fault_and_no_error(data):
    assert view(data)["faults"][0]["text"]


def test_the_sheets_are_offered_when_none_or_a_wrong_one_is_chosen():
    data = workbook(One=[("Order", "Duration"), ("A", 1)], Two=[("Order", "Duration"), ("B", 2)])
    assert view(data)["faults"][0]["asks"] == ["sheet"]
    assert view(data)["sheets"] == view(data, sheet="Three")["sheets"] == ["One", "Two"]
    assert view(data, sheet="Two")["table"]["rows"][0]["cells"] == ["B", "2"]


def test_each_rows_rule_leaves_out_just_that_row():
    table = 'Order,Duration\nA,1\n"B, ""2""",2\nC,3\nc,4\n*,5\nTotal,15\n'
    rows = view(table)["table"]["rows"]
    assert [row["rule"] for row in rows[:5]] == ["Order=A", 'Order="B, ""2"""', "row 4", "row 5", "row 6"]
    assert [row["isJob"] for row in rows] == [True] * 5 + [False]
    for row in rows[:5]:
        shown = view(table, skip=[row["rule"]])["table"]["rows"]
        assert [other["number"] for other in shown if other["isLeftOut"]] == [row["number"]]


def test_a_long_list_comes_a_page_at_a_time():
    table = "Order,Duration\n" + "".join(f"J{row},1\n" for row in range(250))
    assert [len(view(table, first)["table"]["rows"]) for first in (0, 200, 9000)] == [100, 50, 50]
    assert view(table, around=150)["table"]["rows"][0]["number"] == 102


@pytest.mark.parametrize(
    ("table", "choices", "goals"),
    [
        (MONDAY, SHOP, ["weighted_tardy_jobs", "total_changeover"]),
        (MONDAY, {"start": "2026-03-02"}, ["weighted_tardy_jobs", "max_tardiness"]),
        ("p,due\n1,2\n", {}, ["tardy_jobs", "max_tardiness"]),
        ("p\n1\n", {}, ["total_completion", "makespan"]),
    ],
)
def test_the_goals_suit_the_list_and_each_on_offer_can_be_chosen(table, choices, goals):
    found = view(table, **choices)["problem"]["goals"]
    assert found["chosen"] == goals
    for offer in found["offered"]:
        assert view(table, **choices, objectives=[offer["value"]])["faults"] == []


def described(work):
    front = ps.solve(read(work).problem)
    return json.loads("".join(result_text(front)))["problem"]


def test_the_forms_copy_of_a_workbooks_shop_is_the_same_shop():
    data = workbook(
        Orders=[("Order", "Family", "Duration (h)"), ("A", "red", 2), ("B", "white", 1)],
        Machines=[("Maschine", "Speed", "Ready (min)", "Note"), ("Saw", 2, 30, "old"), ("Mill", None, None, None)],
        Changeovers=[("From", "To", "Time (min)", "Machine"), ("red", "white", 90, None), ("white", "red", 15, "Saw")],
    )
    shop = view(data)["shop"]
    assert shop["inWorkbook"] == {"machines": True, "changeovers": True}
    copied = checked({"machines": shop["machineRows"], "changeovers": shop["pairs"]})
    assert described(Work("a", data, copied)) == described(Work("a", data))


def test_the_form_shows_all_of_the_machines_that_come_from_the_earlier_plan():
    machine = {"Machine": "Mill", "Group": "Metal", "Speed": "2", "Set up for": "red"}
    machine |= {"Ready from": "2026-03-02 09:00:00", "Working hours": "daily 06:00-22:00", "Changeover time": "20 min"}
    machine |= {"Cost": "3"}
    before = read(Work("a", MONDAY.encode(), SHOP | {"machines": [machine], "changeovers": "none"})).problem
    earlier = "".join(result_text(ps.solve(before))).encode()
    later = Work("b", MONDAY.encode(), {"now": "2026-03-02 10:00", "column": SHOP["column"]}, earlier=earlier)
    assert view_of(later, 0, None)["shop"]["machineRows"] == [machine]


def test_a_slip_in_a_form_is_named_by_its_place_there():
    pairs = [{"from": "red", "to": "white", "time": "soon"}]
    assert view(MONDAY, **SHOP | {"changeovers": pairs})["faults"][0]["text"].startswith('Changeovers, from "red" to')
    machines = [{"Machine": "Mill", "Speed": "fast"}]
    assert view(MONDAY, **SHOP | {"machines": machines})["faults"][0]["text"].startswith("Machines, line 1, column")


def test_uploaded_tables_give_the_shop_that_the_command_line_reads():
    folder = ROOT / "examples" / "coating-shop"
    tables = {}
    for name in ("machines", "changeovers"):
        tables[name] = table_in((folder / f"{name}.csv").read_bytes(), name, name, None)
    ours = read(Work("a", (folder / "orders.csv").read_bytes(), checked(tables | {"start": "2026-03-02 06:00"})))
    with pytest.warns(UserWarning, match="Priority"):
        theirs = ps.read_problem(
            folder / "orders.csv",
            machines=folder / "machines.csv",
            changeovers=folder / "changeovers.csv",
            start="2026-03-02 06:00",
        )
    assert list(map(vars, ours.problem._machines)) == list(map(vars, theirs._machines))
    assert ours.problem.changeovers == theirs.changeovers


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_is_read_with_no_remark(name):
    shown = view_of(example(name), 0, None)
    assert (shown["faults"], shown["warnings"]) == ([], [])


@pytest.mark.parametrize("path", ["coating-shop/orders.csv", "machine-shop/routing.csv"])
def test_the_examples_are_those_of_the_docs(path):
    shipped = files("paretosched.app.work") / "examples" / f"{Path(path).parent}.csv"
    assert shipped.read_bytes() == (ROOT / "examples" / path).read_bytes()


def test_a_settings_file_is_taken_but_for_its_paths():
    text = """machines = "/etc/machines.csv"\nchangeovers = 0.5\nout = ["a.html"]\nfrom = "old.json"
        holidays = [2026-04-03]\ndowntime = { Mill = [[1, 2]] }\nskip = { Status = ["Done"] }\nfix = "A=Mill@3"
        objectives = "tardy_jobs, makespan"\ncolumn = ["due=Need"]\nstart = 2026-03-02T08:00:00"""
    choices, said = from_settings(text.encode(), "a.toml")
    assert choices == {
        "changeovers": "0.5",
        "holidays": ["2026-04-03"],
        "downtime": ["Mill=1..2"],
        "skip": ["Status=Done"],
        "fix": [{"job": "A", "machine": "Mill", "start": "3"}],
        "objectives": ["tardy_jobs", "makespan"],
        "column": {"due": "Need"},
        "start": "2026-03-02 08:00:00",
    }
    assert ["machines.csv" in said[0], said[1]] == [True, "The app does not use its from, out."]
    assert from_settings(b'machines = "Saw,Mill"', "a")[0] == {"machines": [{"Machine": "Saw"}, {"Machine": "Mill"}]}


@pytest.mark.parametrize(
    ("said", "shown", "asks"),
    [
        ('It needs a start. Give --start, such as --start "2026-03-02 08:00".', "Set “Start of the plan”.", ["start"]),
        ("a better one exists: makespan 1 instead of 2. To see them, give --pick.", "press “Search on”.", []),
        ("If that is wrong, give --decimal comma.", "set “Decimal mark” to comma.", ["decimal"]),
        ("If it is not, give --column due=none.", "give the column the role “Not used”.", []),
        ('To read it, give --column after="Pre".', 'give column "Pre" the role “Waits for”.', []),
        ('--downtime: "makespan --unit" is no machine.', 'Downtime: "makespan --unit" is no machine.', ["downtime"]),
    ],
)
def test_messages_name_the_apps_controls_and_leave_the_users_words(said, shown, asks):
    assert message(said)["text"].endswith(shown)
    assert message(said)["asks"] == asks

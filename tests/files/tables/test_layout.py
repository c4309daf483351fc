import string

import pytest

from tests.files.tables.saving import as_csv, columns, read, refusal, said


@pytest.mark.parametrize(
    "header",
    [
        "Job,Processing Time,Release Date,Due Date,Weight",
        "job_id,processingTime,readyTime,dueDate,weights",
        "j,p_j,r_j,d_j,w_j",
        "Order #,Est. duration,Earliest start,Deadline,Importance",
        "Auftrags-Nr.,Bearbeitungszeit,Frühester Start,Fälligkeit,Gewichtung",
        "Tâche,Temps de traitement,Date de disponibilité,Date d'échéance,Poids",
        "Trabajo,Tiempo de proceso,Fecha de llegada,Fecha de entrega,Peso",
        "Commessa,Tempo di lavorazione,Data di rilascio,Scadenza,Peso",
        "Tarefa,Duração,Data de liberação,Prazo,Peso",
        "Opdracht,Bewerkingstijd,Beschikbaar vanaf,Leverdatum,Gewicht",
        "Zlecenie,Czas trwania,Dostępność,Termin,Waga",
        "Auftrag,Dauer,Verfuegbar ab,Faellig am,Gewicht",
        "Order no.,Process time,Release,Due,Job weight",
    ],
)
def test_headers_are_known_by_their_usual_names(header):
    assert columns(read(f"{header}\nA,1,2,3,4")) == {
        "name": ["A"], "processing": [1], "release": [2], "due": [3], "weight": [4],
    }  # fmt: skip


@pytest.mark.parametrize(
    ("header", "unit"),
    [("Duration (h)", "hours"), ("Dauer [Min.]", "minutes"), ("duration_days", "days"), ("Dauer in Stunden", "hours"),
     ("Hours", "hours"), ("Est. hours", "hours"), ("processingSeconds", "seconds"), ("Durée (jours)", "days")],
)  # fmt: skip
def test_a_header_gives_the_unit(header, unit):
    assert read(f"job,{header}\nA,2").jobs.timeline.unit == unit


def test_a_row_of_units_gives_the_units():
    assert columns(read("job,p,due\n,min,h\nA,30,2"))["due"] == [120]


@pytest.mark.parametrize("across", [False, True])
def test_jobs_called_by_letters_are_not_taken_for_symbols(across):
    rows = [("job", "p"), *zip(string.ascii_uppercase, range(1, 27), strict=True)]
    loaded = read(as_csv(zip(*rows, strict=True) if across else rows))
    assert columns(loaded) == {"name": list(string.ascii_uppercase), "processing": list(range(1, 27))}


@pytest.mark.parametrize(
    ("text", "lengths"),
    [("processing\n1,5\n2,5", [1.5, 2.5]), ("processing time\n5\n6", [5, 6]),
     ("name  p   due\nA 1 3\n B  2 4 ", [1, 2]),
     ("Duration,5 days\n\njob,p,due\nA,1,2", [1]),
     ("Orders; week 3\njob,p\nA,1\nB,2", [1, 2]),
     ("duration\n90 min\n30 min", [90, 30]), ("p,3,4,5", [3, 4, 5]),
     ("job, p\n\"A, large\", 1\nB, \"2\"", [1, 2]),
     ('job,p\n5" pipe,1\n6" pipe,2', [1, 2])],
)  # fmt: skip
def test_the_table_is_found(text, lengths):
    assert columns(read(text))["processing"] == lengths


def test_the_notes_say_how_each_column_was_read():
    assert read("Week 3\nOrder;Colour;Dauer (h)\nA;red;1,5").notes == (
        "jobs: 1 job",
        '  name: column "Order"',
        '  processing: column "Dauer (h)" (in hours; decimal comma)',
        "  row 1: left out as coming before the header",
        '  ignored: "Colour"',
    )


@pytest.mark.parametrize(
    ("header", "warning"),
    [("Setup time", "setup times"), ("Rüstzeit", "setup times"), ("Predecessors", "an order among"),
     ("Machine", "choice of machine"), ("relase", "--column release="), ("Start", "--column release="),
     ("Priority", "larger means more important"), ("Deadline", "hard deadline")],
)  # fmt: skip
def test_a_column_that_may_matter_gets_a_warning(header, warning):
    assert warning in said(read(f"job,p,due,{header}\nA,1,2,3"))


@pytest.mark.parametrize("header", ["Weight (kg)", "weight_kg", "Colour", "Quantity", "Customer", "Lead time", "Notes"])
def test_other_columns_are_only_listed(header):
    loaded = read(f"job,p,{header}\nA,1,2")
    assert (loaded.jobs.columns, loaded.warnings) == (("name", "processing"), ())
    assert header in loaded.notes[-1]


@pytest.mark.parametrize(
    ("header", "cell"),
    [("Priority", "High"), ("Priority", "P1"), ("Released", "yes"), ("Owner", ""), ("Delivery", "2026-03-04")],
)
def test_a_column_that_is_not_the_field_after_all_is_ignored_with_a_warning(header, cell):
    loaded = read(f"job,p,due,{header}\nA,1,3,{cell or 'Ann'}\nB,2,4,{cell}")
    assert loaded.jobs.columns == ("name", "processing", "due")
    assert "is not read as the field" in said(loaded)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("Duration,L,W\n1,2,3", "--column weight=none"),
        ("Job,Length (mm)\nA,100", "taken as the processing time"),
        ("Duration (min/pc),Qty\n1,20", "No quantity"),
        ("Duration (h),Due week\n1,12", "--column due="),
        ("Duration (h),Due date,Time\n1,2026-03-03,12:00", "time of day"),
        ("Dauer (h);Termin\n1;13.03", "days and months"),
    ],
)
def test_a_reading_that_may_be_wrong_gets_a_warning(text, warning):
    assert warning in said(read(text, start="2026-03-02", unit="hours"))


def test_a_delivery_column_of_dates_is_the_due_date():
    assert columns(read("p (h),Delivery\n1,2026-03-03", start="2026-03-02"))["due"] == [48]


def test_columns_can_be_chosen_by_header_or_number_or_left_out():
    text = "id,Cut time (min),Sew time,due,client\nA,1,2,3,X"
    assert columns(read(text, columns={"processing": "CUT TIME", "due": None, "agent": 5})) == {
        "name": ["A"], "processing": [1], "agent": ["X"],
    }  # fmt: skip
    assert columns(read(text, columns={"processing": "3"}))["processing"] == [2]


@pytest.mark.parametrize("text", ["A,5,1\nD,6,2", "Week 3\nA,5,1\nD,6,2", "x,y,z\nA,5,1\nD,6,2", "A 5 1\nD 6 2"])
def test_columns_by_number_lose_no_row(text):
    assert columns(read(text, columns={"name": 1, "processing": 2})) == {"name": ["A", "D"], "processing": [5, 6]}


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("", {}, "nothing in it"),
        (" \n,,\n", {}, "nothing in it"),
        ("job,p\n", {}, "no job"),
        ("1,2\n3,4", {}, "no header"),
        ("job,colour\nA,red", {}, '"job", "colour"'),
        ("p,p\n1,2", {}, "--column processing=1"),
        ("time,cut time\n1,2", {}, "could each be"),
        ("job,cut\nA,1", {"columns": {"processing": "cutt"}}, "Did you mean cut?"),
        ("job,p\nA,1", {"columns": {"length": "p"}}, "is not a field"),
        ("job,p\nA,1", {"columns": {"due": 3}}, "from 1 to 2"),
        ("A,n/a,1\nB,2,1", {"columns": {"processing": 2}}, 'row 1, column 2: "n/a"'),
        ("job,p\nA,1,5\nB,2", {}, "row 2: there are more cells"),
        ('job,p\n"A,1\n"B,2\nC,3', {}, "row 2: a quotation mark"),
        ('job,p\nA,1\n"B,2\nC,3', {}, "row 3: a quotation mark"),
        ("Title\n\njob,p,due\nA,1,2\n\nB,1,n/a", {}, 'jobs, row 6, column "due": "n/a" is not'),
        ("job,A,B\np,1,-2", {}, 'jobs, column 3, row "p": -2 is negative'),
        ("job,p\nA,1\nB,", {}, 'row 3, column "p": the value is missing'),
        ("job,p\nA,1\nB", {}, 'row 3, column "p": the value is missing'),
        ("job,p,due\nA,1,2\nB,2,", {}, 'row 3, column "due": the value is missing'),
        ("job,p,due\nA,1,\nB,2,", {"columns": {"due": "due"}}, "the value is missing"),
        ("job,p\n\x1b[2J,\x1b[2J", {}, "\\x1b[2J"),
    ],
)
def test_a_refusal_names_place_and_cause(text, options, message):
    assert message in refusal(text, **options)

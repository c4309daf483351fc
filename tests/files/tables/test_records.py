import json
from datetime import date, datetime, timedelta

import pandas as pd
import polars as pl
import pytest

from tests.files.tables.saving import columns, read, refusal, said

JOBS = {"name": ["A", "B"], "processing": [1.125, 2], "due": [3, 4]}


@pytest.mark.parametrize("orient", ["records", "columns", "index", "split", "table"])
def test_every_form_of_json_that_pandas_writes(orient):
    assert columns(read(pd.DataFrame(JOBS).to_json(orient=orient))) == JOBS


@pytest.mark.parametrize(
    "text",
    [
        json.dumps(JOBS),
        json.dumps({"jobs": JOBS}),
        '{"A": {"p": 1.125, "d": 3}, "B": {"p": 2, "d": 4}}',
        '{"job": "A", "p": 1.125, "d": 3}\n{"job": "B", "p": 2, "d": 4}\n',
        '[["job","p","d"],["A",1.125,3],["B",2,4]]',
    ],
)
def test_other_forms_of_json(text):
    assert columns(read(text)) == JOBS


def test_json_gives_its_machines_and_warns_of_other_keys():
    loaded = read(json.dumps({"machines": 2, "deadline": 9, "jobs": JOBS}))
    assert loaded.machines == 2
    assert '"deadline"' in said(loaded)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('[{"p": 1}, {"p": true}]', 'job 2, column "p"'),
        ('[{"p": 1}, {"job": "B"}]', "missing"),
        ('[{"p": 1}', "not valid"),
        ('{"A": {"p": 1}, "A": {"p": 2}}', '"A" twice'),
        ('{"p": [1, 2], "d": [1]}', "has 1 values"),
        ("[]", "nothing"),
        ('{"format": 1, "problem": {}, "points": []}', "is a result"),
        ("[[" * 5000, "not valid"),
        ('{"p": [1, null]}', "missing"),
    ],
    ids=lambda text: text[:30],
)
def test_bad_json_is_refused(text, message):
    assert message in refusal(text)


@pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame])
def test_a_frame_with_dates_and_durations(frame):
    table = {
        "Order": [7, 8],
        "Duration": [timedelta(minutes=90), timedelta(hours=26)],
        "Release": [datetime(2026, 3, 2, 8), None],
        "Due": [date(2026, 3, 2), date(2026, 3, 3)],
        "Weight": [0.5, None],
    }
    assert columns(read(frame(table))) == {
        "name": ["7", "8"],
        "processing": [1.5, 26],
        "release": [0, 0],
        "due": [16, 40],
        "weight": [0.5, 1],
    }


def test_narrow_floats_keep_their_decimals():
    assert columns(read(pd.DataFrame({"p": [0.1]}, dtype="float32")))["processing"] == [0.1]
    assert columns(read(pl.DataFrame({"p": [0.1]}, schema={"p": pl.Float32})))["processing"] == [0.1]


def test_an_index_of_names_is_read():
    assert columns(read(pd.DataFrame(JOBS).set_index("name"))) == JOBS
    assert columns(read(pd.DataFrame({"p": [1]}, index=["A"])))["name"] == ["A"]


def test_a_frames_rows_count_from_0():
    assert 'row 1, column "p": the value is missing' in refusal(pd.DataFrame({"job": ["A", "B"], "p": [1, None]}))
    assert "missing" in refusal(pd.DataFrame({"p": [1, None]}))


@pytest.mark.parametrize("source", [None, 5, {"p": [1]}, pd.Series([1]), pl.DataFrame({"p": [1]}).lazy()])
def test_other_objects_are_refused(source):
    assert "must be a path" in refusal(source)

import json

import pytest

from paretosched import InputError, write_result
from paretosched.model import limits
from tests.files.results import CALENDAR, small_front


def saved(path, front, **options):
    write_result(front, path / "result.json", **options)
    return json.loads((path / "result.json").read_text())


def test_a_result_has_the_keys_of_format_1(tmp_path):
    result = saved(tmp_path, small_front())
    assert (result["format"], result["status"], result["epsilon"], result["problem"]["timeline"]) == (
        1,
        "exact",
        0,
        None,
    )
    assert result["points"][0]["values"] == [16.5, 4]
    assert result["points"][0]["schedule"][0] == {"job": 'A "é"', "machine": 1, "start": 0, "end": 4}


def test_schedules_carry_dates_beside_the_numbers(tmp_path):
    schedule = saved(tmp_path, small_front(**CALENDAR))["points"][0]["schedule"]
    assert [(entry["start_date"], entry["end_date"]) for entry in schedule] == [
        ("2026-03-02T08:00:00", "2026-03-02T12:00:00"),
        ("2026-03-02T13:00:00", "2026-03-04T08:30:00"),
        ("2026-03-02T13:00:00", "2026-03-02T13:00:00"),
    ]


def test_without_schedules_the_picked_one_stays(tmp_path):
    result = saved(tmp_path, small_front(), schedules=False, picked=1)
    assert (result["picked"], ["schedule" in point for point in result["points"]]) == (1, [False, True])


def test_an_oversized_result_is_refused_and_the_old_file_stays(tmp_path, monkeypatch):
    old = saved(tmp_path, small_front())
    monkeypatch.setattr(limits, "RESULT_BYTES", 500)
    with pytest.raises(InputError, match="--no-schedules"):
        saved(tmp_path, small_front(**CALENDAR))
    assert [json.loads(path.read_text()) for path in tmp_path.iterdir()] == [old]

import io
import random
from datetime import datetime, timedelta

import pytest

import paretosched as ps
from paretosched import Problem
from paretosched.model.objectives import NAMES
from tests.files.tables.saving import as_csv, columns, read, refusal, said


def lengths(*cells, delimiter="\t", **options):
    return columns(read(as_csv([("job", "p"), *enumerate(cells)], delimiter=delimiter), **options))["processing"]


def dues(*cells, **options):
    text = as_csv([("p (min)", "due"), *((1, cell) for cell in cells)])
    return columns(read(text, **{"start": "2026-03-02"} | options))["due"]


@pytest.mark.parametrize(
    ("text", "value"),
    [("1,5", 1.5), ("1.234,5", 1234.5), ("1,234.5", 1234.5), ("1\u202f234,5", 1234.5), ("1'234.5", 1234.5),
     ("1,234,567", 1234567), ("1.234.567", 1234567), ("12,34,567", 1234567), ("0,125", 0.125), ("1234,567", 1234.567),
     ("1e3", 1000), ("1,5E-2", 0.015), ("+.5", 0.5), ("5.", 5), ("007", 7), ("0.30000000000000004", 0.3),
     ("999999999999999", 999999999999999)],
)  # fmt: skip
def test_numbers_are_read_as_written(text, value):
    assert lengths(text) == [value]


@pytest.mark.parametrize(
    "text", ["1,2,3", "1.2.3", "12 34", "nan", "inf", "1_000", "TRUE", "1:75", "5 kg", "3-4", "1e999", "-1",
             "2026-03-02", "9" * 200]
)  # fmt: skip
def test_what_is_no_length_is_refused(text):
    assert 'row 2, column "p"' in refusal(f"job\tp\nA\t{text}")


def test_other_cells_settle_the_decimal_mark():
    assert lengths("1.500", "2,5") == [1500, 2.5]
    assert lengths("1.500", "2.5") == [1.5, 2.5]
    assert lengths("1,500", "0,250") == [1.5, 0.25]
    assert columns(read("p;due\n2,5;1.200"))["due"] == [1200]


@pytest.mark.parametrize("text", ["job;p\nA;1.500", "job\tp\nA\t1,500", 'job,p\nA,1.500\nB,"1,500"'])
def test_an_open_decimal_mark_is_refused_until_it_is_given(text):
    assert "--decimal" in refusal(text)
    assert {columns(read(text, decimal=mark))["processing"][0] for mark in ("point", "comma")} == {1.5, 1500}


def test_the_delimiter_suggests_the_mark_with_a_warning():
    for text, value in (("job;p\nA;1,500", 1.5), ('job,p\nA,"1,500"', 1500), ("job\tp\nA\t1.500", 1.5)):
        assert columns(read(text))["processing"] == [value]
        assert "--decimal" in said(read(text))
    assert not read("job,p\nA,1.500").warnings


@pytest.mark.parametrize(
    "text", ["1.5", "1:30", "01:30:00", "90 min", "90min", "1h30", "1 h 30 min", "1,5 Std.", "PT1H30M", "5400s",
             "0 days 01:30:00", "1 hour and 30 minutes", "1:30 h"]
)  # fmt: skip
def test_durations_are_converted(text):
    assert lengths(text, unit="h") == [1.5]


def test_a_bare_number_among_durations_needs_a_unit():
    assert "--unit" in refusal("p\n2\n90 min")
    assert "--unit" in refusal("p (h),release (min),due\n1,2,3")
    assert "--unit" in refusal("p,due\n1,2026-03-03", start="2026-03-02")
    assert "cannot be converted" in refusal("p (h),due (months)\n1,2")
    assert columns(read("p (h),due\n1,2"))["due"] == [2]


def test_times_are_never_rounded_to_fit_the_unit():
    loaded = read("p,due\n0:40,2\n0:40,2\n0:40,2", unit="hours")
    assert columns(loaded) == {"processing": [40] * 3, "due": [120] * 3}
    assert loaded.jobs.timeline.unit == "minutes"
    assert "results are in minutes" in said(loaded)


def test_minutes_and_seconds_need_the_header_to_say_so():
    assert columns(read("p (mm:ss)\n1:30", unit="s"))["processing"] == [90]
    assert "mm:ss" in said(read("p (min)\n1:30"))


def test_a_day_of_work_is_a_working_day():
    calendar = {"start": "2026-03-02", "shifts": "Mon-Fri 8-16", "unit": "hours"}
    assert lengths("2 days", "1 week", "1 days 02:00:00", **calendar) == [16, 40, 26]
    assert "calendar time" in refusal("p,due (calendar days)\n1,7", **calendar)
    assert "differ in length" in refusal("p\n2 days", **calendar | {"shifts": "Mon 8-16, Tue 8-12"})


@pytest.mark.parametrize(
    "text",
    ["2026-03-13 14:30", "2026-03-13T14:30:00.000Z", "13.03.2026 14:30", "3/13/2026 2:30 PM", "13/03/26 14:30",
     "13-Mar-26 14:30", "Fri, 13 Mar 2026 14:30:00 +0100", "March 13th, 2026 at 2:30 p.m.", "13. März 2026, 14.30 Uhr",
     "13 mars 2026 14h30", "13 de marzo de 2026 14:30", "2026/3/13 14:29:59.999", "20260313T14:30"],
)  # fmt: skip
def test_dates_are_read_in_their_usual_forms(text):
    assert dues(text) == [11 * 1440 + 870]


def test_dates_agree_with_the_standard_library():
    rng = random.Random(3)
    minutes = [rng.randrange(-(10**7), 10**7) for _ in range(2000)]
    for form in ("%Y-%m-%d %H:%M", "%d/%m/%Y %H:%M", "%m/%d/%y %I:%M %p", "%A %d %B %Y %H:%M"):
        assert dues(*(f"{datetime(2026, 3, 2) + timedelta(minutes=m):{form}}" for m in minutes)) == minutes


@pytest.mark.parametrize("text", ["03/04/2026", "03.04.2026", "3-4-26"])
def test_day_and_month_are_never_guessed(text):
    assert "--date-order" in refusal(f"p (h),due\n1,{text}", start="2026-03-02")
    assert dues(text, date_order="dmy") == [33 * 1440]
    assert dues(text, date_order="mdy") == [3 * 1440]


def test_any_date_of_the_table_or_a_header_settles_the_order():
    assert dues("03/04/2026", "13/03/2026")[0] == 33 * 1440
    assert dues("03/03/2026") == [2 * 1440]
    assert columns(read("p (d),release,due\n1,3/13/2026,4/3/2026"))["due"] == [22]
    assert columns(read("p (d),due (dd/mm/yyyy)\n1,4/3/2026", start="2026-03-02"))["due"] == [3]


@pytest.mark.parametrize(
    ("cells", "message"),
    [(["13/03/2026", "03/14/2026"], "exists"), (["2026-02-30"], "exists"), (["2026-03-02 25:00"], "exists"),
     (["2026-03-03", "46084"], "has no date"), (["2026-03-03T10:00Z", "2026-03-03T10:00+05:00"], "other zones"),
     (["13 March"], "is not a number"), (["before 2026-03-03"], "is not a number")],
)  # fmt: skip
def test_doubtful_dates_are_refused(cells, message):
    assert message in refusal("\n".join(["p (h),due", *(f"1,{cell}" for cell in cells)]), start="2026-03-02")


def test_a_date_with_no_time_is_the_whole_day():
    assert columns(read("p (h),release,due\n1,2026-03-02,2026-03-02\n1,2026-03-03,2026-03-03 00:00")) == {
        "processing": [1, 1], "release": [0, 24], "due": [24, 48],
    }  # fmt: skip
    assert dues("2026-03-03 00:00", "2026-03-03 12:00", "2026-03-03", "2026-03-03 24:00") == [1440, 2160, 2880, 2880]


def test_a_clock_change_counts_as_the_wall_clock_shows_it():
    loaded = read("p (h),release,due\n1,2026-03-28T12:00+01:00,2026-03-29T12:00+02:00")
    assert columns(loaded)["due"] == [24]
    assert "summer time" in said(loaded)


def test_times_before_the_start():
    loaded = read("p (h),release,due\n1,2026-02-01,2026-02-27", start="2026-03-03 08:00", shifts="Mon-Fri 8-16")
    assert columns(loaded) == {"processing": [1], "release": [0], "due": [-8]}


def test_due_dates_alone_need_a_start():
    assert "--start" in refusal("p (h),due\n1,2026-03-03")


def test_a_time_of_day_is_on_the_day_of_the_start():
    assert dues("14:30", start="2026-03-02 08:00") == [390]


def test_dates_saved_as_numbers_get_a_warning():
    assert "day numbers" in said(read("p,due\n3,46084\n4,46090"))
    assert "YYYYMMDD" in said(read("p,due\n3,20260303"))


@pytest.mark.parametrize(("count", "size"), [(5, 1e-3), (80, 400), (5000, 1e5), (3, 1e12)])
def test_endless_decimals_are_rounded_to_suit_every_objective(count, size):
    rng = random.Random(count)
    rows = [(rng.uniform(0, size), rng.uniform(-size, size * count), rng.uniform(0, 10)) for _ in range(count)]
    loaded = read(as_csv([("p", "due", "weight"), *rows]))
    assert "rounded to" in said(loaded)
    assert loaded.jobs.processing.tolist() == pytest.approx([row[0] for row in rows], abs=size / 1e5)
    for objective in NAMES:
        Problem(loaded.jobs, objective)


def test_decimals_that_fit_are_kept():
    loaded = read("p\n0.123456789\n2")
    assert (columns(loaded)["processing"], loaded.warnings) == ([0.123456789, 2], ())


def test_plain_whole_numbers_of_every_length_and_short_names_are_read_exactly():
    numbers = [int("9081726354"[start:][:length]) for length in range(1, 9) for start in range(3)] * 500
    rows = "".join(f"j{row},{number:0{row % 9}}\n" for row, number in enumerate(numbers))
    jobs = ps.read_jobs(io.StringIO(f"name,processing\n{rows}"))
    assert jobs.processing.tolist() == numbers
    assert jobs.name == tuple(f"j{row}" for row in range(len(numbers)))


@pytest.mark.parametrize("cell", ["1/", "/1", "1:", "1?", "@", "1\xb2"])
def test_a_character_next_to_the_digits_is_no_digit(cell):
    with pytest.raises(ps.InputError, match="row 3"):
        ps.read_jobs(io.StringIO(f"name,processing\na,5\nb,{cell}\nc,7\n"))

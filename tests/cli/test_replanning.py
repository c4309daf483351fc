"""solve --from: what stays, what is released, and what is taken over from the earlier run."""

import itertools
import json
import random
from pathlib import Path

import pytest

import paretosched as ps

MONDAY = "Order,Duration,Due\nA,4,4\nB,3,7\nC,2,9\nD,1,10\n"  # Only A 0-4, B 4-7, C 7-9, D 9-10 has nothing late.
SHIFTS = ("--start", "2026-03-02", "--shifts", "Mon-Fri 8-12,13-17")
AS_PLANNED = {"A": (0, 4), "B": (4, 7), "C": (7, 9), "D": (9, 10)}


class Result:
    def __init__(self, path, done):
        self.path, self.said, self.printed = path, done.stderr, done.stdout
        self.saved = json.loads(Path(path).read_text())
        self.front = ps.read_result(path)
        index = self.front.pick("knee").index if self.saved["picked"] is None else self.saved["picked"]
        self.rows = {f"{row['job']}{row.get('step') or ''}": row for row in self.saved["points"][index]["schedule"]}
        self.times = self.of("start", "end")
        assert ps.check(self.front).faults == ()

    def of(self, *keys):
        return {name: tuple(row[key] for key in keys) for name, row in self.rows.items()}


@pytest.fixture
def plan(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    numbers = itertools.count()

    def run(table, *options, after=None, now=None):
        Path("orders.csv").write_text(table)
        path = f"plan-{next(numbers)}.json"
        again = ("--from", after.path, *(() if now is None else ("--now", now))) if after else ()
        done = cli("solve", "orders.csv", "--out", path, *options, *again)
        assert done.returncode == 0, done.stderr + done.stdout
        return Result(path, done)

    return run


@pytest.fixture
def monday(plan):
    return plan(MONDAY, "--objectives", "total delay")


def test_a_machines_ready_time_is_carried_to_other_shifts(plan):
    Path("m.csv").write_text("Machine,Ready\nMill,2026-03-02 09:00\n")
    first = plan(MONDAY, *SHIFTS, "--unit", "hours", "--machines", "m.csv", "--objectives", "total delay")
    again = plan(MONDAY, "--shifts", "Mon-Fri 7-17", after=first, now="2026-03-02 07:00")
    assert min(start for start, _ in again.times.values()) == 2


def with_column(table, header, **cells):
    first, *rows = table.splitlines()
    return "\n".join([f"{first},{header}", *(f"{row},{cells.get(row[0], '')}" for row in rows)])


@pytest.mark.parametrize("now", [0, 4, 5.5, 20])
def test_with_nothing_changed_no_job_moves(plan, monday, now):
    again = plan(MONDAY, after=monday, now=now)
    assert (again.times, again.front.objectives) == (AS_PLANNED, ("total_tardiness",))
    assert "Warning" not in again.said


def test_an_unchanged_plan_stays_though_a_better_one_is_found_unless_the_user_picks(plan, monday):
    rows = monday.saved["points"][0]["schedule"]
    rows[2] |= {"start": 8, "end": 10}
    rows[3] |= {"start": 7, "end": 8}
    monday.saved |= {"status": "unproven", "epsilon": None, "points": [{"values": [1], "schedule": rows}]}
    Path(monday.path).write_text(json.dumps(monday.saved))
    again = plan(MONDAY, after=monday, now=1)
    assert (again.times["C"], again.front.bounds.tolist()) == ((8, 10), [[0]])
    assert again.front.status != "exact"
    assert "total_tardiness 0 instead of 1" in again.said
    assert plan(MONDAY, "--pick", "knee", after=monday, now=1).times == AS_PLANNED


@pytest.mark.parametrize("end", [0, -1])
def test_after_a_change_the_plan_shown_strikes_the_same_balance(plan, end):
    options = ("--objectives", "sumC,Lmax")
    first = plan(MONDAY, *options, "--pick", range(len(plan(MONDAY, *options).front))[end] + 1)
    again = plan(f"{MONDAY}E,3,30\n", after=first, now=0)
    assert len(again.front) > 2
    assert again.saved["picked"] == range(len(again.front))[end]


def test_a_rush_order_goes_behind_running_and_frozen_work(plan, monday):
    rush = f"{MONDAY}R,1,0\n"
    assert plan(rush, after=monday, now=1).times["R"] == (4, 5)
    frozen = plan(rush, "--freeze", 4, after=monday, now=1)
    assert [frozen.times[name] for name in "ABR"] == [(0, 4), (4, 7), (7, 8)]


def test_the_freeze_gives_way_to_a_deadline(plan, monday):
    again = plan(with_column(f"{MONDAY}R,1,5\n", "Hard deadline", R=5), "--freeze", 9, after=monday, now=1)
    assert (again.times["A"], again.times["R"]) == ((0, 4), (4, 5))
    assert "none is frozen" in again.said


def test_finished_work_stays_day_after_day_though_it_leaves_the_table(plan, monday):
    tuesday = plan("Order,Duration,Due\nB,3,7\nD,1,10\n", after=monday, now=5)
    assert tuesday.times == {"A": (0, 4), "B": (4, 7), "D": (9, 10)}
    assert plan("Order,Duration,Due\nE,2,20\n", after=tuesday, now=10).times == tuesday.times | {"E": (10, 12)}


@pytest.mark.parametrize(
    ("table", "options", "job", "cause"),
    [
        (MONDAY, ("--downtime", "5..6"), "B", "not available"),
        (MONDAY, ("--downtime", "2..3"), "A", "not available"),
        (MONDAY.replace("B,3", "B,4"), (), "C", "now busy"),
        (with_column(f"{MONDAY}N,1,20\n", "After", C="N"), (), "C", "earlier work"),
        (with_column(MONDAY, "Release", C=12), (), "C", "release date"),
        (with_column(MONDAY, "Machine", A=1, B=2), ("--machines", 2), "B", "no longer allowed"),
        (with_column(MONDAY, "Status", A="Running"), (), "B", "now busy"),
        (with_column(MONDAY, "Status", D="In progress"), (), "B", "other work"),
    ],
)
def test_work_that_no_longer_fits_is_released_with_a_warning(plan, monday, table, options, job, cause):
    again = plan(table, "--freeze", 3, *options, after=monday, now=5)
    assert again.times[job][0] >= 5
    assert any(f'"{job}"' in warning and cause in warning for warning in again.front.warnings)


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        ("Status", {"A": "Done", "B": "Done"}, {"A": (0, 4), "B": (4, 5)}),
        ("Status", {"C": "Erledigt"}, {"B": (4, 7), "C": (5, 5)}),
        ("Status", {"B": "Not started"}, {"A": (0, 4), "B": (5, 8)}),
        ("Status", {"A": "Running"}, {"A": (0, 5), "B": (5, 8)}),
        ("Status", {"A": "Released", "B": "Released"}, AS_PLANNED),
        ("Status", {"A": "Open", "B": "Done", "C": "Cancelled", "D": "Cancelled"}, {"A": (5, 9), "C": None}),
        ("Actual start", {"B": 3.5}, {"A": (0, 3.5), "B": (3.5, 6.5)}),
        ("Actual end", {"A": 3}, {"A": (0, 3), "B": (4, 7)}),
    ],
)
def test_what_the_table_reports_wins(plan, monday, header, cells, expected):
    again = plan(with_column(MONDAY, header, **cells), after=monday, now=5)
    assert {name: again.times.get(name) for name in expected} == expected
    assert "To leave" not in again.said


@pytest.mark.parametrize("status", ["", "Running"])
def test_a_running_job_whose_time_is_lowered_to_what_is_left_still_gets_that_time(plan, monday, status):
    table = with_column(MONDAY.replace("B,3", "B,1"), "Status", B=status)
    assert plan(table, after=monday, now=6).times["B"] == (4, 7)
    assert plan(table, "--downtime", "6..8", after=monday, now=6).times["B"] == (8, 9)


def test_a_running_step_shows_that_the_one_before_it_is_done(plan):
    table = "Order,Step,Machine,Duration,Status\nA,1,Saw,4,\nA,2,Mill,2,"
    again = plan(f"{table}Running", after=plan(table, "--objectives", "makespan"), now=3)
    assert again.times == {"A1": (0, 3), "A2": (3, 5)}


def test_a_changeover_follows_the_last_family_and_does_not_begin_before_now(plan):
    table = "Order,Family,Duration\nA,red,2\n"
    first = plan(table, "--changeovers", 1, "--objectives", "makespan")
    assert plan(f"{table}B,blue,2\n", after=first, now=5).times["B"] == (6, 8)
    assert plan(f"{table}B,red,2\n", after=first, now=5).times["B"] == (5, 7)


@pytest.mark.parametrize(
    "options",
    [(), ("--unit", "minutes"), ("--start", "2026-03-02 13:00"), ("--timezone", "Europe/Berlin"), ("--machines", 1)],
)
def test_dates_stay_under_another_unit_start_or_zone(plan, options):
    table = "Order,Duration (h),Due\nA,4,2026-03-02 12:00\nB,3,2026-03-02 16:00\nC,2,2026-03-03\n"
    first = plan(table, *SHIFTS, "--objectives", "Tmax")
    again = plan(table, *options, after=first, now="2026-03-02 14:00")
    assert {name: [date[:19] for date in dates] for name, dates in again.of("start_date", "end_date").items()} == {
        name: list(dates) for name, dates in first.of("start_date", "end_date").items()
    }


def test_a_table_with_no_unit_is_read_as_it_was_though_the_result_is_in_a_smaller_one(plan):
    first = plan(MONDAY, "--unit", "hours", "--downtime", "20..1220 min", "--objectives", "Tmax")
    assert first.front.problem.timeline.unit == "minutes"
    assert plan(MONDAY, after=first, now=5).times == first.times


def test_old_downtime_stays_unless_it_is_dropped(plan, monday):
    tuesday = plan(MONDAY, "--downtime", "9..12", after=monday, now=8)
    assert plan(MONDAY, "--downtime", "12..13", after=tuesday, now=8).times["D"] == (13, 14)
    assert plan(MONDAY, "--downtime", "", after=tuesday, now=8).times["D"] == (9, 10)


def test_of_rows_that_are_alike_the_one_that_ran_first_has_left_the_table(plan):
    first = plan("Order,Duration\nA,2\nA,2\n", "--objectives", "makespan")
    again = plan("Order,Duration\nA,2\n", after=first, now=3)
    assert again.front[0].schedule.start.tolist() == [2, 0]
    assert "repeated" in again.said


def test_settings_hold_the_earlier_plan_for_the_command_line_and_for_python(plan, monday):
    plan(MONDAY, "--freeze", 3, "--save-settings", "again.toml", after=monday, now=5)
    assert "1 finished, 1 running, 1 frozen, 1 to plan" in plan(MONDAY, "--settings", "again.toml").said
    assert ps.read_problem("orders.csv", settings="again.toml").jobs.fixed_start[:3].tolist() == [0, 4, 7]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (("--now", 3), "Give the earlier result"),
        (("--from", "plan-0.json"), "say what time it is"),
        (("--from", "orders.csv", "--now", 3), "not JSON"),
        (("--from", "plan-0.json", "--now", "2026-03-02"), "the plan has none"),
        (("--from", "plan-0.json", "--now", 3, "--freeze", -1), "--freeze"),
        (("--from", "plan-0.json", "--now", 3, "--out", "plan-0.json"), "never overwritten"),
    ],
)
def test_mistakes_are_refused(cli, monday, options, cause):
    done = cli("solve", "orders.csv", *options)
    assert (done.returncode, cause in done.stderr) == (2, True), done.stderr


def random_days(plan, seed):
    """Plan a small shop for three days. Whatever is reported, each result is feasible and new work lies ahead."""
    dice = random.Random(seed)
    steps = dice.choice([[""], [1, 2]])
    rows = [
        [name, step, dice.choice([0, 1, 2.5, 4, 6]), dice.choice("rg"), dice.choice(["", "X", "Y"]), 9]
        for name in "ABCD"[: 4 // len(steps)]
        for step in steps
    ]

    def table(reports):
        lines = (",".join(map(str, [*row, *report])) for row, report in zip(rows, reports, strict=False))
        return "\n".join(["Order,Step,Duration (h),Family,Machine,Due (h),Status,Actual start (h)", *lines])

    calendar = dice.choice([(), SHIFTS, (*SHIFTS, "--shifts", "Y=Mon-Fri 10-20")])
    silence = itertools.repeat(("", ""))
    shop = ("--machines", "X,Y", "--changeovers", dice.choice(["none", 1]), "--objectives", "sumT,Cmax", *calendar)
    old, now = plan(table(silence), *shop), dice.randint(0, 5)
    same = plan(table(silence), "--freeze", dice.randint(0, 3), after=old, now=now)
    assert same.of("start", "end", "machine") == old.of("start", "end", "machine")
    assert "planned anew" not in same.said
    for name in "EF":
        now += dice.randint(0, 4)
        words = ["", "", "", "Done", "Running", "Not started", "Open"]
        reports = [(dice.choice(words), dice.choice(["", "", "", dice.randint(0, now)])) for _ in rows]
        dice.choice(rows)[2] = dice.randint(0, 5)
        rows.pop(dice.randrange(len(rows)))
        rows.append([name, steps[0], 2, "g", "", 0])
        reports[-1] = ("", "")
        first = dice.randint(0, 9)
        down = dice.choice([(), ("--downtime", f"X={first}..{first + 2}"), ("--changeovers", 2)])
        old = plan(table(reports), "--freeze", dice.randint(0, 3), *down, after=old, now=now)
        assert old.times[f"{name}{steps[0]}"][0] >= now
        assert "none is frozen" not in old.said


@pytest.mark.parametrize("seed", [*range(4), *(pytest.param(seed, marks=pytest.mark.sweep) for seed in range(4, 250))])
def test_random_days_always_give_a_feasible_plan(plan, seed):
    random_days(plan, seed)


@pytest.mark.sweep
def test_after_a_rush_order_among_200_the_frozen_work_stands(plan):
    dice = random.Random(1)
    rows = [f"J{row},{dice.randint(1, 9)},{dice.randint(20, 260)},{dice.choice('rgb')}\n" for row in range(200)]
    table = "".join(["Order,Duration,Due,Family\n", *rows])
    first = plan(table, "--machines", 4, "--changeovers", 1, "--time-limit", 1)
    places = first.of("start", "machine")
    assert plan(table, "--time-limit", 2, after=first, now=30).of("start", "machine") == places
    again = plan(f"{table}Rush,5,70,r\n", "--time-limit", 2, "--freeze", 16, after=first, now=30)
    stands = {name: place for name, place in places.items() if place[0] < 46}
    assert len(stands) > 20
    assert stands.items() <= again.of("start", "machine").items()
    assert all(start >= 30 for name, (start, _) in again.times.items() if name not in stands)

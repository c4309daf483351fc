import pytest

import paretosched as ps
from paretosched.files.formats import Source, read_benchmark


def record(job, submit, run, *, processors=1, status=1, group=1, preceding=-1):
    return f"{job} {submit} -1 {run} {processors} 3.25 -1 -1 -1 -1 {status} 7 {group} -1 -1 -1 {preceding} -1"


def read(*lines):
    return read_benchmark("swf", Source("\n".join(lines), "log.swf"))


def test_reads_number_submit_time_run_time_and_group():
    benchmark = read(
        "; Version: 2.2", "", record(4, 0, 60), record(9, 15, 0, group=2), record(12, 20, "7.00", group=-1)
    )
    jobs = benchmark.jobs
    assert jobs.name == ("4", "9", "12")
    assert jobs.release.tolist() == [0, 15, 20]
    assert jobs.processing.tolist() == [60, 0, 7]
    assert jobs.agent == ("1", "2", "unknown")
    assert benchmark.warnings == ()


def test_a_log_without_groups_has_no_agents():
    assert read(record(1, 0, 5, group=-1)).jobs.agent is None


@pytest.mark.parametrize("left_out", [record(2, -1, 5), record(2, 3, -1), record(1, 0, 2, status=2)])
def test_records_that_are_left_out_are_reported(left_out):
    benchmark = read(record(1, 0, 5), left_out, left_out)
    (warning,) = benchmark.warnings
    assert len(benchmark.jobs) == 1
    assert "2 records left out" in warning
    assert "line 2" in warning


@pytest.mark.parametrize("line", [record(2, 0, 5, processors=32), record(2, 0, 5, preceding=1)])
def test_what_is_not_modelled_is_reported(line):
    benchmark = read(record(1, 0, 5), line)
    assert len(benchmark.jobs) == 2
    assert "not modelled" in benchmark.warnings[0]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("; only a comment", "there is no job"),
        (record(1, 0, -1), "there is no job"),
        ("1 0 -1 14", "line 1: .* 18 fields, but 4"),
        (record(1, 0, "nan"), 'line 1, field 4: "nan" is not a number'),
        (record(1, -7, 5), "line 1, release: -7 is negative"),
        (record(1, 0, 10**17), "line 1, processing: .* beyond the limit"),
    ],
)
def test_bad_files_are_refused_with_the_place(line, message):
    with pytest.raises(ps.InputError, match=message):
        read(line)

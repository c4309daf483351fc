import csv
import io

import pytest

import paretosched as ps
from paretosched.files.formats import Source, read_benchmark


def read(text, instance=None):
    return read_benchmark("pcmax", Source(text, "jobs.txt", instance=instance))


def test_reads_times_and_machines_among_comments():
    benchmark = read("c made up\r\n\r\np  p_cmax\t4 3\r\n5 0\r\n# more\r\n7 2 0\r\n")
    assert (benchmark.jobs.processing.tolist(), benchmark.machines, benchmark.warnings) == ([5, 0, 7, 2], 3, ())


def test_warns_if_the_closing_zero_is_missing():
    with pytest.warns(UserWarning, match="closing 0"):
        assert ps.read_jobs(io.StringIO("p p_cmax 2 3\n5 7"), format="pcmax").processing.tolist() == [5, 7]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ("5 7 0", "line 1.*is not the header"),
        ("p p_cmax 3 2\n5 7 0", "announces 3 jobs, but 2"),
        ("p p_cmax 1 2\n5 7 0", "announces 1 jobs, but 2"),
        ("p p_cmax 2 0\n5 7 0", "line 1, machines"),
        ("p p_cmax 0 2\n0", "line 1, jobs"),
        ("p p_cmax 2 2\n5 x 0", "line 2"),
        ("p p_cmax 2 2\n5 -7 0", "job 2.*negative"),
    ],
)
def test_bad_files_are_refused(text, message):
    with pytest.raises(ps.InputError, match=message):
        read(text)


def test_there_is_one_instance():
    with pytest.raises(ps.InputError, match="no instance 2"):
        read("p p_cmax 1 1\n5 0", 2)


def test_every_published_optimum_is_proved(data):
    rows = list(csv.DictReader((data / "pcmax" / "optima.csv").read_text().splitlines()))
    assert rows
    for row in rows:
        benchmark = read((data / "pcmax" / row["file"]).read_text())
        front = ps.solve(ps.Problem(benchmark.jobs, "makespan", benchmark.machines), algorithm="parallel-machines")
        assert (front.status, front.values.item()) == ("exact", int(row["published_optimum"]))
        assert ps.check(front)

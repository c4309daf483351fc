import pytest

import paretosched as ps
from paretosched.files.formats import Source, read_benchmark

SEVERAL = """Results of the course
data:1   31  29
data.000:
2
0 27 78
140 7 67

carl:
214
0 1 2

DATA.1
1
5 6 7
total time: 3 s
"""


def read(text, instance=None):
    return read_benchmark("rpq", Source(text, "in.txt", instance=instance))


def rows(jobs):
    return list(zip(jobs.release.tolist(), jobs.processing.tolist(), jobs.delivery.tolist(), strict=True))


@pytest.mark.parametrize(
    "text", ["2\n1 2 3\n4 0 6", "  2   3\r\n\r\n1\t2\t3 \r\n4 0 6\r\n\r\n", "Title\n2\n1 2 3\n4 0 6\n"]
)
def test_reads_release_processing_and_delivery(text):
    benchmark = read(text)
    assert rows(benchmark.jobs) == [(1, 2, 3), (4, 0, 6)]
    assert benchmark.warnings == ()


def test_labelled_instances_are_found_among_other_text():
    assert rows(read(SEVERAL, 1).jobs) == [(0, 27, 78), (140, 7, 67)]
    assert rows(read(SEVERAL, 2).jobs) == [(5, 6, 7)]


@pytest.mark.parametrize("instance", [None, 3])
def test_one_of_several_instances_must_be_chosen(instance):
    with pytest.raises(ps.InputError, match=r"holds 2 instances.*--instance"):
        read(SEVERAL, instance)


def test_unlabelled_text_after_the_jobs_is_reported():
    (warning,) = read("1\n1 2 3\nsecond set\n1\n4 5 6").warnings
    assert 'line 3: "second set" and all after it' in warning


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no line gives the number of jobs"),
        ("data.1\n", "instance 1: no line gives"),
        ("1 2 3\n4 5 6", "line 1: .* is not the number of jobs"),
        ("0\n", "line 1, number of jobs"),
        ("3\n1 2 3\n4 5 6", "line 1: the number of jobs is 3, but 2 follow"),
        ("1\n1 2 3\n4 5 6", "the number of jobs is 1, but 2 follow"),
        ("2\n1 2 3\nx 5 6", 'but 1 follow, then "x 5 6" on line 3'),
        ("2\n1 2 3\n4 5", "line 3: .* is not a release, a processing and a delivery time"),
        ("1\n1 2.5 3", 'line 2: "2.5" is not a whole number'),
        ("2\n1 2 3\n\n4 -5 6", "line 4, processing: -5 is negative"),
        ("1\n1 2 9999999999999999", "line 2, delivery: .* beyond the limit"),
    ],
)
def test_bad_files_are_refused_with_the_place(text, message):
    with pytest.raises(ps.InputError, match=message):
        read(text)

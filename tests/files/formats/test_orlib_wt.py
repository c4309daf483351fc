import io

import pytest

from paretosched import InputError, read_jobs


def read(numbers, instance=None):
    return read_jobs(io.StringIO(" ".join(map(str, numbers))), format="orlib-wt", instance=instance)


def test_the_job_count_follows_from_125_instances():
    jobs = read(range(750), instance=2)
    assert (jobs.processing.tolist(), jobs.weight.tolist(), jobs.due.tolist()) == ([6, 7], [8, 9], [10, 11])


def test_any_other_file_is_one_instance_with_a_warning():
    with pytest.warns(UserWarning, match="one instance of 3 jobs"):
        assert read(range(9)).due.tolist() == [6, 7, 8]


@pytest.mark.parametrize(
    ("numbers", "instance", "message"),
    [
        (range(750), None, "--instance"),
        (range(750), 126, "no instance 126"),
        (range(749), 1, "whole"),
        ([], 1, "0 numbers"),
        ([1, "x", 3], 1, "line 1"),
        ([1, -2, 3], 1, "job 1, weight"),
    ],
)
def test_bad_files_are_refused(numbers, instance, message):
    with pytest.raises(InputError, match=message):
        read(numbers, instance)


@pytest.mark.parametrize("count", [40, 100])
def test_the_library_files(data, count):
    jobs = read_jobs(data / "orlib-wt" / f"wt{count}.txt", format="orlib-wt", instance=125)
    assert (len(jobs), jobs.weight.max()) == (count, 10)

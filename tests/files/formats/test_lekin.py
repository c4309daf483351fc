import pytest

from paretosched import InputError
from paretosched.files.formats import Source, read_benchmark

JOBS = """\
Shop:  Single
Job:   Cut: oak
  RGB:      1;2;3
  Release:  0
  Due:      6
  Weight:   2
  Oper:     Saw;1.5;A

Job:   Trim
  Release:  4
  Due:      9
  Weight:   1
  Oper:     Saw;3;B
"""
MACHINES = """\
Flexible
Workcenter: Drill
  Machine:  Drill.01
Workcenter: Saw
  Release:  0
  Machine:  Saw.01
    Batch:  1
  Machine:  Saw.02
"""


@pytest.fixture
def read(tmp_path):
    def run(jobs=JOBS, machines=MACHINES):
        if machines is not None:
            (tmp_path / "shop.mch").write_text(machines, encoding="utf-16")
        return read_benchmark("lekin", Source(jobs, "shop.job", tmp_path / "shop.job"))

    return run


def test_reads_the_jobs_and_the_machines_of_their_workcenter(read):
    benchmark = read()
    jobs = benchmark.jobs
    columns = [column.tolist() for column in (jobs.processing, jobs.release, jobs.due, jobs.weight)]
    assert (jobs.name, columns) == (("Cut: oak", "Trim"), [[1.5, 3], [0, 4], [6, 9], [2, 1]])
    assert (benchmark.machines, benchmark.warnings) == (2, ())


def test_a_workcenter_that_lists_no_machine_is_one(read):
    assert read(machines="Ordinary:\nWorkcenter: Saw\n").machines == 1


@pytest.mark.parametrize("machines", [None, "Workcenter: Drill"])
def test_says_when_the_number_of_machines_is_not_known(read, machines):
    benchmark = read(machines=machines)
    assert benchmark.machines is None
    assert "--machines" in benchmark.warnings[0]


@pytest.mark.parametrize("line", ["Setup: A;B;1", "Release: 3", "Speed: 2", "Batch: 4"])
def test_warns_of_machines_that_are_not_plain(read, line):
    (warning,) = read(machines=MACHINES + line).warnings
    assert f'line 9: "{line}" is not modelled' in warning


def test_warns_of_a_key_that_it_does_not_know(read):
    (warning,) = read(JOBS + "Deadline: 12").warnings
    assert "line 14" in warning


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", 'no line starts with "Job:"'),
        ("name,processing", "line 1.*Key: value"),
        (MACHINES, "Give the .job file"),
        (JOBS + "Oper: Drill;2;A", "line 14.*job shops"),
        (JOBS + "Due: 3", "second Due"),
        (JOBS + "Job: Sand", "line 14.*no Oper"),
        (JOBS.replace("Due:      9", ""), "line 9.*no Due"),
        (JOBS.replace("Saw;3", "Drill;3"), "line 13.*workcenter"),
        (JOBS.replace("Saw;3;B", "3"), "line 13.*not an operation"),
        (JOBS.replace("1.5", "1,5"), "line 7.*not a number"),
        (JOBS.replace("1.5", "1e999"), "line 7, processing.*limit"),
        (JOBS.replace("4", "-4"), "line 10, release.*negative"),
    ],
)
def test_bad_files_are_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(("name", "work", "machines"), [("single", 21, 1), ("parallel", 20, 2)])
def test_reads_the_public_examples(data, name, work, machines):
    path = data / "lekin" / f"{name}.job"
    benchmark = read_benchmark("lekin", Source(path.read_bytes().decode(), name, path))
    assert (benchmark.jobs.processing.sum(), benchmark.machines, benchmark.warnings) == (work, machines, ())

"""The Standard Workload Format of the Parallel Workloads Archive: ``;`` comments, and 18 fields for each job.

The job number becomes the name, the submit time the release, the run time the processing time, and the group the
agent. Times are in seconds, and -1 is a missing value.
"""

import re
from collections import defaultdict

from paretosched.files.formats import Benchmark, Source
from paretosched.files.formats.words import choose_instance
from paretosched.model.errors import CellError, InputError, quote
from paretosched.model.jobs import Jobs

_FIELDS = 18
_JOB, _SUBMIT, _RUN, _PROCESSORS, _STATUS, _GROUP, _PRECEDING = 0, 1, 3, 4, 10, 12, 16
_NUMBER = re.compile(r"-?\d{1,18}(\.\d{1,18})?", re.ASCII)
_MISSING = -1
_PARTIAL_RUNS = (2, 3, 4)  # Statuses of the pieces of a job that was swapped out. Its total has a line of its own.


def read(source: Source) -> Benchmark:
    """Return the jobs that have a submit time and a run time."""
    choose_instance(source, 1)
    lines, names, release, processing, groups = [], [], [], [], []
    remarks: dict[str, list[int]] = defaultdict(list)
    for number, line in enumerate(source.text.splitlines(), 1):
        words = line.partition(";")[0].split()
        if not words:
            continue
        submit, run, processors, status, group, preceding = _numbers(words, f"{source.place}, line {number}")
        if _MISSING in (submit, run):
            remarks["left out, as the submit time or the run time is missing"].append(number)
            continue
        if status in _PARTIAL_RUNS:
            remarks["left out, as the status marks only a piece of a job"].append(number)
            continue
        if processors > 1:
            remarks["on several processors, which is not modelled: a job takes one machine"].append(number)
        if preceding > 0:
            remarks["with a preceding job, which is not modelled: schedules ignore it"].append(number)
        lines.append(number)
        names.append(words[_JOB])
        release.append(submit)
        processing.append(run)
        groups.append("unknown" if group == _MISSING else words[_GROUP])
    if not lines:
        raise InputError(
            f"{source.place}: there is no job with a submit time and a run time. "
            "Check that the file is whole, and that swf is its format."
        )
    try:
        jobs = Jobs(processing, name=names, release=release, agent=None if set(groups) == {"unknown"} else groups)
    except CellError as error:
        raise InputError(f"{source.place}, line {lines[error.index]}, {error.column}: {error.cause}") from None
    warnings = (
        f"{source.place}: {len(where):,} record{'s' * (len(where) > 1)} {remark}. The first is on line {where[0]}."
        for remark, where in remarks.items()
    )
    return Benchmark(jobs, warnings=tuple(warnings))


def _numbers(words: list[str], place: str) -> list[float]:
    """Return the fields that matter here, after the job number."""
    if len(words) != _FIELDS:
        raise InputError(
            f"{place}: {quote(' '.join(words))} does not have {_FIELDS} fields, but {len(words)}. Write -1 for a "
            'missing value and ";" before a comment, or choose another format.'
        )
    fields = (_SUBMIT, _RUN, _PROCESSORS, _STATUS, _GROUP, _PRECEDING)
    for field in fields:
        if not _NUMBER.fullmatch(words[field]):
            raise InputError(
                f"{place}, field {field + 1}: {quote(words[field])} is not a number. Write -1 for a missing value."
            )
    return [float(words[field]) for field in fields]

"""A batch of 16 slow runs: `liu-li` on 1,500 jobs of the `due-dates` recipe, which uses one thread and little memory.

Each side is the whole `paretosched batch` command, with its start-up, its workers' start-up, the saving of each run
and the table. Both sides must save the same fronts. Runs that fill much memory, such as those of `alhadi-dp`, slow
each other down and gain less.
"""

import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.harness import Row, faster, report, timed

COMMAND = [sys.executable, "-m", "paretosched"]


def generate(folder: Path, jobs: int, count: int) -> None:
    options = ["--jobs", str(jobs), "--count", str(count), "--out", str(folder)]
    subprocess.run([*COMMAND, "generate", "due-dates", *options], check=True, capture_output=True)


def batch(folder: Path, workers: int) -> tuple[float, dict[str, list[list[int]]]]:
    """Return the seconds, and the fronts by key."""
    out = folder.with_name(f"{folder.name}-{workers}.csv")
    options = ["--objectives", "sumC,Lmax", "--algorithm", "liu-li", "--workers", str(workers), "--out", str(out)]
    seconds = timed(lambda: subprocess.run([*COMMAND, "batch", str(folder), *options], check=True, capture_output=True))
    runs = list(map(json.loads, out.with_suffix(".runs.jsonl").read_text().splitlines()[1:]))
    assert all(run["result"]["status"] == "exact" for run in runs)
    return seconds, {run["key"]: run["result"]["values"] for run in runs}


def run() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as scratch:
        warm, slow = Path(scratch, "warm"), Path(scratch, "slow")
        generate(warm, 10, 1)
        batch(warm, 1)
        generate(slow, 1500, 16)
        (one, fronts), (two, same) = batch(slow, 1), batch(slow, 2)
    assert fronts == same
    yield faster("16 slow runs on two workers", two, "one worker", one, 1.7)


if __name__ == "__main__":
    report("batch", run())

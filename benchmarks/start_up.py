"""Whole processes with warm caches, run in turns; medians of 15 runs.

The peer is a bare script that imports Numba and calls one cached function.
"""

import compileall
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import paretosched
from benchmarks.harness import ROOT, Row, report, timed, within

BARE = """
import numba, numpy

@numba.njit(cache=True)
def total(values):
    result = 0
    for value in values:
        result += value
    return result

print(total(numpy.arange(9)))
"""


def run() -> Iterator[Row]:
    compileall.compile_dir(Path(paretosched.__file__).parent, quiet=1)  # As pip does on installing.
    program = Path(sys.executable).with_name("paretosched")
    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder) / "bare.py"
        script.write_text(BARE)
        commands = [
            [sys.executable, script],
            [program, "solve", ROOT / "examples" / "print-shop.csv", "--machines", "2", "--pick", "knee"],
        ]
        runs = [partial(subprocess.run, command, check=True, capture_output=True) for command in commands]
        _, *rounds = [[timed(each) for each in runs] for _ in range(16)]
    bare, ours = map(statistics.median, zip(*rounds, strict=True))
    yield within("A small solve from the command line", ours, "bare script", bare, 1.5)


if __name__ == "__main__":
    report("start_up", run())

import gc
import os
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent

os.environ.setdefault("NUMBA_BOUNDSCHECK", "1")

# Importing and compiling make millions of objects that stay. Searching them for garbage is a tenth of the work.
gc.set_threshold(200_000)


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    """Hand out large files first and the quick folders last, so that no worker is left to finish a slow file alone."""
    sizes = Counter(item.path for item in items)
    items.sort(key=lambda item: (item.nodeid.startswith(("tests/files/", "tests/model/")), -sizes[item.path]))


def pytest_collection_finish():
    gc.freeze()


@pytest.fixture(scope="session")
def data():
    """The folder of public instances. Tests that use it are skipped without it."""
    folder = os.environ.get("PARETOSCHED_DATA")
    if not folder:
        pytest.skip("PARETOSCHED_DATA is not set")
    return Path(folder)


@pytest.fixture(params=[pytest.param(4, id="quick"), pytest.param(1, id="all", marks=pytest.mark.sweep)])
def cases(request):
    """From the number of a test's random cases to how many run: a quarter, and in a sweep all."""
    return lambda count: -(-count // request.param)


@pytest.fixture
def cli(monkeypatch, capsys):
    """Run the command line in this process, and return its exit status and output."""
    from paretosched.cli import main

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["paretosched", *map(str, arguments)])
        capsys.readouterr()
        with pytest.raises(SystemExit) as leaving:
            main()
        return subprocess.CompletedProcess(sys.argv, leaving.value.code or 0, *capsys.readouterr())

    return run


@pytest.fixture
def without_earliest_finish(monkeypatch):
    """Explaining a missed deadline runs other methods, which are tested by themselves."""
    monkeypatch.setattr("paretosched.solvers.dispatch.explain_infeasible", lambda *_: "no schedule.")

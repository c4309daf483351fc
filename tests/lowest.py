"""For `make lowest`: install the lowest versions that pyproject.toml allows, and test the main paths with them."""

import re
import subprocess
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).parent.parent
TEST_TOOLS = ("pytest", "httpx", "openpyxl", "playwright", "polars", "xlwt")  # OR-Tools brings pandas.
TESTS = (
    "tests/app/test_api.py",
    "tests/app/test_guard.py",
    "tests/cli",
    "tests/files/tables",
    "tests/report/test_output.py",
    "tests/solvers/base/test_cache.py",
    "tests/solvers/base/test_loading.py",
    "tests/solvers/cp_sat/test_cp_sat.py::test_keeps_epsilon",
    "tests/study/test_cluster.py",
    "tests/study/test_indicators.py",
    "tests/test_install.py::test_the_workbook_library_reads_a_sheet_with_an_error_of_newer_excel",
    "tests/test_promises.py",
)


def pins():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    for requirement in (*project["dependencies"], *project["optional-dependencies"]["cluster"]):
        if not re.fullmatch(r"[\w-]+>=[\d.]+", requirement):
            sys.exit(f"pyproject.toml: {requirement} does not have the form NAME>=LOWEST.")
        yield requirement.replace(">=", "==")


def python(*arguments):
    if status := subprocess.call([sys.executable, "-m", *arguments], cwd=ROOT):
        sys.exit(status)


if __name__ == "__main__":
    python(
        "pip", "install", "--quiet", "--no-compile", "--only-binary", ":all:", *pins(), *TEST_TOOLS, "--editable", "."
    )
    python("pytest", "--quiet", *(sys.argv[1:] or TESTS))

"""The package works outside the checkout. Its dependencies come from the tests' own environment."""

import io
import os
import subprocess
import sys
import zipfile
from contextlib import closing
from pathlib import Path

import pytest

import paretosched as ps
from tests.app.serving import App
from tests.app.test_api import SMALL, post, result_of
from tests.files.tables.saving import as_xlsx

ROOT = Path(__file__).parent.parent


def pip(*arguments):
    options = ["--quiet", "--no-deps", "--no-index", "--no-build-isolation", "--disable-pip-version-check"]
    subprocess.run([sys.executable, "-m", "pip", *arguments, *options], check=True)


def from_wheel(folder):
    pip("wheel", ROOT, "--wheel-dir", folder)
    return next(folder.glob("*.whl"))


def from_git(folder):
    if not (ROOT / ".git").exists():
        pytest.skip("this is not a git checkout")
    return f"git+{ROOT.as_uri()}"


def test_the_workbook_library_reads_a_sheet_with_an_error_of_newer_excel(tmp_path):
    """`make lowest` runs this: a library that does not know the error refuses the whole sheet."""
    plain = zipfile.ZipFile(io.BytesIO(as_xlsx([("p", "note"), (3, "=1/0")])))
    with zipfile.ZipFile(tmp_path / "jobs.xlsx", "w") as book:
        for name in plain.namelist():
            book.writestr(name, plain.read(name).replace(b"><f>1/0</f><v>0<", b' t="e"><f>1/0</f><v>#SPILL!<'))
        assert b"#SPILL!" in book.read("xl/worksheets/sheet1.xml")
    assert ps.read_jobs(tmp_path / "jobs.xlsx").processing.tolist() == [3]


@pytest.mark.parametrize("source", [from_wheel, pytest.param(from_git, marks=pytest.mark.sweep)])
def test_a_read_only_install_solves_writes_its_page_and_serves_the_app(source, tmp_path):
    site, home = tmp_path / "site", tmp_path / "home"
    pip("install", source(tmp_path), "--target", site, "--no-compile")
    # Permissions do not stop root, but a file in the place of each cache folder stops everyone.
    for package in site.rglob("__init__.py"):
        (package.parent / "__pycache__").touch()
    environment = {key: value for key, value in os.environ.items() if not key.startswith("NUMBA_")}
    environment |= {"PYTHONPATH": str(site), "HOME": str(home), "XDG_CACHE_HOME": str(home)}

    def run(*arguments):
        done = subprocess.run(
            [sys.executable, *arguments], cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        return done

    assert run("-c", "import paretosched; print(paretosched.__file__)").stdout.startswith(str(site))
    solve = [site / "bin" / "paretosched", "solve", ROOT / "examples" / "print-shop.csv", "--machines", "2"]
    first = run(*solve, "--out", "page.html")
    assert "Exact: 7 points" in first.stdout
    assert "Wedding invitations" in (tmp_path / "page.html").read_text()
    assert first.stderr.count("Compiling") == 1
    assert "Compiling" not in run(*solve).stderr
    compiled = {path.name.partition(".")[0] for path in home.rglob("*.kernel")}
    assert compiled == {"two_machines"}

    program = (sys.executable, site / "bin" / "paretosched")
    with closing(App(tmp_path / "work", command=program, cwd=tmp_path, env=environment)) as app:
        static = ROOT / "src" / "paretosched" / "app" / "static"
        for path in filter(Path.is_file, static.rglob("*")):
            assert app.client.get(f"/static/{path.relative_to(static).as_posix()}").content == path.read_bytes()
        assert result_of(app, post(app, SMALL | {"algorithm": "enumeration"})).status == "exact"

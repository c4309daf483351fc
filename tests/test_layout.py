import ast
import inspect
import subprocess
import sys
from pathlib import Path

import pytest

import paretosched

PACKAGE = Path(paretosched.__file__).parent
LAYERS = ["cli", "app", "study", "report", "files", "solvers", "model"]


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def own_imports(path):
    return {name.removeprefix("paretosched.") for name in imports_of(path) if name.startswith("paretosched")}


def loaded_by(*arguments):
    """Return the top-level modules that a command line imports."""
    run = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "paretosched", *arguments], capture_output=True, text=True
    )
    assert run.returncode == 0, run.stderr
    return {line.rpartition("|")[2].strip().partition(".")[0] for line in run.stderr.splitlines()}


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_point_down(layer):
    allowed = {*LAYERS[LAYERS.index(layer) :], "__version__", "build"}
    for path in (PACKAGE / layer).rglob("*.py"):
        assert {name.partition(".")[0] for name in own_imports(path)} <= allowed, path


def test_no_family_imports_another():
    families = {path.parent.name for path in (PACKAGE / "solvers").glob("*/__init__.py")} - {"base"}
    for family in families:
        for path in (PACKAGE / "solvers" / family).rglob("*.py"):
            used = {name.split(".")[1] for name in own_imports(path) if name.startswith("solvers.")}
            assert used & families <= {family}, path


def test_only_the_top_of_the_solvers_knows_of_several_methods():
    for path in (PACKAGE / "solvers").glob("*/**/*.py"):
        own = path.relative_to(PACKAGE / "solvers").parts[0]
        used = {name.split(".")[1] for name in own_imports(path) if name.startswith("solvers.")}
        assert used <= {own, "base"}, path


def test_the_checker_shares_no_arithmetic_with_the_solvers():
    for path in (PACKAGE / "model").glob("*checker*.py"):
        assert not {name.split(".")[1] for name in own_imports(path)} & {"decimals", "dominance", "instance", "shop"}
        assert "_instance" not in path.read_text()
    assert not any("checker" in name for path in (PACKAGE / "solvers").rglob("*.py") for name in own_imports(path))


@pytest.mark.parametrize("arguments", [["--help"], ["solve", "--help"], ["app", "--help"], ["algorithms"]])
def test_help_imports_nothing_heavy(arguments):
    loaded = loaded_by(*arguments)
    assert "typer" in loaded
    assert not loaded & {"numba", "ortools", "matplotlib", "pandas", "moocore", "distributed", "fastapi", "uvicorn"}


def test_every_public_name_is_documented():
    reference = (Path(__file__).parent.parent / "docs" / "developers" / "api.md").read_text()
    for name in paretosched.__all__:
        public = getattr(paretosched, name)
        assert inspect.getdoc(public)
        assert f"`{name}" in reference
        if inspect.isfunction(public):
            assert all(parameter in reference for parameter in inspect.signature(public).parameters), name

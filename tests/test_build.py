"""The version, in each way that the package is got. The repository here holds only what a version depends on."""

import runpy
import shutil
import subprocess
import sys
import tarfile

import pytest
from packaging.version import Version

import paretosched as ps
from tests.conftest import ROOT
from tests.test_install import pip

pytestmark = pytest.mark.skipif(not shutil.which("git"), reason="there is no git")


def git(folder, *arguments):
    settings = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"]
    subprocess.run(["git", *settings, *arguments], cwd=folder, check=True, capture_output=True)


def version_in(site):
    return Version(runpy.run_path(str(site / "paretosched" / "build.py"))["version"]())


@pytest.fixture
def checkout(tmp_path):
    folder = tmp_path / "checkout"
    (folder / "src" / "paretosched").mkdir(parents=True)
    (folder / "src" / "paretosched" / "__init__.py").touch()
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore", "src/paretosched/build.py"):
        shutil.copy(ROOT / name, folder / name)
    git(folder, "init")
    git(folder, "config", "uploadpack.allowFilter", "true")  # So that pip's clone is a partial one.
    git(folder, "add", ".")
    git(folder, "commit", "-m", "First")
    return folder


def test_the_package_and_the_command_give_the_same_version(cli):
    assert Version(ps.__version__) > Version("0.1.0")
    assert cli("--version").stdout == f"paretosched {ps.__version__}\n"


def test_the_version_rises_with_each_commit_and_tells_edits_apart(checkout):
    versions = [Version("0.1.0"), version_in(checkout / "src")]
    for text in ("a", "b"):
        (checkout / "src" / "paretosched" / "new.py").write_text(text)
        versions.append(version_in(checkout / "src"))
    git(checkout, "add", ".")
    git(checkout, "commit", "-m", "Second")
    assert len(set(versions)) == 4
    assert versions[0] < versions[1] < max(versions) < version_in(checkout / "src")


def test_plain_copies_differ_as_their_source_does(checkout, tmp_path):
    copies = [shutil.copytree(checkout / "src", tmp_path / name / "src") for name in "abc"]
    (copies[2] / "paretosched" / "__init__.py").write_text("# edited")
    first, same, edited = map(version_in, copies)
    assert Version("0.1.0") < first == same != edited


@pytest.mark.parametrize("way", ["git", "sdist", "editable"])
def test_an_install_has_the_version_of_its_commit(checkout, tmp_path, way):
    expected, site = version_in(checkout / "src"), tmp_path / "site"
    source = ["--editable", checkout] if way == "editable" else [f"git+{checkout.as_uri()}"]
    if way == "sdist":
        subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "sdist"], cwd=checkout, check=True)
        source = list((checkout / "dist").iterdir())
        with tarfile.open(source[0]) as archive:
            archive.extraction_filter = getattr(tarfile, "data_filter", None)  # It came with Python 3.11.4.
            archive.extractall(tmp_path)
        assert version_in(tmp_path / f"paretosched-{expected}" / "src") == expected
    pip("install", *source, "--target", site)
    assert (site / f"paretosched-{expected}.dist-info").is_dir()
    assert version_in(checkout / "src" if way == "editable" else site) == expected

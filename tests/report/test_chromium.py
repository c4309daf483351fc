import subprocess
import sys

import pytest

from tests.report import chromium


@pytest.mark.parametrize("failure", [FileNotFoundError(), subprocess.TimeoutExpired("install", 1)])
def test_an_install_that_fails_asks_for_nothing_and_only_says_so(monkeypatch, capsys, failure):
    def run(command, **options):
        assert "sudo" not in command
        assert options["stdin"] == subprocess.DEVNULL
        assert options["timeout"]
        raise failure

    monkeypatch.delenv(chromium.SETTING, raising=False)
    monkeypatch.setattr(chromium, "_is_there", lambda: False)
    monkeypatch.setattr(chromium, "_on_system", lambda: None)
    monkeypatch.setattr(subprocess, "run", run)
    chromium.install()
    output = capsys.readouterr().out
    assert "Installing Chromium" in output
    assert "will be skipped" in output


def test_the_systems_package_is_fetched_before_playwright_is_installed(monkeypatch):
    programs = []
    monkeypatch.setitem(sys.modules, "playwright.sync_api", None)
    monkeypatch.delenv(chromium.SETTING, raising=False)
    monkeypatch.setattr("os.geteuid", lambda: 0, raising=False)
    monkeypatch.setattr("shutil.which", lambda name: name if name == "apt-get" else None)
    monkeypatch.setattr(chromium, "_is_debian", lambda: True)
    monkeypatch.setattr(subprocess, "run", lambda command, **_: programs.append(command[:2]))
    chromium.install_system_package()
    assert programs == [["apt-get", "update"], ["apt-get", "install"]]

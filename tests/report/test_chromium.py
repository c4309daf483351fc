import subprocess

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
    monkeypatch.setattr(subprocess, "run", run)
    chromium.install()
    output = capsys.readouterr().out
    assert "Installing Chromium" in output
    assert "will be skipped" in output

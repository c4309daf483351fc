import queue
import signal

import pytest

from tests.app.serving import eventually, is_alive
from tests.app.test_api import end_of, post

ENDLESS = {
    "objectives": ["sumC", "Lmax"],
    "problem": {"machines": 3, "jobs": {"processing": list(range(7, 19)), "due": list(range(60, 0, -5))}},
    "algorithm": "enumeration",
    "time_limit": 3_600,
}


def busy_worker(app):
    solve = post(app, ENDLESS)
    eventually(lambda: app.client.get(solve).json()["progress"])
    (worker,) = app.workers()
    return solve, worker


def test_a_killed_worker_is_replaced_and_none_outlives_a_killed_server(app, start_app):
    second = start_app()
    solve, worker = busy_worker(second)
    worker.kill()
    assert end_of(second, solve)["error"].startswith("The solver's process")
    _, worker = busy_worker(second)
    assert second.client.get("/", params={"token": app.token}, headers={"Authorization": ""}).status_code == 401
    assert app.client.get("/static/index.html").status_code == 200
    assert second.token not in second.errors
    assert all(second.token not in " ".join([*each.cmdline(), *each.environ().values()]) for each in second.workers())
    second.close()
    eventually(lambda: not is_alive(worker), 30)


@pytest.mark.parametrize("ending", [signal.SIGINT, pytest.param(signal.SIGTERM, marks=pytest.mark.sweep)])
def test_it_ends_quietly_with_its_workers(start_app, ending):
    app = start_app(options=())
    assert app.client.get("/static/index.html").status_code == 200
    workers = app.workers()
    assert len(workers) == 2
    app.process.send_signal(ending)
    assert app.process.wait(60) == (0 if ending == signal.SIGINT else -ending)
    eventually(lambda: not any(map(is_alive, workers)), 30)
    assert (app.process.stdout.read(), len(app.errors.splitlines())) == ("", 1)
    app.close()


def test_a_busy_port_gets_one_line(app, cli, tmp_path):
    done = cli("app", "--no-browser", "--port", app.port, "--folder", tmp_path)
    (line,) = done.stderr.splitlines()
    assert (done.returncode, done.stdout) == (2, "")
    assert f"--port {app.port}: it is in use" in line


@pytest.mark.parametrize("name", ["file", "file/work"])
def test_a_folder_that_cannot_be_written_gets_one_line(cli, tmp_path, name):
    (tmp_path / "file").touch()
    done = cli("app", "--no-browser", "--port", 0, "--folder", tmp_path / name)
    (line,) = done.stderr.splitlines()
    assert (done.returncode, done.stdout) == (2, "")
    assert "work cannot be saved there" in line


def test_the_browser_is_opened_without_the_token_on_its_command_line(cli, tmp_path, monkeypatch):
    opened = queue.SimpleQueue()
    monkeypatch.setattr("webbrowser.open", opened.put)
    monkeypatch.setattr("uvicorn.Server.run", lambda *_: None)
    root, _, token = cli("app", "--port", 0, "--folder", tmp_path, "--no-compile").stdout.strip().partition("?token=")
    address = opened.get(timeout=60)
    assert address.startswith(f"{root}?ticket=")
    assert token not in address

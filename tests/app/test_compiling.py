import pickle
import threading
from contextlib import closing
from functools import partial
from types import SimpleNamespace

import pytest

import paretosched as ps
from paretosched.app import compiling as ahead
from paretosched.app import solves as queue
from paretosched.app.tasks import Solver
from paretosched.solvers.base import cache
from paretosched.study import compiling
from tests.app import tasks
from tests.app.serving import eventually
from tests.app.test_solves import end_of, run


class InProcess:
    """Stands in for the compiler's process."""

    def __init__(self, _):
        self.task = None

    def send(self, task):
        self.task = pickle.loads(task)

    def reports(self):
        yield "done", pickle.dumps(self.task(None))

    def kill(self):
        pass

    end = kill


@pytest.fixture
def compile_ahead(tmp_path, monkeypatch):
    """Return a function that lets a compiler go through so many samples, and tells what happened in order."""
    monkeypatch.setattr(cache.STORE, "roots", [tmp_path / "code"])
    monkeypatch.setattr(cache.STORE, "failure", None)
    monkeypatch.setattr(ahead, "Worker", InProcess)
    monkeypatch.setattr(ahead, "give_way", lambda *_: None)
    monkeypatch.setattr(compiling, "MOST_NEEDED", 2)

    def start(count):
        events = []
        monkeypatch.setattr(ahead, "_samples", lambda: list(range(count)))
        monkeypatch.setattr(compiling, "run", events.append)
        ahead.Compiler(lambda: events.append("idle"), lambda task: events.append(f"load {task.args[0]}")).close()
        return events

    return start


def test_samples_are_compiled_once_while_no_solve_runs_and_the_first_are_loaded(compile_ahead):
    assert compile_ahead(3) == ["idle", 0, "load 1", "idle", 1, "load 2", "idle", 2, "idle"]
    assert compile_ahead(3) == ["load 2", "idle"]
    assert compile_ahead(4) == ["load 2", "idle", 3, "idle"]


def test_nothing_more_is_compiled_if_the_code_cannot_be_saved(compile_ahead, tmp_path):
    (tmp_path / "code").touch()
    assert compile_ahead(3) == ["idle", 0]


def test_the_worker_loads_by_solving_the_first_samples(monkeypatch):
    problems = [ps.Problem(ps.Jobs([length]), "Cmax") for length in (1, 2, 3)]
    monkeypatch.setattr(compiling, "samples", lambda: map(compiling.Sample, problems))
    reports, stop = [], threading.Event()
    solver = Solver(lambda _, report: report and reports.append(report.values), stop)
    ahead._load(2, solver)
    stop.set()
    ahead._load(3, solver)
    assert list(dict.fromkeys(reports)) == [((1,),), ((2,),)]


def warming_up_with(task, monkeypatch):
    def compiler(_, offer):
        offer(task)
        return SimpleNamespace(close=lambda: None)

    monkeypatch.setattr(queue, "Compiler", compiler)
    return closing(queue.Solves(compile_ahead=True))


@pytest.mark.sweep
def test_a_solve_ends_the_warm_up_and_a_new_worker_warms_up_again(monkeypatch, tmp_path):
    with warming_up_with(partial(tasks.note_and_wait, tmp_path), monkeypatch) as solves:
        (note,) = eventually(lambda: list(tmp_path.iterdir()))
        assert run(solves, tasks.process_id) == int(note.name)
        solves.submit(tasks.crash)
        eventually(lambda: len(list(tmp_path.iterdir())) == 2)


@pytest.mark.sweep
def test_a_solve_behind_a_warm_up_that_compiles_says_so(monkeypatch, tmp_path):
    with warming_up_with(partial(tasks.compile_until, tmp_path / "go"), monkeypatch) as solves:
        eventually(lambda: solves._warm_up_compiles)
        id = solves.submit(tasks.process_id)
        assert (solves.status(id).state, solves.status(id).compiling) == ("waiting", True)
        (tmp_path / "go").touch()
        assert end_of(solves, id).state == "done"

from contextlib import closing
from functools import partial

import psutil
import pytest

import paretosched as ps
from paretosched.app import limits
from paretosched.app.refusals import Refusal
from paretosched.app.solves import Solves
from tests.app import tasks
from tests.app.serving import eventually, is_alive


@pytest.fixture(scope="module")
def solves():
    with closing(Solves(compile_ahead=False)) as queue:
        yield queue


def end_of(solves, id):
    eventually(lambda: solves.status(id).state not in ("waiting", "running"))
    return solves.status(id)


def run(solves, task):
    end_of(solves, id := solves.submit(task))
    return solves.result(id)


def busy(solves, task=tasks.until_stopped):
    id = solves.submit(task)
    eventually(lambda: solves.status(id).progress)
    return id


def refusal_of(call, *arguments):
    with pytest.raises(Refusal) as raised:
        call(*arguments)
    return raised.value.status


def test_a_task_solves_in_one_worker_that_stays_and_its_last_report_is_the_front(solves):
    problem = ps.Problem(ps.Jobs([1, 1, 2], delivery=[2, 2, 0]), "Lmax,Cmax", 2)
    worker = run(solves, tasks.process_id)
    status = end_of(solves, solves.submit(partial(tasks.values_of, problem, algorithm="enumeration")))
    assert solves.result(status.id) == [[3, 3], [4, 2]]
    assert status.progress.values == status.progress.bounds == ((3, 3), (4, 2))
    assert run(solves, tasks.process_id) == worker != psutil.Process().pid


def test_a_stop_keeps_the_result_and_spares_the_next_solve(solves):
    first, second = busy(solves), solves.submit(tasks.until_stopped)
    assert refusal_of(solves.result, first) == 409
    assert solves.stop(first).stopping
    assert (end_of(solves, first).state, solves.result(first), solves.stop(first).state) == ("done", "kept", "done")
    eventually(lambda: solves.status(second).progress)
    assert solves.status(second).state == "running"
    solves.stop(second)
    end_of(solves, second)


def test_only_so_many_wait_and_one_that_waits_is_cancelled_by_a_stop(solves):
    running, ends = busy(solves), []
    waiting = [solves.submit(tasks.process_id, lambda *end: ends.append(end)) for _ in range(limits.WAITING)]
    assert [solves.status(id).ahead for id in waiting] == list(range(1, limits.WAITING + 1))
    assert refusal_of(solves.submit, tasks.process_id) == 429
    assert solves.stop(waiting[0]).state == "cancelled"
    assert ends == [(solves.status(waiting[0]), None)]
    last = solves.submit(tasks.process_id)
    solves.stop(running)
    end_of(solves, last)
    assert [status.state for status, _ in ends] == ["cancelled"] + ["done"] * (limits.WAITING - 1)
    assert ends[-1][1] == solves.result(last)


@pytest.mark.parametrize(
    ("task", "words"),
    [
        (partial(tasks.fail, ps.InputError("row 3: no.")), "row 3: no."),
        (partial(tasks.fail, MemoryError()), "not enough memory"),
        (partial(tasks.fail, KeyError("x")), "has a fault (KeyError)"),
        (partial(tasks.zeros, limits.RESULT_BYTES), "limit of 100 MB"),
        (partial(tasks.values_of, ps.Problem(ps.Jobs([1]), "Cmax"), time_limit=None), "limit of 3,600 seconds"),
        (partial(tasks.values_of, ps.Problem(ps.Jobs([1]), "Cmax", 201)), "201 machines"),
    ],
)
def test_a_task_that_fails_says_why(solves, task, words):
    status = end_of(solves, solves.submit(task))
    assert status.state == "failed"
    assert words in status.error


def test_a_result_that_cannot_be_saved_fails_the_solve(solves):
    status = end_of(solves, solves.submit(tasks.process_id, lambda *_: tasks.fail(ps.InputError("disk full."), None)))
    assert (status.state, status.error) == ("failed", "disk full.")


def test_the_oldest_results_are_forgotten(solves, monkeypatch):
    monkeypatch.setattr(limits, "KEPT", 3)
    monkeypatch.setattr(limits, "KEPT_BYTES", 1_000)
    ids = [end_of(solves, solves.submit(partial(tasks.zeros, 1))).id for _ in range(4)]
    assert (refusal_of(solves.status, ids[0]), solves.result(ids[1])) == (404, b"\0")
    ids = [end_of(solves, solves.submit(partial(tasks.zeros, 600))).id for _ in range(2)]
    assert (refusal_of(solves.status, ids[0]), len(solves.result(ids[1]))) == (404, 600)


def test_the_status_tells_of_compiling(solves, tmp_path):
    id = solves.submit(partial(tasks.compile_until, tmp_path / "go"))
    eventually(lambda: solves.status(id).compiling)
    (tmp_path / "go").touch()
    assert (end_of(solves, id).state, solves.status(id).compiling) == ("done", False)


def test_a_worker_that_is_cancelled_or_crashes_or_is_killed_while_idle_is_replaced(solves):
    first = run(solves, tasks.process_id)
    solves.cancel(id := busy(solves, tasks.deaf))
    assert (end_of(solves, id).state, refusal_of(solves.result, id)) == ("cancelled", 409)
    assert not psutil.pid_exists(first)
    assert "ended with status 7" in end_of(solves, solves.submit(tasks.crash)).error
    idle = psutil.Process(run(solves, tasks.process_id))
    idle.kill()
    assert run(solves, tasks.process_id) != idle.pid
    assert not is_alive(idle)

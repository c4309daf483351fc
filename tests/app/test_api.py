import json
import re
from dataclasses import fields
from pathlib import Path

import pytest

import paretosched as ps
from paretosched.app import limits, posted, schemas
from paretosched.app.solves import Status
from paretosched.files import result_problem
from paretosched.files.result_reader import parse_result
from paretosched.files.result_writer import result_text
from paretosched.model.jobs import FIELDS, ROUTING_FIELDS, SHOP_FIELDS
from tests.app.serving import eventually
from tests.naive.shops import busy_shop

STORED = sorted((Path(__file__).parent.parent / "stored").glob("result-*.json"))
SMALL = {"objectives": ["sumC", "Lmax"], "problem": {"jobs": {"processing": [1, 2, 3], "due": [6, 4, 3]}}}


def request_for(problem, **options):
    saved = json.loads("".join(result_text(ps.Front(problem, "unproven", None, "", no_points(problem), None))))
    return {"objectives": saved["objectives"], "problem": saved["problem"], **options}


def no_points(problem):
    return tuple(problem._instance.p[:0] for _ in problem.objectives)


def post(app, request):
    reply = app.client.post("/api/solves", json=request)
    assert reply.status_code == 202, reply.text
    return reply.headers["location"]


def end_of(app, solve):
    eventually(lambda: app.client.get(solve).json()["state"] not in ("waiting", "running"))
    return app.client.get(solve).json()


def assert_described(model, reply):
    assert model.model_validate(reply).model_dump(mode="json", exclude_unset=True) == reply


def result_of(app, solve):
    status = end_of(app, solve)
    assert status["state"] == "done", status
    assert_described(schemas.Solve, status)
    result = app.client.get(f"{solve}/result").content
    assert_described(schemas.Result, json.loads(result))
    front = parse_result(result, "the reply").front
    assert ps.check(front).faults == ()
    return front


def test_a_posted_problem_gets_the_front_that_python_gets(app):
    front = result_of(app, post(app, SMALL | {"algorithm": "enumeration"}))
    assert front.status == "exact"
    assert front.values.tolist() == ps.solve(front.problem, algorithm="enumeration").values.tolist()
    assert len(front) > len(result_of(app, post(app, SMALL | {"algorithm": "enumeration", "points": 2})))


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.name)
def test_the_problem_of_any_result_can_be_posted_as_described(path):
    saved = json.loads(path.read_text())
    request = json.dumps({key: saved[key] for key in ("objectives", "problem")})
    schemas.NewSolve.model_validate_json(request)
    assert request_for(posted.read_posted(request.encode()).problem) == request_for(ps.read_result(path).problem)


def test_a_stop_keeps_the_front_that_was_shown(app):
    solve = post(app, request_for(busy_shop(60, "total_tardiness,total_changeover"), time_limit=3_600, points=None))
    shown = eventually(lambda: (app.client.get(solve).json()["progress"] or {}).get("values"))
    assert app.client.get(f"{solve}/result").status_code == 409
    assert app.client.post(f"{solve}/stop").json()["stopping"]
    front = result_of(app, solve)
    assert front.stopped == "interrupt"
    assert all((front.values <= point).all(axis=1).any() for point in shown)
    assert app.client.get(solve).json()["progress"]["values"] == front.values.tolist()


def test_an_infeasible_problem_is_done_and_a_misfit_has_failed(app):
    late = {"objectives": ["Cmax"], "problem": {"deadline": 1, "jobs": {"processing": [2]}}}
    assert result_of(app, post(app, late)).status == "infeasible"
    solve = post(app, SMALL | {"algorithm": "two-machines"})
    assert "does not fit" in end_of(app, solve)["error"]
    assert "does not fit" in app.client.get(f"{solve}/result").json()["error"]


@pytest.mark.filterwarnings("ignore:The changeover table")
def test_what_may_be_a_mistake_is_among_the_results_warnings(app):
    jobs = {"processing": [1, 2, 3], "family": ["red", "blue", "oak"]}
    problem = {"jobs": jobs, "changeovers": [["red", "blue", 1], ["blue", "red", 1]]}
    (warning,) = result_of(app, post(app, {"objectives": ["sumS"], "problem": problem})).warnings
    assert "oak" in warning


@pytest.mark.parametrize(
    ("change", "status", "words"),
    [
        ({"objectives": None}, 422, '"objectives" is missing'),
        ({"objectives": ["speed"]}, 422, '"speed"'),
        ({"objectives": ["max_cost"]}, 422, "cannot be posted"),
        ({"objectives": [["sumC"], {}]}, 422, "objectives"),
        ({"timelimit": 3}, 422, "Did you mean time_limit?"),
        ({"settings": "shop.toml"}, 422, "unknown"),
        ({"\ud800": 1}, 422, "unknown"),
        ({"time_limit": -1}, 422, "time_limit"),
        ({"time_limit": True}, 422, "must be a number"),
        ({"time_limit": 3_601}, 422, "limit of 3,600 seconds"),
        ({"algorithm": "best"}, 422, "not an algorithm"),
        ({"algorithm": ""}, 422, "not an algorithm"),
        ({"epsilon": -1}, 422, "epsilon"),
        ({"points": 1}, 422, "points"),
        ({"problem": "jobs.csv"}, 422, "must be an object"),
        ({"problem": {"jobs": "jobs.csv"}}, 422, "must be an object"),
        ({"problem": SMALL["problem"] | {"changeovers": "table.csv"}}, 422, "must be a number"),
        ({"problem": SMALL["problem"] | {"timeline": {"unit": "hours", "timezone": "../x"}}}, 422, "timezone"),
        ({"problem": SMALL["problem"] | {"timeline": {"unit": "hours", "shift": "8-16"}}}, 422, "mean shifts?"),
        ({"problem": {"jobs": {"processing": [1, -2], "due": [1, 1]}}}, 422, "processing[1]"),
        ({"problem": {"jobs": {"processing": [1], "dues": [1]}}}, 422, "Did you mean due?"),
        ({"problem": {"jobs": {"processing": [1] * (limits.ROWS + 1)}}}, 413, "limit is 20,000"),
        ({"problem": SMALL["problem"] | {"machines": 201}}, 413, "limit is 200"),
    ],
)
def test_a_bad_request_is_refused_at_once_with_its_cause(app, change, status, words):
    reply = app.client.post("/api/solves", content=json.dumps(SMALL | change))
    assert reply.status_code == status
    assert words in reply.json()["error"]


@pytest.mark.parametrize("body", [b"", b"[]", b"\xff", b'{"time_limit": NaN}', b"[" * 100_000], ids=len)
def test_a_body_that_is_no_json_object_is_refused(app, body):
    reply = app.client.post("/api/solves", content=body)
    assert (reply.status_code, reply.json()["error"].startswith("the request")) == (422, True)


def test_unknown_solves_routes_and_methods_get_an_error_of_the_same_form(app):
    for method, path, status in [
        ("GET", "/api/solves/1", 404),
        ("POST", "/api/solves/1/stop", 404),
        ("GET", "/api/solves/1/result", 404),
        ("GET", "/docs", 404),
        ("GET", "/api/solves", 405),
    ]:
        reply = app.client.request(method, path)
        assert (reply.status_code, list(reply.json())) == (status, ["error"])


def test_the_description_is_whole_and_needs_no_network(app):
    reply = app.client.get("/api/openapi.json")
    described = reply.json()["components"]["schemas"]
    assert set(re.findall(r'"\$ref":"#/components/schemas/([^"]*)"', reply.text)) == set(described)
    assert "://" not in reply.text
    assert "HTTPValidationError" not in described
    assert all(path.startswith("/api/solves") for path in reply.json()["paths"])


def test_the_description_has_every_key_that_is_read_or_written():
    for model, keys in [
        (schemas.NewSolve, posted.Posted._fields),
        (schemas.Problem, result_problem._PROBLEM_KEYS),
        (schemas.Jobs, (*FIELDS, *SHOP_FIELDS, *ROUTING_FIELDS)),
        (schemas.Machine, [field.name for field in fields(ps.Machine)]),
        (schemas.Progress, [field.name for field in fields(ps.Progress)]),
        (schemas.Solve, [field.name for field in fields(Status)]),
    ]:
        assert set(model.model_fields) == set(keys)

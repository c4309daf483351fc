"""What a release promises: its files open, and programs written against it run. Add to this; never change it."""

import inspect
import io
import shutil
from pathlib import Path

import pytest

import paretosched as ps
from paretosched.study.journal import open_journal

STORED = Path(__file__).parent / "stored"

# Keyword-only parameters follow the star.
SIGNATURES = {
    "Jobs": "processing * name release due delivery weight agent",
    "MaxCost": "function *",
    "Problem": "jobs objectives machines * deadline downtime operator_breaks",
    "algorithms": "problem *",
    "check": "front *",
    "epsilon_indicator": "front exact *",
    "generate": "recipe jobs * seed",
    "hypervolume": "front * reference",
    "hypervolume_ratio": "front exact * reference",
    "plot_front": "front * picked ax",
    "plot_schedule": "point * ax",
    "read_jobs": "source * columns sheet unit start shifts holidays date_order decimal encoding format instance",
    "read_result": "path *",
    "solve": "problem * algorithm epsilon time_limit progress",
    "write_report": "front path * schedules picked",
    "write_result": "front path * schedules picked",
}
SHOP_SIGNATURES = {
    "Jobs": "processing * machine family setup deadline fixed_start",
    "Machine": "name * group speed ready family downtime shifts changeovers cost",
    "Problem": "jobs objectives machines * changeovers",
    "Schedule": "start end machine *",
}
STEP_SIGNATURES = {
    "Jobs": "processing * step after carried",
    "read_jobs": "source * timezone priorities skip only",
    "read_problem": """source objectives machines * changeovers deadline downtime operator_breaks columns sheet unit
        start shifts holidays timezone priorities skip only date_order decimal encoding format instance settings""",
}
PLAN_SIGNATURES = {
    "Evaluation": "values schedule faults *",
    "Progress": "algorithm seconds message * points gap",
    "evaluate": "problem plan *",
    "solve": "problem * start",
}
ALGORITHMS = """two-machines alhadi-dp alhadi-ptas alhadi-fptas alhadi-improved-fptas sum-max liu-li liu-li-basic
    carlier schrage kacem-kellerer two-agents zhang-dp1 zhang-dp2 zhang-fptas subset-dp branch-and-bound
    parallel-machines enumeration cp-sat local-search"""


@pytest.mark.parametrize(("name", "promised"), SIGNATURES.items())
def test_public_functions_keep_their_parameters(name, promised):
    positional, keywords = (part.split() for part in promised.split("*"))
    signature = inspect.signature(getattr(ps, name))
    assert list(signature.parameters)[: len(positional)] == positional
    assert set(keywords) <= set(signature.parameters)
    signature.bind(*positional, **dict.fromkeys(keywords))


@pytest.mark.parametrize(("name", "promised"), SHOP_SIGNATURES.items())
def test_shops_keep_their_parameters(name, promised):
    test_public_functions_keep_their_parameters(name, promised)


@pytest.mark.parametrize(("name", "promised"), STEP_SIGNATURES.items())
def test_steps_and_readers_keep_their_parameters(name, promised):
    test_public_functions_keep_their_parameters(name, promised)


def test_algorithms_keep_their_names():
    assert set(ALGORITHMS.split()) <= set(ps.algorithms())


def test_a_dated_result_of_format_1_opens_whole():
    front = ps.read_result(STORED / "result-1-dated.json")
    problem = front.problem
    assert (front.status, front.epsilon, len(front), len(problem.jobs)) == ("approximate", 0.0722, 3, 12)
    assert (problem.deadline, problem.downtime, problem.operator_breaks) == (112, ((28, 30),), ((10, 10.5),))
    assert (problem.timeline.shifts, len(problem.timeline.holidays)) == ("Mon-Fri 08:00-12:00,13:00-17:00", 1)
    assert ps.check(front) == ps.Verdict((), ())


def test_a_result_of_format_1_with_only_its_picked_schedule_opens_whole(cli):
    path = STORED / "result-1-agents.json"
    front = ps.read_result(path)
    assert (front.status, set(front.problem.jobs.agent)) == ("exact", {"Orders", "Fresh"})
    assert len(front.pick("knee").schedule.start) == 15
    assert ps.check(front)
    assert cli("report", path).returncode == 0


def test_a_shop_of_format_2_opens_whole():
    front = ps.read_result(STORED / "result-2-shop.json")
    problem, jobs = front.problem, front.problem.jobs
    assert (front.status, front.objectives) == ("exact", ("total_weighted_tardiness", "machine_cost"))
    assert (problem.machines, problem.machine_names) == (3, ("Saw", "Mill", "Lathe"))
    assert problem.changeovers == {("steel", "brass"): 2, ("brass", "steel"): 1}
    assert (len(jobs.columns), jobs.machine_times[1]) == (12, {"Mill": 3, "Turning": 5})
    assert (jobs.machine[2], jobs.family[2], jobs.deadline[2]) == (("Mill", "Turning"), "brass", 30)
    assert (jobs.setup[1], jobs.fixed_start[0]) == (1, 1)
    assert any(point.schedule.changeover.any() for point in front)
    assert ps.check(front) == ps.Verdict((), ())
    assert ps.solve(problem, algorithm="enumeration").values.tolist() == front.values.tolist()


def test_saved_runs_of_format_1_open_whole(tmp_path):
    with open_journal(Path(shutil.copy(STORED / "runs-1.jsonl", tmp_path))) as journal:
        results = [journal[key] for key in journal.earlier]
    assert sorted((result["method"], len(result["values"])) for result in results) == [
        ("alhadi-fptas", 7),
        ("two-machines", 7),
    ]


def test_later_algorithms_keep_their_names():
    assert "kacem-kellerer-schemes" in ps.algorithms()


def test_rows_that_repeat_a_name_stay_jobs_on_a_count_of_identical_machines():
    with pytest.warns(UserWarning, match="read as one job"):
        jobs = ps.read_jobs(io.StringIO("job,machine,processing\nHub,Mill,3\nHub,Lathe,5\nShaft,Lathe,2\n"))
    with pytest.warns(UserWarning, match="machine column is unread"):
        problem = ps.Problem(jobs, "makespan", 3)
    assert (problem.jobs.name, problem.jobs.processing.tolist()) == (("Hub", "Hub", "Shaft"), [3, 5, 2])


def test_a_result_with_steps_links_carried_columns_and_a_time_zone_opens_whole():
    front = ps.read_result(STORED / "result-2-steps.json")
    jobs, timeline = front.problem.jobs, front.problem.timeline
    assert (jobs.step, jobs.after) == ((10, 20, None, None), ((), (), ("Hub",), ()))
    assert jobs.carried == {"Customer": ("Müller", "Müller", "007", "")}
    assert (timeline.timezone, str(timeline.moments(7))) == ("Europe/Berlin", "2026-10-25T04:00:00")
    assert ps.check(front) == ps.Verdict((), ())
    assert ps.solve(front.problem, algorithm="enumeration").values.tolist() == front.values.tolist() == [[3, 8]]


def test_saved_shifts_keep_the_meaning_that_they_had():
    front = ps.read_result(STORED / "result-1-shifts.json")
    assert (front.problem.timeline.shifts, front.problem.timeline.moments(0).item().hour) == ("Mon-Fri 8-12,1-5", 1)
    assert ps.check(front) == ps.Verdict((), ())


@pytest.mark.parametrize(("name", "promised"), PLAN_SIGNATURES.items())
def test_given_plans_keep_their_parameters(name, promised):
    test_public_functions_keep_their_parameters(name, promised)


def test_progress_can_still_be_made_from_three_fields():
    assert ps.Progress("auto", 1.0, "working").gap == ""


def test_a_result_without_bounds_derives_them_from_epsilon():
    front = ps.read_result(STORED / "result-1-dated.json")
    assert front.bounds.shape == (3, 2)
    assert (front.bounds < front.values).all()
    assert (front.bounds[:, 0] >= front.values[:, 0] / 1.0722).all()
    assert "working hours" in front.gap()


def test_a_result_with_bounds_warnings_and_other_plans_opens_whole():
    front = ps.read_result(STORED / "result-1-plans.json")
    assert (front.values.tolist(), front.bounds.tolist()[1]) == ([[20, 6], [30, 0]], [21, 3])
    assert front.warnings == ("Two jobs are called Menus.",)
    assert (front._present.source, front._present.plan.values) == ("the order as listed", (20, 6))
    assert (front._earlier.machine, front._earlier.finished) == (("1", "1", "1", None), ("Cards",))
    assert ps.check(front) == ps.Verdict((), ())


def test_settings_of_format_1_keep_their_meaning():
    table = io.StringIO("Order,Duration (h),Promised,Status\nA,3,,Done\nB,2,2026-03-03,Open\nC,1,,Cancelled\n")
    problem = ps.read_problem(table, settings=STORED / "settings-1.toml")
    assert (problem.objectives, problem.machine_names) == (("tardy_jobs", "makespan"), ("Mill", "Lathe"))
    assert (problem.jobs.name, problem.jobs.due.tolist()) == (("B",), [16])
    assert problem._machines[0].downtime == ((8, 16),)


def test_progress_keeps_the_front_so_far():
    test_public_functions_keep_their_parameters("Progress", "algorithm seconds message points gap * values bounds")


ROUTES = """POST /api/solves
GET /api/solves/{id}
POST /api/solves/{id}/stop
GET /api/solves/{id}/result"""
HTTP_KEYS = {
    "Solve": "id state ahead compiling stopping progress error",
    "Progress": "algorithm seconds message points gap values bounds",
    "Error": "error",
}


def test_the_routes_under_api_keep_their_names_and_keys():
    from paretosched.app.api import api_routes, description_of

    description = description_of(api_routes(None))
    paths, schemas = description["paths"], description["components"]["schemas"]
    assert set(ROUTES.splitlines()) <= {f"{method.upper()} {path}" for path in paths for method in paths[path]}
    assert all(set(keys.split()) <= set(schemas[name]["required"]) for name, keys in HTTP_KEYS.items())
    assert {"waiting", "running", "done", "failed", "cancelled"} <= set(schemas["Solve"]["properties"]["state"]["enum"])
    posted = paths["/api/solves"]["post"]["requestBody"]["content"]["application/json"]["schema"]
    assert set(posted["required"]) <= {"objectives", "problem"}
    assert {"time_limit", "algorithm", "epsilon", "points"} <= set(posted["properties"])


def test_the_app_keeps_its_options(cli):
    assert {"--port", "--folder", "--no-browser", "--no-compile"} <= set(cli("app", "--help").stdout.split())


def test_the_priced_network_keeps_its_name():
    front = ps.solve(ps.Problem(ps.Jobs([3, 2], due=[3, 2]), "total_tardiness"), algorithm="priced-network")
    assert (front.status, front.algorithm, front.values.tolist()) == ("exact", "priced-network", [[2]])


def test_solve_keeps_the_option_to_fix_a_job(cli):
    assert "--fix" in cli("solve", "--help").stdout.split()

import pytest

import paretosched as ps
from tests import naive
from tests.naive.general import small_problem, workshop
from tests.naive.shop_front import true_front
from tests.naive.shops import busy_routes, small_shop
from tests.solvers.test_every_algorithm import stop_after


@pytest.mark.parametrize(("scale", "seeds"), [(1, range(300)), (10**13, range(60))])
def test_equals_brute_force(scale, seeds):
    for seed in seeds:
        naive.assert_exact(ps.solve(small_problem(seed, 5, scale), algorithm="enumeration"))


def test_gives_a_schedule_with_no_time():
    front = ps.solve(workshop(15, "sumwT,Cmax", 3, windows=True), algorithm="enumeration", time_limit=0)
    assert (len(front), front.status, front.stopped) == (1, "unproven", "time limit")
    assert ps.check(front)


def test_does_not_call_a_deadline_infeasible_with_no_time():
    problem = ps.Problem(ps.Jobs([3, 1, 3, 1]), "sumC,Cmax", 2, deadline=4)
    assert ps.solve(problem, algorithm="enumeration", time_limit=0).status == "unproven"


def test_falling_cost_is_refused():
    with pytest.raises(ps.InputError, match="never falls"):
        ps.solve(workshop(4, ("sumwT", ps.MaxCost(lambda job, time: -time)), 2), algorithm="enumeration")


def test_refuses_many_jobs():
    with pytest.raises(ps.InputError, match="up to 15 jobs, not 16"):
        ps.solve(workshop(16, "sumwT"), algorithm="enumeration")


def test_front_survives_pickling():
    naive.assert_survives_pickling(ps.solve(workshop(6, "sumwC,Lmax", 2), algorithm="enumeration"))


def test_with_links_gives_a_schedule_with_no_time():
    front = ps.solve(busy_routes(5, 3, "sumwT,Cmax"), algorithm="enumeration", time_limit=0)
    assert (len(front), front.status) == (1, "unproven")
    naive.assert_survives_pickling(front)


@pytest.mark.usefixtures("without_earliest_finish")
def test_with_links_is_truthful_wherever_it_is_stopped(monkeypatch):
    for seed in range(40):
        case = small_shop(seed, 4, linked=True)
        with monkeypatch.context() as patch:
            stop_after(patch, seed % 10)
            front = ps.solve(case.problem(), algorithm="enumeration")
        naive.assert_truthful(front, true_front(case))


def test_with_links_one_of_many_like_machines_stands_for_all():
    jobs = ps.Jobs([3, 1, 4, 1, 5, 9], name=list("aabbcc"), step=[1, 2] * 3)
    assert ps.solve(ps.Problem(jobs, "sumC,Cmax", 100), algorithm="enumeration").values.tolist() == [[23, 14]]

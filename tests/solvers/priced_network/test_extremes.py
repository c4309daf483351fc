"""Values at which rounding could keep a corner open for ever, or break a proof."""

from fractions import Fraction

import numpy as np
import pytest

import paretosched as ps
from paretosched.solvers.priced_network.prices import Ascent
from tests.solvers.priced_network.cases import assert_floors_hold, poor_start, run_alone, with_truth
from tests.solvers.priced_network.test_rules import Small


def assert_closes(problem, wanted=Fraction(0)):
    ((instance, truth),) = with_truth([problem])
    findings = run_alone(poor_start(instance, 1, wanted), most_steps=12)
    assert_floors_hold(findings, truth)
    assert findings.proved


def test_a_known_point_that_rounding_makes_cheaper_does_not_keep_its_corner_open():
    jobs = ps.Jobs([2, 6, 7, 2, 6], due=[17, 16, 1, 1, 8], weight=[30230, 69614, 15950, 92633, 81578])
    assert_closes(ps.Problem(jobs, "sumwC,sumU"))


def test_a_gap_between_two_sums_closes_on_several_machines_however_narrow_it_is():
    jobs = ps.Jobs([2, 3, 1, 4, 4], weight=[5004, 1003, 5008, 3004, 2001], agent=list("ABABA"))
    assert_closes(ps.Problem(jobs, "sumwC:A,sumwC:B", 2))


def test_points_that_are_equal_as_floats_have_a_slope():
    weights = [10**15, 1, 1, 10**15]
    jobs = ps.Jobs([1] * 4, release=100, weight=weights, agent=list("AABB"), fixed_start=[110, None, None, 120])
    assert_closes(ps.Problem(jobs, "sumwC:A,sumwC:B"))


@pytest.mark.parametrize("machines", [1, 2])
@pytest.mark.parametrize(("offset", "scale", "wanted"), [(-200, 0.5, Fraction(1, 10)), (0, 1e-22, Fraction(0))])
def test_a_max_cost_below_zero_or_near_it_is_proved(machines, offset, scale, wanted):
    cost = ps.MaxCost(lambda job, time: ((1 + job % 3) * time + offset) * scale)
    jobs = ps.Jobs([7, 4, 2, 8, 1], due=[12, 13, 19, 0, 14])
    assert_closes(ps.Problem(jobs, ["sumT", cost], machines), wanted)


def test_prices_stay_within_their_limit_if_the_floats_break_down():
    ascent = Ascent.starting_at(np.zeros(5), np.full((5, 5), np.nan), 1000)
    assert Small(0).network.climb(ascent, 2**28, 3) == 3
    assert ((ascent.trial >= -1000) & (ascent.trial <= 1000)).all()

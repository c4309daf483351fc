"""The prover with no rule or bound to help it: a good heuristic would hide a bad proof."""

import math

import pytest

from paretosched.solvers.base.algorithm import EXACT
from paretosched.solvers.base.budget import Budget
from paretosched.solvers.base.findings import Findings
from paretosched.solvers.cp_sat import prover
from paretosched.solvers.cp_sat.magnitudes import why_no_proof


def quick_and_sweep(quick, sweep):
    seeds = [range(quick), pytest.param(range(quick, sweep), marks=pytest.mark.sweep)]
    return pytest.mark.parametrize("seeds", seeds, ids=len)


def run_alone(instance, effort=math.inf):
    """Return the findings once the prover has ended or spent this effort. Only large numbers may be an obstacle."""
    findings = Findings(instance, EXACT)
    loop = prover.Prover(findings)
    while not (findings.proved or loop.obstacle or loop.spent > effort):
        loop.step(Budget())
    assert findings.refuted == []
    assert loop.obstacle in (None, why_no_proof(instance))
    return findings


def assert_proves(cases):
    """Each case is an instance and its true points. Where the numbers allow no proof, it must still find them."""
    for instance, truth in cases:
        assert run_alone(instance).points == truth

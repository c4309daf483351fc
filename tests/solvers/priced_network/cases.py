"""Problems with many ties, and the network with no search or other bound to help it."""

import random

import numpy as np

import paretosched as ps
from paretosched.model.objectives import JOB_NAMES, KINDS
from paretosched.solvers.base import rules
from paretosched.solvers.base.algorithm import EXACT
from paretosched.solvers.base.budget import Budget
from paretosched.solvers.base.findings import Findings
from paretosched.solvers.priced_network.prover import NetworkProver
from paretosched.solvers.priced_network.sizes import natural_step
from paretosched.solvers.reduction import Reduction
from paretosched.solvers.table import ALGORITHMS
from tests.naive.general import rows_of

SUMS = [name for name in JOB_NAMES if KINDS[name].is_sum]
ROW = ALGORITHMS["priced-network"]


def tied_problem(seed, n, machines=1, weight_scale=1, time_scale=1):
    """Return a problem with few different lengths, due dates and weights."""
    dice = random.Random(seed)
    lengths = dice.choice([[1, 2], [2, 3, 5], [3], range(1, 12)])
    p = [dice.choice(lengths) for _ in range(n)]
    span = max(2, sum(p) // machines)

    def times(most, kinds):
        values = [dice.randint(0, most) for _ in range(kinds)]
        return [dice.choice(values) * time_scale for _ in range(n)]

    def windows():
        return [
            (start, start + dice.randint(1, 3) * time_scale) for start in times(span, 2)[: dice.choice([0, 0, 0, 2])]
        ]

    is_shop = dice.random() < 0.3
    jobs = ps.Jobs(
        [length * time_scale for length in p],
        release=times(span // 2, 3) if dice.random() < 0.3 else None,
        due=[due + dice.randrange(min(time_scale, 3)) for due in times(span, dice.choice([2, n]))],
        weight=[dice.randint(0, 3) * weight_scale + dice.randrange(min(weight_scale, 3)) for _ in range(n)],
        agent=["A", "B", *dice.choices("AB", k=n - 2)],
        deadline=[dice.choice([None, None, end + span // 2 * time_scale]) for end in times(span, n)]
        if is_shop
        else None,
        family=dice.choices("xyz", k=n) if is_shop else None,
    )
    names = [dice.choice(SUMS), *dice.sample(JOB_NAMES, dice.choice([0, 1, 1, 1]))]
    objectives = list(dict.fromkeys(name + dice.choice(["", "", "", ":A", ":B"]) for name in names))
    table = {(a, b): dice.choice([0, 1, 6]) * time_scale for a in "xyz" for b in "xyz" if a != b}
    changeovers = table if is_shop and dice.random() < 0.5 else None
    return ps.Problem(
        jobs, objectives, machines, changeovers=changeovers, downtime=windows(), operator_breaks=windows()
    )


def with_truth(problems, method="subset-dp"):
    """Yield instances as solvers get them, each with its true points."""
    for problem in problems:
        instance = Reduction(problem._instance).instance
        if ROW.misfit(instance) is None:
            outcome = ALGORITHMS[method].run(instance, EXACT, Budget()).staircase()
            assert outcome.epsilon == 0
            yield instance, rows_of(outcome.values)


def poor_start(instance, seed=0, wanted=EXACT):
    """Return findings with the jobs in a random order, or for an even seed with nothing."""
    findings = Findings(instance, wanted)
    if seed % 2:
        rules.try_order(findings, np.random.default_rng(seed).permutation(instance.n), "")
    return findings


def run_alone(findings, budget=None, step=None, most_steps=10_000):
    budget = budget or Budget()
    prover = NetworkProver(findings, step or natural_step(findings.instance))
    for _ in range(most_steps):
        if not prover.has_work or budget.expired():
            break
        prover.step(budget)
    assert findings.refuted == []
    return findings


def assert_proves(cases):
    count = 0
    for count, (instance, truth) in enumerate(cases, 1):
        findings = run_alone(poor_start(instance, count))
        assert findings.points == truth
        assert findings.is_exact
    assert count


def assert_floors_hold(findings, truth):
    for point in truth:
        assert any(
            all(low <= value for low, value in zip(floor, point, strict=True)) for floor in findings.floor_points
        )

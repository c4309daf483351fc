import random

import numpy as np
import pytest

from paretosched.solvers.two_agents import core
from paretosched.solvers.two_agents.agents import Agents
from tests.naive.two_agents import problem
from tests.solvers.two_agents.cases import draw

NONE = 2**60


def shifted(row, by):
    return np.concatenate((np.full(by, NONE), row[: len(row) - by]))


def plain_table(side, end):
    """Return the least cost for every load, from all jobs."""
    loads = np.arange(side.load[-1] + 1)
    row, ended = np.where(loads, NONE, 0 if side.is_a else side.base), np.full(len(loads), NONE)
    for p, w, done in zip(side.p, side.w, side.load[1:], strict=True):
        if side.is_a:
            row = np.minimum(row + w * (end + done - loads), shifted(row, p) + w * loads)
            continue
        if end < p:
            ended = np.minimum(ended, shifted(row, p - end) - w * (p - end))
        row = np.minimum(row, shifted(row, p) - w * p)
    return row if side.is_a or not end else ended


@pytest.mark.parametrize(("agent", "end"), [("a", 500_000), ("b", 0), ("b", 700)])
def test_a_table_too_large_for_one_slice_is_resumed(agent, end):
    side = getattr(Agents.of(problem(*draw(random.Random(0), 160, 160, 4000, 9))._instance), agent)
    loads = np.arange(side.load[-1] + 1)
    costs, cursor, slices = np.empty_like(loads), np.zeros(2, np.int64), 0
    task = np.full_like(loads, end), loads, np.full((len(loads), 3), np.inf), len(side.p)
    space = np.empty((len(side.p), core.CORE_COLUMNS), np.int64), np.empty((3, len(loads)), np.int64)
    while cursor[0] < len(loads):
        core.answer_cells(side, *task, costs, cursor, *space)
        slices += cursor[1] > 0
    assert slices
    assert np.array_equal(np.minimum(costs, NONE // 2), np.minimum(plain_table(side, end), NONE // 2))

import pytest

import paretosched as ps
from paretosched.solvers.two_agents import tuned


@pytest.fixture
def solve_by(monkeypatch):
    """Run the tuned method on its "grid" or its "lists", whatever the instance."""

    def solve(method, problem, **options):
        monkeypatch.setattr(tuned, "_suits_grid", lambda _: method == "grid")
        return ps.solve(problem, algorithm="two-agents", **options)

    return solve

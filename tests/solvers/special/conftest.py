import pytest

from paretosched.solvers import dispatch


@pytest.fixture(autouse=True)
def _without_earliest_finish(monkeypatch):
    """Explaining a missed deadline runs other families' solvers, which are tested with them."""
    monkeypatch.setattr(dispatch, "_explain_infeasible", lambda instance, budget: "no schedule.")

from contextlib import closing
from functools import partial

import paretosched as ps
from paretosched.app.solves import Solves
from tests.app.serving import eventually
from tests.app.tasks import values_of


def test_a_task_solves_in_the_worker():
    problem = ps.Problem(ps.Jobs([1, 1, 2], due=[1, 1, 2]), "sumT,sumU")
    with closing(Solves(compile_ahead=False)) as solves:
        id = solves.submit(partial(values_of, problem))
        eventually(lambda: solves.status(id).state not in ("waiting", "running"))
        assert solves.result(id) == ps.solve(problem).values.tolist()

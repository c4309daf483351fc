"""Tasks for the worker, which imports this module."""


def values_of(problem, solver, **options):
    return solver.solve(problem, **options).values.tolist()

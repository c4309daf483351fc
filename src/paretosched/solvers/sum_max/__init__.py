from paretosched.solvers.algorithm import Algorithm

ALGORITHMS: tuple[Algorithm, ...] = ()

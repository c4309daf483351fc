"""OR-Library's weighted tardiness files: for each instance n processing times, n weights and n due dates.

The files have no header. Those of the library hold 125 instances each, which gives n. Any other file is one instance.
"""

from paretosched.files.formats import Benchmark, Source
from paretosched.files.formats.words import choose_instance, whole_numbers
from paretosched.model.errors import CellError, InputError
from paretosched.model.jobs import Jobs

_INSTANCES = 125


def read(source: Source) -> Benchmark:
    """Return the chosen instance."""
    lines = enumerate(source.text.splitlines(), 1)
    numbers = [value for number, line in lines for value in whole_numbers(line, number, source)]
    count = _INSTANCES if len(numbers) % (3 * _INSTANCES) == 0 else 1
    if not numbers or len(numbers) % 3:
        raise InputError(
            f"{source.place}: {len(numbers):,} numbers cannot be a processing time, a weight and a due date for each "
            "job. Check that the file is whole, and that orlib-wt is its format."
        )
    n = len(numbers) // (3 * count)
    index = choose_instance(source, count)
    processing, weight, due = (numbers[(3 * index + part) * n : (3 * index + part + 1) * n] for part in range(3))
    try:
        jobs = Jobs(processing, weight=weight, due=due)
    except CellError as error:
        raise InputError(
            f"{source.place}, instance {index + 1}, job {error.index + 1}, {error.column}: {error.cause}"
        ) from None
    if count > 1:
        return Benchmark(jobs)
    warning = (
        f"{source.place}: read as one instance of {n:,} jobs, since its {len(numbers):,} numbers do not make the "
        f"{_INSTANCES} instances of an OR-Library file. If it is meant to hold several, it is cut short."
    )
    return Benchmark(jobs, warnings=(warning,))

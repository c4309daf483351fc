"""paretosched algorithms"""

import shutil
import textwrap

from paretosched.solvers.table import ALGORITHMS


def command() -> None:
    """List the algorithms, what each guarantees and which problems it fits."""
    rows = [
        ("Algorithm", "Guarantee", "Fits"),
        ("auto", "best it can", "Any problem: takes the fastest method that fits."),
    ]
    rows += [(algorithm.name, algorithm.guarantee, algorithm.fits) for algorithm in ALGORITHMS.values()]
    widths = [max(len(row[column]) for row in rows) + 2 for column in (0, 1)]
    width = max(shutil.get_terminal_size((120, 24)).columns, sum(widths) + 30)
    for name, guarantee, fits in rows:
        lead = name.ljust(widths[0]) + guarantee.ljust(widths[1])
        print(textwrap.fill(fits, width, initial_indent=lead, subsequent_indent=" " * len(lead)))

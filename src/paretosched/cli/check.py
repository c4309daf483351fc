"""paretosched check"""

import sys
from typing import Annotated

import typer

from paretosched.files.result_reader import ResultFault, open_result
from paretosched.model.checker import check


def command(result: Annotated[str, typer.Argument(help="A result saved as JSON, or - for standard input.")]) -> None:
    """Check a saved result: feasibility, values and non-dominance."""
    try:
        front = open_result(sys.stdin.buffer if result == "-" else result).front
    except ResultFault as fault:
        print(f"Failed.\n{fault}")
        raise typer.Exit(1) from None
    verdict = check(front)
    if not verdict:
        print("Failed.", *verdict.faults, sep="\n")
        raise typer.Exit(1)
    if not len(front):
        print(f"Nothing to check: the result is {front.status} and has no points.")
    elif verdict.unchecked:
        print("Passed in part: no point dominates another, and no fault was found.", *verdict.unchecked, sep="\n")
    else:
        points = f"{len(front):,} point{'' if len(front) == 1 else 's'}"
        print(f"Passed: {points}; every schedule is feasible and has its stated values, and none dominates another.")
        print("Whether better schedules exist is not part of this check.")

"""paretosched report"""

import sys
from typing import Annotated

import typer

from paretosched.files.result_reader import open_result, parse_result
from paretosched.model import limits
from paretosched.model.checker import check
from paretosched.model.errors import InputError, printable


def command(
    result: Annotated[str, typer.Argument(help="A result saved as JSON, or - for standard input.")],
    out: Annotated[
        list[str] | None,
        typer.Option(
            metavar="PATH", help="Write a .html, .xlsx, .csv, .png, .svg, .pdf or .json file. May be repeated."
        ),
    ] = None,
    pick: Annotated[
        str | None,
        typer.Option(metavar="RULE", help='Choose a point: its number, "knee", or a bound such as "max_lateness<=30".'),
    ] = None,
) -> None:
    """Show a saved result, or write it as a page, a sheet or a picture."""
    from paretosched.report.output import check_outputs, write_outputs
    from paretosched.report.terminal import front_text

    check_outputs(out or (), [result])
    if result == "-":
        front, picked = parse_result(sys.stdin.buffer.read(limits.RESULT_BYTES), "standard input")
    else:
        front, picked = open_result(result)
    if not (verdict := check(front)):
        raise InputError(
            f"{printable(result)}: this result fails its check, so it is not shown. {verdict.faults[0]} "
            "paretosched check lists every fault; solve the problem again to get a sound result."
        )
    if pick is not None:
        picked = front.pick(int(pick) - 1 if pick.isdecimal() else pick).index
    print(front_text(front, picked))
    write_outputs(front, out or (), picked)
    if not len(front):
        raise typer.Exit(1)

"""paretosched app"""

from pathlib import Path
from typing import Annotated

import typer

from paretosched.cli.delivery import tell
from paretosched.model.errors import printable


def command(
    port: Annotated[int, typer.Option(min=0, max=65535, metavar="N", help="On 127.0.0.1; 0 for any free one.")] = 8765,
    folder: Annotated[str, typer.Option(metavar="PATH", help="Where work is saved.")] = "~/paretosched-work",
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the address.")] = False,
    no_compile: Annotated[bool, typer.Option("--no-compile", help="Compile a method only when it is used.")] = False,
) -> None:
    """Plan in the browser: from a dropped order list to a printed plan."""
    from paretosched.app.running import run_app

    def announce(address: str, place: Path) -> None:
        print(address, flush=True)
        tell(f"The app runs at this address until you press Ctrl-C. Work is saved in {printable(str(place))}.")

    run_app(port, folder, announce, browser=not no_browser, compile_ahead=not no_compile)

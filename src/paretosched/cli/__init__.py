"""The command line: one module for each command, with no logic of its own."""

import sys
from contextlib import suppress

import typer

from paretosched import build
from paretosched.cli import algorithms, app, batch, check, compile, generate, report, reproduce, solve
from paretosched.cli.failures import failure_of
from paretosched.cli.help import GroupedHelp
from paretosched.cli.streams import OutputLost, guarded_streams

commands = typer.Typer(
    no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None
)
commands.command("app")(app.command)
commands.command("solve", cls=GroupedHelp)(solve.command)
commands.command("check")(check.command)
commands.command("report")(report.command)
commands.command("algorithms")(algorithms.command)
commands.command("generate")(generate.command)
commands.command("batch")(batch.command)
commands.command("reproduce")(reproduce.command)
commands.command("compile")(compile.command)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"paretosched {build.version()}")
        raise typer.Exit


@commands.callback()
def _options(
    version: bool = typer.Option(False, "--version", help="Show the version.", callback=_show_version, is_eager=True),
) -> None:
    """Turn a table of jobs into the trade-off curve between two scheduling objectives."""


def main() -> None:
    """Run the command line. Exit status: 0 for a result, 1 for no schedule or a failed check, or one of `failures`."""
    with guarded_streams():
        try:
            try:
                commands(prog_name="paretosched")
            except SystemExit:  # This is how Typer ends.
                sys.stdout.flush()
                raise
        except Exception as error:
            failure = failure_of(error)
            if failure is None:
                raise
            with suppress(OutputLost):
                sys.stdout.flush()
            if failure.message is not None:
                print(f"Error: {failure.message}", file=sys.stderr)
            sys.exit(failure.status)

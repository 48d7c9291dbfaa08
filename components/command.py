"""The `take-control` command: the simulator's own commands, and `serve`."""

import io
import os
import sys
from typing import Annotated

import typer

from simulator import InputError, __version__
from simulator.cli import commands
from simulator.cli.output import print_note


@commands.command()
def serve(
    host: Annotated[str | None, typer.Option(help="The address to listen on [127.0.0.1].")] = None,
    port: Annotated[int | None, typer.Option(help="The port to listen on [8050].")] = None,
    workers: Annotated[int | None, typer.Option(help="How many processes to run [2].")] = None,
    debug: Annotated[
        bool, typer.Option("--debug", help="Use Dash's development server, with reloading.")
    ] = False,
) -> None:
    """Serve the web app."""
    # Imported here so that the other commands do not wait for Dash to load.
    from components.application import create_app, warm
    from components.server import serving
    from components.server.settings import Settings

    settings = Settings.read(host=host, port=port, workers=workers)
    if debug:
        serving.serve_for_development(settings, create_app(settings))
    else:
        serving.serve(settings, lambda: create_app(settings).server, warm, print_note)


@commands.callback(invoke_without_command=True)
def _serve_by_default(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """Simulate an epidemic under alert levels. With no command, serve the web app."""
    if version:
        print(f"take-control {__version__}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        serve()


def main(arguments: list[str] | None = None) -> None:
    """Run the command line and exit.

    Bad input of any kind gets one line and exit status 2, and a failure to write gets status 1.
    """
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper) and stream.errors in ("strict", "surrogateescape"):
            stream.reconfigure(errors="replace")  # A Windows pipe has no ā.
    try:
        status = commands(arguments, prog_name="take-control", standalone_mode=False)
        sys.stdout.flush()
    except (InputError, typer.TyperException) as error:
        message = error.format_message() if isinstance(error, typer.TyperException) else str(error)
        print_note(f"take-control: {' '.join(message.split())}")
        status = 2
    except OSError as error:
        if not isinstance(error, BrokenPipeError):
            print_note(f"take-control: {error.strerror or error}")
        # Discard unwritten output, or Python would try to write it again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        status = 1
    sys.exit(status or 0)

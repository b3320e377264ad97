"""The command line: argument parsing and printing only. Commands import the heavy libraries when they run."""

import atexit
import gc
import importlib
import io
import os
import pkgutil
import sys

import click

from assembler.cli import commands
from assembler.version import VERSION


class _Commands(click.Group):
    """Each module of `commands` is the command of its name."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(module.name for module in pkgutil.iter_modules(commands.__path__))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        command: click.Command = importlib.import_module(f"{commands.__name__}.{cmd_name}").command
        return command


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(VERSION, prog_name="assembler")
def cli() -> None:
    """Build air-permit packages for landfills and their flares."""


def main() -> None:
    # Output holds µ and ³, which the code page of a redirected stream on Windows cannot.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    # A build makes many objects and almost no cycles; at the default threshold a sixth of its time goes on collecting.
    gc.set_threshold(500_000)
    atexit.register(gc.freeze)
    # NumPy starts a thread a core for linear algebra, which nothing here uses.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    cli(prog_name="assembler")

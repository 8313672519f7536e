"""The command line. Data goes to stdout, messages to stderr, and an error is one line."""

from __future__ import annotations

import copy
import importlib
import os
import sys
import warnings
from typing import Any

import click

from .. import __version__
from ..errors import L16Error
from .guards import one_interrupt, sparing_inputs

# Command -> module. Only the one that runs is imported, which keeps the start quick.
_COMMANDS = {
    "serve": "serve",
    "predict": "predict",
    "explain": "explain",
    "methods": "predict",
    "annotate": "annotate",
    "series": "series",
    "descriptors": "properties",
    "properties": "properties",
    "partition": "partition",
    "activity": "properties",
    "gc": "gc",
    "rank-candidates": "candidates",
    "fit": "fit",
    "validate": "fit",
    "fit-system": "regressions",
    "fit-solute": "regressions",
    "fit-size": "regressions",
}


def _show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    click.echo(f"Warning: {message}", err=True)


def _abandon_stdout() -> None:
    """Python flushes stdout again at exit, and would report the same failure a second time."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


class _LazyGroup(click.Group):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        # Help and output hold Greek letters, which a legacy code page must not turn into a crash.
        if hasattr(sys.stdout, "reconfigure"):
            sys.stdout.reconfigure(errors="replace")
        return super().parse_args(ctx, args)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        module = importlib.import_module(f"{__name__}.{_COMMANDS[cmd_name]}")
        command: click.Command = copy.copy(getattr(module, cmd_name.replace("-", "_")))
        command.callback = command.callback and sparing_inputs(cmd_name, command.callback)
        return command

    def invoke(self, ctx: click.Context) -> object:
        try:
            with one_interrupt(), warnings.catch_warnings():
                warnings.showwarning = _show_warning
                result = super().invoke(ctx)
            sys.stdout.flush()
        except BrokenPipeError:
            _abandon_stdout()
            ctx.exit(141)
        except KeyboardInterrupt:
            click.echo("Interrupted.", err=True)
            ctx.exit(130)
        except (L16Error, OSError) as error:
            _abandon_stdout()
            raise click.ClickException(" ".join(str(error).splitlines())) from error
        return result


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="l16chem")
def main() -> None:
    """Predict log L16 (Abraham's L) and the properties that follow from it."""

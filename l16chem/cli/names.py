"""`--names`, for every command that takes structures."""

from __future__ import annotations

import click

from .common import echo_warnings

names_option = click.option(
    "--names", is_flag=True, help="The structures are given as names or CAS numbers."
)


def resolve(text: str, names: bool) -> str:
    """The argument as a structure. One that was looked up is shown on stderr."""
    if not names:
        return text
    from ..chem.names import look_up  # only those who give names wait for it

    found = look_up(text)
    echo_warnings(found.warnings)
    click.echo(f"{' '.join(text.split())} is {found.smiles}", err=True)
    return found.smiles

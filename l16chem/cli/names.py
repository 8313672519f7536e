"""`--names` and `--name-table`, for every command that takes structures."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from .common import combined, echo_warnings

if TYPE_CHECKING:
    from ..chem.names import Names

NAME_TABLE = "l16chem.name_table"  # under which the context keeps the table's path


def _keep_path(context: click.Context, _: click.Parameter, path: str | None) -> None:
    context.meta[NAME_TABLE] = path


def _as_names(context: click.Context, _: click.Parameter, flag: bool) -> Names:
    if (path := context.meta.get(NAME_TABLE)) is None:
        return flag
    from ..formats.name_tables import read_name_table

    return read_name_table(path)


# A command gets one argument for both: False, True or the user's table.
names_option = combined(
    click.option(
        "--names",
        is_flag=True,
        callback=_as_names,
        help="The structures are given as names or CAS numbers.",
    ),
    click.option(
        "--name-table",
        metavar="TABLE",
        callback=_keep_path,
        expose_value=False,
        is_eager=True,
        help="Your own names and structures, which are tried first. Implies --names.",
    ),
)


def resolve(text: str, names: Names) -> str:
    """The argument as a structure. One that was looked up is shown on stderr."""
    if not names:
        return text
    from ..chem.names import look_up  # only those who give names wait for it

    found = look_up(text, names)
    echo_warnings(found.warnings)
    click.echo(f"{' '.join(text.split())} is {found.smiles}", err=True)
    return found.smiles

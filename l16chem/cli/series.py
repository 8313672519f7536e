"""`series`."""

from __future__ import annotations

from dataclasses import asdict, astuple

import click

from ..chem.series import all_series, series_members, series_named
from ..errors import L16Error, StructureError, suggest
from ..predict.api import find_series
from .common import echo_json, echo_table, json_option
from .names import names_option, resolve


@click.command()
@click.argument("query", required=False)
@click.option(
    "-c", "--carbons", default="1-20", show_default=True, help="The range of members to list."
)
@names_option
@json_option
def series(query: str | None, carbons: str, names: bool, as_json: bool) -> None:
    """Show the series of a structure, or list a series' members as SMILES.

    Without an argument, list the series.
    """
    if query is None:
        header = ("series", "name", "first_member")
        rows = [
            (id, s.row["name"], series_members(id, 1, s.core_carbons + 1)[0])
            for id, s in all_series().items()
        ]
        echo_json([dict(zip(header, row)) for row in rows]) if as_json else echo_table(header, rows)
    elif not names and series_named(query):
        low, _, high = carbons.partition("-")
        if not low.isdecimal() or not (high or low).isdecimal():
            raise L16Error(f"--carbons must read like 8 or 4-12, not {carbons!r}")
        members = series_members(query, int(low), int(high or low))
        echo_json(members) if as_json else click.echo("".join(f"{m}\n" for m in members), nl=False)
    else:
        try:
            found = find_series(resolve(query, names))
        except StructureError as error:
            if names:
                raise
            hint = suggest(query, all_series(), "`l16chem series` lists them")
            raise L16Error(f"{error}. Nor is it a series; {hint}") from None
        if as_json:
            echo_json(list(map(asdict, found)))
        elif found:
            echo_table(list(asdict(found[0])), map(astuple, found))
        else:
            click.echo("The molecule is in no homologous series.", err=True)

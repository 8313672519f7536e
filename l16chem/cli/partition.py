"""`partition`."""

from __future__ import annotations

from typing import Any

import click

from ..partition.solvents import (
    PHASES,
    find_solvent,
    list_solvents,
    predict_partition,
    solvent_system,
)
from ..partition.system import CONSTANTS, load_system
from ..predict.api import describe
from ..predict.options import make_options
from .common import (
    descriptor_options,
    echo_json,
    echo_table,
    json_option,
)
from .solutes import SOLUTE_HELP, echo_properties, parse_solute


@click.command(epilog=SOLUTE_HELP)
@click.argument("solute", required=False)
@click.argument("solvents", nargs=-1)
@click.option("--from", "from_phase", type=click.Choice(PHASES), default="air", show_default=True)
@click.option(
    "--system", "systems", multiple=True, metavar="FILE", help="One saved by `l16chem fit-system`."
)
@click.option("--list", "listing", is_flag=True, help="List the solvents and their constants.")
@descriptor_options
@json_option
def partition(
    solute: str | None,
    solvents: tuple[str, ...],
    from_phase: str,
    systems: tuple[str, ...],
    listing: bool,
    as_json: bool,
    **options: Any,
) -> None:
    """Predict log K into solvents. Without any, rank them all."""
    if listing:
        known = {name: solvent_system(name, from_phase) for name in list_solvents(from_phase)}
        rows = [(name, *map(s.constants.get, CONSTANTS), s.n, s.sd) for name, s in known.items()]
        header = ("solvent", *CONSTANTS, "n", "sd")
        echo_json([dict(zip(header, row)) for row in rows]) if as_json else echo_table(header, rows)
        return
    if solute is None:
        raise click.UsageError("give a SOLUTE, or --list")
    found = describe(parse_solute(solute), make_options(**options))
    names = list(map(find_solvent, solvents)) if solvents or systems else list_solvents(from_phase)
    results = {name: predict_partition(found, name, from_phase) for name in names}
    results |= {path: load_system(path).predict(found) for path in systems}
    if not solvents and not systems:
        results = dict(sorted(results.items(), key=lambda item: -item[1].value))
    echo_properties(results, "solvent", as_json)

"""`gc`."""

from __future__ import annotations

from typing import Any

import click

from ..errors import L16Error
from ..gc.phases import all_phases
from ..gc.retention import predict_retention
from .common import (
    descriptor_options,
    echo_json,
    echo_table,
    echo_warnings,
    json_option,
)
from .solutes import SOLUTE_HELP, parse_solute


@click.command(epilog=SOLUTE_HELP)
@click.argument("solutes", nargs=-1)
@click.option(
    "--phase",
    default="5-phenyl",
    show_default=True,
    help="A phase, or a file from `l16chem fit-system`.",
)
@click.option("-t", "--temperature", type=float, help="Isothermal, in °C.  [default: 100]")
@click.option("--reference", metavar="SOLUTE", help="Of relative retention.  [default: first peak]")
@click.option("--list", "listing", is_flag=True, help="List the phases.")
@descriptor_options
@json_option
def gc(
    solutes: tuple[str, ...], reference: str | None, listing: bool, as_json: bool, **options: Any
) -> None:
    """Predict the GC elution order and Kovats indices of a mixture."""
    if listing:
        header = ["phase", "solutes", "sd", "lowest_celsius", "highest_celsius", "also_called"]
        rows = [(p.name, p.n, p.sd, *p.temperatures, ", ".join(p.aliases)) for p in all_phases()]
        echo_json([dict(zip(header, row)) for row in rows]) if as_json else echo_table(header, rows)
        return
    if not solutes:
        raise click.UsageError("give some SOLUTES, or --list")
    frame = predict_retention(
        map(parse_solute, solutes),
        reference=parse_solute(reference) if reference else None,
        **options,
    )
    frame.insert(0, "solute", list(solutes))
    frame = frame.sort_values("elution_order").astype(object)
    peaks = frame.where(frame.notna(), None).to_dict("records")
    if as_json:
        echo_json(peaks)
    else:
        header = [
            "elution_order",
            *(c for c in frame.columns if c not in ("elution_order", "warnings", "error")),
        ]
        echo_table(header, [[peak[name] for name in header] for peak in peaks], digits=2)
        echo_warnings(f"{peak['solute']}: {peak['warnings']}" for peak in peaks if peak["warnings"])
    if failed := [peak for peak in peaks if peak["error"]]:
        raise L16Error("; ".join(f"{peak['solute']}: {peak['error']}" for peak in failed))

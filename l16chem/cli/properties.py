"""`descriptors`, `properties` and `activity`."""

from __future__ import annotations

from typing import Any

import click

from ..predict.api import describe
from ..predict.options import make_options
from ..properties.catalogue import predict_properties, property_columns
from ..properties.water import predict_activity
from ..results.property import Property
from ..results.solutes import stack
from .common import (
    descriptor_options,
    echo_json,
    echo_table,
    json_option,
)
from .names import names_option, resolve
from .property_table import as_plain, echo_properties
from .solutes import SOLUTE_HELP, parse_solute


@click.command()
@click.argument("structure")
@names_option
@descriptor_options
@json_option
def descriptors(structure: str, names: bool, as_json: bool, **options: Any) -> None:
    """Predict the Abraham descriptors E, S, A, B, V and L."""
    found = describe(resolve(structure, names), make_options(**options))
    l16 = Property(
        found.L, found.L_sd, "", f"log L16 ({found.method})", found.in_domain, found.warnings
    )
    columns = zip("ESABV", property_columns(stack([found]), "ESABV"))
    others = {name: column.at(0) for name, column in columns}
    echo_properties({**others, "L": l16}, "descriptor", as_json)


@click.command(epilog=SOLUTE_HELP)
@click.argument("solute")
@click.option("--melting-point", type=float, help="Measured, in °C, for log_vp and log_sw.")
@names_option
@descriptor_options
@json_option
def properties(solute: str, names: bool, as_json: bool, **options: Any) -> None:
    """Predict enthalpies, vapour pressure, solubility, partitioning, melting and boiling."""
    echo_properties(
        predict_properties(parse_solute(resolve(solute, names)), **options), "property", as_json
    )


@click.command(epilog=SOLUTE_HELP)
@click.argument("solute")
@click.option("--vapor-pressure", type=float, help="Of the liquid, in Pa.")
@click.option("--refractive-index", type=float)
@click.option("--pi", type=float, help="Dipolarity, Abraham's S.")
@click.option("--alpha", type=float, help="Hydrogen-bond acidity, A.")
@click.option("--beta", type=float, help="Hydrogen-bond basicity, B.")
@names_option
@descriptor_options
@json_option
def activity(solute: str, names: bool, as_json: bool, **options: Any) -> None:
    """Predict the activity coefficient in water, term by term.

    Each measured value that you give replaces its estimate.
    """
    result = predict_activity(parse_solute(resolve(solute, names)), **options)
    totals = {
        name: getattr(result, name) for name in ("ln_gamma", "excess_free_energy", "log_solubility")
    }
    if as_json:
        echo_json(
            {
                **{k: as_plain(v) for k, v in totals.items()},
                "terms": result.terms,
                "inputs": result.inputs,
            }
        )
        return
    for heading, values in (("input", result.inputs), ("term", result.terms)):
        echo_table((heading, "value"), [(name, f"{value:.4g}") for name, value in values.items()])
        click.echo()
    echo_properties(totals, "result", False)

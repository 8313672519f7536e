"""`descriptors`, `properties` and `activity`."""

from __future__ import annotations

from typing import Any

import click

from ..predict.api import describe
from ..predict.options import make_options
from ..properties.catalogue import compute_properties, predict_properties
from ..properties.water import predict_activity
from ..results.property import Property
from .common import (
    descriptor_options,
    echo_json,
    echo_table,
    json_option,
)
from .solutes import SOLUTE_HELP, as_plain, echo_properties, parse_solute


@click.command()
@click.argument("structure")
@descriptor_options
@json_option
def descriptors(structure: str, as_json: bool, **options: Any) -> None:
    """Predict the Abraham descriptors E, S, A, B, V and L."""
    found = describe(structure, make_options(**options))
    l16 = Property(
        found.L, found.L_sd, "", f"log L16 ({found.method})", found.in_domain, found.warnings
    )
    echo_properties({**compute_properties(found, "ESABV"), "L": l16}, "descriptor", as_json)


@click.command(epilog=SOLUTE_HELP)
@click.argument("solute")
@descriptor_options
@json_option
def properties(solute: str, as_json: bool, **options: Any) -> None:
    """Predict enthalpies, vapour pressure, solubility and partitioning."""
    echo_properties(predict_properties(parse_solute(solute), **options), "property", as_json)


@click.command(epilog=SOLUTE_HELP)
@click.argument("solute")
@click.option("--vapor-pressure", type=float, help="Of the liquid, in Pa.")
@click.option("--refractive-index", type=float)
@click.option("--pi", type=float, help="Dipolarity, Abraham's S.")
@click.option("--alpha", type=float, help="Hydrogen-bond acidity, A.")
@click.option("--beta", type=float, help="Hydrogen-bond basicity, B.")
@descriptor_options
@json_option
def activity(solute: str, as_json: bool, **options: Any) -> None:
    """Predict the activity coefficient in water, term by term.

    Each measured value that you give replaces its estimate.
    """
    result = predict_activity(parse_solute(solute), **options)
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

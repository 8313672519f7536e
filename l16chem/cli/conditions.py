"""The options for the pH and for measured values, which `properties` and `partition` share."""

from __future__ import annotations

import click

from .common import combined

ph_option = click.option(
    "--ph", type=float, help="Of the water. Without it, values are for the neutral molecule."
)
pka_options = combined(
    click.option("--pka-acid", type=float, help="Measured, of the strongest acid."),
    click.option("--pka-base", type=float, help="Measured, of the strongest base's cation."),
)
handbook_option = click.option(
    "--handbook",
    is_flag=True,
    help="Use measured melting and boiling points, log Kow and vapour pressures where the "
    "extra `names` has them.",
)

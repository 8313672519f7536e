"""Write the fitted tables, and print their cross-validated accuracy."""

from __future__ import annotations

import importlib
import os
from collections import defaultdict
from pathlib import Path
from typing import Any
from unittest import mock

import click

from l16chem.cli.common import echo_table
from l16chem.models import error_bars

from .error_bars import Results
from .literature import Literature
from .output import write_error_bars

# Each step is a module with a `calibrate` function, and may read what the earlier ones wrote.
STEPS = ("extended", "descriptors", "methods", "partition", "properties", "gc")
_FIGURES = ("answered", "rmse", "mae", "interval_coverage", "interval_width")


@click.command()
@click.argument("steps", nargs=-1, type=click.Choice(STEPS))
@click.option(
    "--cache",
    type=click.Path(file_okay=False, exists=True, path_type=Path),
    help="Keep the models that leave a fold out here, and use those that are there.",
)
def main(steps: tuple[str, ...], cache: Path | None) -> None:
    """Fit on the tables in $L16CHEM_SHARED/data: every step, or those named."""
    folder = Path(os.environ.get("L16CHEM_SHARED", "../shared")) / "data"
    literature = Literature(folder, cache)
    for step in steps or STEPS:
        scores = _run(step, literature).scores
        echo_table((step, *_FIGURES), [(name, *map(s.get, _FIGURES)) for name, s in scores.items()])
        click.echo()


def _run(step: str, literature: Literature) -> Results:
    # A step reads the terms of its own error bars, never their weights, which are yet to be made.
    weights: Any = defaultdict(lambda: defaultdict(lambda: 1.0))
    for quantity, terms in error_bars._weights().items():
        weights[quantity].update(terms)
    results = Results()
    with mock.patch.object(error_bars, "_weights", lambda: weights):
        importlib.import_module(f"{__package__}.{step}").calibrate(literature, results)
    if results.weights:
        write_error_bars(step, results.weights)
    error_bars._weights.cache_clear()
    return results


if __name__ == "__main__":
    main()

"""Write the fitted tables, and print their cross-validated accuracy."""

from __future__ import annotations

import importlib
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import click

from l16chem.cli.common import echo_table

from .literature import Literature
from .output import write_error_bars
from .scoring import Results

# Each step is a module with a `calibrate` function, and may read what the earlier ones wrote.
STEPS = (
    *("pka", "model", "accuracy", "methods", "partition", "properties", "gc"),
    *("log_d", "temperature", "handbook"),
)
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
    if len(steps) == 1:
        scores = run(steps[0], Literature(folder, cache)).scores
        echo_table(
            (*steps, *_FIGURES), [(name, *map(s.get, _FIGURES)) for name, s in scores.items()]
        )
        click.echo()
        return
    # Each step has a process of its own, which reads the files as the earlier steps left them.
    # The model reads the solvents' equations, which `partition` moves a little: so it comes again.
    with tempfile.TemporaryDirectory() as scratch:
        for step in steps or (*STEPS, "model"):
            command = [sys.executable, "-m", __package__, step, "--cache", cache or scratch]
            subprocess.run(list(map(str, command)), check=True)


def run(step: str, literature: Literature) -> Results:
    results = Results()
    importlib.import_module(f"{__package__}.{step}").calibrate(literature, results)
    if results.weights:
        write_error_bars(step, results.weights)
    return results


if __name__ == "__main__":
    main()

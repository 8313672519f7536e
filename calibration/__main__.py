"""Write the fitted files under l16chem/data, and print the cross-validated accuracy."""

from __future__ import annotations

import json
import os
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any
from unittest import mock

import click

from l16chem.base.atomic import write_text
from l16chem.base.tables import DATA, format_tsv
from l16chem.cli.common import echo_table
from l16chem.fitting.validation import auto_cases, predict_cases, score_cases
from l16chem.fitting.variance import fold_of
from l16chem.predict.methods import METHODS, Options

from . import gc, partition, published
from .error_bars import Results
from .literature import FOLDS, Literature, load_literature
from .properties import calibrate_properties

_MADE_BY = "Written by `python -m calibration`."


@click.command()
@click.option(
    "--cache",
    type=click.Path(file_okay=False, exists=True, path_type=Path),
    help="Keep the fold models here.",
)
def main(cache: Path | None) -> None:
    """Fit on the tables in $L16CHEM_SHARED/data. Refit the extended model first if it changed."""
    # The run reads the terms of each error bar, never its weights, which are yet to be made.
    unit_weights: Any = defaultdict(lambda: defaultdict(lambda: 1.0))
    with mock.patch("l16chem.models.error_bars._weights", lambda: unit_weights):
        _run(cache)


def _run(cache: Path | None) -> None:
    literature = load_literature(
        Path(os.environ.get("L16CHEM_SHARED", "../shared")) / "data", cache
    )
    results = Results()

    # Each file is written before the first step that reads it.
    members = published.series_members(literature)
    intercepts = [(name, *fit) for name, fit in published.fit_intercepts(members).items()]
    comment = (
        "Intercepts for Havelec's CH2 slopes, fitted on the compilation of Brown (2021, 2022)."
    )
    _write_table("series_intercepts", comment, ("series", "intercept", "compounds"), intercepts)
    published.calibrate_methods(literature, members, results)
    _score_extended(literature, results)

    systems = partition.measured_partitions(literature)
    systems[partition.WET_OCTANOL] = partition.wet_octanol(literature)
    _write_json("systems", [partition.fit_partition(*item) for item in systems.items()])
    partition.calibrate_partitions(systems, results)
    calibrate_properties(literature, systems[partition.WATER], results)

    phases = gc.measured_retention(literature)
    _write_json("phases", [gc.fit_phase(*item) for item in phases.items()])
    gc.calibrate_retention(literature, phases, results)

    weights = [(name, *pair) for name, terms in results.weights.items() for pair in terms.items()]
    comment = "The variance of a quantity is the sum of weight × term."
    _write_table("error_bars", comment, ("quantity", "term", "weight"), weights)
    header: tuple[str, ...] = ("answered", "rmse", "mae")
    accuracy = [(name, *(round(results.scores[name][k], 3) for k in header)) for name in METHODS]
    _write_table("accuracy", "Errors in log L16, out of fold.", ("method", *header), accuracy)
    header = ("answered", "rmse", "mae", "interval_coverage", "interval_width")
    header += ("rmse_as_shipped", "mae_as_shipped")
    echo_table(("quantity", *header), [(n, *map(s.get, header)) for n, s in results.scores.items()])


def _score_extended(literature: Literature, results: Results) -> None:
    cases = [
        case
        for fold, model in enumerate(literature.models)
        for case in predict_cases(
            [s for s in literature.solutes if fold_of(s.structure.key, FOLDS) == fold],
            "extended",
            Options(model=model),
        )
    ]
    results.scores["auto"] = score_cases(auto_cases(cases))
    for name in "LESAB":
        title = "extended" if name == "L" else name
        results.scores[title] = score_cases([case for case in cases if case.descriptor == name])


def _write_table(name: str, comment: str, header: Sequence[str], rows: Sequence[Any]) -> None:
    write_text(DATA / f"{name}.tsv", format_tsv(f"{comment}\n{_MADE_BY}", header, rows))


def _write_json(name: str, items: Sequence[Any]) -> None:
    """One line per item, with six digits per number."""
    lines = [
        json.dumps(
            json.loads(json.dumps(asdict(item)), parse_float=lambda x: float(f"{float(x):.6g}"))
        )
        for item in items
    ]
    body = ",\n".join(lines)
    write_text(
        DATA / f"{name}.json", f'{{"format": 1, "note": "{_MADE_BY}", "{name}": [\n{body}\n]}}\n'
    )


if __name__ == "__main__":
    main()

"""`fit` and `validate`."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import click

from ..errors import L16Error
from ..fitting import validation
from ..fitting.own_model import fit_extended
from ..fitting.parity import check_plot, plot_parity
from ..fitting.validation import Case, family_of, grouped, score_cases
from ..formats.records import Reading
from ..measurements.measured import Solute, collect
from ..measurements.reader import read_solutes
from ..predict.methods import METHOD_NAMES
from ..predict.options import make_options
from .common import (
    echo_json,
    echo_notes,
    echo_table,
    echo_warnings,
    json_option,
    model_option,
    table_options,
)


def _read(table: str, reading: dict[str, Any]) -> tuple[list[Solute], int]:
    solutes, refused = read_solutes(table, Reading(**reading), echo_notes)
    echo_warnings(f"skipped {message}" for message in refused[:10])
    echo_warnings([f"skipped {len(refused) - 10} more rows"] * (len(refused) > 10))
    return solutes, len(refused)


@click.command()
@click.argument("table")
@click.option("-o", "--output", required=True, metavar="MODEL", help="The file to write.")
@table_options
def fit(table: str, output: str, **reading: Any) -> None:
    """Fit the extended model on a table of structures and any of E, S, A, B, L."""
    measured = collect(_read(table, reading)[0])
    model = fit_extended(measured)
    model.save(output)
    names = ", ".join(model.descriptors)
    click.echo(
        f"Fitted {names} on {len(measured.solutes)} structures; use it with --model {output}",
        err=True,
    )


@click.command()
@click.argument("table")
@click.option(
    "-m",
    "--method",
    "methods",
    multiple=True,
    type=click.Choice(METHOD_NAMES),
    help="[default: all]",
)
@model_option
@click.option(
    "--folds",
    type=click.IntRange(2),
    help="Cross-validate: refit extended on TABLE this many times.",
)
@click.option(
    "--split",
    type=click.Choice(("structure", "scaffold")),
    default="structure",
    show_default=True,
    help="What stays together in one fold.",
)
@click.option(
    "--worst",
    default=5,
    type=click.IntRange(0),
    show_default=True,
    help="Cases to show per method.",
)
@click.option("--plot", metavar="FILE", help="Draw a parity plot, as .png, .svg or .pdf.")
@table_options
@json_option
def validate(
    table: str,
    methods: Sequence[str],
    model: str | None,
    folds: int | None,
    split: str,
    worst: int,
    plot: str | None,
    as_json: bool,
    **reading: Any,
) -> None:
    """Compare the methods with a table of measured descriptors."""
    if folds and model:
        raise L16Error("--folds fits its own models, so it cannot take --model")
    if split != "structure" and not folds:
        raise L16Error("--split needs --folds")
    if plot:
        check_plot(plot)
    options, methods = make_options(model=model), methods or METHOD_NAMES
    solutes, refused = _read(table, reading)
    refit = [method for method in methods if folds and method in validation.FITTED_METHODS]
    refitted = validation.cross_validate(solutes, folds, split) if folds and refit else []
    cases = [
        case
        for method in dict.fromkeys(methods)
        for case in (
            [case for case in refitted if case.method == method]
            if method in refit
            else validation.predict_cases(solutes, method, options)
        )
    ]
    panels = grouped(cases, lambda case: f"{case.method}: {case.descriptor}")
    report = [_summarise(panel, refused, worst) for panel in panels.values()]
    if plot:
        plot_parity(panels, plot)
    if as_json:
        echo_json(report)
    else:
        _echo_report(report)
    if not folds and set(methods) & set(validation.FITTED_METHODS):
        click.echo(
            "Note: extended looks too good on compounds that it was fitted on; see --folds.",
            err=True,
        )


def _summarise(cases: Sequence[Case], refused: int, worst: int) -> dict[str, Any]:
    answered = sorted((c for c in cases if math.isfinite(c.error)), key=lambda c: -abs(c.error))
    families = grouped(cases, lambda case: family_of(case.solute.structure))
    families = dict(sorted(families.items()))
    domains = grouped(
        answered, lambda case: "in domain" if case.in_domain else "outside the domain"
    )
    return {
        "method": cases[0].method,
        "descriptor": cases[0].descriptor,
        **score_cases(cases, refused),
        "families": {name: score_cases(group) for name, group in families.items()},
        "domains": {name: score_cases(group) for name, group in sorted(domains.items())},
        "worst": [
            {
                "measured": case.solute.values[case.descriptor],
                "predicted": case.predicted,
                "sd": case.sd,
                "name": case.solute.name,
                "smiles": case.solute.structure.smiles,
            }
            for case in answered[:worst]
        ],
    }


def _echo_report(report: Sequence[dict[str, Any]]) -> None:
    figures = list(score_cases([]))
    header = ["method", "descriptor", *figures]
    echo_table(header, [[entry[key] for key in header] for entry in report])
    for entry in report:
        if entry["descriptor"] == "L" and entry["answered"]:
            groups = {**entry["families"], **entry["domains"]}
            click.echo(f"\n{entry['method']}, L")
            echo_table(
                ["family", *figures], [(k, *v.values()) for k, v in groups.items() if v["answered"]]
            )
            if entry["worst"]:
                click.echo("worst cases")
                echo_table(list(entry["worst"][0]), [case.values() for case in entry["worst"]])

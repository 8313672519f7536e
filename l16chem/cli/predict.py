"""`predict` and `methods`."""

from __future__ import annotations

from typing import Any

import click

from ..base.tables import DATA, read_tsv
from ..chem.structure import standardize
from ..errors import L16Error
from ..predict.api import predict_smiles
from ..predict.methods import METHODS, compare
from ..predict.options import method_inputs, options_for_all
from ..results.prediction import Prediction
from . import common
from .common import echo_json, echo_table, echo_warnings
from .names import names_option, resolve

HEADER = ("log_l16", "sd", "low", "high", "method", "in_domain")

prediction_options = common.combined(
    common.method_option,
    common.descriptor_options,
    common.patterns_option,
    click.option("--dhvap", type=float, help="Measured, in kJ/mol, for solubility-parameter."),
    click.option("--volume", type=float, help="Measured, in cm³/mol, for solubility-parameter."),
    click.option(
        "--anchor",
        type=(str, float),
        metavar="SMILES L",
        help="A measured homologue, for methylene.",
    ),
    click.option("--retention-index", type=float, help="Measured on a non-polar phase."),
    names_option,
    common.json_option,
)


@click.command()
@click.argument("structures", nargs=-1, required=True)
@click.option("--all", "every", is_flag=True, help="Show every method side by side.")
@prediction_options
def predict(
    structures: tuple[str, ...], every: bool, names: bool, as_json: bool, **options: Any
) -> None:
    """Predict log L16, with its 95 % interval, for each SMILES or InChI."""
    results: list[tuple[str, str, Prediction | L16Error]] = []
    method = options.pop("method")
    for text in structures:
        try:
            structure = resolve(text, names)
            if every:
                results += [(text, *pair) for pair in _compare(structure, **options).items()]
            else:
                results.append((text, "", predict_smiles(structure, method, **options)))
        except L16Error as error:
            if len(structures) == 1:
                raise
            results.append((text, "", error))
    if as_json:
        entries = [
            {
                "input": text,
                **(r.to_dict() if isinstance(r, Prediction) else {"method": name, "error": str(r)}),
            }
            for text, name, r in results
        ]
        echo_json(entries[0] if len(entries) == 1 else entries)
    else:
        remarks = every or len(structures) > 1
        rows = [
            (text, *numbers(result, name), *[_remark(result)] * remarks)
            for text, name, result in results
        ]
        echo_table(("structure", *HEADER, *["remarks"] * remarks), rows)
        if not remarks and isinstance(only := results[0][2], Prediction):
            echo_warnings(only.warnings)
    if failed := sum(isinstance(result, L16Error) and not name for _, name, result in results):
        raise L16Error(f"{failed} of {len(structures)} structures failed")


def _compare(
    text: str,
    strict: bool,
    model: str | None,
    measured: str | None,
    patterns: str | None,
    **inputs: Any,
) -> dict[str, Prediction | L16Error]:
    options = options_for_all(model, measured, patterns, method_inputs(**inputs))
    return compare(standardize(text, strict), options)


def numbers(result: Prediction | L16Error, method: str) -> tuple[Any, ...]:
    if isinstance(result, L16Error):
        return None, None, None, None, method, None
    return result.log_l16, result.sd, *result.interval, result.method, result.in_domain


def _remark(result: Prediction | L16Error) -> str:
    return str(result) if isinstance(result, L16Error) else "; ".join(result.warnings)


@click.command()
@common.json_option
def methods(as_json: bool) -> None:
    """List the methods, each with its scope, accuracy and source."""
    accuracy = {row["method"]: row for row in read_tsv(DATA / "accuracy.tsv").rows}
    entries: list[dict[str, Any]] = [
        {
            "method": name,
            "scope": method.scope,
            "source": method.source,
            **{key: accuracy[name].number(key) for key in ("answered", "rmse", "mae")},
        }
        for name, method in METHODS.items()
    ]
    if as_json:
        echo_json(entries)
        return
    for entry in entries:
        click.echo(
            "{method}\n  scope     {scope}\n  accuracy  RMSE {rmse:.3f}, MAE {mae:.3f} on "
            "{answered:,.0f} literature values\n  source    {source}".format(**entry)
        )
    click.echo("\nThe errors of auto and extended are cross-validated.")

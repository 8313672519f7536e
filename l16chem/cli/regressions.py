"""`fit-system`, `fit-solute` and `fit-size`."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any, TypeVar

import click
import numpy as np

from ..errors import L16Error
from ..fitting import regressions
from ..fitting.regressions import Regression
from ..formats.records import Reading
from ..measurements.entries import Entry, read_entries
from ..measurements.reader import no_values, warn_of_letters
from ..partition.system import System, load_system
from ..predict.api import predict_descriptors
from ..results.descriptors import Values, values_of
from . import common
from .common import echo_json, echo_table, echo_warnings, json_option, parse_values, table_options

T = TypeVar("T")

_VALUE_COLUMNS = ("value", "log_k", "log_sp", "log_p")
_value_option = click.option(
    "--value", help=f"The column of measurements.  [default: {', '.join(_VALUE_COLUMNS)}]"
)


def _measurements(
    table: str, columns: Sequence[str], reading: dict[str, Any]
) -> tuple[list[Entry], list[float]]:
    pairs = [
        (entry, entry.number(*columns))
        for entry in read_entries(table, columns, Reading(**reading))
    ]
    measured = [(entry, value) for entry, value in pairs if value is not None]
    if not measured:
        raise no_values(table, [entry for entry, _ in pairs], columns)
    echo_warnings(
        f"skipped {entry.place}: it has no value" for entry, value in pairs if value is None
    )
    return [entry for entry, _ in measured], [value for _, value in measured]


def _each(entries: Sequence[Entry], read: Callable[[Entry], T]) -> list[T]:
    results = []
    for entry in entries:
        try:
            results.append(read(entry))
        except L16Error as error:
            raise L16Error(
                f"{entry.place}: {str(error).removeprefix(entry.place + ': ')}"
            ) from None
    return results


def _echo(result: Regression, heading: str, as_json: bool) -> None:
    if as_json:
        echo_json(asdict(result))
        return
    rows = [(name, value, result.standard_errors[name]) for name, value in result.values.items()]
    echo_table((heading, "value", "standard_error"), rows, digits=4)
    click.echo(f"n = {result.n}, SD = {result.sd:.3f}")
    echo_warnings(result.warnings)


@click.command()
@click.argument("table")
@click.option("-o", "--output", metavar="FILE", help="Save the system, for `gc` and `partition`.")
@_value_option
@click.option("--descriptors", default="ESABL", show_default=True, help="ESABV between liquids.")
@click.option("--name", help="What to call the system.")
@common.model_option
@common.measured_option
@table_options
@json_option
def fit_system(
    table: str,
    output: str | None,
    value: str | None,
    descriptors: str,
    name: str | None,
    model: str | None,
    measured: str | None,
    as_json: bool,
    **reading: Any,
) -> None:
    """Fit a system's constants, such as a GC column's, from measured log SP.

    TABLE has a row per solute. Descriptors that it does not give are predicted from its structures.
    """
    letters = regressions.check_letters(descriptors)

    def describe(entry: Entry) -> Values:
        given = entry.descriptors()
        if missing := [letter for letter in letters if letter not in given]:
            if not entry.given:
                raise L16Error(f"there is neither a structure nor a value for {', '.join(missing)}")
            predicted = predict_descriptors(entry.structure().mol, model=model, measured=measured)
            echo_warnings(f"{entry.place}: {warning}" for warning in predicted.warnings)
            return values_of(predicted) | given
        return given

    entries, values = _measurements(table, [value] if value else _VALUE_COLUMNS, reading)
    warn_of_letters(entries)
    title = name or Path(table).name.split(".")[0]
    system = regressions.fit_constants(
        _each(entries, describe), np.array(values), descriptors, title
    )
    if output:
        system.save(output)
    _echo(
        Regression(system.constants, system.standard_errors, system.n, system.sd),
        "constant",
        as_json,
    )


@click.command()
@click.argument("table")
@_value_option
@click.option(
    "--known", default="", metavar="VALUES", help="Descriptors to hold fixed, such as E=0.22,A=0."
)
@click.option("--structure", metavar="SMILES", help="Gives V.")
@table_options
@json_option
def fit_solute(
    table: str, value: str | None, known: str, structure: str | None, as_json: bool, **reading: Any
) -> None:
    """Fit a solute's descriptors from its log SP in known systems.

    TABLE has the column `system`: a solvent, `water to` a solvent, or a saved system's file.
    """

    def system(entry: Entry) -> System | str:
        name = entry.text("system", "solvent", "to_phase")
        if not name:
            raise L16Error("there is nothing under `system`")
        for path in (Path(table).parent / name, Path(name)):
            if os.path.isfile(path):  # noqa: PTH113 (a long cell is no file, not an OSError)
                return load_system(path)
        start = entry.text("from_phase")
        name = f"{start} to {name}" if start else name
        regressions.named_transfer(name)  # so that an error names its row
        return name

    entries, values = _measurements(table, [value] if value else _VALUE_COLUMNS, reading)
    result = regressions.fit_solute(_each(entries, system), values, parse_values(known), structure)
    _echo(result, "descriptor", as_json)


@click.command()
@click.argument("table")
@click.option(
    "--size", type=click.Choice(("volume", "carbons")), default="volume", show_default=True
)
@click.option(
    "--solubility", is_flag=True, help="Read the column `solubility` (mol/L), not `ln_gamma`."
)
@table_options
@json_option
def fit_size(table: str, size: str, solubility: bool, as_json: bool, **reading: Any) -> None:
    """Fit ln γw = a·size + b and ln C = −c·size + d for one class of liquids."""
    columns = ("solubility",) if solubility else ("ln_gamma", "ln_gamma_water", "ln_gamma_inf")
    entries, values = _measurements(table, columns, reading)
    mols = _each(entries, lambda entry: entry.structure().mol)
    _echo(
        regressions.fit_size_relation(mols, size=size, **{columns[0]: values}), "constant", as_json
    )

"""`fit-system`, `fit-solute` and `fit-size`."""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any, TypeVar

import click
import numpy as np

from ..errors import L16Error, Notice, kind_of
from ..fitting import regressions
from ..fitting.regressions import Regression
from ..formats.evidence import plain
from ..formats.headings import Quantity
from ..formats.records import Reading
from ..formats.user_tables import UserRow, read_table
from ..measurements.quantities import DESCRIPTORS, SOLUBILITY, TEMPERATURE
from ..measurements.reader import row_descriptors
from ..partition.system import System, load_system
from ..predict.api import predict_descriptors
from ..results.descriptors import Values, values_of
from . import common
from .common import (
    echo_json,
    echo_notes,
    echo_table,
    echo_warnings,
    json_option,
    parse_values,
    table_options,
)

T = TypeVar("T")

_VALUE = Quantity(
    "value",
    "log SP",
    "value|log(k|sp)",
    loose="log.+|k",
    limits=(-40, 40),
    log_base=10,
    any_remark=True,
)
_LN_GAMMA = Quantity(
    "ln_gamma",
    "ln γ",
    "(log)?(gamma|γ)(w|water)?(inf|∞)?|(log)?activitycoefficient",
    limits=(-30, 100),
    log_base=math.e,
)
_SOLUBILITY = replace(SOLUBILITY, needs_unit=False, loose="")
_SYSTEM = Quantity("system", "the system", "systems?(name)?")
_SOLVENT = Quantity("solvent", "the solvent", "solvents?(name)?|to(phase)?|into")
_START = Quantity("from_phase", "the phase that the solute leaves", "from(phase)?")
_TEMPERATURE_SPAN = 2  # K, over which measurements still belong to one system

_value_option = click.option(
    "--value", help="The column of measurements.  [default: value, log_k or log_sp]"
)


@dataclass(frozen=True)
class _Data:
    """The rows that have a value under this heading."""

    heading: str
    rows: list[UserRow]
    values: list[float]

    def each(self, read: Callable[[UserRow], T]) -> list[T]:
        results = []
        for row in self.rows:
            try:
                results.append(read(row))
            except L16Error as error:
                raise row.error(error.message) from None
        return results


def _read(
    path: str, quantity: Quantity, others: Sequence[Quantity], reading: dict[str, Any]
) -> _Data:
    try:
        table = read_table(path, (*others, quantity), Reading(**reading))
        table.require(quantity)
    except L16Error as error:
        if quantity is _VALUE and error.kind in ("two_columns", "no_values"):
            template = "{cause}; --value names the column to fit"
            raise L16Error(Notice(error.kind, template, cause=error.message)) from None
        raise
    echo_notes(table.notes)
    pairs = [(row, row.number(quantity)) for row in table.rows]
    echo_warnings(f"skipped {row.place}: it has no value" for row, value in pairs if value is None)
    measured = {row: value for row, value in pairs if value is not None}
    if table.has(TEMPERATURE):
        found = [t.value for row in measured if (t := _temperature(row))]
        if found and max(found) - min(found) > _TEMPERATURE_SPAN:
            span = f"{min(found):g} to {max(found):g}"
            echo_warnings([f"the rows are at temperatures from {span}; fit each temperature apart"])
    return _Data(table.heading(quantity), list(measured), list(measured.values()))


def _temperature(row: UserRow) -> Any:
    try:
        return row.measure(TEMPERATURE)
    except L16Error:  # a word such as "ambient"
        return None


def _chosen(heading: str | None) -> Quantity:
    """A column that the user names is fitted as it stands."""
    return (
        replace(_VALUE, only_heading=heading, limits=(-math.inf, math.inf)) if heading else _VALUE
    )


def _echo(result: Regression, what: str, data: _Data, as_json: bool) -> None:
    if as_json:
        echo_json(asdict(result) | {"column": data.heading})
        return
    rows = [(name, value, result.standard_errors[name]) for name, value in result.values.items()]
    echo_table((what, "value", "standard_error"), rows, digits=4)
    click.echo(f"n = {result.n}, SD = {result.sd:.3f}")
    echo_warnings(result.warnings)


def _mol(row: UserRow) -> Any:
    mol = row.structure().mol
    echo_warnings(f"{row.place}: {warning}" for warning in row.warnings())
    return mol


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

    TABLE has a row per solute. Descriptors that it does not give are predicted from its structures
    or names.
    """
    letters = regressions.check_letters(descriptors)

    def describe(row: UserRow) -> Values:
        given = row_descriptors(row)
        if not (missing := [letter for letter in letters if letter not in given]):
            return given
        try:
            mol = _mol(row)
        except L16Error as error:
            template = "there is no value for {missing}, and {cause}"
            cause = error.message
            raise L16Error(
                Notice(kind_of(cause), template, missing=", ".join(missing), cause=cause)
            ) from None
        predicted = predict_descriptors(mol, model=model, measured=measured)
        echo_warnings(f"{row.place}: {warning}" for warning in predicted.warnings)
        return values_of(predicted) | given

    data = _read(table, _chosen(value), (*DESCRIPTORS, TEMPERATURE), reading)
    title = name or Path(table).name.split(".")[0]
    rows, values = data.each(describe), np.array(data.values)
    system = regressions.fit_constants(rows, values, descriptors, title)
    if output:
        system.save(output)
    outliers = regressions.find_outliers(rows, values, descriptors, [r.place for r in data.rows])
    result = Regression(system.constants, system.standard_errors, system.n, system.sd, outliers)
    _echo(result, "constant", data, as_json)


@click.command()
@click.argument("table")
@_value_option
@click.option(
    "--known", default="", metavar="VALUES", help="Descriptors to hold fixed, such as E=0.22,A=0."
)
@click.option("--structure", metavar="SMILES", help="Gives V, and a check of the result.")
@table_options
@json_option
def fit_solute(
    table: str, value: str | None, known: str, structure: str | None, as_json: bool, **reading: Any
) -> None:
    """Fit a solute's descriptors from its log SP in known systems.

    TABLE has the column `system`: a solvent, `water to` a solvent, or a saved system's file.
    """
    data = _read(table, _chosen(value), (_SYSTEM, _SOLVENT, _START), reading)
    # By custom P is between water and a solvent, and K between the gas and a solvent.
    solvents = {plain(row.text(_SYSTEM) or row.text(_SOLVENT)) for row in data.rows}
    is_from_water = plain(data.heading).startswith("logp") and "water" not in solvents
    assumed = []

    def system(row: UserRow) -> System | str:
        name = row.text(_SYSTEM) or row.text(_SOLVENT)
        if not name:
            raise L16Error(Notice("missing", "there is nothing under `system`"))
        for path in (Path(table).parent / name, Path(name)):
            if os.path.isfile(path):  # noqa: PTH113 (a long cell is no file, not an OSError)
                return load_system(path)
        if start := row.text(_START):
            name = f"{start} to {name}"
        elif " to " not in name:
            assumed.append(name)
            name = f"water to {name}" if is_from_water else name
        regressions.named_transfer(name)  # so that an error names its row
        return name

    systems = data.each(system)
    if assumed:
        start, other = ("water", "air") if is_from_water else ("air", "water")
        template = (
            "a solvent alone is taken as from {start}; otherwise write `{other} to {solvent}`"
        )
        echo_notes([Notice("start_phase", template, start=start, other=other, solvent=assumed[0])])
    result = regressions.fit_solute(systems, data.values, parse_values(known), structure)
    _echo(result, "descriptor", data, as_json)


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
    data = _read(table, _SOLUBILITY if solubility else _LN_GAMMA, (TEMPERATURE,), reading)
    given = (
        {"solubility": [10**x for x in data.values]} if solubility else {"ln_gamma": data.values}
    )
    result = regressions.fit_size_relation(data.each(_mol), size=size, **given)
    _echo(result, "constant", data, as_json)

"""Tables of measurements, for fitting, validating and looking up."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

from ..base.constants import ZERO_CELSIUS
from ..chem.structure import Structure
from ..errors import L16Error, Notice, kind_of
from ..formats.headings import Quantity
from ..formats.quantity_columns import DOUBTFUL
from ..formats.records import Reading
from ..formats.user_tables import TableLike, UserRow, UserTable, read_table
from ..formats.value_columns import Measure
from ..models.pka import strongest_sites
from .limits import why_impossible
from .measured import Measured, Solute, collect, disagreements
from .quantities import (
    ANY_PKA,
    BOILING_POINT,
    DESCRIPTORS,
    OF_SUBSTANCE,
    PRESSURE,
    TEMPERATURE,
    depends_on_temperature,
    measurable,
    quantity_named,
)

_STANDARD = 25  # °C
_SAME, _USABLE = 2, 5  # K from it: as good as at 25 °C, and usable with a warning
_NORMAL_PRESSURE = (98_000, 104_000)  # Pa, which move a boiling point by about 1 K
_ONE_ATM = ("760", "1013", "101.3", "101.325")  # without a unit
_LEAST_KELVIN = 200  # a temperature of measurement above this, without a unit, is in kelvin


def warn_of_doubts(notes: Iterable[Notice]) -> None:
    for note in notes:
        if note.kind in (*DOUBTFUL, "skipped", "repeats_disagree", "name"):
            warnings.warn(note, stacklevel=3)


def read_measured(table: TableLike) -> Measured:
    """Whatever the table has measured. Doubts are warnings, and other remarks are its `notes`."""
    read = read_table(table, measurable)
    solutes, skipped = _solutes(read, measurable(read.columns))
    warn_of_doubts(
        [*read.notes, *_may_be_ours(read), *_first_of("skipped", "skipped {first}", skipped)]
    )
    notes = [note for note in read.notes if note.kind not in DOUBTFUL]
    template = "in {title}, {note}"
    shown = (Notice(note.kind, template, title=read.title, note=note) for note in notes)
    return replace(collect(solutes), notes=tuple(shown))


def read_solutes(
    table: TableLike,
    reading: Reading | None = None,
    say: Callable[[Iterable[Notice]], None] = warn_of_doubts,
) -> tuple[list[Solute], list[str]]:
    """The rows that give a descriptor, and a message for each that is skipped.

    `say` gets the notes on how the table was read.
    """
    read = read_table(table, DESCRIPTORS, reading)
    solutes, skipped = _solutes(read, DESCRIPTORS)
    named = [warning for solute in solutes for warning in solute.warnings]
    repeats = _first_of("repeats_disagree", "{first}", disagreements(solutes))
    say([*read.notes, *_first_of("name", "{first}", named), *repeats])
    return solutes, skipped


def row_descriptors(row: UserRow) -> dict[str, float]:
    """Those that the row gives, with their sd. An impossible one is an error."""
    try:
        structure = row.structure() if row.given is not None else None
    except L16Error:
        structure = None
    values: dict[str, float] = {}
    for quantity in DESCRIPTORS:
        if measure := row.measure(quantity):
            values |= _checked(row, quantity, measure, structure)
    return values


def _may_be_ours(table: UserTable) -> Iterator[Notice]:
    """The columns that mark a property as predicted may have been cut from an annotated table."""
    fields = [name for name, _ in table.rows[0].record.fields]
    first = next(
        (place for place, name in enumerate(fields) if name in table.predicted), len(fields)
    )
    for name in fields[first:]:
        if name in table.taken and name in table.columns and name != "L":
            template = (
                "the column {heading!r} is read as measured; remove it if l16chem predicted it"
            )
            yield Notice("column_guessed", template, heading=name)


def _first_of(kind: str, template: str, messages: Sequence[str]) -> list[Notice]:
    template += " (and {more} more)" * (len(messages) > 1)
    return [Notice(kind, template, first=first, more=len(messages) - 1) for first in messages[:1]]


def _solutes(table: UserTable, known: Sequence[Quantity]) -> tuple[list[Solute], list[str]]:
    wanted = [quantity for quantity in known if quantity not in (TEMPERATURE, PRESSURE)]
    table.require(*wanted)
    present = list(filter(table.has, wanted))
    solutes: list[Solute] = []
    skipped: list[str] = []
    for row in table.rows:
        if not any(map(row.has, present)):
            continue
        try:
            structure = row.structure()
        except L16Error as error:
            skipped.append(row.error(error.message).message)
            continue
        values: dict[str, float] = {}
        said = list(row.warnings())
        for quantity in filter(row.has, present):
            try:
                measure = row.measure(quantity)
                assert measure
                said += _check_conditions(row, quantity, measure, structure)
                if quantity is ANY_PKA:
                    quantity = _acid_or_base(row, measure.value, structure, said)
            except L16Error as error:
                # Handbooks fill such cells with remarks, as ">300" and "miscible" are.
                if quantity in DESCRIPTORS or error.kind == "unclear_number":
                    raise
                skipped.append(error.message)
            else:
                values = _checked(row, quantity, measure, structure) | values
        if values:
            solutes.append(Solute(structure, values, row.name, tuple(said)))
    if not solutes:
        raise L16Error(skipped[0])
    return solutes, skipped


def _acid_or_base(row: UserRow, pka: float, structure: Structure, said: list[str]) -> Quantity:
    """A plain pKa is that of the group whose prediction is nearer."""
    sites = sorted(strongest_sites(structure), key=lambda site: abs(site.pka - pka))
    if not sites:
        template = "a pKa, but no acidic or basic group is found"
        raise row.error(Notice("no_such_group", template))
    if len(sites) > 1:
        template = (
            "the pKa {pka:g} is taken as {name}; the headings pka_acid and pka_base say which"
        )
        said.append(Notice("pka_assigned", template, pka=pka, name=sites[0].quantity))
    return quantity_named(sites[0].quantity)


def _checked(
    row: UserRow, quantity: Quantity, measure: Measure, structure: Structure | None
) -> dict[str, float]:
    values = {quantity.name: measure.value}
    if why := why_impossible(quantity.name, measure.value, structure):
        raise row.impossible(measure, quantity, why)
    if measure.sd is not None:
        values[f"{quantity.name}_sd"] = measure.sd
        if why := why_impossible(f"{quantity.name}_sd", measure.sd, structure):
            shown = replace(measure, heading=measure.sd_heading, text=f"{measure.sd:g}")
            raise row.impossible(shown, replace(quantity, label=f"the sd of {quantity.label}"), why)
    return values


def _check_conditions(
    row: UserRow, quantity: Quantity, measure: Measure, structure: Structure
) -> Iterator[Notice]:
    """An error if it was measured on something else or far from 25 °C, and a warning if near."""
    label = quantity.label
    if quantity in OF_SUBSTANCE and "removed" in map(kind_of, structure.warnings):
        raise row.error(Notice("salt", "{label} of a salt or solvate", label=label))
    if quantity == BOILING_POINT and (pressure := row.measure(PRESSURE)):
        low, high = _NORMAL_PRESSURE
        if not (low < pressure.value < high or (not pressure.unit and pressure.text in _ONE_ATM)):
            template = "{label} under another pressure than 1 atm"
            raise row.error(Notice("other_pressure", template, label=label))
    celsius = measure.celsius
    if celsius is None and depends_on_temperature(quantity) and (given := row.measure(TEMPERATURE)):
        celsius = given.value - ZERO_CELSIUS * (given.value > _LEAST_KELVIN and not given.unit)
    if celsius is None or abs(celsius - _STANDARD) <= _SAME:
        return
    template = "{label} was measured at {celsius:.4g} °C, "
    if round(abs(celsius - _STANDARD)) > _USABLE:
        template += "and only values near 25 °C are used"
        raise row.error(Notice("other_temperature", template, label=label, celsius=celsius))
    yield Notice(
        "near_temperature", template + "and is taken for 25 °C", label=label, celsius=celsius
    )

"""Tables of measurements, for fitting, validating and looking up."""

from __future__ import annotations

import os
import warnings
from collections.abc import Sequence

from ..errors import L16Error
from ..formats.records import Reading
from ..results.descriptors import NAMES
from .entries import Entry, read_entries
from .headings import MELTING_POINT, doubtful_letters, is_predicted, spellings
from .measured import Measured, Solute, TableLike, collect

_DESCRIPTORS = tuple(spelling for name in NAMES for spelling in spellings(name))


def read_solutes(
    table: TableLike, reading: Reading | None = None, melting_points: bool = False
) -> tuple[list[Solute], list[str]]:
    """The rows that give a measurement, and a message for each that is skipped."""
    words = _DESCRIPTORS + (MELTING_POINT,) * melting_points
    entries = read_entries(table, words, reading)
    solutes, skipped = [], []
    for entry in entries:
        values = entry.descriptors()
        melting_point = entry.melting_point() if melting_points else None
        if isinstance(melting_point, str):
            skipped.append(f"{entry.place}: the melting point {melting_point[:40]!r} is no number")
            melting_point = None
        if not values and melting_point is None:
            continue
        try:
            structure = entry.structure()
        except L16Error as error:
            skipped.append(f"{entry.place}: {error}")
            continue
        # A salt or a hydrate does not melt where its parent does.
        if melting_point is not None and any(w.startswith("removed") for w in structure.warnings):
            skipped.append(f"{entry.place}: the melting point of a salt or solvate")
        elif melting_point is not None:
            values |= _melting_values(entry, melting_point)
        if values:
            solutes.append(Solute(structure, values, entry.record.name))
    if not solutes:
        wanted = (*NAMES, "log_l16", *(MELTING_POINT,) * melting_points)
        raise L16Error(skipped[0]) if skipped else no_values(table, entries, wanted)
    warn_of_letters(entries)
    return solutes, skipped


def _melting_values(entry: Entry, melting_point: float) -> dict[str, float]:
    sd = entry.number(f"{MELTING_POINT}_sd")
    if sd is not None and sd < 0:
        raise L16Error(f"{entry.place}: {MELTING_POINT}_sd cannot be {sd:g}")
    return {MELTING_POINT: melting_point} | ({} if sd is None else {f"{MELTING_POINT}_sd": sd})


def no_values(table: TableLike, entries: Sequence[Entry], wanted: Sequence[str]) -> L16Error:
    name = table if isinstance(table, str | os.PathLike) else "the table"
    message = f"{name} has no values under {', '.join(wanted[:-1])}{' or ' * (len(wanted) > 1)}"
    if any(is_predicted(names, wanted) for names in {entry.names for entry in entries}):
        return L16Error(
            f"{message}{wanted[-1]} but l16chem's own predictions, which are not measurements"
        )
    return L16Error(message + wanted[-1])


def warn_of_letters(entries: Sequence[Entry]) -> None:
    headers = {entry.names for entry in entries}
    for letter in sorted({letter for names in headers for letter in doubtful_letters(names)}):
        warnings.warn(
            f"the column {letter!r} is read as the descriptor {letter.upper()}; "
            "rename it if it is something else",
            stacklevel=3,
        )


def read_measured(table: TableLike) -> Measured:
    solutes, skipped = read_solutes(table, melting_points=True)
    if skipped:
        more = f" (and {len(skipped) - 1} more)" if len(skipped) > 1 else ""
        warnings.warn(f"skipped {skipped[0]}{more}", stacklevel=2)
    return collect(solutes)

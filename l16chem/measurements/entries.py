"""The rows of a table of measurements, from a file or a frame."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

from ..chem.structure import Structure, standardize
from ..chem.structure.molblock import parse_block
from ..errors import L16Error
from ..formats.containers import frame_column, frame_rows
from ..formats.evidence import is_missing
from ..formats.records import NUMBER, Reading, Record, as_text
from ..formats.sources import open_source
from ..results.descriptors import NAMES
from .headings import MELTING_POINT, find_column, is_heading, melting_column, spellings
from .measured import TableLike

# No molecule of n heavy atoms lies outside low + n·step to high + n·step. The limits are wide:
# they catch another unit, another quantity, or a code for a missing value.
_LIMITS = {
    "E": ((-1, -0.2), (1.5, 0.7)),
    "S": ((-1, -0.2), (2, 0.5)),
    "A": ((0, 0), (1.5, 0.4)),
    "B": ((0, 0), (1.5, 0.5)),
    "V": ((0.01, 0.03), (0.5, 0.4)),
    "L": ((-3, -0.1), (10, 2.5)),
}
_UNKNOWN_SIZE = 40  # heavy atoms, where a row has no structure
_UNITS = {"V": ", in cm³/mol / 100"}
_MELTING_LIMITS = -273.15, 1000  # °C
_RANGE = re.compile(rf"({NUMBER.pattern})\s*(?:-|–|to)\s*(?P<end>{NUMBER.pattern})", re.ASCII)


@dataclass(frozen=True)
class Entry:
    """One row. Its columns are found without regard to case, and ours are never among them."""

    place: str
    record: Record
    given: Any  # a frame can hold a Mol

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(name for name, _ in self.record.fields)

    def text(self, *columns: str) -> str:
        """The cell of the first of these columns that the table has."""
        return self._cell(self._find(columns))

    def number(self, *columns: str) -> float | None:
        """With a decimal point or comma; None for an empty cell."""
        place = self._find(columns)
        if place is None or is_missing(text := self._cell(place)):
            return None
        if (value := _number(text)) is None:
            raise L16Error(f"{self.place}: {self.names[place]} must be a number, not {text[:40]!r}")
        return value

    def descriptors(self) -> dict[str, float]:
        """The descriptors and their sd that this row gives. An impossible one is an error."""
        values = {}
        for name in NAMES:
            for key, columns in ((name, spellings(name)), (f"{name}_sd", (f"{name}_sd",))):
                if (value := self.number(*columns)) is not None:
                    self._check(key, value, columns)
                    values[key] = value
        return values

    def melting_point(self) -> float | str | None:
        """In °C; a range gives its middle. A remark such as ">300" stays text."""
        if (column := melting_column(self.names)) is None:
            return None
        place, unit = column
        text = self._cell(place)
        value = _number(text)
        if ends := _RANGE.fullmatch(text.replace("−", "-")):
            low, high = (float(end.replace(",", ".")) for end in (ends[1], ends["end"]))
            value = (low + high) / 2 if low <= high else None  # 122-4 is no range from 122 to 4
        if value is None:
            return None if is_missing(text) else text
        celsius = {"C": value, "K": value - 273.15, "F": (value - 32) / 1.8}[unit]
        if not _MELTING_LIMITS[0] < celsius < _MELTING_LIMITS[1]:
            raise self._impossible(place, MELTING_POINT, f"{celsius:g} °C")
        return celsius

    def structure(self) -> Structure:
        if isinstance(self._standardized, L16Error):
            raise self._standardized
        return self._standardized

    @cached_property
    def _standardized(self) -> Structure | L16Error:
        if self.record.error:
            return L16Error(self.record.error)
        try:
            return standardize(parse_block(self.given) if self.record.is_block else self.given)
        except L16Error as error:
            return error

    def _find(self, columns: tuple[str, ...]) -> int | None:
        try:
            return find_column(self.names, columns)
        except L16Error as error:
            raise L16Error(f"{self.place}: {error}") from None

    def _cell(self, place: int | None) -> str:
        return "" if place is None else as_text(self.record.fields[place][1]).strip()

    def _check(self, key: str, value: float, columns: tuple[str, ...]) -> None:
        found = self._standardized
        (low, fall), (high, rise) = _LIMITS[key[0]]
        if isinstance(found, Structure):
            atoms = found.mol.GetNumAtoms()
            low, high = low + atoms * fall, high + atoms * rise
        elif not is_missing(self.given):
            return  # the row is refused for its structure
        else:
            low, high = low + _UNKNOWN_SIZE * min(fall, 0), high + _UNKNOWN_SIZE * rise
        if not (0 if key.endswith("_sd") else low) <= value <= high:
            meaning = f"{key}{_UNITS.get(key, '')}"
            raise self._impossible(self._find(columns) or 0, meaning, f"{value:g}")

    def _impossible(self, place: int, meaning: str, value: str) -> L16Error:
        return L16Error(
            f"{self.place}: the column {self.names[place]!r} is read as {meaning}, which cannot "
            f"be {value}; correct the value, or rename the column if it is something else"
        )


def _number(text: str) -> float | None:
    text = text.replace("−", "-")
    if NUMBER.fullmatch(text) and abs(value := float(text.replace(",", "."))) < 1e100:
        return value
    return None


def read_entries(
    table: TableLike, words: Sequence[str], reading: Reading | None = None
) -> list[Entry]:
    """Every row of a file or a frame. `words` are column names that the table should have."""
    if not isinstance(table, str | os.PathLike):
        return _frame_entries(table)
    with open_source(table, reading or Reading(), partial(is_heading, wanted=words)) as source:
        entries = [Entry(f"{table}, {r.place}", r, r.structure) for r in source.records]
    for entry in entries:
        # Surplus cells mean that a decimal comma may have been taken for a delimiter.
        if entry.record.is_ragged:
            raise L16Error(f"{entry.place}: the row has more cells than the header has columns")
    if not entries:
        raise L16Error(f"{table} has no rows")
    return entries


def _frame_entries(frame: Any) -> list[Entry]:
    labels, index, rows = frame_rows(frame)
    place, names = frame_column(labels, rows), list(map(str, labels))
    records = [Record(f"row {i}", "", fields=list(zip(names, row))) for i, row in zip(index, rows)]
    return [
        Entry(record.place, record, None if place is None else row[place])
        for record, row in zip(records, rows)
    ]

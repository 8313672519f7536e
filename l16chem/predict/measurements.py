"""Tables of measurements, for fitting, validating and looking up."""

from __future__ import annotations

import os
import warnings
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from ..chem.structure import Structure, standardize
from ..chem.structure.molblock import parse_block
from ..errors import L16Error
from ..formats.layout import plain, structure_column
from ..formats.records import NUMBER, Reading, Record, as_text
from ..formats.sources import open_source
from ..results.descriptors import NAMES
from .measured import Measured, Solute, TableLike, collect

_OTHER_NAMES = {"L": ("logl16", "l16", "logl"), "V": ("vx",)}
_MISSING = ("", "na", "n/a", "nan", "nd", "n.d.", "-", "–", "null", "none", "<na>", "#n/a")


@dataclass(frozen=True)
class Entry:
    """One row. Its columns are found without regard to case or punctuation."""

    place: str
    record: Record
    given: Any  # a DataFrame can hold a Mol

    def text(self, *columns: str) -> str:
        """The cell of the first of these columns that the table has."""
        exact = dict(reversed(self.record.fields))
        loose = {plain(name): value for name, value in reversed(self.record.fields)}
        for column in columns:
            if column in exact or plain(column) in loose:
                return as_text(exact[column] if column in exact else loose[plain(column)]).strip()
        return ""

    def number(self, *columns: str) -> float | None:
        """With a decimal point or comma; None for an empty cell."""
        text = self.text(*columns).replace("−", "-")
        if text.casefold() in _MISSING:
            return None
        if not NUMBER.fullmatch(text) or not abs(value := float(text.replace(",", "."))) < 1e100:
            raise L16Error(f"{self.place}: {columns[0]} must be a number, not {text[:40]!r}")
        return value

    def descriptors(self) -> dict[str, float]:
        """The descriptors and their sd that this row gives."""
        found = {name: self.number(name, *_OTHER_NAMES.get(name, ())) for name in NAMES}
        found |= {f"{name}_sd": self.number(f"{name}_sd") for name in NAMES}
        values = {name: value for name, value in found.items() if value is not None}
        for name, value in values.items():
            if (value < 0 and name not in ("E", "S", "L")) or abs(value) > 2000:
                raise L16Error(f"{self.place}: {name} cannot be {value:g}")
        return values

    def structure(self) -> Structure:
        if self.record.error:
            raise L16Error(self.record.error)
        return standardize(parse_block(self.given) if self.record.is_block else self.given)


def read_entries(
    table: TableLike, words: Collection[str], reading: Reading | None = None
) -> list[Entry]:
    """Every row of a file or a DataFrame. `words` are column names that the table should have."""
    if not isinstance(table, str | os.PathLike):
        return list(_frame_entries(table))
    with open_source(table, reading or Reading(), set(map(plain, words))) as source:
        entries = [Entry(f"{table}, {r.place}", r, r.structure) for r in source.records]
    for entry in entries:
        # Surplus cells mean that a decimal comma may have been taken for a delimiter.
        if entry.record.is_ragged:
            raise L16Error(f"{entry.place}: the row has more cells than the header has columns")
    if not entries:
        raise L16Error(f"{table} has no rows")
    return entries


def _frame_entries(frame: Any) -> Iterator[Entry]:
    if not hasattr(frame, "columns"):
        raise L16Error(f"expected a path or a DataFrame, not {type(frame).__name__}")
    names = list(map(str, frame.columns))
    place = structure_column(names, next(frame.itertuples(index=False, name=None), ()))
    for label, *cells in frame.itertuples(name=None):
        record = Record(f"row {label}", "", fields=list(zip(names, cells)))
        yield Entry(record.place, record, None if place is None else cells[place])


def read_solutes(
    table: TableLike, reading: Reading | None = None
) -> tuple[list[Solute], list[str]]:
    """The rows that give a descriptor, and a message for each whose structure is refused."""
    solutes, refused = [], []
    for entry in read_entries(table, (*NAMES, *_OTHER_NAMES["L"]), reading):
        if values := entry.descriptors():
            try:
                solutes.append(Solute(entry.structure(), values, entry.record.name))
            except L16Error as error:
                refused.append(f"{entry.place}: {error}")
    if not solutes:
        name = table if isinstance(table, str | os.PathLike) else "the table"
        raise L16Error(
            refused[0] if refused else f"{name} has no values under {', '.join(NAMES)} or log_l16"
        )
    return solutes, refused


def read_measured(table: TableLike) -> Measured:
    solutes, refused = read_solutes(table)
    warn_skipped(refused)
    return collect(solutes)


def warn_skipped(refused: Sequence[str]) -> None:
    if refused:
        more = f" (and {len(refused) - 1} more)" if len(refused) > 1 else ""
        warnings.warn(f"skipped {refused[0]}{more}", stacklevel=3)

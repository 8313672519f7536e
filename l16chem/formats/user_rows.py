"""One row of a user's table: its values, and its structure as drawn or named."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ..chem.structure import Structure, standardize
from ..chem.structure.molblock import parse_block
from ..errors import L16Error, Notice, StructureError, kind_of
from .evidence import is_missing
from .headings import Quantity
from .records import Record
from .value_columns import Measure, ValueColumn, molar_mass

if TYPE_CHECKING:
    from ..chem.names import Found


@dataclass(frozen=True, eq=False)
class UserRow:
    """`given` is its structure as it stands there, and None if the table has no such column."""

    place: str
    record: Record
    given: Any
    cells: Sequence[str]
    find: Callable[[], Found | StructureError] | None  # its structure by its name
    columns: dict[str, list[ValueColumn]] = field(repr=False)

    @property
    def name(self) -> str:
        return self.record.name

    def has(self, quantity: Quantity) -> bool:
        columns = self.columns.get(quantity.name, ())
        return not all(is_missing(self.cells[column.place]) for column in columns)

    def text(self, quantity: Quantity) -> str:
        cells = (self.cells[column.place] for column in self.columns.get(quantity.name, ()))
        return next(filter(None, cells), "").replace("\xa0", " ")

    def measure(self, quantity: Quantity) -> Measure | None:
        """In the quantity's own unit, unchecked; None for an empty cell."""
        try:
            found = (
                c.measure(self.cells, self.molar_mass) for c in self.columns.get(quantity.name, ())
            )
            return next(filter(None, found), None)
        except L16Error as error:
            raise self.error(error.message) from None

    def number(self, quantity: Quantity) -> float | None:
        """The value alone, which must lie within the quantity's limits."""
        if (measure := self.measure(quantity)) is None:
            return None
        low, high = quantity.limits
        if not low <= measure.value <= high:
            raise self.impossible(measure, quantity)
        return measure.value

    def impossible(self, measure: Measure, quantity: Quantity, why: str = "") -> L16Error:
        template = (
            "the column {heading!r} is read as {label}, which cannot be {text}{why}; "
            "correct the value, or rename the column if it is something else"
        )
        data = {"heading": measure.heading, "label": quantity.label, "text": measure.text[:40]}
        return self.error(Notice("impossible", template, why=why and f" ({why})", **data))

    def error(self, message: str) -> L16Error:
        """The message with this row's place, once."""
        if isinstance(message, Notice) and message.data.get("place") == self.place:
            return L16Error(message)
        kind = kind_of(message)
        return L16Error(Notice(kind, "{place}: {cause}", place=self.place, cause=message))

    def structure(self) -> Structure:
        """From the column of structures, or else by name or CAS number."""
        if isinstance(self._standardized, L16Error):
            raise self._standardized
        return self._standardized

    def warnings(self) -> tuple[str, ...]:
        """About how its name was understood."""
        found = self._found
        return () if found is None or isinstance(found, L16Error) else found.warnings

    def molar_mass(self) -> float:
        return molar_mass(self.structure())

    @cached_property
    def _found(self) -> Found | StructureError | None:
        return self.find() if self.find else None

    @cached_property
    def _standardized(self) -> Structure | L16Error:
        if self.record.error:
            return L16Error(self.record.error)
        try:
            if isinstance(self._found, L16Error):
                return self._found
            if self._found:
                return standardize(self._found.smiles)
            if self.given is None:
                return StructureError(
                    Notice("missing", "there is no structure, name or CAS number")
                )
            return standardize(parse_block(self.given) if self.record.is_block else self.given)
        except L16Error as error:
            return error

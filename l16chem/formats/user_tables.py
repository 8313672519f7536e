"""A user's table of values, from a file or a frame: measurements, anchors, or data for a fit."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Any, TypeAlias

from ..base.tables import PathLike
from ..errors import L16Error, Notice, StructureError, kind_of
from .containers import frame_column, frame_rows
from .evidence import is_missing, plain
from .header_rows import is_row_of_units, own_cells, repeats_heading, with_unit
from .headings import Quantity, read_heading
from .name_lists import find_row, names_column
from .quantity_columns import choose_columns
from .records import Reading, Record, as_text
from .sources import open_source
from .structure_column import Choice
from .table_records import NAME_HEADINGS, SAMPLE_ROWS
from .user_rows import UserRow
from .value_columns import ValueColumn

if TYPE_CHECKING:
    import pandas as pd

    from ..chem.names import Names

__all__ = ["TableLike", "UserRow", "UserTable", "read_table"]

TableLike: TypeAlias = "pd.DataFrame | PathLike"


@dataclass(frozen=True)
class UserTable:
    """`notes` say which columns were taken. `predicted` are those that l16chem itself wrote."""

    title: str
    columns: Sequence[str]
    rows: Sequence[UserRow]
    notes: Sequence[Notice]
    predicted: Sequence[str]
    taken: dict[str, list[ValueColumn]]

    def has(self, quantity: Quantity) -> bool:
        return quantity.name in self.taken

    def heading(self, quantity: Quantity) -> str:
        return self.taken[quantity.name][0].heading

    def require(self, *quantities: Quantity) -> None:
        """An error unless the table has values of one of these."""
        if any(map(self.has, quantities)):
            return
        names = [quantity.only_heading or quantity.name for quantity in quantities]
        wanted = " or ".join(names) if len(names) < 8 else f"{', '.join(names[:8])} or the like"
        template = "{title} has no values under {wanted}"
        if any(read_heading(heading, quantities) for heading in self.predicted):
            template += " but l16chem's own predictions, which are not measurements"
        near = [note for note in self.notes if note.kind == "column_unused"]
        template += "; {near}" if near else "; its columns are {columns}"
        data = {"near": "; ".join(near), "columns": ", ".join(self.columns)[:200]}
        raise L16Error(Notice("no_values", template, title=self.title, wanted=wanted, **data))


def read_table(
    table: TableLike,
    quantities: Iterable[Quantity] | Callable[[Sequence[str]], Iterable[Quantity]],
    reading: Reading | None = None,
) -> UserTable:
    """`quantities` may be a function of the headings, where those say what there can be."""
    wanted = quantities if callable(quantities) else partial(_always, tuple(quantities))
    reading = reading or Reading()
    if isinstance(table, str | os.PathLike):
        title, (records, given, notes) = os.fspath(table), _read_file(table, wanted, reading)
    else:
        title, (records, given), notes = "the table", _read_frame(table), []
    headings, cells, predicted = own_cells(records)
    known = tuple(wanted(headings))
    if cells and is_row_of_units(headings, cells[0], known):
        headings = [with_unit(*pair, known) for pair in zip(headings, cells[0])]
        records, given, cells = records[1:], given[1:], cells[1:]

    names: Names = reading.names or True
    by_name = all(structure is None for structure in given)
    choice = names_column(headings, cells[:SAMPLE_ROWS]) if by_name and cells else Choice()
    is_named = bool(reading.names and reading.column)
    columns: dict[str, list[ValueColumn]] = {}
    rows = []
    for record, structure, texts in zip(records, given, cells):
        find = (
            partial(find_row, structure, None, names) if is_named else _finder(choice, texts, names)
        )
        place = record.place if title == "the table" else f"{title}, {record.place}"
        if not record.name and choice.place is not None:
            record = replace(record, name=texts[choice.place])
        row = UserRow(place, record, None if is_named else structure, texts, find, columns)
        if not repeats_heading(row, headings, known):
            rows.append(row)
    try:
        chosen = choose_columns(headings, [row.cells for row in rows], known, partial(_agree, rows))
    except L16Error as error:
        template = "in {title}, {cause}"
        raise L16Error(Notice(error.kind, template, title=title, cause=error.message)) from None
    columns.update(chosen.columns)
    return UserTable(title, headings, rows, [*notes, *chosen.notes], predicted, columns)


def _always(quantities: tuple[Quantity, ...], _: Sequence[str]) -> tuple[Quantity, ...]:
    return quantities


def _read_file(
    path: PathLike, wanted: Callable[[Sequence[str]], Iterable[Quantity]], reading: Reading
) -> tuple[list[Record], list[Any], list[Notice]]:
    def is_heading(text: str) -> bool:
        meaning = read_heading(text, tuple(wanted([text])))
        return meaning is not None and meaning.role == "value"

    with open_source(path, replace(reading, names=False), is_heading) as source:
        records = list(source.records)
    if not records:
        raise L16Error(Notice("empty", "{path} has no rows", path=os.fspath(path)))
    for record in records:
        # Surplus cells mean that a decimal comma may have been taken for a delimiter.
        if record.is_ragged:
            template = "{path}, {place}: the row has more cells than the header has columns"
            raise L16Error(Notice("ragged", template, path=os.fspath(path), place=record.place))
    has_structures = source.structure_column is not None or not source.columns
    return records, [r.structure if has_structures else None for r in records], source.notes


def _read_frame(frame: Any) -> tuple[list[Record], list[Any]]:
    labels, index, rows = frame_rows(frame)
    place = frame_column(labels, rows)
    headings = [" ".join(map(str, x)) if isinstance(x, tuple) else str(x) for x in labels]
    keys = list(map(plain, headings))
    name = next((keys.index(word) for word in NAME_HEADINGS if word in keys), None)
    records = [
        Record(f"row {i}", "", "" if name is None else as_text(row[name]), list(zip(headings, row)))
        for i, row in zip(index, rows)
    ]
    return records, [None if place is None else row[place] for row in rows]


def _finder(choice: Choice, cells: Sequence[str], names: Names) -> Callable[[], Any] | None:
    if choice.place is not None:
        cas = None if choice.beside is None else cells[choice.beside]
        return partial(find_row, cells[choice.place], cas, names)
    if kind_of(choice.doubt) == "two_columns":
        template = "{doubt}; choose one with --names --column, or keep only one"
        return partial(StructureError, Notice("two_columns", template, doubt=choice.doubt))
    return None


def _agree(rows: Sequence[UserRow], first: ValueColumn, second: ValueColumn) -> bool | None:
    """To within their rounding, as the same melting points in °C and in kelvin do."""
    both = [r for r in rows if not any(is_missing(r.cells[c.place]) for c in (first, second))]
    for row in both:
        try:
            one, other = (column.measure(row.cells, row.molar_mass) for column in (first, second))
        except L16Error:
            if row.cells[first.place] != row.cells[second.place]:
                return False
        else:
            if one and other and abs(one.value - other.value) > first.quantity.tolerance / 10:
                return False
    return True if both else None

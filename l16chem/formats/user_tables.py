"""A user's table of values, from a file or a frame: measurements, anchors, or data for a fit."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache, partial
from typing import TYPE_CHECKING, Any, TypeAlias

from ..base.tables import PathLike
from ..chem.structure import Structure, standardize
from ..chem.structure.molblock import parse_block
from ..errors import L16Error, Notice, StructureError, kind_of
from .cells import parse_cell
from .containers import frame_column, frame_rows
from .evidence import is_missing, plain
from .headings import Quantity, read_heading
from .name_lists import find_row, names_column
from .predicted import OWN_ENDING, predicted_fields
from .quantity_columns import choose_columns
from .records import Reading, Record, as_text
from .sources import open_source
from .structure_column import Choice
from .table_records import NAME_HEADINGS, SAMPLE_ROWS
from .value_columns import Measure, ValueColumn, molar_mass, read_scale

if TYPE_CHECKING:
    import pandas as pd

    from ..chem.names import Found, Names

TableLike: TypeAlias = "pd.DataFrame | PathLike"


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
    headings, cells, predicted = _own_cells(records)
    known = tuple(wanted(headings))
    if cells and _is_row_of_units(headings, cells[0], known):
        headings = [_with_unit(*pair, known) for pair in zip(headings, cells[0])]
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
        if not _repeats_heading(row, headings, known):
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


def _own_cells(records: Sequence[Record]) -> tuple[list[str], list[list[str]], list[str]]:
    """The user's headings and cells, and our own headings. Each record of an SDF has its own."""
    places: dict[tuple[str, int], int] = {}
    predicted: dict[str, None] = {}
    found = []
    for record in records:
        own, ours = _split_headings(tuple(name for name, _ in record.fields))
        predicted.update(dict.fromkeys(ours))
        found.append({places.setdefault(key, len(places)): record.fields[i][1] for i, key in own})
    cells = [[as_text(row.get(place)).strip() for place in range(len(places))] for row in found]
    return [heading for heading, _ in places], cells, list(predicted)


@lru_cache(maxsize=64)
def _split_headings(fields: tuple[str, ...]) -> tuple[list[tuple[int, tuple[str, int]]], list[str]]:
    """The user's, each with its place and the number of its repeat, and then ours."""
    names = [name.strip() for name in fields]
    # A part of an annotated table may have been taken for the user's and renamed, and a database
    # may have changed the case.
    renamed = [name.removesuffix(OWN_ENDING) if name.endswith(OWN_ENDING) else "" for name in names]
    ours: dict[int, str] = {}
    recased = [] if "l16_sd" in names else list(map(str.lower, names))
    for group in (names, renamed, recased):
        written = {field for quantity in predicted_fields(group).values() for field in quantity}
        ours |= {place: name for place, name in enumerate(group) if name in written}
    seen: Counter[str] = Counter()
    own = []
    for place, name in enumerate(names):
        if place not in ours:
            own.append((place, (name, seen[name])))
            seen[name] += 1
    return own, list(ours.values())


def _is_row_of_units(
    headings: Sequence[str], row: Sequence[str], known: tuple[Quantity, ...]
) -> bool:
    """A second line of the header, as instruments and laboratory notebooks write it."""
    has_unit = any(
        _with_unit(heading, cell, known) != heading for heading, cell in zip(headings, row)
    )
    values = (cell for heading, cell in zip(headings, row) if read_heading(heading, known))
    return has_unit and not any(map(parse_cell, values))


def _with_unit(heading: str, cell: str, known: tuple[Quantity, ...]) -> str:
    meaning = read_heading(heading, known)
    is_value = meaning is not None and meaning.role in ("value", "sd")
    scale = read_scale(cell, meaning.quantity) if meaning and is_value else None
    return f"{heading} ({cell.strip('()[]')})" if scale and scale.unit else heading


def _finder(choice: Choice, cells: Sequence[str], names: Names) -> Callable[[], Any] | None:
    if choice.place is not None:
        cas = None if choice.beside is None else cells[choice.beside]
        return partial(find_row, cells[choice.place], cas, names)
    if kind_of(choice.doubt) == "two_columns":
        template = "{doubt}; choose one with --names --column, or keep only one"
        return partial(StructureError, Notice("two_columns", template, doubt=choice.doubt))
    return None


def _repeats_heading(row: UserRow, headings: Sequence[str], known: tuple[Quantity, ...]) -> bool:
    """Tables that were joined repeat their header. One that differs changes what the cells mean."""
    pairs = [(h, cell) for h, cell in zip(headings, row.cells) if read_heading(h, known)]
    if any(cell[:1].isdigit() or cell[:1] in ("-", ".") for _, cell in pairs if cell):
        return False
    meanings = [(read_heading(h, known), read_heading(cell, known)) for h, cell in pairs if cell]
    meanings = [(old, new) for old, new in meanings if old and old.role == "value"]
    if not any(new and new.role == "value" for _, new in meanings):
        return False
    if all(new and (new.quantity, new.scale) == (old.quantity, old.scale) for old, new in meanings):
        return True
    template = (
        "this is a second header, and not the same as the first; give each table its own file"
    )
    raise row.error(Notice("second_header", template))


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

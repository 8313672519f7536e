"""The header of a user's table: without our own fields, with its row of units, and its repeats."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from typing import TYPE_CHECKING

from ..errors import Notice
from .cells import parse_cell
from .headings import Quantity, read_heading
from .predicted import OWN_ENDING, predicted_fields
from .records import Record, as_text
from .user_rows import UserRow
from .value_columns import read_scale

if TYPE_CHECKING:
    pass


def own_cells(records: Sequence[Record]) -> tuple[list[str], list[list[str]], list[str]]:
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


def is_row_of_units(
    headings: Sequence[str], row: Sequence[str], known: tuple[Quantity, ...]
) -> bool:
    """A second line of the header, as instruments and laboratory notebooks write it."""
    has_unit = any(
        with_unit(heading, cell, known) != heading for heading, cell in zip(headings, row)
    )
    values = (cell for heading, cell in zip(headings, row) if read_heading(heading, known))
    return has_unit and not any(map(parse_cell, values))


def with_unit(heading: str, cell: str, known: tuple[Quantity, ...]) -> str:
    meaning = read_heading(heading, known)
    is_value = meaning is not None and meaning.role in ("value", "sd")
    scale = read_scale(cell, meaning.quantity) if meaning and is_value else None
    return f"{heading} ({cell.strip('()[]')})" if scale and scale.unit else heading


def repeats_heading(row: UserRow, headings: Sequence[str], known: tuple[Quantity, ...]) -> bool:
    """Tables that were joined repeat their header. One that differs changes what the cells mean."""
    pairs = [(h, cell) for h, cell in zip(headings, row.cells) if read_heading(h, known)]
    if any(cell[:1].isdigit() or cell[:1] in ("-", ".") for _, cell in pairs if cell):
        return False
    both = [(read_heading(h, known), read_heading(cell, known)) for h, cell in pairs if cell]
    meanings = [(old, new) for old, new in both if old and old.role == "value"]
    if not any(new and new.role == "value" for _, new in meanings):
        return False
    if all(new and (new.quantity, new.scale) == (old.quantity, old.scale) for old, new in meanings):
        return True
    template = (
        "this is a second header, and not the same as the first; give each table its own file"
    )
    raise row.error(Notice("second_header", template))

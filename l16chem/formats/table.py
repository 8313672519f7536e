"""The records of a table whose layout is known."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

from ..errors import L16Error
from .evidence import NOTATIONS, VAGUE_NAMES, plain, structure_rank
from .records import Record, Source, as_text, distinct_names

SAMPLE_ROWS = 100
NAME_NAMES = ("name", "preferredname", "compoundname", "compound", "title", "solute", "id")


@dataclass(frozen=True, slots=True)
class Line:
    """A row of cells, and its number in the file."""

    number: int
    cells: Sequence[Any]
    error: str = ""


@dataclass(frozen=True)
class Layout:
    start: int  # the sample row of the header, or of the first record if there is none
    has_header: bool
    column: int | None  # that holds the structures
    score: tuple[float, ...]  # how well this reading fits, to choose among delimiters
    doubt: str = ""
    of_names: bool = False  # the column holds names or CAS numbers instead


def table_source(
    kind: str, sample: Sequence[Line], rest: Iterable[Line], layout: Layout, joiner: str = ", "
) -> Source:
    """The records under a header. `joiner` keeps surplus cells in the last column."""
    if layout.doubt:
        raise L16Error(
            f"{layout.doubt}; choose one with --column, by name or number, or keep only one"
        )
    body = sample[layout.start + layout.has_header :]
    header = _header(kind, sample[layout.start] if layout.has_header else None, body, layout)
    names = list(map(plain, header))
    name = next((names.index(word) for word in NAME_NAMES if word in names), None)
    keys = distinct_names(header)
    source = Source(
        kind,
        _records(chain(body, rest), header, layout, name, joiner),
        header,
        None if layout.column is None else keys[layout.column],
        None if name is None else keys[name],
    )
    if layout.start:
        source.notes.append(
            f"skipped what stands above row {sample[layout.start].number} as a title"
        )
        source.left_out.add("title")
    if layout.column is not None and not _is_obvious(header, layout.column, layout.of_names):
        what = "names" if layout.of_names else "structures"
        source.notes.append(f"{what} are read from the column {header[layout.column]!r}")
    return source


def _header(kind: str, first: Line | None, body: Sequence[Line], layout: Layout) -> list[str]:
    header = list(map(as_text, first.cells)) if first else []
    if kind == "xlsx" or not header:
        used = max((len(line.cells) for line in body), default=0)
        header += [f"column_{i + 1}" for i in range(len(header), used)]
    if layout.column is not None:
        header += [f"column_{i + 1}" for i in range(len(header), layout.column + 1)]
        if not first:
            header[layout.column] = "name" if layout.of_names else "smiles"
            if len(header) == 2 and not layout.of_names:
                header[1 - layout.column] = "name"
    return header


def _is_obvious(header: Sequence[str], column: int, of_names: bool) -> bool:
    if of_names:
        return len(header) == 1
    named = sum(structure_rank(name) is not None for name in header)
    return named == 1 and plain(header[column]) in (*NOTATIONS, *VAGUE_NAMES)


def _records(
    lines: Iterable[Line], header: Sequence[str], layout: Layout, name: int | None, joiner: str
) -> Iterator[Record]:
    width, column = len(header), layout.column
    # An unquoted delimiter shifts cells, and only the first is surely in its place. But it may
    # cut a name such as 1,4-dioxane, which is whole again only if it is alone in its row.
    survives_shift = width == 1 if layout.of_names else column == 0 and width > 1
    for line in lines:
        cells, error, is_ragged = line.cells, line.error, False
        if len(cells) != width:
            cells = [*cells, *[None] * (width - len(cells))]
            if is_ragged := any(as_text(cell).strip() for cell in cells[width:]):
                if not survives_shift:
                    error = error or f"the row has {len(cells)} cells under {width} columns"
                cells[width - 1] = joiner.join(map(as_text, cells[width - 1 :]))
        structure = "" if column is None else as_text(cells[column])
        title = "" if name is None else as_text(cells[name])
        fields = list(zip(header, cells))
        yield Record(f"row {line.number}", structure, title, fields, error, is_ragged=is_ragged)

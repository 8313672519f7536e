"""The records of a table whose layout is known."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, NamedTuple

from ..errors import L16Error, Notice, kind_of
from .evidence import NOTATIONS, VAGUE_NAMES, plain, structure_rank
from .records import Record, Source, as_text, distinct_names
from .structure_column import Choice

SAMPLE_ROWS = 100
NAME_HEADINGS = ("name", "preferredname", "compoundname", "compound", "title", "solute", "id")


@dataclass(frozen=True, slots=True)
class NumberedRow:
    """A row of cells, and its number in the file."""

    number: int
    cells: Sequence[Any]
    error: str = ""


class Score(NamedTuple):
    """How well a reading fits, to choose among delimiters and sheets."""

    certainty: float = 0  # 2 with a header that names the column, 1 by content, 0 without one
    usable: float = 0  # the share of rows that give a structure or a name
    tidiness: float = 0  # the share of rows of the usual width


@dataclass(frozen=True)
class Layout:
    start: int  # the sample row of the header, or of the first record if there is none
    has_header: bool
    choice: Choice  # of the column that holds the structures
    score: Score = Score()  # noqa: RUF009 (a tuple)
    of_names: bool = False  # the column holds names or CAS numbers instead

    @property
    def column(self) -> int | None:
        return self.choice.place


def table_source(
    kind: str,
    sample: Sequence[NumberedRow],
    rest: Iterable[NumberedRow],
    layout: Layout,
    joiner: str = ", ",
) -> Source:
    """The records under a header. `joiner` keeps surplus cells in the last column."""
    if doubt := layout.choice.doubt:
        template = "{doubt}; choose one with --column, by name or number, or keep only one"
        raise L16Error(Notice(kind_of(doubt), template, doubt=doubt))
    body = sample[layout.start + layout.has_header :]
    header = _header(kind, sample[layout.start] if layout.has_header else None, body, layout)
    names = list(map(plain, header))
    name = next((names.index(word) for word in NAME_HEADINGS if word in names), None)
    keys = distinct_names(header)
    source = Source(
        kind,
        _records(chain(body, rest), header, layout, name, joiner),
        header,
        None if layout.column is None else keys[layout.column],
        None if name is None else keys[name],
        list(_notes(header, layout)),
        cas_column=None if layout.choice.beside is None else keys[layout.choice.beside],
    )
    if layout.start:
        first = next(filter(None, map(as_text, sample[0].cells)), "").strip()[:40]
        template = "skipped what stands above row {row} as a title, which begins {first!r}"
        source.notes.insert(
            0, Notice("title", template, row=sample[layout.start].number, first=first)
        )
        source.left_out.add("title")
    return source


def _notes(header: Sequence[str], layout: Layout) -> Iterator[Notice]:
    if layout.column is None or _is_obvious(header, layout.column, layout.of_names):
        return
    template = (
        "names" if layout.of_names else "structures"
    ) + " are read from the column {heading!r}"
    beside = layout.choice.beside
    template += ", and CAS numbers from {cas!r}" * (beside is not None)
    cas = "" if beside is None else header[beside]
    yield Notice("column_taken", template, heading=header[layout.column], cas=cas)
    for heading in layout.choice.unused:
        template = "the column {heading!r} is not used; --column would take it"
        yield Notice("column_unused", template, heading=heading)


def _header(
    kind: str, first: NumberedRow | None, body: Sequence[NumberedRow], layout: Layout
) -> list[str]:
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
    lines: Iterable[NumberedRow],
    header: Sequence[str],
    layout: Layout,
    name: int | None,
    joiner: str,
) -> Iterator[Record]:
    width, column = len(header), layout.column
    # An unquoted delimiter shifts cells, and only the first is surely in its place. But it may
    # cut a name such as 1,4-dioxane, which is whole again only if it is alone in its row.
    survives_shift = width == 1 if layout.of_names else column == 0 and width > 1
    heading = header[column] if layout.has_header and column is not None else None
    disorder = ""
    for line in lines:
        cells, error, is_ragged = line.cells, line.error or disorder, False
        if heading and heading in cells and column is not None:
            # Tables that were joined repeat their header, perhaps in another order.
            cell = cells[column] if column < len(cells) else ""
            if cell == heading or (cell in header and width > 1):
                template = "the header in row {row} has the columns in another order"
                disorder = (
                    "" if cell == heading else Notice("second_header", template, row=line.number)
                )
                error = Notice("repeated_header", "the row repeats the header")
        if len(cells) != width:
            cells = [*cells, *[None] * (width - len(cells))]
            if is_ragged := any(as_text(cell).strip() for cell in cells[width:]):
                if not survives_shift:
                    error = error or _ragged(len(cells), width)
                cells[width - 1] = joiner.join(map(as_text, cells[width - 1 :]))
        structure = "" if column is None else as_text(cells[column])
        title = "" if name is None else as_text(cells[name])
        fields = list(zip(header, cells))
        yield Record(f"row {line.number}", structure, title, fields, error, is_ragged=is_ragged)


def _ragged(cells: int, columns: int) -> Notice:
    template = "the row has {cells} cells under {columns} columns"
    return Notice("ragged", template, cells=cells, columns=columns)

"""Find the header and the structure column among the first rows of a table."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from typing import TypeAlias

from ..errors import Notice
from .cells import parse_cell
from .evidence import (
    holds_structures,
    is_structure,
    is_surely_structure,
    looks_like_structure,
    plain,
    structure_rank,
)
from .name_lists import is_compound, is_names_heading, names_column
from .records import Reading, as_text
from .structure_column import Choice, as_columns, structure_column
from .table_records import Layout, NumberedRow, Score

_LONGEST_PREAMBLE = 20  # rows between a title that mentions a heading and the header

Rows: TypeAlias = Sequence[Sequence[str]]
# Says of a column's name whether it marks the header of a table that needs no structures.
IsHeading: TypeAlias = "Callable[[str], bool] | None"


def find_layout(
    sample: Sequence[NumberedRow], reading: Reading, is_heading: IsHeading = None
) -> Layout:
    rows = [[as_text(cell).strip() for cell in line.cells] for line in sample]
    width, regular = Counter(map(len, rows)).most_common(1)[0]
    tidiness = regular / len(rows) * (width > 1)

    def layout(start: int, has_header: bool, choice: Choice, certainty: float) -> Layout:
        if choice.place is None:
            score = Score(certainty if choice.doubt else 0, 0.5 * bool(choice.doubt), tidiness)
        elif reading.names:
            score = Score(certainty, regular / len(rows), tidiness)
        else:
            cells = [row[choice.place] for row in rows if choice.place < len(row)]
            score = Score(certainty, sum(map(is_structure, cells)) / len(rows), tidiness)
        return Layout(start, has_header, choice, score, bool(reading.names))

    choose = names_column if reading.names else structure_column
    if (start := _named_header(rows, reading, is_heading)) is not None:
        wanted = _place_of(rows[start], reading.column)
        choice = Choice(wanted) if reading.column else choose(rows[start], rows[start + 1 :])
        if _hold_data(rows[:start], rows[start], reading):
            # It heads a second list, which was joined to one without a header.
            return layout(0, bool(reading.header) or bool(is_heading), choice, 2)
        if choice == Choice():  # a table of measurements may do without structures
            return Layout(start, True, choice, Score(bool(is_heading), 0, tidiness))
        return layout(start, True, choice, 2)

    number = int(reading.column) - 1 if reading.column and reading.column.isdecimal() else -1
    if reading.column and not 0 <= number < max(map(len, rows)):
        doubt = Notice("no_column", "it has no column {column!r}", column=reading.column)
        return Layout(0, True, Choice(doubt=doubt), Score(0, 0, tidiness))
    if reading.names:
        has_header = bool(reading.header)
        if reading.column:
            has_header |= reading.header is None and any(map(is_names_heading, rows[0]))
            return layout(0, has_header, Choice(number), 1)
        choice = names_column(rows[0] if has_header else (), rows[has_header:])
        return layout(0, has_header, choice, 0.5 if choice.doubt else 1)
    column = number if reading.column else _likeliest(rows)
    if column is None:
        # Alone in a file, with nothing to say otherwise, even CO is a SMILES.
        if all(len(row) == 1 and is_structure(row[0]) for row in rows[bool(reading.header) :]):
            return layout(0, bool(reading.header), Choice(0), 1)
        return layout(0, reading.header is not False, Choice(), 0)
    start, has_header = _find_start(rows, column, reading)
    if reading.column:
        return layout(start, has_header, Choice(column), 1)
    choice = structure_column(rows[start] if has_header else (), rows[start + has_header :])
    return layout(start, has_header, choice, 1)


def _named_header(rows: Rows, reading: Reading, is_heading: IsHeading) -> int | None:
    """The first row that names the wanted column, or one of structures or measurements."""

    def known(row: Sequence[str]) -> int:
        """How many of its cells are such headings."""
        if reading.column:
            return _place_of(row, reading.column) is not None
        if reading.names:
            return sum(map(is_names_heading, row))
        count = sum(structure_rank(cell) is not None for cell in row)
        if is_heading and (count := count + sum(map(is_heading, row))):
            count += sum(map(is_names_heading, row))
        return count

    if reading.header is False:
        return None
    found = None
    for place, row in enumerate(rows[: 1 if reading.skip_rows is not None else None]):
        if found is None:
            found = place if known(row) else None
        elif place > found + _LONGEST_PREAMBLE or (
            is_heading and _has_values(row, rows[found], is_heading)
        ):
            break
        elif known(row):
            if _hold_data(rows[found + 1 : place + 1], rows[found], reading):
                break
            # A title or a line about the run may mention such a word above the real header.
            is_lone = sum(map(bool, rows[found])) == 1
            is_wider = sum(map(bool, row)) > 1 or place == found + 1
            if known(row) > known(rows[found]) or (is_lone and is_wider):
                found = place
        if not (reading.column or reading.names or known(row)) and any(
            map(is_surely_structure, row)
        ):
            break  # the records have begun
    return found


def _has_values(
    row: Sequence[str], header: Sequence[str], is_heading: Callable[[str], bool]
) -> bool:
    return any(parse_cell(cell) and is_heading(heading) for heading, cell in zip(header, row))


def _hold_data(rows: Rows, header: Sequence[str], reading: Reading) -> bool:
    """Has one of these rows a structure or a compound's name where the header has its column?"""
    structures = [i for i, heading in enumerate(header) if structure_rank(heading) is not None]
    names = [i for i, heading in enumerate(header) if is_names_heading(heading)]
    if (wanted := _place_of(header, reading.column)) is not None:
        structures = names = [wanted]
    by_name = bool(reading.names or not structures)
    for row in rows:
        for place in names if by_name else structures:
            cell = row[place] if place < len(row) else ""
            if by_name and cell and is_compound(cell, header[place]):
                return True
            if not by_name and (is_structure if len(row) == 1 else is_surely_structure)(cell):
                return True
    return False


def _place_of(row: Sequence[str], wanted: str | None) -> int | None:
    matches = [i for i, cell in enumerate(row) if cell == wanted]
    matches += [i for i, cell in enumerate(row) if plain(cell) == plain(wanted) != ""]
    return matches[0] if matches else None


def _likeliest(rows: Rows) -> int | None:
    """The column with the most structures, below whatever title and header there may be."""
    counts = {}
    for column in as_columns((), rows):
        first = next((i for i, cell in enumerate(column.cells) if looks_like_structure(cell)), 0)
        if holds_structures(column.cells[first:]):
            counts[column.place] = sum(map(is_structure, column.cells))
    return max(counts, key=counts.__getitem__, default=None)


def _find_start(rows: Rows, column: int, reading: Reading) -> tuple[int, bool]:
    """The header is above the first cell that looks like a structure, and a title above that."""
    cells = [row[column] if column < len(row) else "" for row in rows]
    first = next((i for i, cell in enumerate(cells) if looks_like_structure(cell)), 0)
    if reading.skip_rows is not None:
        return 0, bool(first) if reading.header is None else reading.header
    if reading.header is False:
        return 0, False
    filled = [sum(map(bool, row)) for row in rows[:first]]
    # A row with a gap where the structure should be is a record, unless it is a lone title.
    header = next((i for i in range(first) if cells[i] and filled[i] == max(filled)), None)
    if header is None:
        start = next(i for i, row in enumerate(rows) if len(row) >= len(rows[first]))
        return start, bool(reading.header)
    return header, True

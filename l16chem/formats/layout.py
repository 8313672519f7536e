"""Find the header and the structure column among the first rows of a table."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain
from typing import Any

from rdkit import Chem, rdBase

from ..errors import L16Error
from .records import Reading, Record, Source, as_text, distinct_names

SAMPLE_ROWS = 100
# Best first, without case or punctuation. Any other name that holds smiles or inchi comes last.
_STRUCTURE_NAMES = (
    *("smiles", "isomericsmiles", "smilesisomeric", "canonicalsmiles", "cxsmiles"),
    *("qsarreadysmiles", "smi", "inchi", "standardinchi", "structure"),
)
_NAME_NAMES = ("name", "preferredname", "compoundname", "compound", "title", "solute", "id")
_SMILES_LIKE = re.compile(r"(?:\[[^\]]*\]|Cl|Br|[BCNOPSFIbcnops]|[^A-Za-z_])+")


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


def plain(name: Any) -> str:
    return re.sub(r"[\W_]", "", as_text(name).casefold())


def structure_rank(name: Any) -> int | None:
    """How surely a column name means structures: 0 is surest."""
    text = plain(name)
    if text in _STRUCTURE_NAMES:
        return _STRUCTURE_NAMES.index(text)
    is_short = len(as_text(name).split()) <= 3 and not re.search(r"[,;\t=]", as_text(name))
    if is_short and re.search(r"smiles|inchi(?!key)", text):
        return len(_STRUCTURE_NAMES) + ("smiles" not in text)
    return None


def structure_column(names: Sequence[Any], first_row: Sequence[Any]) -> int | None:
    """The place of a DataFrame's column of structures: by its name, or as it holds Mols."""
    ranks = [
        (rank, i) for i, name in enumerate(names) if (rank := structure_rank(name)) is not None
    ]
    ranks += [(100, i) for i, cell in enumerate(first_row) if isinstance(cell, Chem.Mol)]
    ranks += [(101, i) for i, name in enumerate(names) if plain(name) in ("mol", "romol")]
    return min(ranks)[1] if ranks else None


def find_layout(sample: Sequence[Line], reading: Reading, words: Collection[str] = ()) -> Layout:
    """`words` are other column names that mark the header, in a table that needs no structures."""
    rows = [[as_text(cell).strip() for cell in line.cells] for line in sample]
    width, regular = Counter(map(len, rows)).most_common(1)[0]
    tidiness = regular / len(rows) * (width > 1)
    shares = _structure_shares(rows)
    best = max(shares, default=0)
    number = int(reading.column) - 1 if reading.column and reading.column.isdecimal() else None

    if reading.header is not False:
        for start, row in enumerate(rows[: 1 if reading.skip_rows is not None else None]):
            named = _named_column(row, reading.column, shares)
            is_title = sum(map(bool, row)) == 1 and _has_wider_header(rows[start + 1 :], reading)
            if named is not None and not is_title:
                return Layout(start, True, named, (2, shares[named], tidiness))
            if named is None and not reading.column and any(plain(cell) in words for cell in row):
                column = shares.index(best) if best > 0.5 else None
                return Layout(start, True, column, (1, best, tidiness))
            if any(_structure_weight(cell) == 1 for cell in row) and not reading.column:
                break  # the records have begun

    if number is not None and 0 <= number < len(shares):
        column, doubt = number, ""
    elif reading.column:
        return Layout(0, True, None, (0, 0, tidiness), f"it has no column {reading.column!r}")
    elif best == 0:
        return Layout(0, reading.header is not False, None, (0, 0, tidiness))
    else:
        column = shares.index(best)
        rivals = [str(i + 1) for i, share in enumerate(shares) if share > 0.8 * best]
        doubt = f"columns {' and '.join(rivals)} both hold structures" if len(rivals) > 1 else ""
    start, has_header = _find_start(rows, column, reading)
    return Layout(start, has_header, column, (1, shares[column], tidiness), doubt)


def table_source(
    kind: str, sample: Sequence[Line], rest: Iterable[Line], layout: Layout, joiner: str = ", "
) -> Source:
    """The records under a header. `joiner` keeps surplus cells in the last column."""
    if layout.doubt:
        raise L16Error(f"{layout.doubt}; choose one with --column, by name or number")
    body = sample[layout.start + layout.has_header :]
    header = list(map(as_text, sample[layout.start].cells)) if layout.has_header else []
    if kind == "xlsx" or not header:
        used = max((len(line.cells) for line in body), default=0)
        header += [f"column_{i + 1}" for i in range(len(header), used)]
    if layout.column is not None:
        header += [f"column_{i + 1}" for i in range(len(header), layout.column + 1)]
        if not layout.has_header:
            header[layout.column] = "smiles"
            if len(header) == 2:
                header[1 - layout.column] = "name"
    names = list(map(plain, header))
    name = next((names.index(word) for word in _NAME_NAMES if word in names), None)
    keys = distinct_names(header)
    source = Source(
        kind,
        _records(chain(body, rest), header, layout.column, name, joiner),
        header,
        None if layout.column is None else keys[layout.column],
        None if name is None else keys[name],
    )
    if layout.start:
        source.notes.append(
            f"skipped what stands above row {sample[layout.start].number} as a title"
        )
        source.left_out.add("title")
    if layout.column is not None and sum(structure_rank(x) is not None for x in header) != 1:
        source.notes.append(f"structures are read from the column {header[layout.column]!r}")
    return source


def _records(
    lines: Iterable[Line], header: Sequence[str], column: int | None, name: int | None, joiner: str
) -> Iterator[Record]:
    width = len(header)
    for line in lines:
        cells, error = [*line.cells, *[None] * (width - len(line.cells))], line.error
        if is_ragged := any(as_text(cell).strip() for cell in cells[width:]):
            # An unquoted delimiter has shifted cells, and only the first is surely in its place.
            if column != 0 or width == 1:
                error = error or f"the row has {len(cells)} cells under {width} columns"
            cells[width - 1] = joiner.join(map(as_text, cells[width - 1 :]))
        structure, title = ("" if i is None else as_text(cells[i]) for i in (column, name))
        fields = list(zip(header, cells))
        yield Record(f"row {line.number}", structure, title, fields, error, is_ragged=is_ragged)


def _named_column(row: Sequence[str], wanted: str | None, shares: Sequence[float]) -> int | None:
    if wanted:
        matches = [i for i, cell in enumerate(row) if cell == wanted]
        matches += [i for i, cell in enumerate(row) if plain(cell) == plain(wanted) != ""]
        return matches[0] if matches else None
    # A column with the best name but no content gives way to one that has some.
    ranked = [
        (shares[i] == 0, rank, i)
        for i, cell in enumerate(row)
        if (rank := structure_rank(cell)) is not None
    ]
    return min(ranked)[2] if ranked else None


def _has_wider_header(rows: Sequence[Sequence[str]], reading: Reading) -> bool:
    """Does a later row name the structure column, so that this one only mentions it?"""
    return any(_named_column(row, reading.column, [1] * len(row)) is not None for row in rows[:5])


def _find_start(rows: Sequence[Sequence[str]], column: int, reading: Reading) -> tuple[int, bool]:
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


def looks_like_structure(cell: str) -> bool:
    token = cell.split(" |")[0]
    if cell.startswith("InChI="):
        return True
    return bool(re.search("[A-Za-z]", token) and _SMILES_LIKE.fullmatch(token))


def _structure_shares(rows: Sequence[Sequence[str]]) -> list[float]:
    shares = [0.0] * max(map(len, rows))
    for row in rows:
        for place, cell in enumerate(row):
            shares[place] += _structure_weight(cell) / len(rows) if len(cell) < 2000 else 0
    return shares


@lru_cache(maxsize=1024)
def _structure_weight(cell: str) -> float:
    """1 for a structure, but little for a lone N or C, which is more often a code or a flag."""
    if cell.startswith("InChI=1"):
        return 0.7
    if not cell.isascii() or not looks_like_structure(cell) or re.search(r"^[^|]*\s[^|]", cell):
        return 0
    with rdBase.BlockLogs():
        mol = Chem.MolFromSmiles(cell, sanitize=False)
    return 0 if mol is None else 1 if mol.GetNumAtoms() > 1 and cell != "NO" else 0.1

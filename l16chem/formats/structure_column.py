"""Which column holds the structures. A guess needs evidence, and a tie is a question."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Any

from ..chem.structure import standardize
from ..errors import Notice
from .evidence import (
    NOTATIONS,
    VAGUE_NAMES,
    holds_structures,
    is_missing,
    is_structure,
    looks_like_structure,
    plain,
    structure_rank,
)
from .records import as_text

_CODES = re.compile("formula|abbr|acronym|code|state|flag|class|grade|rating|seq|symbol|type")
_FLAGS = {"y", "n", "yes", "no", "t", "f", "on", "off"}
_SOLUTE = re.compile("solute|analyte")
_MEDIUM = re.compile("solvent|eluent|phase")
_ROWS_COMPARED = 20


@dataclass(frozen=True)
class Choice:
    """The place of a column, or None: then `doubt` is the question, if there is one."""

    place: int | None = None
    doubt: str = ""
    beside: int | None = None  # of the CAS numbers that go with a column of names
    unused: tuple[str, ...] = ()  # the headings of other columns of names


@dataclass(frozen=True)
class SampledColumn:
    """The first cells of a column, and its name if it has one."""

    place: int
    name: str
    cells: Sequence[Any]

    def __str__(self) -> str:
        return repr(self.name) if self.name else str(self.place + 1)

    @cached_property
    def key(self) -> str:
        return plain(self.name)

    @cached_property
    def filled(self) -> list[Any]:
        return [cell for cell in self.cells if not is_missing(cell)]

    @cached_property
    def says_notation(self) -> bool:
        return structure_rank(self.name) is not None and self.key not in VAGUE_NAMES

    @cached_property
    def is_plausible(self) -> bool:
        if not self.says_notation:
            return holds_structures(self.cells, bool(_CODES.search(self.key)))
        if all(as_text(cell).casefold() in _FLAGS for cell in self.filled):  # as under has_smiles
            return False
        alike = sum(map(looks_like_structure, self.filled))
        return 2 * alike >= len(self.filled) or holds_structures(self.cells)

    @cached_property
    def is_plainly_named(self) -> bool:
        """As `SMILES` and `SMILES.1` are, but not `solvent_smiles`."""
        key = self.key.rstrip("0123456789")
        return key in NOTATIONS or (key in VAGUE_NAMES and self.is_plausible)


def as_columns(names: Sequence[Any], rows: Sequence[Sequence[Any]]) -> list[SampledColumn]:
    def cell(row: Sequence[Any], place: int) -> Any:
        value = row[place] if place < len(row) else ""
        return value.strip() if isinstance(value, str) else value

    width = max(map(len, (names, *rows)))
    return [
        SampledColumn(i, as_text(cell(names, i)), [cell(row, i) for row in rows])
        for i in range(width)
    ]


def structure_column(names: Sequence[Any], rows: Sequence[Sequence[Any]]) -> Choice:
    """`names` may be empty, and `rows` are the first few."""
    columns = sorted(as_columns(names, rows), key=_preference)
    named = [c for c in columns if c.is_plainly_named]
    if best := next((c for c in named if any(map(is_structure, c.filled))), None):
        # Others may be a parent or a scaffold, but not a second SMILES or the solute itself.
        others = [c for c in columns if c.is_plainly_named or _SOLUTE.search(c.key)]
        return _unless(best, [c for c in others if c.is_plausible and _agree(best, c) is False])
    if named and not any(c.says_notation and c.is_plausible for c in columns):
        return Choice(named[0].place)  # it may fill further down

    plausible = [c for c in columns if c.is_plausible]
    if not plausible:
        empty = (c for c in columns if not c.filled and (c.says_notation or c.key in VAGUE_NAMES))
        return Choice(next((c.place for c in empty if not rows or c.says_notation), None))
    best = plausible[0]
    rivals = [c for c in plausible[1:] if c.says_notation or 5 * len(c.filled) > len(best.filled)]
    choice = _unless(best, [c for c in rivals if not _agree(best, c)])
    if not choice.doubt and _is_medium(best, columns):
        template = "column {column} seems to hold the solvent, not the solute"
        return Choice(doubt=Notice("solvent_column", template, column=str(best)))
    return choice


def _preference(column: SampledColumn) -> tuple[int, int, bool]:
    rank = structure_rank(column.name)
    is_inchi = any(as_text(cell).startswith("InChI=") for cell in column.filled[:1])
    return 100 if rank is None else rank, -len(column.filled) * (rank is None), is_inchi


def _unless(best: SampledColumn, rivals: Sequence[SampledColumn]) -> Choice:
    tied = sorted([best, *(c for c in rivals if c is not best)], key=lambda c: c.place)
    if len(tied) == 1:
        return Choice(best.place)
    together = "both" if len(tied) == 2 else "all"
    template = f"columns {{columns}} {together} hold structures"
    return Choice(doubt=Notice("two_columns", template, columns=" and ".join(map(str, tied))))


def _agree(first: SampledColumn, second: SampledColumn) -> bool | None:
    """Are they mostly the same substances, as a SMILES and its InChI are? None if none can tell."""
    if first is second:
        return True
    pairs = ((_identity(a), _identity(b)) for a, b in zip(first.cells, second.cells))
    same = [a == b for a, b in islice(filter(all, pairs), _ROWS_COMPARED)]
    return 2 * sum(same) > len(same) if same else None


def _identity(cell: Any) -> str:
    try:
        return standardize(cell).key
    except (ValueError, RuntimeError):
        return ""


def _is_medium(column: SampledColumn, columns: Sequence[SampledColumn]) -> bool:
    """A list of solvents is a list of solutes too, unless it repeats one or names others."""
    repeats = len(column.filled) > 1 and len(set(map(as_text, column.filled))) == 1
    others = any(_SOLUTE.search(c.key) or c.is_plainly_named for c in columns if c is not column)
    return bool(_MEDIUM.search(column.key)) and (repeats or others)

"""The structures of a file, for callers that need none of its other fields."""

from __future__ import annotations

import warnings

from rdkit import Chem

from ..base.tables import PathLike
from ..chem.structure.molblock import parse_block
from ..errors import L16Error, StructureError
from .records import Reading
from .sources import open_source, require_structures


def read_structures(
    path: PathLike, reading: Reading | None = None
) -> list[tuple[str, str | Chem.Mol | L16Error]]:
    """Each record's name ("" if it has none), and its structure or why it cannot be read.

    What was guessed in reading the file comes as warnings.
    """
    with open_source(path, reading or Reading()) as source:
        require_structures(source, path)
        records = list(source.records)
    for note in (*source.notes, *(f"{r.place}: {w}" for r in records for w in r.warnings)):
        warnings.warn(note, stacklevel=2)
    return [(r.name, read_structure(r.structure, r.is_block, r.error)) for r in records]


def read_structure(text: str, is_block: bool, error: str) -> str | Chem.Mol | L16Error:
    """A record's structure as the models take it."""
    if error:
        return StructureError(error)
    try:
        return parse_block(text) if is_block else text
    except L16Error as fault:
        return fault.with_traceback(None)

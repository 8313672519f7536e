"""Find the one structure that a name or a CAS number stands for, or say why there is none."""

from __future__ import annotations

import warnings
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from rdkit import Chem

from ...errors import L16Error, StructureError, missing_extra
from .cas import read_cas, recover_cas, refuse_number


@dataclass(frozen=True)
class Found:
    """A structure, with what the user should be told about how it was found."""

    smiles: str
    warnings: tuple[str, ...] = ()


def find_structure(text: object) -> str:
    """The SMILES for a name or a CAS number."""
    found = look_up(text)
    for warning in found.warnings:
        warnings.warn(warning, stacklevel=2)
    return found.smiles


def look_up(value: object) -> Found:
    """As `find_structure`, for any cell of a table, with the warnings returned."""
    text = " ".join(str(value).split())
    key = _key(text)
    notes: tuple[str, ...] = ()
    if number := read_cas(key):
        key = number
    elif number := recover_cas(text):
        key, notes = number, (f"the date {text} was read as the CAS number {number}",)
    refuse_number(text)
    structures = {Chem.CanonSmiles(smiles) for smiles in _index().get(key, ())}
    if len(structures) != 1:
        raise StructureError(f"no single structure is known for {text!r}")
    return Found(structures.pop(), notes)


def _key(text: str) -> str:
    return text.lower().replace(" ", "")


@cache
def _index() -> dict[str, list[str]]:
    spec = find_spec("chemicals")
    if spec is None or spec.origin is None:
        raise L16Error(missing_extra("chemicals", "names"))
    index: dict[str, list[str]] = {}
    for path in (Path(spec.origin).parent / "Identifiers").glob("chemical identifiers *.tsv"):
        with path.open(encoding="utf-8") as lines:
            for line in lines:
                cells = line.rstrip("\n").split("\t", 10)
                for name in (cells[1], *cells[7:10]):
                    index.setdefault(_key(name), []).append(cells[4])
    return index

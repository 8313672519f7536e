"""A user's own names and structures, which come before every other source."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TypeAlias

from rdkit import Chem

from ...errors import Notice, StructureError
from ..structure import StructureLike, standardize
from .cas import written_cas
from .nomenclature import key


class NameTable:
    """Names, codes or CAS numbers, each with a structure. Case and spacing do not matter.

    An entry is checked when it is used, so that one bad row does not spoil the others.
    """

    def __init__(
        self, entries: Mapping[str, StructureLike] | Iterable[tuple[str, StructureLike]]
    ) -> None:
        self._structures: dict[str, list[StructureLike]] = {}
        for name, structure in entries.items() if isinstance(entries, Mapping) else entries:
            self._structures.setdefault(_key(str(name)), []).append(structure)

    def __contains__(self, name: str) -> bool:
        return _key(name) in self._structures

    def smiles(self, name: str) -> str | None:
        """None if the table lacks the name."""
        try:
            found = sorted(set(map(_as_smiles, self._structures.get(_key(name), ()))))
        except StructureError as error:
            template = "the structure for {name!r} in your table cannot be used: {cause}"
            notice = Notice(error.kind, template, name=name, cause=error.message)
            raise StructureError(notice) from None
        if len(found) > 1:
            template = "{name!r} is ambiguous: your table gives it as {candidates}"
            candidates = " and as ".join(found)
            raise StructureError(
                Notice("ambiguous_name", template, name=name, candidates=candidates)
            )
        return found[0] if found else None


Names: TypeAlias = bool | NameTable  # whether names are looked up, and in which table first


def _key(name: str) -> str:
    spelling = key("".join(name.split()))
    return written_cas(spelling) or spelling


def _as_smiles(given: StructureLike) -> str:
    """A salt stays a salt, so that its prediction says what was removed."""
    structure = standardize(given)
    if structure.warnings:
        return str(Chem.CanonSmiles(Chem.MolToSmiles(structure.source)))
    return structure.smiles

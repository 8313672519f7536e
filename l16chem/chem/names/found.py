"""The outcome of a look-up: a structure with its warnings, or a refusal with the candidates."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from rdkit import Chem

from ...base.threads import quiet_rdkit
from ...errors import Notice, StructureError
from ..structure import standardize

_MOST_CANDIDATES = 8


@dataclass(frozen=True)
class Found:
    """A structure, with what the user should be told about how it was found."""

    smiles: str
    warnings: tuple[Notice, ...] = ()

    def warned(self, *warnings: Notice) -> Found:
        return Found(self.smiles, (*self.warnings, *warnings))

    def is_same_compound(self, other: Found) -> bool:
        return constitution(self.smiles) == constitution(other.smiles)


def read_smiles(smiles: str) -> Chem.Mol | None:
    with quiet_rdkit:
        return Chem.MolFromSmiles(smiles)


@lru_cache(maxsize=1024)
def constitution(smiles: str) -> str:
    """What stereoisomers, tautomers and salts of one compound share."""
    try:
        return standardize(smiles).key
    except StructureError:
        mol = read_smiles(smiles)
        return str(Chem.MolToSmiles(mol, isomericSmiles=False)) if mol else smiles


def ambiguous(text: str, candidates: Iterable[tuple[str, str]]) -> StructureError:
    """Each candidate is a label and a SMILES."""
    return _refusal("ambiguous_name", "{text} is ambiguous: it may be {names}", text, candidates)


def too_loose(text: str, candidates: Iterable[tuple[str, str]]) -> StructureError:
    template = "{text} is too loose to trust: it may be {names}"
    return _refusal("loose_name", template, text, candidates)


def unknown(text: str) -> StructureError:
    return StructureError(Notice("unknown_name", "no structure is known for {text}", text=text))


def not_one_compound(name: str) -> StructureError:
    template = "{name!r} names a mixture or a product, not one compound"
    return StructureError(Notice("mixture", template, name=name))


def candidates_of(refusal: StructureError) -> list[str]:
    """The constitutions that a refused name may mean."""
    data = refusal.message.data if isinstance(refusal.message, Notice) else {}
    return list(map(constitution, data.get("structures", ())))


def _refusal(
    kind: str, template: str, text: str, candidates: Iterable[tuple[str, str]]
) -> StructureError:
    by_label = dict(candidates)
    more = len(by_label) - _MOST_CANDIDATES
    names = " or ".join(list(by_label)[:_MOST_CANDIDATES] + [f"{more} more"] * (more > 0))
    structures = tuple(by_label.values())
    return StructureError(Notice(kind, template, text=text, names=names, structures=structures))

"""Folds that keep like structures together."""

from __future__ import annotations

import hashlib
from collections import Counter
from collections.abc import Sequence

from rdkit import Chem
from rdkit.Chem.Scaffolds import MurckoScaffold

from ..chem.structure import Structure


def fold_of(key: str, folds: int, salt: str = "") -> int:
    """A fixed fold for a structure, so that identical ones always share it."""
    return int(hashlib.sha256(f"{salt}{key}".encode()).hexdigest(), 16) % folds


def assign_folds(
    structures: Sequence[Structure], folds: int, split: str = "structure"
) -> list[int]:
    """Identical structures, or all those of one scaffold, share a fold."""
    if split == "structure":
        return [fold_of(structure.key, folds) for structure in structures]
    scaffolds = list(map(scaffold_of, structures))
    sizes, place = [0] * folds, {}
    for scaffold, count in sorted(Counter(scaffolds).items(), key=lambda item: (-item[1], item[0])):
        place[scaffold] = sizes.index(min(sizes))
        sizes[place[scaffold]] += count
    return [place[scaffold] for scaffold in scaffolds]


def scaffold_of(structure: Structure) -> str:
    """Bemis and Murcko's ring framework. That would lump all chains and all benzenes, so these
    are grouped by their kinds of heteroatom instead, which keeps a homologous series together."""
    framework = Chem.MolToSmiles(
        MurckoScaffold.GetScaffoldForMol(structure.mol), isomericSmiles=False
    )
    if framework not in ("", "c1ccccc1"):
        return str(framework)
    atoms = (atom for atom in structure.mol.GetAtoms() if atom.GetAtomicNum() != 6)
    kinds = {f"{atom.GetSymbol()}H{atom.GetTotalNumHs()}D{atom.GetDegree()}" for atom in atoms}
    return " ".join([framework, *sorted(kinds)])

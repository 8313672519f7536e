"""Alternating paths, along which a hydrogen or a charge moves: D-a=b-c=A becomes D=a-b=c-A."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import pairwise

from rdkit import Chem

from ..errors import StructureError

Path = tuple[int, ...]

_SINGLE, _DOUBLE = Chem.BondType.SINGLE, Chem.BondType.DOUBLE
_MAX_STEPS = 20_000


def alternating_paths(
    kekule: Chem.Mol, donor: int, barred: Callable[[Chem.Bond], bool] = lambda _: False
) -> Iterator[Path]:
    """Every single-double-...-double path from `donor` to a heteroatom, shortest first.

    `barred` names the single bonds that must not become double.
    """
    paths: list[Path] = [(donor,)]
    for steps, path in enumerate(paths):
        if steps > _MAX_STEPS:
            raise StructureError("the conjugated system is too large to choose its tautomer")
        for single in kekule.GetAtomWithIdx(path[-1]).GetBonds():
            middle = single.GetOtherAtomIdx(path[-1])
            if single.GetBondType() != _SINGLE or middle in path or barred(single):
                continue
            for double in kekule.GetAtomWithIdx(middle).GetBonds():
                if double.GetBondType() != _DOUBLE:
                    continue
                end = double.GetOtherAtomIdx(middle)
                if end not in path:
                    paths.append((*path, middle, end))
                    if kekule.GetAtomWithIdx(end).GetAtomicNum() != 6:
                        yield paths[-1]


def path_bonds(mol: Chem.Mol, path: Path) -> list[Chem.Bond]:
    return [mol.GetBondBetweenAtoms(a, b) for a, b in pairwise(path)]


def flip(kekule: Chem.Mol, path: Path) -> None:
    """Swap the single and double bonds of a path."""
    for step, bond in enumerate(path_bonds(kekule, path)):
        bond.SetBondType(_SINGLE if step % 2 else _DOUBLE)
        bond.SetStereo(Chem.BondStereo.STEREONONE)
        bond.SetBondDir(Chem.BondDir.NONE)


def adjust(atom: Chem.Atom, hydrogens: int = 0, charge: int = 0) -> None:
    """Add to an atom's hydrogen count and charge, and to nothing else."""
    atom.SetNumExplicitHs(atom.GetTotalNumHs() + hydrogens)
    atom.SetNoImplicit(True)
    atom.SetFormalCharge(atom.GetFormalCharge() + charge)
    atom.UpdatePropertyCache(strict=False)


def kekulized(mol: Chem.Mol, keep_flags: bool = False) -> Chem.Mol:
    copy = Chem.Mol(mol)
    Chem.Kekulize(copy, clearAromaticFlags=not keep_flags)
    return copy

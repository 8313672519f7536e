"""Alternating paths, along which a hydrogen or a charge moves: D-a=b-c=A becomes D=a-b=c-A."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import pairwise

from rdkit import Chem

from ...errors import StructureError

Path = tuple[int, ...]

_MAX_STEPS = 20_000


class Kekule:
    """A Kekulé copy of a molecule, with its bonds as lists, which are far quicker to walk."""

    def __init__(self, mol: Chem.Mol) -> None:
        self.mol = Chem.Mol(mol)
        Chem.Kekulize(self.mol, clearAromaticFlags=True)
        orders = Chem.GetAdjacencyMatrix(self.mol, useBO=True, force=True)
        starts, ends = orders.nonzero()
        self.bonds: list[dict[int, float]] = [{} for _ in orders]  # neighbour -> order
        for start, end, order in zip(starts.tolist(), ends.tolist(), orders[starts, ends].tolist()):
            self.bonds[start][end] = order
        self.elements = [self.mol.GetAtomWithIdx(i).GetAtomicNum() for i in range(len(orders))]

    def paths(self, donor: int, barred: Callable[[int, int], bool] | None = None) -> Iterator[Path]:
        """Every single-double-...-double path from `donor` to a heteroatom, shortest first.

        `barred` names the single bonds that must not become double.
        """
        paths: list[Path] = [(donor,)]
        for steps, path in enumerate(paths):
            if steps > _MAX_STEPS:
                raise StructureError("the conjugated system is too large to choose its tautomer")
            for middle, single in self.bonds[path[-1]].items():
                if single != 1 or middle in path or (barred and barred(path[-1], middle)):
                    continue
                for end, double in self.bonds[middle].items():
                    if double == 2 and end not in path:
                        paths.append((*path, middle, end))
                        if self.elements[end] != 6:
                            yield paths[-1]


def flip(mol: Chem.Mol, path: Path) -> None:
    """Swap the single and double bonds of a path."""
    for step, ends in enumerate(pairwise(path)):
        bond = mol.GetBondBetweenAtoms(*ends)
        bond.SetBondType(Chem.BondType.SINGLE if step % 2 else Chem.BondType.DOUBLE)
        bond.SetStereo(Chem.BondStereo.STEREONONE)
        bond.SetBondDir(Chem.BondDir.NONE)


def adjust(atom: Chem.Atom, hydrogens: int = 0, charge: int = 0) -> None:
    """Add to an atom's hydrogen count and charge, and to nothing else."""
    atom.SetNumExplicitHs(atom.GetTotalNumHs() + hydrogens)
    atom.SetNoImplicit(True)
    atom.SetFormalCharge(atom.GetFormalCharge() + charge)
    atom.UpdatePropertyCache(strict=False)

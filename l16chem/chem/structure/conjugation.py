"""Alternating paths, along which a hydrogen or a charge moves: D-a=b-c=A becomes D=a-b=c-A."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np
from rdkit import Chem

from ...errors import Notice, StructureError
from ..graph import LARGEST_MATRIX, atoms_matching, bond_orders, read_bonds

Path = tuple[int, ...]
Barred = Callable[[int, int], bool]

_MAX_STEPS = 20_000
_HETERO = Chem.AtomFromSmarts("[!#6]")
_ORDERS = (Chem.BondType.SINGLE, Chem.BondType.DOUBLE, Chem.BondType.TRIPLE)


class Kekule:
    """A Kekulé copy of a molecule, with its bonds as lists, which are far quicker to walk."""

    def __init__(self, mol: Chem.Mol) -> None:
        self.mol = Chem.Mol(mol)
        Chem.Kekulize(self.mol, clearAromaticFlags=True)
        self.bonds = read_bonds(self.mol)
        self.heteroatoms = {atom.GetIdx(): atom for atom in atoms_matching(self.mol, _HETERO)}
        self.elements = [6] * len(self.bonds)
        for index, atom in self.heteroatoms.items():
            self.elements[index] = atom.GetAtomicNum()

    def paths(self, donor: int, barred: Barred | None = None) -> Iterator[Path]:
        """The walks from `donor` that end at a heteroatom."""
        return (path for path in self.walks(donor, barred) if self.elements[path[-1]] != 6)

    def walks(
        self, donor: int, barred: Barred | None = None, cumulated: bool = False
    ) -> Iterator[Path]:
        """Every single-double-...-double path from `donor`, shortest first.

        `barred` names the single bonds that must not become double. With `cumulated`, a path may
        also make and break triple bonds.
        """
        rising, falling = ((1, 2), (2, 3)) if cumulated else ((1,), (2,))
        paths: list[Path] = [(donor,)]
        for steps, path in enumerate(paths):
            if steps > _MAX_STEPS:
                raise StructureError(
                    Notice("too_large", "the conjugated system is too large to choose its tautomer")
                )
            for middle, order in self.bonds[path[-1]].items():
                if order not in rising or middle in path or (barred and barred(path[-1], middle)):
                    continue
                for end, next_order in self.bonds[middle].items():
                    if next_order in falling and end not in path:
                        paths.append((*path, middle, end))
                        yield paths[-1]


def flip(mol: Chem.Mol, path: Path) -> None:
    """Raise and lower the orders of a path's bonds in turn."""
    for step, ends in enumerate(pairwise(path)):
        bond = mol.GetBondBetweenAtoms(*ends)
        raise_order(bond, -1 if step % 2 else +1)
        bond.SetStereo(Chem.BondStereo.STEREONONE)
        bond.SetBondDir(Chem.BondDir.NONE)


def raise_order(bond: Chem.Bond, by: int) -> None:
    bond.SetBondType(_ORDERS[_ORDERS.index(bond.GetBondType()) + by])


def dative_bonds(mol: Chem.Mol) -> list[tuple[Chem.Atom, Chem.Atom]]:
    """The donor and the acceptor of each."""
    small = mol.GetNumAtoms() <= LARGEST_MATRIX
    if small and np.count_nonzero(bond_orders(mol)) == 2 * mol.GetNumBonds():
        return []  # since a dative bond counts for one of its atoms only
    bonds = map(mol.GetBondWithIdx, range(mol.GetNumBonds()))
    dative = [bond for bond in bonds if bond.GetBondType() == Chem.BondType.DATIVE]
    return [(bond.GetBeginAtom(), bond.GetEndAtom()) for bond in dative]


def adjust(atom: Chem.Atom, hydrogens: int = 0, charge: int = 0) -> None:
    """Add to an atom's hydrogen count and charge, and to nothing else."""
    atom.SetNumExplicitHs(atom.GetTotalNumHs() + hydrogens)
    atom.SetNoImplicit(True)
    atom.SetFormalCharge(atom.GetFormalCharge() + charge)
    atom.UpdatePropertyCache(strict=False)

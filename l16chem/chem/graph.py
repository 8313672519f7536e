"""A molecule read once into plain lists, which are far quicker to walk than RDKit's objects."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cache
from itertools import islice

import numpy as np
from numpy.typing import NDArray
from rdkit import Chem
from rdkit.Chem import rdMolDescriptors

AROMATIC_BOND = 1.5
OTHER_BOND = 0.0
ORDERS = {
    Chem.BondType.SINGLE: 1.0,
    Chem.BondType.AROMATIC: AROMATIC_BOND,
    Chem.BondType.DOUBLE: 2.0,
    Chem.BondType.TRIPLE: 3.0,
}
LARGEST_MATRIX = 150  # atoms; beyond this, reading bond by bond is quicker and far smaller

Bonds = list[dict[int, float]]  # for each atom, neighbour -> order


@dataclass(frozen=True, eq=False)
class AtomQuery:
    """A SMARTS atom that asks only about element, aromaticity, charge, H, X, D and R.

    Atoms that agree in those are of one kind. Kinds are few, so each is put to RDKit once.
    """

    atom: Chem.Atom
    judged: set[int] = field(default_factory=set)
    met: set[int] = field(default_factory=set)  # those of the judged kinds that meet it


@cache
def atom_query(smarts: str) -> AtomQuery:
    return AtomQuery(Chem.AtomFromSmarts(smarts))


class Graph:
    """A sanitised molecule, which must not be edited while its graph is in use."""

    def __init__(self, mol: Chem.Mol) -> None:
        self.mol = mol
        self.bonds = read_bonds(mol)
        self.kinds: dict[int, list[int]] = {}  # the atoms of each
        invariants = rdMolDescriptors.GetConnectivityInvariants(mol, True)
        # RDKit's hash of the atom, then seven bits for its degree and one for aromaticity.
        self.kind = [
            (invariants[atom] << 8) | (len(bonds) << 1) | (AROMATIC_BOND in bonds.values())
            for atom, bonds in enumerate(self.bonds)
        ]
        for atom, kind in enumerate(self.kind):
            if kind in self.kinds:
                self.kinds[kind].append(atom)
            else:
                self.kinds[kind] = [atom]
        self.meeting = _Meeting(mol, self.kinds)


class _Meeting(dict[AtomQuery, set[int]]):
    """The atoms that meet each query, found when first asked for. Do not change the sets."""

    def __init__(self, mol: Chem.Mol, kinds: dict[int, list[int]]) -> None:
        self._mol, self._kinds = mol, kinds

    def __missing__(self, query: AtomQuery) -> set[int]:
        kinds = self._kinds
        if not query.judged.issuperset(kinds):
            for kind, atoms in kinds.items():
                if query.atom.Match(self._mol.GetAtomWithIdx(atoms[0])):
                    query.met.add(kind)
            query.judged.update(kinds)
        found = self[query] = set()
        for kind in query.met.intersection(kinds):
            found.update(kinds[kind])
        return found


def read_bonds(mol: Chem.Mol) -> Bonds:
    bonds: Bonds = [{} for _ in range(mol.GetNumAtoms())]
    if 0 < len(bonds) <= LARGEST_MATRIX:
        size, orders = len(bonds), bond_orders(mol).ravel()
        (places,) = (orders > 0).nonzero()
        if len(places) == 2 * mol.GetNumBonds():  # or a dative or zero-order bond is missing
            for place, order in zip(places.tolist(), orders[places].tolist()):
                bonds[place // size][place % size] = order
            return bonds
    for atom in map(mol.GetAtomWithIdx, range(len(bonds))):
        start = atom.GetIdx()
        for bond in atom.GetBonds():
            bonds[start][bond.GetOtherAtomIdx(start)] = ORDERS.get(bond.GetBondType(), OTHER_BOND)
    return bonds


def bond_orders(mol: Chem.Mol) -> NDArray[np.float64]:
    orders: NDArray[np.float64] = Chem.GetAdjacencyMatrix(mol, True, 0, True, "_l16")
    mol.ClearProp("_l16AdjacencyMatrixBO")  # or RDKit keeps it for as long as the molecule
    return orders


def aromatic_atoms(mol: Chem.Mol) -> set[int]:
    if mol.GetNumAtoms() > LARGEST_MATRIX:
        return {i for i in range(mol.GetNumAtoms()) if mol.GetAtomWithIdx(i).GetIsAromatic()}
    return set((bond_orders(mol) == AROMATIC_BOND).nonzero()[0].tolist())


def atoms_matching(mol: Chem.Mol, query: Chem.Atom) -> list[Chem.Atom]:
    """The atoms that a query without recursion matches. This needs no graph."""
    found = mol.GetAtomsMatchingQuery(query)
    count = len(found)  # running off the end would cost more than all the rest
    return list(islice(found, count)) if count else []

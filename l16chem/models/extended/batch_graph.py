"""A batch of molecules as one set of arrays, so that numpy does the work per atom."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

import numpy as np
from rdkit import Chem
from rdkit.Chem import rdMolDescriptors

from ...base.arrays import Bools, Floats, Ints
from ...chem.graph import bond_orders

SINGLE, AROMATIC, DOUBLE, TRIPLE = 2, 3, 4, 6  # twice the bond order
LARGE_RING = 8

# RDKit's invariant stands for element, hydrogens and charge, so one atom of each kind is asked.
_KINDS: dict[int, bytes] = {}


@dataclass(frozen=True)
class BatchGraph:
    """Atoms are numbered through the whole batch. Each bond is two edges, sorted by `source`."""

    size: int
    first_atom: Ints  # per molecule
    molecule: Ints  # per atom, as are the next eight
    element: Ints
    hydrogens: Ints
    charge: Ints
    aromatic: Bools
    ring_size: Ints  # of the smallest ring, up to LARGE_RING; 0 in a chain
    ring_bonds: Ints
    degree: Ints
    first_edge: Ints
    source: Ints  # per edge, as are the next three
    target: Ints
    order: Ints
    in_ring: Bools

    def count_edges(self, chosen: Bools) -> Ints:
        """For each atom, how many of its edges are chosen."""
        return np.bincount(self.source[chosen], minlength=len(self.element))

    def per_molecule(self, values: Floats | Bools) -> Floats:
        """Sum a value of atoms over each molecule."""
        return np.asarray(np.bincount(self.molecule, values, self.size), dtype=float)

    def edges_from(self, atoms: Ints) -> tuple[Ints, Ints]:
        """Every edge that leaves one of `atoms`, and the position in `atoms` that it leaves."""
        return runs(self.first_edge[atoms], self.degree[atoms])


def runs(starts: Ints, lengths: Ints) -> tuple[Ints, Ints]:
    """The ranges from each start, joined, and for each of their members which range it is in."""
    position = np.arange(len(starts)).repeat(lengths)
    return np.arange(len(position)) + (starts + lengths - lengths.cumsum())[position], position


def read_graph(mols: Sequence[Chem.Mol]) -> BatchGraph:
    """Read standardised molecules with three calls to RDKit each, and none per atom."""
    kinds = list(map(read_kinds, mols))
    counts = [mol.GetNumAtoms() for mol in mols]
    *starts, atoms = accumulate(counts, initial=0)
    sizes, first_atom = np.array([counts, starts], dtype=np.int64)
    table = np.frombuffer(b"".join(kinds), np.int8).reshape(-1, 3).T.astype(np.int64, order="C")
    source, target, order = _read_edges(mols, sizes, first_atom)
    ring_size, in_ring = _read_rings(mols, starts, atoms, source * atoms + target)
    aromatic = np.zeros(atoms, dtype=bool)
    aromatic[source[order == AROMATIC]] = True
    degree = np.bincount(source, minlength=atoms)
    return BatchGraph(
        len(mols),
        first_atom,
        np.arange(len(mols), dtype=np.int64).repeat(sizes),
        table[0],
        table[1],
        table[2],
        aromatic,
        ring_size,
        np.bincount(source[in_ring], minlength=atoms),
        degree,
        degree.cumsum() - degree,
        source,
        target,
        order,
        in_ring,
    )


def read_kinds(mol: Chem.Mol) -> bytes:
    """Three bytes for each atom: its element, hydrogens and charge."""
    invariants = rdMolDescriptors.GetConnectivityInvariants(mol, False)
    try:
        return b"".join(map(_KINDS.__getitem__, invariants))
    except KeyError:
        for invariant, atom in zip(invariants, mol.GetAtoms()):
            kind = atom.GetAtomicNum(), atom.GetTotalNumHs(), atom.GetFormalCharge()
            _KINDS[invariant] = np.array(kind, dtype=np.int8).tobytes()
        return read_kinds(mol)


def _read_edges(mols: Sequence[Chem.Mol], sizes: Ints, first_atom: Ints) -> tuple[Ints, Ints, Ints]:
    matrices = np.concatenate([bond_orders(mol).ravel() for mol in mols])
    places = (matrices != 0).nonzero()[0]
    ends = (sizes * sizes).cumsum()
    owner = ends.searchsorted(places, "right")
    size, first = sizes[owner], first_atom[owner]
    source, target = np.divmod(places - ends[owner] + size * size, size)
    return source + first, target + first, (2 * matrices[places]).astype(np.int64)


def _read_rings(
    mols: Sequence[Chem.Mol], starts: Sequence[int], atoms: int, edges: Ints
) -> tuple[Ints, Bools]:
    ring_size, in_ring = np.zeros(atoms, dtype=np.int64), np.zeros(len(edges), dtype=bool)
    members: list[int] = []
    following: list[int] = []
    rings = []
    for mol, start in zip(mols, starts):
        for ring in mol.GetRingInfo().AtomRings():
            members += ring
            following += ring[1:] + ring[:1]
            rings.append((len(ring), start))
    if rings:
        table = np.array(rings, dtype=np.int64)
        sizes, offsets = table.repeat(table[:, 0], axis=0).T
        one, other = np.array([members, following], dtype=np.int64) + offsets
        ring_size[one] = LARGE_RING
        np.minimum.at(ring_size, one, sizes)
        in_ring[edges.searchsorted(one * atoms + other)] = True
        in_ring[edges.searchsorted(other * atoms + one)] = True
    return ring_size, in_ring

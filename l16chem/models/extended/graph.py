"""A batch of molecules as one set of arrays, so that numpy does the work per atom."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray
from rdkit import Chem
from rdkit.Chem import rdMolDescriptors

Ints = NDArray[Any]
Floats = NDArray[Any]

SINGLE, AROMATIC, DOUBLE, TRIPLE = 2, 3, 4, 6  # twice the bond order
LARGE_RING = 8


@dataclass(frozen=True)
class Graph:
    """Atoms are numbered through the whole batch. Each bond is two edges, sorted by `source`."""

    size: int
    first_atom: Ints  # per molecule
    molecule: Ints  # per atom, as are the next five
    element: Ints
    hydrogens: Ints
    charge: Ints
    aromatic: Ints
    ring_size: Ints  # of the smallest ring, up to LARGE_RING; 0 in a chain
    source: Ints  # per edge, as are the next three
    target: Ints
    order: Ints
    in_ring: Ints

    @cached_property
    def degree(self) -> Ints:
        return np.bincount(self.source, minlength=len(self.element))

    @cached_property
    def first_edge(self) -> Ints:
        return np.cumsum(self.degree) - self.degree

    def count_edges(self, chosen: Ints) -> Ints:
        """For each atom, how many of its edges are chosen."""
        return np.bincount(self.source[chosen], minlength=len(self.element))

    def per_molecule(self, values: Floats) -> Floats:
        """Sum a value of atoms over each molecule."""
        return np.bincount(self.molecule, values, self.size)

    def edges_from(self, atoms: Ints) -> tuple[Ints, Ints]:
        """Every edge that leaves one of `atoms`, and the position in `atoms` that it leaves."""
        counts = self.degree[atoms]
        position = np.repeat(np.arange(len(atoms)), counts)
        skipped = self.first_edge[atoms] - (np.cumsum(counts) - counts)
        return np.arange(len(position)) + skipped[position], position


def sort(values: Ints) -> Ints:
    """Sort non-negative integers, in half the time if they fit 32 bits."""
    if values.max() >= 2**31:
        return np.sort(values)
    return np.sort(values.astype(np.int32)).astype(np.int64)


def read_graph(mols: Sequence[Chem.Mol]) -> Graph:
    """Read standardised molecules with three calls to RDKit each, and none per atom."""
    invariants = [rdMolDescriptors.GetConnectivityInvariants(mol, False) for mol in mols]
    sizes = np.array([len(atoms) for atoms in invariants])
    first_atom = np.cumsum(sizes) - sizes
    molecule = np.repeat(np.arange(len(mols)), sizes)

    # An invariant stands for element, degree, hydrogens and charge: ask one atom of each kind.
    flat = np.fromiter(chain.from_iterable(invariants), np.int64, len(molecule))
    _, examples, kind = np.unique(flat, return_index=True, return_inverse=True)
    owners = molecule[examples]
    atoms = [
        mols[m].GetAtomWithIdx(i)
        for m, i in zip(owners.tolist(), (examples - first_atom[owners]).tolist())
    ]
    kinds = np.array([(a.GetAtomicNum(), a.GetTotalNumHs(), a.GetFormalCharge()) for a in atoms])
    element, hydrogens, charge = kinds.T[:, kind]

    source, target, order = _read_edges(mols, sizes, first_atom)
    ring_size, in_ring = _read_rings(mols, first_atom, len(molecule), source, target)
    aromatic = np.bincount(source[order == AROMATIC], minlength=len(molecule)) > 0
    atom_arrays = (molecule, element, hydrogens, charge, aromatic, ring_size)
    return Graph(len(mols), first_atom, *atom_arrays, source, target, order, in_ring)


def _read_edges(mols: Sequence[Chem.Mol], sizes: Ints, first_atom: Ints) -> tuple[Ints, Ints, Ints]:
    places, orders = [], []
    for mol in mols:
        matrix = Chem.GetAdjacencyMatrix(mol, True, 0, True).ravel()
        places.append(matrix.nonzero()[0])
        orders.append(matrix[places[-1]])
    owner = np.repeat(np.arange(len(mols)), [len(place) for place in places])
    source, target = np.divmod(np.concatenate(places), sizes[owner])
    order = (2 * np.concatenate(orders)).astype(np.int64)
    return source + first_atom[owner], target + first_atom[owner], order


def _read_rings(
    mols: Sequence[Chem.Mol], first_atom: Ints, atoms: int, source: Ints, target: Ints
) -> tuple[Ints, Ints]:
    by_molecule = [mol.GetRingInfo().AtomRings() for mol in mols]
    rings = list(chain.from_iterable(by_molecule))
    sizes = np.array([len(ring) for ring in rings], dtype=np.int64)
    offsets = np.repeat(first_atom, [len(rings) for rings in by_molecule])
    members = np.fromiter(chain.from_iterable(rings), np.int64) + np.repeat(offsets, sizes)

    ring_size = np.zeros(atoms, dtype=np.int64)
    ring_size[members] = LARGE_RING
    np.minimum.at(ring_size, members, np.repeat(sizes, sizes))

    following = np.roll(members, -1)
    following[np.cumsum(sizes) - 1] = members[np.cumsum(sizes) - sizes]
    edges = source * atoms + target
    in_ring = np.zeros(len(edges), dtype=bool)
    in_ring[np.searchsorted(edges, members * atoms + following)] = True
    in_ring[np.searchsorted(edges, following * atoms + members)] = True
    return ring_size, in_ring

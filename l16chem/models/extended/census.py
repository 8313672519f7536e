"""How often each fragment occurs in each molecule of a batch."""

from __future__ import annotations

from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from .families import FAMILIES
from .graph import Graph
from .labels import HALOGENS
from .shapes import Found, find_shapes

EXTENTS = ("heavy_atoms", "fused_ring_atoms", "polar_atoms", "halogens")
_TALLIES = ("1", "atoms", "fused", "polar", "halogens", "ring atoms", "donors", "other polar")
# Literature values scatter more as molecules grow.
SIZE_TERMS = (
    *("1", "atoms", "atoms * atoms", "polar", "halogens", "ring atoms", "donors"),
    *("polar * other polar", "polar * atoms", "polar * ring atoms", "polar * halogens"),
    *("donors * other polar", "fused * fused", "ring atoms * atoms"),
)
_FACTORS = np.array([[_TALLIES.index(x) for x in f"{t} * 1".split(" * ")[:2]] for t in SIZE_TERMS])
STATES = ("unlisted", "unseen", "rare")  # of a fragment: no row, no compound, or some
ERROR_TERMS = (*SIZE_TERMS, *(f"{state} fragments" for state in STATES), "S * S")
POWERS = np.array([family.power for family in FAMILIES.values()])

# One integer holds the molecule, the top of the product and the family, and one sort counts all.
MOST_MOLECULES = 2**10
_KEY_BITS, _FAMILY_BITS = 53, 5
_KEY, _FAMILY = 2**_KEY_BITS - 1, 2**_FAMILY_BITS - 1
_PER_ELEMENT = np.array([(1, 1, 0, z not in (6, *HALOGENS), z in HALOGENS) for z in range(128)])


@dataclass(frozen=True)
class Census:
    """A sparse matrix of molecules by fragments, with its entries in the order of the molecules."""

    graph: Graph
    found: Sequence[Found]
    molecule: Ints  # per entry, as are the next two
    key: Ints
    count: Floats
    tallies: Floats  # molecules × _TALLIES

    @property
    def size_terms(self) -> Floats:
        return self.tallies[:, _FACTORS[:, 0]] * self.tallies[:, _FACTORS[:, 1]]

    @property
    def extents(self) -> Floats:
        return self.tallies[:, 1:5]

    def occurrences(
        self, families: Container[int] = range(len(FAMILIES))
    ) -> Iterator[tuple[int, Ints, list[Ints]]]:
        """By family: its place, and each occurrence's key and atoms."""
        for found in self.found:
            for family, products in zip(found.families.tolist(), found.products):
                if family in families:
                    labelled = products != 0
                    keys = _keys(products[labelled], family)
                    yield family, keys, [atoms[labelled] for atoms in found.atoms]


def take_census(graph: Graph) -> Census:
    assert graph.size <= MOST_MOLECULES
    found, owner = list(find_shapes(graph)), graph.molecule << _KEY_BITS
    entries = np.concatenate(
        [
            (_keys(products, families[:, None]) | owner[atoms[0]])[products != 0]
            for families, atoms, products in found
        ]
    )
    entries.sort()
    starts = np.concatenate(([True], entries[1:] != entries[:-1], [True])).nonzero()[0]
    entries, count = entries[starts[:-1]], (starts[1:] - starts[:-1]).astype(float)
    return Census(graph, found, entries >> _KEY_BITS, entries & _KEY, count, _tallies(graph))


def family_of(keys: Ints) -> Ints:
    return keys & _FAMILY


def is_acyclic_alkane(graph: Graph) -> Bools:
    other = (graph.element != 6) | (graph.degree + graph.hydrogens != 4) | (graph.ring_size > 0)
    return graph.per_molecule(other) == 0


def novelty(support: Ints, is_listed: Bools) -> tuple[Ints, Floats]:
    """Which of STATES a fragment with this many compounds is in, and its term per occurrence."""
    return is_listed * (1 + (support > 0)), np.maximum(support, 1) ** -1.5


def _keys(products: Ints, family: Ints | int) -> Ints:
    return products.view(np.int64) >> 64 - _KEY_BITS & (_KEY ^ _FAMILY) | family


def _tallies(graph: Graph) -> Floats:
    per_atom = np.empty((len(graph.element), len(_TALLIES)))
    per_atom[:, :5] = _PER_ELEMENT[graph.element]
    per_atom[:, 2] = graph.ring_bonds > 2
    per_atom[:, 5] = graph.ring_size > 0
    per_atom[:, 6] = ((graph.element == 7) | (graph.element == 8)) & (graph.hydrogens > 0)
    per_atom[:, 7] = 0
    tallies = np.add.reduceat(per_atom, graph.first_atom)
    tallies[:, 0], tallies[:, 7] = 1, np.maximum(tallies[:, 3] - 1, 0)
    return tallies

"""How often each fragment occurs in each molecule of a batch."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from rdkit import Chem

from ...base.arrays import Floats, Ints
from .batch_graph import BatchGraph, read_graph
from .composition import composition_of
from .families import FAMILIES
from .keys import KEY_BITS, keys_of
from .labels import atom_codes
from .shapes import find_shapes

POWERS = np.array([family.power for family in FAMILIES.values()])
# One integer holds the molecule and the key, so that one sort counts all.
MOST_MOLECULES = 2 ** (63 - KEY_BITS)
_EDGE = np.array([True])


class FragmentCounts(NamedTuple):
    """A sparse matrix of molecules by fragments, with its entries in the order of the molecules."""

    molecule: Ints  # per entry, as are the next two
    key: Ints
    occurrences: Ints
    composition: Floats  # per molecule


def count_fragments(mols: Sequence[Chem.Mol]) -> FragmentCounts:
    assert len(mols) <= MOST_MOLECULES
    graph = read_graph(mols)
    codes, owner = atom_codes(graph).tolist(), graph.molecule << KEY_BITS
    by_shape = [
        (keys_of(products, families[:, None]) | owner[atoms[0]])[products != 0]
        for families, atoms, products in find_shapes(graph, codes)
    ]
    return _count(np.concatenate(by_shape), composition_of(codes, graph.first_atom))


def counts_of_one(codes: list[int], keys: Ints) -> FragmentCounts:
    """From what `single.find_keys` gives."""
    return _count(keys, composition_of(codes, [0]))


def count_keys(keys: Ints) -> tuple[Ints, Ints]:
    """What np.unique gives, in half its time. `keys` is sorted in place."""
    keys.sort()
    starts = np.concatenate((_EDGE, keys[1:] != keys[:-1], _EDGE)).nonzero()[0]
    return keys[starts[:-1]], starts[1:] - starts[:-1]


def _count(entries: Ints, composition: Floats) -> FragmentCounts:
    entries, counts = count_keys(entries)
    return FragmentCounts(entries >> KEY_BITS, entries & (2**KEY_BITS - 1), counts, composition)


def find_occurrences(
    graph: BatchGraph, families: Iterable[int] = range(len(FAMILIES))
) -> Iterator[tuple[int, Ints, list[Ints]]]:
    """By family: its place, and each occurrence's key and atoms."""
    wanted = set(families)
    for found in find_shapes(graph, atom_codes(graph).tolist()):
        for family, products in zip(found.families.tolist(), found.products):
            if family in wanted:
                wanted.remove(family)
                labelled = products != 0
                keys = keys_of(products[labelled], family)
                yield family, keys, [atoms[labelled] for atoms in found.atoms]
        if not wanted:
            return

"""How often each fragment occurs in each molecule of a batch."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ....base.arrays import Floats, Ints
from ..batch_graph import BatchGraph
from ..composition import EXTENTS
from ..labels import HALOGENS
from .families import FAMILIES, find_fragments
from .fragments import Reader, ShapeOccurrences
from .terms import LEVELS


@dataclass(frozen=True)
class SparseCounts:
    """A sparse matrix of molecules by fragments, which are numbered in the order of `found`."""

    graph: BatchGraph
    found: Sequence[ShapeOccurrences]
    first_fragment: Sequence[int]  # per item of `found`
    family: Ints  # per fragment, its place in FAMILIES
    molecule: Ints  # per entry, as are the next two
    fragment: Ints
    count: Floats  # raised to the family's power


_POWERS = np.array([family.power for family in FAMILIES.values()])
_LEVELS = np.array([(*LEVELS, "").index(family.level) for family in FAMILIES.values()])
_PLACE = {name: place for place, name in enumerate(FAMILIES)}


def count_fragments(graph: BatchGraph) -> SparseCounts:
    found = list(find_fragments(Reader(graph)))
    sizes = [len(item.parts[0][1]) for item in found]
    first = (np.cumsum(sizes) - sizes).tolist()
    family = np.repeat([_PLACE[item.family] for item in found], sizes)
    owner = graph.molecule[np.concatenate([item.atoms[0] for item in found])]
    fragment = np.concatenate([item.fragment + start for item, start in zip(found, first)])
    keys = np.sort(owner * len(family) + fragment)
    starts = np.flatnonzero(np.concatenate(([True], keys[1:] != keys[:-1], [True])))
    entries, count = keys[starts[:-1]], np.diff(starts).astype(float)
    molecule = entries // len(family)
    fragment = entries - molecule * len(family)
    damped = (_POWERS[family] != 1)[fragment].nonzero()[0]
    count[damped] **= _POWERS[family[fragment[damped]]]
    return SparseCounts(graph, found, first, family, molecule, fragment, count)


def size_terms(graph: BatchGraph) -> Floats:
    """Per molecule, the SIZE_TERMS: literature values scatter more as molecules grow."""
    atoms, fused, polar, halogens = extents(graph).values()
    ring_atoms = graph.per_molecule(graph.ring_size > 0)
    donors = graph.per_molecule(np.isin(graph.element, (7, 8)) & (graph.hydrogens > 0))
    others = np.maximum(polar - 1, 0)
    alone = np.ones(graph.size), atoms, atoms**2, polar, halogens, ring_atoms, donors
    together = polar * others, polar * atoms, polar * ring_atoms, polar * halogens, donors * others
    return np.column_stack([*alone, *together, fused**2])


def extents(graph: BatchGraph) -> dict[str, Floats]:
    """Per molecule, the counts of EXTENTS."""
    halogen = np.isin(graph.element, HALOGENS)
    kinds = (
        graph.element > 0,
        graph.count_edges(graph.in_ring) > 2,
        (graph.element != 6) & ~halogen,
        halogen,
    )
    return dict(zip(EXTENTS, map(graph.per_molecule, kinds)))


def error_terms(counted: SparseCounts, support: Ints) -> Floats:
    """Per molecule, the ERROR_TERMS, given how many compounds support each entry's fragment."""
    size, width = counted.graph.size, 2 * len(LEVELS) + 2
    column = (2 * _LEVELS[counted.family])[counted.fragment] + (support > 0)
    doubt = counted.count**2 / np.maximum(support, 1) ** 1.5
    novelty = np.bincount(counted.molecule * width + column, doubt, size * width)
    novelty = novelty.reshape(size, width)[:, :-2]
    sizes = size_terms(counted.graph)
    # In a very small molecule, nothing familiar dilutes an unseen fragment.
    share = novelty[:, 0:4:2].sum(axis=1) / sizes[:, 1] ** 2
    return np.column_stack([sizes, novelty, share])

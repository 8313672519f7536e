"""Find every fragment of a batch of molecules without a single SMARTS search.

A family is one shape (an atom, an atom with its neighbours, or a path) and one way to label it.
Each occurrence gets an integer from its labels; only the distinct ones are spelled out as SMARTS,
which is then the key into the model's table.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

import numpy as np

from ....base.arrays import Ints
from ....errors import NotApplicableError
from .. import labels as lb
from ..batch_graph import BatchGraph
from ..labels import AtomLabel, BondLabel, Label

_MOST_PATHS = 100_000  # of one length in one molecule; a lattice has millions


@dataclass(frozen=True)
class Vocabulary:
    """The labels in use, in alphabetical order, and that of each atom or edge: -1 for none."""

    labels: Sequence[Label]
    index: Ints


@dataclass(frozen=True)
class ShapeOccurrences:
    """The occurrences of one shape, and the distinct fragments among them."""

    family: str
    atoms: Sequence[Ints]  # the one or two atoms that each occurrence owns
    fragment: Ints  # which of the distinct fragments each occurrence is
    parts: Sequence[tuple[Sequence[Label], Ints]]  # per place, the label of each distinct fragment
    smarts_template: str

    def smarts(self) -> Iterator[str]:
        places = [
            np.array([label.smarts for label in labels], dtype=object)[index].tolist()
            for labels, index in self.parts
        ]
        return map(self.smarts_template.format, *places)


class Reader:
    """A graph, with the labels and paths that its families share."""

    def __init__(self, graph: BatchGraph) -> None:
        self.graph = graph
        codes, self._which = np.unique(lb.atom_codes(graph), return_inverse=True)
        self._distinct = list(map(lb.decode_atom, codes.tolist()))
        self._bond = 2 * graph.order + graph.in_ring
        self._vocabularies: dict[object, Vocabulary] = {}
        self._paths: dict[tuple[int, object], tuple[list[Ints], list[Ints]]] = {}

    def atoms(self, label: AtomLabel) -> Vocabulary:
        if label not in self._vocabularies:
            labels, index = _index([_label(label, atom) for atom in self._distinct])
            self._vocabularies[label] = Vocabulary(labels, index[self._which])
        return self._vocabularies[label]

    def bonds(self, label: BondLabel) -> Vocabulary:
        if label not in self._vocabularies:
            labels, index = _bond_index(label)
            self._vocabularies[label] = Vocabulary(labels, index[self._bond])
        return self._vocabularies[label]

    def paths(self, length: int, start: AtomLabel | None) -> tuple[list[Ints], list[Ints]]:
        """The atoms and edges, place by place, of the simple paths from every labelled atom."""
        graph = self.graph
        if length == 0:
            everywhere = np.arange(len(graph.element))
            return [np.flatnonzero(self.atoms(start).index >= 0) if start else everywhere], []
        if (length, start) not in self._paths:
            atoms, edges = self.paths(length - 1, start)
            step, parent = graph.edges_from(atoms[-1])
            if (
                len(step) > _MOST_PATHS
                and np.bincount(graph.molecule[atoms[0][parent]]).max() > _MOST_PATHS
            ):
                raise NotApplicableError("the molecule is too dense a network for extended")
            reached = graph.target[step]
            if length > 1:
                onward = (atoms[-2][parent] != reached).nonzero()[0]
                step, parent, reached = step[onward], parent[onward], reached[onward]
            trail = [place[parent] for place in atoms]
            if length > 2:  # a ring can lead back to an atom of the path
                new = np.logical_and.reduce([place != reached for place in trail[:-2]]).nonzero()[0]
                if len(new) < len(step):
                    step, parent, reached = step[new], parent[new], reached[new]
                    trail = [place[new] for place in trail]
            # Only the paths from every atom are ever labelled by their bonds.
            bonds = [] if start else [*(place[parent] for place in edges), step]
            self._paths[length, start] = [*trail, reached], bonds
        return self._paths[length, start]


Finder = Callable[[str, Reader], Iterator[ShapeOccurrences]]


def atom(label: AtomLabel) -> Finder:
    def find(family: str, reader: Reader) -> Iterator[ShapeOccurrences]:
        words = reader.atoms(label)
        atoms = (words.index >= 0).nonzero()[0]
        parts = [(words.labels, np.arange(len(words.labels), dtype=np.int64))]
        yield ShapeOccurrences(family, [atoms], words.index[atoms], parts, "[{}:1]")

    return find


def star(neighbour: AtomLabel) -> Finder:
    """An atom and all its neighbours. A terminal atom is left to the bond families."""

    def find(family: str, reader: Reader) -> Iterator[ShapeOccurrences]:
        graph = reader.graph
        centre, ends, bonds = (
            reader.atoms(lb.kind),
            reader.atoms(neighbour),
            reader.bonds(lb.any_order),
        )
        arms = ends.index[graph.target] * len(bonds.labels) + bonds.index
        for degree in np.bincount(graph.degree).nonzero()[0].tolist():
            if degree == 1:
                continue
            atoms = (graph.degree == degree).nonzero()[0]
            ordered = np.sort(arms[graph.first_edge[atoms, None] + np.arange(degree)])
            sizes = [len(centre.labels)] + [len(ends.labels) * len(bonds.labels)] * degree
            distinct, fragment = _distinct_rows([centre.index[atoms], *ordered.T], sizes)
            parts = [(centre.labels, distinct[0])]
            for arm in distinct[1:]:
                end, bond = np.divmod(arm, len(bonds.labels))
                parts += [(bonds.labels, bond), (ends.labels, end)]
            yield ShapeOccurrences(family, [atoms], fragment, parts, "[{}:1]" + "({}[{}])" * degree)

    return find


def path(
    length: int,
    ends: AtomLabel,
    middle: AtomLabel | None = None,
    bonds: BondLabel | None = None,
    inner_bonds: BondLabel | None = None,
) -> Finder:
    """Two atoms `length` bonds apart. Like its SMARTS, it counts a pair of ends once."""
    start = ends if ends is lb.heteroatom else None  # long paths are many; follow only these
    places: list[tuple[int, bool, Any]] = [(0, True, ends)]  # (step, is an atom, label)
    smarts = "[{}:1]"
    for step in range(length):
        bond = bonds or (inner_bonds if 0 < step < length - 1 else None)
        last = step == length - 1
        reached = ends if last else middle
        places += [(step, False, bond)] * bool(bond) + [(step + 1, True, reached)] * bool(reached)
        smarts += ("{}" if bond else "~") + ("[{}:2]" if last else "[{}]" if reached else "*")

    def find(family: str, reader: Reader) -> Iterator[ShapeOccurrences]:
        atoms, edges = reader.paths(length, start)
        labelled = reader.atoms(ends).index >= 0
        kept = ((atoms[0] < atoms[-1]) & labelled[atoms[0]] & labelled[atoms[-1]]).nonzero()[0]
        if not len(kept):
            return
        words = [reader.atoms(f) if is_atom else reader.bonds(f) for _, is_atom, f in places]
        columns = [
            word.index[(atoms if is_atom else edges)[step][kept]]
            for word, (step, is_atom, _) in zip(words, places)
        ]
        sizes = [len(word.labels) for word in words]
        codes = np.minimum(_encode(columns, sizes), _encode(columns[::-1], sizes))
        distinct, fragment = _distinct(codes, math.prod(sizes))
        first, last = atoms[0][kept].astype(np.int64), atoms[-1][kept]
        if length > 1:  # around a ring, two paths can join the same ends
            span = (last - first).max() + 1
            pairs = _sorted_set((first * span + last - first) * len(distinct) + fragment)
            pairs, fragment = np.divmod(pairs, len(distinct))
            first, gap = np.divmod(pairs, span)
            last = first + gap
        parts = list(zip((word.labels for word in words), np.unravel_index(distinct, sizes)))
        yield ShapeOccurrences(family, [first, last], fragment, parts, smarts)

    return find


def _encode(columns: Sequence[Ints], sizes: Sequence[int]) -> Ints:
    codes = columns[0].astype(np.int64)
    for column, size in zip(columns[1:], sizes[1:]):
        codes = codes * size + column
    return codes


def _sorted_set(values: Ints) -> Ints:
    values = np.sort(values)
    return values[np.concatenate(([True], values[1:] != values[:-1]))]


def _distinct(codes: Ints, size: int) -> tuple[Ints, Ints]:
    """`np.unique` with the inverse, by a look-up table where the codes are dense."""
    distinct = _sorted_set(codes)
    if size > 64 * len(codes):
        return distinct, np.searchsorted(distinct, codes)
    table = np.empty(size, dtype=np.int64)
    table[distinct] = np.arange(len(distinct))
    return distinct, table[codes]


def _distinct_rows(columns: Sequence[Ints], sizes: Sequence[int]) -> tuple[Sequence[Ints], Ints]:
    if math.prod(sizes) >= 2**62:  # the six arms of an SF5 group can overflow one integer
        rows, inverse = np.unique(np.array(columns), axis=1, return_inverse=True)
        return list(rows), inverse.ravel()
    distinct, places = _distinct(_encode(columns, sizes), math.prod(sizes))
    return np.unravel_index(distinct, sizes), places


@lru_cache(maxsize=20_000)
def _label(label: AtomLabel, atom: lb.Atom) -> Label | None:
    return label(atom)


@cache
def _bond_index(label: BondLabel) -> tuple[list[Label], Ints]:
    return _index([label(bond) for bond in lb.BONDS])


def _index(labels: Sequence[Label | None]) -> tuple[list[Label], Ints]:
    ordered = sorted({label for label in labels if label})
    place: dict[Label | None, int] = {label: i for i, label in enumerate(ordered)}
    return ordered, np.array([place.get(label, -1) for label in labels], dtype=np.int64)

"""Find every fragment of a batch of molecules, without a single SMARTS search."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from ...base.arrays import Ints
from .batch_graph import BatchGraph, runs
from .families import FAMILIES
from .keys import BOND_NUMBERS, DISTANCE_NUMBERS, REACH, TWIN_NUMBER, atom_numbers, places

_ONE = np.uint64(1)


class Shape(NamedTuple):
    """The occurrences of one shape. A product is 0 where a family has no label for an atom."""

    families: Ints  # their places in FAMILIES
    atoms: Sequence[Ints]  # those that the SMARTS maps, in its order
    products: Ints  # families × occurrences


_ATOM, _BOND, _ANGLE, _STAR, _VICINAL, _TWIN, _PAIR = (
    np.array(places(shape), dtype=np.int64)
    for shape in ("atom", "bond", "angle", "star", "vicinal", "twin", "pair")
)
_BOND_NUMBERS = np.array(BOND_NUMBERS, dtype=np.uint64)
_DISTANCE_NUMBERS = np.array(DISTANCE_NUMBERS, dtype=np.uint64)[_PAIR]


@cache
def _packed_numbers(code: int) -> bytes:
    return np.array(atom_numbers(code), dtype=np.uint64).tobytes()


def find_shapes(graph: BatchGraph, codes: list[int]) -> Iterator[Shape]:
    numbers = b"".join(map(_packed_numbers, codes))
    end, centre = np.frombuffer(numbers, np.uint64).reshape(-1, 2, len(FAMILIES)).transpose(1, 2, 0)
    source, target, degree = graph.source, graph.target, graph.degree
    bond_code = 2 * graph.order + graph.in_ring

    def bond(families: Ints, edges: Ints | slice = slice(None)) -> Ints:
        return _BOND_NUMBERS[families].take(bond_code[edges], 1)

    def both(families: Ints, one: Ints, other: Ints) -> Ints:
        ends = end[families]
        return ends.take(one, 1) * ends.take(other, 1)

    def arms(families: Ints) -> Ints:
        """Per edge, the neighbour together with its bond. The sum keeps the two paired."""
        reached = end[families].take(target, 1)
        return (reached + bond(families) + _ONE) * (reached & _ONE)

    def stars(families: Ints) -> Ints:
        products = centre[families]
        if len(source):
            bonded = degree.nonzero()[0]
            products[:, bonded] *= np.multiply.reduceat(arms(families), graph.first_edge[bonded], 1)
        return products

    yield Shape(_ATOM, [np.arange(len(degree))], end[_ATOM])

    forward = (source < target).nonzero()[0]
    i, j = source[forward], target[forward]
    yield Shape(_BOND, [i, j], both(_BOND, i, j) * bond(_BOND, forward))

    edges = np.arange(len(source))
    second, first = runs(edges + 1, (graph.first_edge + degree)[source] - edges - 1)
    arm, middle = arms(_ANGLE), source[first]
    products = arm.take(first, 1) * arm.take(second, 1) * centre[_ANGLE].take(middle, 1)
    yield Shape(_ANGLE, [target[first], middle, target[second]], products)

    # A terminal atom is left to the bond families.
    inner = (degree != 1).nonzero()[0]
    yield Shape(_STAR, [inner], stars(_STAR).take(inner, 1))

    left, place = _onward(graph, i, j)
    right, parent = _onward(graph, j[place], i[place])
    left, place = left[parent], place[parent]
    is_open = left != right
    has_twin = np.zeros(len(forward), dtype=bool)
    has_twin[place] = True
    has_twin[place[~is_open]] = False  # in a 3-ring, the centres share a neighbour
    left, place, right = left[is_open], place[is_open], right[is_open]
    products = both(_VICINAL, left, right) * bond(_VICINAL, forward[place])
    yield Shape(_VICINAL, [left, i[place], j[place], right], products)

    i, j, half = i[has_twin], j[has_twin], stars(_TWIN) + np.uint64(TWIN_NUMBER)
    yield Shape(_TWIN, [i, j], half.take(i, 1) * half.take(j, 1) * bond(_TWIN, forward[has_twin]))

    i, j, distance = heteroatom_pairs(graph)
    yield Shape(_PAIR, [i, j], both(_PAIR, i, j) * _DISTANCE_NUMBERS.take(distance, 1))


def _onward(graph: BatchGraph, atoms: Ints, behind: Ints) -> tuple[Ints, Ints]:
    """The neighbours of each atom but the one behind it, and which atom each belongs to."""
    edges, position = graph.edges_from(atoms)
    reached = graph.target[edges]
    onward = reached != behind[position]
    return reached[onward], position[onward]


def heteroatom_pairs(graph: BatchGraph) -> tuple[Ints, Ints, Ints]:
    """Every two heteroatoms of a molecule, and the bonds between them: REACH + 1 if more.

    Each heteroatom owns a bit, which spreads by one bond in each step.
    """
    hetero = (graph.element != 6).nonzero()[0]
    owner, serial = graph.molecule[hetero], np.arange(len(hetero))
    earliest = owner.searchsorted(owner)
    one, other = runs(earliest, serial - earliest)
    if not len(one):
        return one, other, one
    word, bit = np.divmod(serial - earliest, 64)
    bits = _ONE << bit.astype(np.uint64)
    atoms = np.arange(len(graph.element))
    reached = np.zeros((len(atoms), word.max() + 1), dtype=np.uint64)
    reached[hetero, word] = bits
    around = atoms[None].repeat(graph.degree.max() + 1, 0)  # itself, where it has no neighbour
    around[np.arange(len(graph.source)) - graph.first_edge[graph.source], graph.source] = (
        graph.target
    )
    cell, wanted = hetero[other] * reached.shape[1] + word[one], bits[one]
    distance = np.ones(len(one), dtype=np.int64)
    for _ in range(REACH):
        reached = np.bitwise_or.reduce(reached.take(around, 0))
        distance += reached.take(cell) & wanted == 0
    return hetero[one], hetero[other], distance

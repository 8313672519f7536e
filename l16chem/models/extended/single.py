"""The keys of one molecule, in plain Python: for so few atoms, setting up arrays costs more.

They are the very keys that `shapes` finds in a batch. The pieces of a molecule are few, so the
keys of each are remembered, packed as bytes.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, lru_cache, partial
from itertools import combinations, product
from math import prod

import numpy as np
from rdkit import Chem

from ...base.arrays import Floats, Ints
from ...chem.graph import bond_orders
from .batch_graph import AROMATIC, DOUBLE, LARGE_RING, SINGLE, read_kinds
from .keys import BOND_NUMBERS, DISTANCE_NUMBERS, REACH, TWIN_NUMBER, atom_numbers, key_of, places
from .labels import Atom, encode_atom

Bonds = list[dict[int, int]]  # for each atom, neighbour -> the bond's place in BONDS

_ATOM, _BOND, _ANGLE, _STAR, _VICINAL, _TWIN, _PAIR = map(
    places, ("atom", "bond", "angle", "star", "vicinal", "twin", "pair")
)
_OXO, _ACYL, _ARYL, _FLUORINE = 1, 2, 4, 8  # the last adds up
_PIECES = 30_000


@dataclass(frozen=True, eq=False, slots=True)
class _Star:
    """An atom with its neighbours. Equal ones are mostly one object, which is quick to hash."""

    code: int
    neighbours: tuple[int, ...]  # their codes
    keys: bytes
    halves: tuple[int, ...]  # of twins


def find_keys(mol: Chem.Mol) -> tuple[list[int], Ints]:
    """The atoms' codes, and the key of each occurrence."""
    orders = bond_orders(mol)
    bonds, ring_size = _read_bonds(mol, orders)
    kinds = read_kinds(mol)
    hetero = [i for i, element in enumerate(kinds[::3]) if element != 6]
    atoms = zip(kinds[::3], kinds[1::3], kinds[2::3], ring_size, _traits(bonds, kinds[::3], hetero))
    codes = [_code(atom, *around.values()) for atom, around in zip(atoms, bonds)]
    code_of = codes.__getitem__
    stars = [
        _star(code, *around.values(), *map(code_of, around)) for code, around in zip(codes, bonds)
    ]
    keys = [star.keys for star in stars]
    has_triangle = 3 in ring_size
    for i, (star, around) in enumerate(zip(stars, bonds)):
        for j, bond in around.items():
            if j > i:
                shared = map(code_of, around.keys() & bonds[j].keys()) if has_triangle else ()
                keys.append(_across(star, stars[j], bond, *shared))
    if len(hetero) > 1:
        distances = _distances(orders, hetero)
        keys += [
            _pair(codes[i], codes[j], distance)
            for place, (i, row) in enumerate(zip(hetero, distances))
            for j, distance in zip(hetero[:place], row)
            if 1 < distance <= REACH
        ]
    return codes, np.frombuffer(bytearray().join(keys), np.int64)


def _read_bonds(mol: Chem.Mol, orders: Floats) -> tuple[Bonds, list[int]]:
    """Also the size of each atom's smallest ring."""
    starts, ends = orders.nonzero()
    bonds: Bonds = [{} for _ in range(len(orders))]
    for i, j, order in zip(starts.tolist(), ends.tolist(), orders[starts, ends].tolist()):
        bonds[i][j] = int(4 * order)
    ring_size = [0] * len(bonds)
    for ring in sorted(mol.GetRingInfo().AtomRings(), key=len, reverse=True):
        size, before = min(len(ring), LARGE_RING), ring[-1]
        for atom in ring:
            ring_size[atom] = size
            bonds[atom][before] = bonds[before][atom] = bonds[atom][before] | 1
            before = atom
    return bonds, ring_size


def _traits(bonds: Bonds, elements: bytes, hetero: list[int]) -> list[int]:
    """No label asks whether a carbon is acyl or aryl, so only heteroatoms are told."""
    traits = [0] * len(bonds)
    for i in hetero:
        for j, bond in bonds[i].items():
            if elements[i] == 9:
                traits[j] += _FLUORINE
            elif bond >> 1 == DOUBLE and elements[i] in (8, 16):
                traits[j] |= _OXO
    for i in hetero:
        for j, bond in bonds[i].items():
            if bond >> 1 == SINGLE:
                is_aryl = 2 * AROMATIC + 1 in bonds[j].values()
                traits[i] |= _ACYL * (traits[j] & _OXO) | _ARYL * is_aryl
    return traits


def _distances(orders: Floats, atoms: list[int]) -> list[list[int]]:
    """In bonds, up to 16, and 1 beyond. This takes a third of the time of RDKit's matrix.

    With each bond weighted by 2⁻⁶⁰, the shortest path outweighs all longer ones in the power of
    the matrix, so its length can be read from the exponent.
    """
    walks = orders * 2.0**-60
    walks.ravel()[:: len(walks) + 1] = 1
    for _ in range(3):
        walks = walks.dot(walks)
    walks = walks.take(atoms, 0)
    rows: list[list[int]] = ((60 - np.frexp(walks.dot(walks.T))[1]) // 60).tolist()
    return rows


@cache
def _code(atom: tuple[int, int, int, int, int], *bonds: int) -> int:
    element, hydrogens, charge, ring_size, traits = atom
    is_aromatic, ring_bonds = 2 * AROMATIC + 1 in bonds, sum(bond & 1 for bond in bonds)
    flags = (bool(traits & trait) for trait in (_OXO, _ACYL, _ARYL))
    counts = hydrogens, len(bonds), (charge + 128) % 256 - 128, ring_size, ring_bonds
    return encode_atom(Atom(element, is_aromatic, *counts, *flags, traits >= 2 * _FLUORINE))  # type: ignore[call-arg]


def _packed(products: Iterable[tuple[int, int]]) -> bytes:
    return array("q", [key_of(number, family) for family, number in products if number]).tobytes()


@lru_cache(_PIECES)
def _star(code: int, *around: int) -> _Star:
    """`around` has the atom's bonds, and then its neighbours' codes."""
    return _sorted_star(code, *sorted(zip(around, around[len(around) // 2 :])))


@lru_cache(_PIECES)
def _sorted_star(code: int, *around: tuple[int, int]) -> _Star:
    ends, centre = atom_numbers(code)
    neighbours = [(bond, atom_numbers(neighbour)[0]) for bond, neighbour in around]

    def arms(f: int) -> list[int]:
        return [end[f] and end[f] + BOND_NUMBERS[f][bond] + 1 for bond, end in neighbours]

    products = [(f, ends[f]) for f in _ATOM]
    products += [(f, a * b * centre[f]) for f in _ANGLE for a, b in combinations(arms(f), 2)]
    products += [(f, centre[f] * prod(arms(f))) for f in _STAR if len(around) != 1]
    halves = tuple([(centre[f] * prod(arms(f)) + TWIN_NUMBER) % 2**64 for f in _TWIN])
    return _Star(code, tuple([neighbour for _, neighbour in around]), _packed(products), halves)


@lru_cache(_PIECES)
def _across(one: _Star, other: _Star, bond: int, *shared: int) -> bytes:
    """The keys with this bond in the middle. `shared` are neighbours of both, in three-rings."""
    left, right = list(one.neighbours), list(other.neighbours)
    left.remove(other.code)
    right.remove(one.code)
    pairs = list(product(left, right))
    for code in shared:
        pairs.remove((code, code))
    keys = [_bond(one.code, other.code, bond), *[_vicinal(a, b, bond) for a, b in pairs]]
    if pairs and not shared:
        twins = zip(_TWIN, one.halves, other.halves)
        keys.append(_packed([(f, a * b * BOND_NUMBERS[f][bond]) for f, a, b in twins]))
    return b"".join(keys)


def _between(
    families: list[int], numbers: list[list[int]], one: int, other: int, link: int
) -> bytes:
    first, second = atom_numbers(one)[0], atom_numbers(other)[0]
    return _packed([(f, first[f] * second[f] * numbers[f][link]) for f in families])


_bond = lru_cache(_PIECES)(partial(_between, _BOND, BOND_NUMBERS))
_vicinal = lru_cache(_PIECES)(partial(_between, _VICINAL, BOND_NUMBERS))
_pair = lru_cache(_PIECES)(partial(_between, _PAIR, DISTANCE_NUMBERS))

"""Plain counts of a molecule's atoms, for its error bar, its domain and its volume."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from ..mcgowan import atom_volume
from .labels import HALOGENS, decode_atom

EXTENTS = ("heavy_atoms", "fused_ring_atoms", "polar_atoms", "halogens")
_TALLIES = (
    *("atoms", "fused", "polar", "halogens", "ring atoms", "donors", "beyond alkane", "volume"),
    *("1", "other polar"),
)
# Literature values scatter more as molecules grow.
SIZE_TERMS = (
    *("1", "atoms", "atoms * atoms", "polar", "halogens", "ring atoms", "donors"),
    *("polar * other polar", "polar * atoms", "polar * ring atoms", "polar * halogens"),
    *("donors * other polar", "fused * fused", "ring atoms * atoms"),
)
_FACTORS = [
    [_TALLIES.index(name) for name in f"{term} * 1".split(" * ")[:2]] for term in SIZE_TERMS
]
_FIRST, _SECOND = np.array(_FACTORS).T


class Tallies(NamedTuple):
    """What the functions below give for a batch, for one molecule."""

    sizes: list[float]
    extents: list[float]
    is_alkane: bool
    volume: float


@cache
def atom_tallies(code: int) -> bytes:
    atom = decode_atom(code)
    is_halogen, is_carbon = atom.element in HALOGENS, atom.element == 6
    tallies = (
        *(1, atom.ring_bonds > 2, not is_carbon and not is_halogen, is_halogen, atom.ring_size > 0),
        atom.element in (7, 8) and atom.hydrogens > 0,
        not is_carbon or atom.degree + atom.hydrogens != 4 or atom.ring_size > 0,
        atom_volume(atom.element, atom.hydrogens, atom.degree),
    )
    return np.array([*tallies, 0, 0], dtype=float).tobytes()


def tally(codes: list[int], first_atoms: Ints | list[int]) -> Floats:
    """A row for each molecule, from the codes of the atoms of all."""
    atoms = np.frombuffer(b"".join(map(atom_tallies, codes))).reshape(-1, len(_TALLIES))
    tallies = np.add.reduceat(atoms, first_atoms)
    tallies[:, -2], tallies[:, -1] = 1, np.maximum(tallies[:, 2] - 1, 0)
    return tallies


def tally_one(codes: list[int]) -> Tallies:
    atoms = memoryview(b"".join(map(atom_tallies, codes))).cast("d")
    row: list[float] = [sum(atoms[place :: len(_TALLIES)]) for place in range(len(_TALLIES) - 2)]
    row += [1, max(row[2] - 1, 0)]
    sizes = [row[first] * row[second] for first, second in _FACTORS]
    return Tallies(sizes, row[: len(EXTENTS)], row[6] == 0, round(row[7], 6))


def size_terms(tallies: Floats) -> Floats:
    return tallies.take(_FIRST, 1) * tallies.take(_SECOND, 1)


def extents(tallies: Floats) -> Floats:
    return tallies[:, : len(EXTENTS)]


def is_acyclic_alkane(tallies: Floats) -> Bools:
    return tallies[:, 6] == 0


def volumes(tallies: Floats) -> Floats:
    """McGowan's, or NaN."""
    return tallies[:, 7].round(6)

"""Plain counts of a molecule's atoms, for its error bar, its domain and its volume."""

from __future__ import annotations

from functools import cache

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from ..mcgowan import atom_volume
from .labels import HALOGENS, decode_atom

EXTENTS = ("heavy_atoms", "fused_ring_atoms", "polar_atoms", "halogens")
_COUNTS = (
    *("atoms", "fused", "polar", "halogens", "ring atoms", "donors", "beyond alkane", "volume"),
    *("heavy halogens", "1", "other polar"),
)
# Literature values scatter more as molecules grow.
SIZE_TERMS = (
    *("1", "atoms", "atoms * atoms", "polar", "halogens", "ring atoms", "donors"),
    *("polar * other polar", "polar * atoms", "polar * ring atoms", "polar * halogens"),
    *("donors * other polar", "fused * fused", "ring atoms * atoms"),
)
_FACTORS = [[_COUNTS.index(name) for name in f"{term} * 1".split(" * ")[:2]] for term in SIZE_TERMS]
_POLAR, _BEYOND_ALKANE, _VOLUME, _ONE, _OTHER_POLAR = map(
    _COUNTS.index, ("polar", "beyond alkane", "volume", "1", "other polar")
)
_HEAVY_HALOGENS = _COUNTS.index("heavy halogens")
_FLUORINE = 9
_FIRST, _SECOND = np.array(_FACTORS).T


@cache
def _atom_counts(code: int) -> bytes:
    atom = decode_atom(code)
    is_halogen, is_carbon = atom.element in HALOGENS, atom.element == 6
    composition = (
        *(1, atom.ring_bonds > 2, not is_carbon and not is_halogen, is_halogen, atom.ring_size > 0),
        atom.element in (7, 8) and atom.hydrogens > 0,
        not is_carbon or atom.degree + atom.hydrogens != 4 or atom.ring_size > 0,
        atom_volume(atom.element, atom.hydrogens, atom.degree),
        is_halogen and atom.element != _FLUORINE,
    )
    return np.array([*composition, 0, 0], dtype=float).tobytes()


def composition_of(codes: list[int], first_atoms: Ints | list[int]) -> Floats:
    """A row for each molecule, from the codes of the atoms of all."""
    atoms = np.frombuffer(b"".join(map(_atom_counts, codes))).reshape(-1, len(_COUNTS))
    composition = np.add.reduceat(atoms, first_atoms)
    composition[:, _ONE], composition[:, _OTHER_POLAR] = (
        1,
        np.maximum(composition[:, _POLAR] - 1, 0),
    )
    return composition


def size_terms(composition: Floats) -> Floats:
    return np.multiply(composition.take(_FIRST, 1), composition.take(_SECOND, 1))


def extents(composition: Floats) -> Floats:
    return composition[:, : len(EXTENTS)]


def polar_atoms(composition: Floats) -> Floats:
    return composition[:, _POLAR]


def heavy_halogens(composition: Floats) -> Floats:
    """The atoms of chlorine, bromine and iodine."""
    return composition[:, _HEAVY_HALOGENS]


def is_acyclic_alkane(composition: Floats) -> Bools:
    return composition[:, _BEYOND_ALKANE] == 0


def volumes(composition: Floats) -> Floats:
    """McGowan's, or NaN."""
    return composition[:, _VOLUME].round(6)

"""The integer by which a fragment is looked up.

Each label has a fixed odd number, made from its SMARTS. A fragment's key comes from the product of
its labels' numbers, so it does not depend on the direction in which the fragment is met. Model
files hold these keys: a change here, or in how the numbers are combined, needs a new format.
"""

from __future__ import annotations

import hashlib
from functools import cache
from typing import Any

import numpy as np

from ...base.arrays import Ints
from . import labels as lb
from .families import FAMILIES

# A key is the top of the product, with the family in its last bits.
KEY_BITS, _FAMILY = 53, 2**5 - 1
_TOP = (2**KEY_BITS - 1) ^ _FAMILY
_DROPPED = 64 - KEY_BITS
REACH = max(family.reach for family in FAMILIES.values())


def _number(*words: object) -> int:
    digest = hashlib.blake2b(" ".join(map(str, words)).encode(), digest_size=8).digest()
    return int.from_bytes(digest, "little") | 1


def places(shape: str) -> list[int]:
    """Of the families of one shape."""
    return [place for place, family in enumerate(FAMILIES.values()) if family.shape == shape]


@cache
def atom_numbers(code: int) -> tuple[list[int], list[int]]:
    """An atom's number in each family, as an end and as a centre: 0 where it has no label."""
    atom = lb.decode_atom(code)

    def numbers(part: str) -> list[int]:
        labels = {name: getattr(family, part)(atom) for name, family in FAMILIES.items()}
        return [_number(name, part, label.smarts) if label else 0 for name, label in labels.items()]

    return numbers("ends"), numbers("centre")


# By family, and then by the bond's place in BONDS, or by the number of bonds.
BOND_NUMBERS = [
    [_number(name, family.bonds(bond).smarts) for bond in lb.BONDS]
    for name, family in FAMILIES.items()
]
DISTANCE_NUMBERS = [
    [_number(name, bonds) if 1 < bonds <= family.reach else 0 for bonds in range(REACH + 2)]
    for name, family in FAMILIES.items()
]
TWIN_NUMBER = _number("twin") - 1  # added to each half, so that no neighbour can change sides


def key_of(product: int, family: int) -> int:
    return ((product >> _DROPPED) & _TOP) | family


def keys_of(products: Ints, family: Any) -> Ints:
    return ((products.view(np.int64) >> _DROPPED) & _TOP) | family


def family_of(keys: Ints) -> Ints:
    return keys & _FAMILY

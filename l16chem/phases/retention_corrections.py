"""What Abraham's equation misses on a GC phase, as a correction to L from the structure."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from rdkit.Chem import rdFingerprintGenerator, rdmolops

from ..base.arrays import Floats, Ints
from ..chem.structure import Structure
from .stereoisomers import geometry

# A fragment is an atom with its surroundings, up to two bonds away.
FRAGMENTS = rdFingerprintGenerator.GetMorganGenerator(radius=2)
PAIRS = rdFingerprintGenerator.GetAtomPairGenerator(minDistance=2, maxDistance=5)
_MOST_ATOMS = 200  # nothing larger passes a column, and its distances would take seconds
_FARTHEST = 7  # bonds between two atoms, for the counts that tell compact from stretched


def _distances(structure: Structure) -> dict[int, int]:
    both_ways = np.bincount(rdmolops.GetDistanceMatrix(structure.mol).astype(int).ravel())
    return dict(enumerate((both_ways[1 : _FARTHEST + 1] // 2).tolist(), 1))


# By kind of feature: how often a molecule has each, by a number that identifies it.
KINDS: dict[str, Callable[[Structure], Mapping[int, int]]] = {
    "fragment": lambda s: FRAGMENTS.GetSparseCountFingerprint(s.mol).GetNonzeroElements(),
    "pair": lambda s: PAIRS.GetSparseCountFingerprint(s.mol).GetNonzeroElements(),
    "distance": _distances,
    "ring": lambda s: Counter(map(len, s.mol.GetRingInfo().AtomRings())),
    "geometry": geometry,
}


class Features(NamedTuple):
    """One kind of feature in several molecules, as the cells of a sparse matrix."""

    rows: Ints
    ids: Ints
    counts: Floats


@dataclass(frozen=True, eq=False)
class FeatureTable:
    """The features of one kind that the fit has met, by rising id."""

    ids: Ints
    values: Floats  # in L
    powers: Floats  # of the count that a value is multiplied by
    solutes: Ints  # that have the feature, on any phase
    solutes_here: Ints

    def look_up(self, ids: Ints, *columns: Any) -> list[Floats]:
        """Columns of this table for these features, and 0 for those that it lacks."""
        places = np.minimum(np.searchsorted(self.ids, ids), len(self.ids) - 1)
        is_known = self.ids[places] == ids
        return [column[places] * is_known for column in columns]


class Novelty(NamedTuple):
    """Sums over a molecule's fragments, on which the error of its correction depends."""

    unseen: Floats
    rare: Floats
    rare_here: Floats  # on this phase


@dataclass(frozen=True, eq=False)
class Corrections:
    tables: Mapping[str, FeatureTable]  # by kind

    def change(self, features: Mapping[str, Features], size: int) -> Floats:
        """In L, for each of `size` molecules, times the share of its fragments that the fit met."""
        total = np.zeros(size)
        for kind, (rows, ids, counts) in features.items():
            table = self.tables[kind]
            values, powers = table.look_up(ids, table.values, table.powers)
            total += np.bincount(rows, values * np.sign(counts) * abs(counts) ** powers, size)
        rows, ids, counts = features["fragment"]
        (solutes,) = self.tables["fragment"].look_up(ids, self.tables["fragment"].solutes)
        seen, found = (
            np.bincount(rows, counts * (solutes > 0), size),
            np.bincount(rows, counts, size),
        )
        return total * seen / np.maximum(found, 1)

    def novelty(self, features: Mapping[str, Features], size: int) -> Novelty:
        (rows, ids, counts), table = features["fragment"], self.tables["fragment"]
        solutes, here = table.look_up(ids, table.solutes, table.solutes_here)
        shares = (solutes == 0, 1 / (1 + solutes), 1 / (1 + here))
        return Novelty(*(np.bincount(rows, counts * share, size).astype(float) for share in shares))


def count_features(structures: Sequence[Structure | None]) -> dict[str, Features]:
    features = {}
    small = [s if s and s.mol.GetNumAtoms() <= _MOST_ATOMS else None for s in structures]
    for kind, count in KINDS.items():
        found = [count(structure) if structure else {} for structure in small]
        features[kind] = Features(
            np.repeat(np.arange(len(found)), np.array(list(map(len, found)), dtype=int)),
            np.fromiter(chain.from_iterable(found), np.int64),
            np.fromiter(chain.from_iterable(each.values() for each in found), float),
        )
    return features

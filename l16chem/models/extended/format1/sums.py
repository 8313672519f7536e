"""The sums of a format 1 model, whose rows are found by their SMARTS."""

from __future__ import annotations

from collections import defaultdict
from functools import lru_cache
from itertools import repeat

import numpy as np
from rdkit import Chem

from ....base.arrays import Ints
from ..batch_graph import BatchGraph, read_graph
from ..composition import composition_of
from ..labels import atom_codes
from ..model import Model
from ..sums import Occurrences, Sums, by_molecule
from .counting import SparseCounts, count_fragments, error_terms
from .families import FAMILIES

# An atom is unfamiliar if the data lack its fragment of one of these families.
_FAMILIAR = ("atom", "bond", "neighbours")


def add_up(graph: BatchGraph, model: Model) -> Sums:
    counted = count_fragments(graph)
    rows = _rows(counted, model)
    known = rows >= 0
    starts = np.searchsorted(counted.molecule, np.arange(graph.size))
    per_fragment = (model.values[rows] * known[:, None]).T.copy()
    values = np.add.reduceat(
        per_fragment.take(counted.fragment, axis=1) * counted.count, starts, 1
    ).T
    support = (model.compounds[rows] * known)[counted.fragment]
    unfamiliar, uncovered = np.zeros((2, len(graph.element)), dtype=bool)
    for item, first in zip(counted.found, counted.first_fragment):
        if item.family in _FAMILIAR or item.family == "element":
            unseen = ~known[first + item.fragment]
            for atoms in item.atoms:
                (uncovered if item.family == "element" else unfamiliar)[atoms[unseen]] = True
    composition = composition_of(atom_codes(graph).tolist(), graph.first_atom)
    odd = by_molecule(graph, unfamiliar, uncovered)
    return Sums(
        values, error_terms(counted, support), composition, np.zeros(graph.size, int), odd, {}
    )


def no_sums(model: Model) -> Sums:
    """What holds the place of a molecule that is refused: those of methane."""
    return add_up(read_graph([Chem.MolFromSmiles("C")]), model)


def find_rows(graph: BatchGraph, model: Model) -> Occurrences:
    counted = count_fragments(graph)
    rows = _rows(counted, model)
    found: Occurrences = defaultdict(list)
    for item, first in zip(counted.found, counted.first_fragment):
        for row, *atoms in zip(*(a.tolist() for a in (rows[first + item.fragment], *item.atoms))):
            if row >= 0:
                found[row].append(tuple(atoms))
    return found


def power_of(family: str) -> float:
    return FAMILIES[family].power


def _rows(counted: SparseCounts, model: Model) -> Ints:
    """The model's row for each fragment, or -1."""
    rows: list[int] = []
    for item in counted.found:
        rows += map(_index(model)[item.family].get, item.smarts(), repeat(-1))
    return np.array(rows, dtype=np.int64)


@lru_cache(maxsize=8)
def _index(model: Model) -> dict[str, dict[str, int]]:
    index: dict[str, dict[str, int]] = defaultdict(dict)
    for place, fragment in enumerate(model.fragments):
        index[fragment.family][fragment.smarts] = place
    return index

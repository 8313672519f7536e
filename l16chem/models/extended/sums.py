"""Add up a model's rows over a census: the values, their variances, and what is new to it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from rdkit import Chem

from ...base.arrays import Bools, Floats, Ints
from ...chem.patterns import Atoms
from .census import POWERS, Census, find_occurrences, novelty
from .families import FAMILIES
from .graph import Graph, read_graph
from .keys import family_of
from .model import Model
from .tallies import SIZE_TERMS, size_terms

Occurrences = dict[int, list[Atoms]]  # by the model's row

_NAMES = list(FAMILIES)
_ELEMENT, _ATOM = _NAMES.index("element"), _NAMES.index("atom")
# An atom is unfamiliar if no training compound has its fragment of one of these families.
_FAMILIAR = [_ELEMENT, _ATOM, _NAMES.index("bond"), _NAMES.index("angle")]
_UNFAMILIAR = 1 << 30


# These are covered in any setting. Another element is covered only as the data have it.
_GENERAL_ELEMENTS = (6, 7, 8, 9, 14, 15, 16, 17, 35, 53)

# By molecule, the atoms in an unseen setting, and those of them that nothing can cover.
Unfamiliar = dict[int, tuple[list[int], list[int]]]


class Sums(NamedTuple):
    values: Floats  # molecules × columns, as is the next
    variance: Floats
    tallies: Floats
    unfamiliar: Unfamiliar
    strange: list[int]  # per molecule, a bit for each column whose compounds lack one of its atoms
    excessive: dict[int, int]  # by molecule, a row whose count is far beyond any in training


class Lookup(NamedTuple):
    """The fitted rows in the order of their keys, and then one for each family's unlisted ones."""

    keys: Ints
    rows: Ints
    terms: Floats  # rows × each column's value, and then what the row adds to each variance
    power: Floats
    flags: Ints
    limit: Floats

    def find(self, keys: Ints) -> Ints:
        places = self.keys.searchsorted(keys)
        return np.where(self.keys[places] == keys, places, len(self.rows) + family_of(keys))


def add_up(mols: Sequence[Chem.Mol], census: Census, model: Model) -> Sums:
    table = lookup(model)
    places = table.find(census.key)
    starts = census.molecule.searchsorted(np.arange(len(mols)))
    amount = census.occurrences ** table.power[places]
    totals = np.add.reduceat(table.terms.take(places, 0) * amount[:, None], starts)
    values, variance = totals[:, : totals.shape[1] // 2], totals[:, totals.shape[1] // 2 :]
    variance += size_terms(census.tallies) @ model._variance[: len(SIZE_TERMS)]
    if "S" in model.descriptors:
        variance += values[:, model.descriptors.index("S"), None] ** 2 * model._variance[-1]

    flags = np.bitwise_or.reduceat(table.flags[places], starts).tolist()
    unfamiliar, excessive = {}, {}
    if odd := [molecule for molecule, flag in enumerate(flags) if flag & _UNFAMILIAR]:
        found = _find_unfamiliar(read_graph([mols[molecule] for molecule in odd]), table)
        unfamiliar = {odd[place]: atoms for place, atoms in found.items()}
    for entry in (census.occurrences > table.limit[places]).nonzero()[0].tolist():
        excessive[int(census.molecule[entry])] = int(table.rows[places[entry]])
    return Sums(values, variance, census.tallies, unfamiliar, flags, excessive)


def by_molecule(graph: Graph, is_unfamiliar: Bools, has_new_element: Bools) -> Unfamiliar:
    found: Unfamiliar = defaultdict(lambda: ([], []))
    for atom in is_unfamiliar.nonzero()[0].tolist():
        molecule = int(graph.molecule[atom])
        unfamiliar, uncovered = found[molecule]
        unfamiliar.append(atom - int(graph.first_atom[molecule]))
        if has_new_element[atom] or graph.element[atom] not in _GENERAL_ELEMENTS:
            uncovered.append(unfamiliar[-1])
    return dict(found)


def _find_unfamiliar(graph: Graph, table: Lookup) -> Unfamiliar:
    unfamiliar, new_element = np.zeros((2, len(graph.element)), dtype=bool)
    for family, keys, atoms in find_occurrences(graph, _FAMILIAR):
        unseen = table.flags[table.find(keys)] >= _UNFAMILIAR
        # An angle is the setting of its centre.
        for column in atoms[1:2] if len(atoms) == 3 else atoms:
            (new_element if family == _ELEMENT else unfamiliar)[column[unseen]] = True
    return by_molecule(graph, unfamiliar, new_element)


def find_rows(graph: Graph, model: Model) -> Occurrences:
    table = lookup(model)
    found: Occurrences = defaultdict(list)
    for _, keys, atoms in find_occurrences(graph):
        places = table.find(keys)
        listed = places < len(table.rows)
        columns = (column[listed].tolist() for column in atoms)
        for row, occurrence in zip(table.rows[places[listed]].tolist(), zip(*columns)):
            found[row].append(occurrence)
    return found


@lru_cache(maxsize=8)
def lookup(model: Model) -> Lookup:
    assert model._keys is not None and model._most is not None and model._support is not None
    rows = model._keys.argsort()[(model._keys < 0).sum() :]
    family = np.append(family_of(model._keys[rows]), np.arange(len(FAMILIES)))

    def padded(columns: Floats) -> Floats:
        return np.vstack([columns[rows], np.zeros((len(FAMILIES), columns.shape[1]))])

    support = padded(
        np.column_stack([*[model._compounds] * len(model.descriptors), model._support])
    )
    state, size = novelty(support, np.arange(len(family))[:, None] < len(rows))
    weights = model._variance[len(SIZE_TERMS) : -1]
    columns = np.arange(support.shape[1])
    is_atom = np.isin(family, (_ELEMENT, _ATOM))
    flags = ((support == 0) * is_atom[:, None]) @ (1 << columns.astype(np.int64))
    flags += _UNFAMILIAR * (np.isin(family, _FAMILIAR) & (support[:, 0] == 0))
    most = padded(model._most[:, None])[:, 0]
    return Lookup(
        np.append(model._keys[rows], np.iinfo(np.int64).max),
        rows,
        np.hstack([padded(model._values), weights[state, columns] * size]),
        POWERS[family],
        flags,
        np.where(is_atom & (most > 0), 2 * most + 2, np.inf),
    )

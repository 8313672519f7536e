"""Add up a model's rows over a census: the values, their variances, and what is new to it."""

from __future__ import annotations

from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from ...chem.patterns import Atoms
from .census import POWERS, SIZE_TERMS, Census, family_of, novelty
from .families import FAMILIES
from .model import Model

Occurrences = dict[int, list[Atoms]]  # by the model's row

_NAMES = list(FAMILIES)
_ELEMENT, _ATOM = _NAMES.index("element"), _NAMES.index("atom")
# An atom is unfamiliar if no training compound has its fragment of one of these families.
_FAMILIAR = [_ELEMENT, _ATOM, _NAMES.index("bond"), _NAMES.index("angle")]
_UNFAMILIAR = 1 << 30


class Sums(NamedTuple):
    values: Floats  # molecules × columns, as is the next
    variance: Floats
    extents: Floats  # molecules × EXTENTS
    unfamiliar: Bools  # per atom, as is the next
    uncovered: Bools  # no compound has its element
    strange: list[int]  # per molecule, a bit for each column whose compounds lack one of its atoms
    excessive: dict[int, int]  # by molecule, a row whose count is far beyond any in training


class _Lookup(NamedTuple):
    """The fitted rows in the order of their keys, and then one for each family's unlisted ones."""

    keys: Ints
    rows: Ints
    terms: Floats  # each column's values, and then what each adds to its variance, × rows
    power: Floats
    flags: Ints
    limit: Floats

    def find(self, keys: Ints) -> Ints:
        places = self.keys.searchsorted(keys)
        return np.where(self.keys[places] == keys, places, len(self.rows) + family_of(keys))


def add_up(census: Census, model: Model) -> Sums:
    table, graph = _lookup(model), census.graph
    places = table.find(census.key)
    starts = census.molecule.searchsorted(np.arange(graph.size))
    amount = census.count ** table.power[places]
    totals = np.add.reduceat(table.terms.take(places, 1) * amount, starts, 1).T
    values, variance = totals[:, : totals.shape[1] // 2], totals[:, totals.shape[1] // 2 :]
    variance += np.einsum("mt,tc->mc", census.size_terms, model._variance[: len(SIZE_TERMS)])
    if "S" in model.descriptors:
        variance += values[:, model.descriptors.index("S"), None] ** 2 * model._variance[-1]
    flags = np.bitwise_or.reduceat(table.flags[places], starts).tolist()

    unfamiliar, uncovered = np.zeros((2, len(graph.element)), dtype=bool)
    if max(flags) & _UNFAMILIAR:
        for family, keys, atoms in census.occurrences(_FAMILIAR):
            unseen = table.flags[table.find(keys)] >= _UNFAMILIAR
            # An angle is the setting of its centre.
            for column in atoms[1:2] if len(atoms) == 3 else atoms:
                (uncovered if family == _ELEMENT else unfamiliar)[column[unseen]] = True
    beyond = (census.count > table.limit[places]).nonzero()[0][::-1]
    excessive = dict(zip(census.molecule[beyond].tolist(), table.rows[places[beyond]].tolist()))
    return Sums(values, variance, census.extents, unfamiliar, uncovered, flags, excessive)


def find_rows(census: Census, model: Model) -> Occurrences:
    table = _lookup(model)
    found: Occurrences = defaultdict(list)
    for _, keys, atoms in census.occurrences():
        places = table.find(keys)
        listed = places < len(table.rows)
        columns = (column[listed].tolist() for column in atoms)
        for row, occurrence in zip(table.rows[places[listed]].tolist(), zip(*columns)):
            found[row].append(occurrence)
    return found


@lru_cache(maxsize=8)
def _lookup(model: Model) -> _Lookup:
    assert model._keys is not None and model._most is not None and model._support is not None
    rows = model._keys.argsort()[(model._keys < 0).sum() :]
    family = np.append(family_of(model._keys[rows]), np.arange(len(FAMILIES)))

    def padded(columns: Floats) -> Floats:
        return np.vstack([columns[rows], np.zeros((len(FAMILIES), columns.shape[1]))])

    support = padded(
        np.column_stack([*[model._compounds] * len(model.descriptors), model._support])
    )
    state, size = novelty(support, np.arange(len(family))[:, None] < len(rows))
    weights = model._variance[len(SIZE_TERMS) :]
    columns = np.arange(support.shape[1])
    is_atom = np.isin(family, (_ELEMENT, _ATOM))
    flags = ((support == 0) * is_atom[:, None]) @ (1 << columns.astype(np.int64))
    flags += _UNFAMILIAR * (np.isin(family, _FAMILIAR) & (support[:, 0] == 0))
    most = padded(model._most[:, None])[:, 0]
    return _Lookup(
        np.append(model._keys[rows], np.iinfo(np.int64).max),
        rows,
        np.hstack([padded(model._values), weights[state, columns] * size]).T.copy(),
        POWERS[family],
        flags,
        np.where(is_atom & (most > 0), 2 * most + 2, np.inf),
    )

"""Add up a model's rows over counted fragments: the values, their errors, and what is new to it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import lru_cache
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np
from rdkit import Chem

from ...base.arrays import Bools, Floats, Ints
from ...chem.patterns import Atoms
from . import error_terms
from .batch_graph import BatchGraph, read_graph
from .composition import heavy_halogens, polar_atoms, size_terms
from .families import FAMILIES
from .format2 import variances as format2
from .fragment_counts import POWERS, FragmentCounts, find_occurrences
from .keys import family_of
from .model import FORMAT, Model

Occurrences = dict[int, list[Atoms]]  # by the model's row

_NAMES = list(FAMILIES)
_ELEMENT, _ATOM = _NAMES.index("element"), _NAMES.index("atom")
# An atom is unfamiliar if no training compound has its fragment of one of these families.
_FAMILIAR = [_ELEMENT, _ATOM, _NAMES.index("bond"), _NAMES.index("angle")]
_ENVIRONMENT = _NAMES.index("environment")
# Flags beyond those of the kinds of measurement. The last is the highest.
_HAS_ENVIRONMENT, _KNOWN_ENVIRONMENT, _UNFAMILIAR = 1 << 28, 1 << 29, 1 << 30
_EXCESS = 2  # times as many of an atom as any training compound has
_OVERLOADED = 6  # surplus × heavy halogens, as for a third on a skeleton that has had one

# These are covered in any setting. Another element is covered only as the data have it.
_GENERAL_ELEMENTS = (6, 7, 8, 9, 14, 15, 16, 17, 35, 53)

# By molecule, the atoms in an unseen setting, and those of them that nothing can cover.
Unfamiliar = dict[int, tuple[list[int], list[int]]]


class Sums(NamedTuple):
    values: Floats  # molecules × columns
    error_terms: Floats
    composition: Floats
    unchecked: Ints  # a bit for each kind of measurement whose compounds lack one of the atoms
    unfamiliar: Unfamiliar
    excessive: dict[int, int]  # by molecule, a row whose count is far beyond any in training
    # By molecule, a common row that has never been seen with nearly so many halogens.
    overloaded: Mapping[int, int] = MappingProxyType({})


class Lookup(NamedTuple):
    """The fitted rows in the order of their keys, and then one for each family's unlisted ones."""

    keys: Ints
    rows: Ints
    terms: Floats  # rows × each column's value, and then each term of novelty
    squared: list[int]  # the columns whose squares are error terms
    power: Floats
    flags: Ints
    limit: Floats
    halogens: Floats

    def find(self, keys: Ints) -> Ints:
        places = self.keys.searchsorted(keys)
        return np.where(self.keys[places] == keys, places, len(self.rows) + family_of(keys))


def add_up(mols: Sequence[Chem.Mol], counted: FragmentCounts, model: Model) -> Sums:
    table, width = lookup(model), model.values.shape[1]
    places = table.find(counted.key)
    starts = counted.molecule.searchsorted(np.arange(len(mols)))
    amount = counted.occurrences ** table.power[places]
    terms = table.terms.take(places, 0)
    terms[:, -1] *= amount  # the last goes with its square
    terms *= amount[:, None]
    totals = np.add.reduceat(terms, starts)
    values = totals[:, :width]
    squares = values.take(table.squared, 1) ** 2
    errors = [size_terms(counted.composition), totals[:, width:], squares]
    overloaded = {}
    if model.format == FORMAT:
        halogens, limits = heavy_halogens(counted.composition), table.halogens[places]
        surplus = error_terms.surplus_halogens(halogens, np.minimum.reduceat(limits, starts))
        errors.insert(-1, (surplus * halogens)[:, None])
        for molecule in (errors[-2] >= _OVERLOADED).nonzero()[0].tolist():
            own = places[counted.molecule == molecule]
            overloaded[molecule] = int(table.rows[own[table.halogens[own].argmin()]])

    flags = np.bitwise_or.reduceat(table.flags[places], starts)
    unfamiliar, excessive = {}, {}
    if odd := (flags >= _UNFAMILIAR).nonzero()[0].tolist():
        found = _find_unfamiliar(read_graph([mols[molecule] for molecule in odd]), table)
        unfamiliar = {odd[place]: atoms for place, atoms in found.items()}
    for entry in (counted.occurrences > table.limit[places]).nonzero()[0].tolist():
        excessive[int(counted.molecule[entry])] = int(table.rows[places[entry]])
    return Sums(
        values, np.hstack(errors), counted.composition, flags, unfamiliar, excessive, overloaded
    )


def is_unlike_any(sums: Sums) -> Bools:
    """It has polar atoms that act on each other, and none of its atoms has been seen with all
    its neighbours. The dipoles of so small a molecule may add up, or cancel as in cyanogen."""
    is_new = (sums.unchecked & (_HAS_ENVIRONMENT | _KNOWN_ENVIRONMENT)) == _HAS_ENVIRONMENT
    return np.asarray(is_new & (polar_atoms(sums.composition) > 1))


def by_molecule(graph: BatchGraph, is_unfamiliar: Bools, has_new_element: Bools) -> Unfamiliar:
    found: Unfamiliar = defaultdict(lambda: ([], []))
    for atom in is_unfamiliar.nonzero()[0].tolist():
        molecule = int(graph.molecule[atom])
        unfamiliar, uncovered = found[molecule]
        unfamiliar.append(atom - int(graph.first_atom[molecule]))
        if has_new_element[atom] or graph.element[atom] not in _GENERAL_ELEMENTS:
            uncovered.append(unfamiliar[-1])
    return dict(found)


def _find_unfamiliar(graph: BatchGraph, table: Lookup) -> Unfamiliar:
    unfamiliar, new_element = np.zeros((2, len(graph.element)), dtype=bool)
    for family, keys, atoms in find_occurrences(graph, _FAMILIAR):
        unseen = table.flags[table.find(keys)] >= _UNFAMILIAR
        # An angle is the setting of its centre.
        for column in atoms[1:2] if len(atoms) == 3 else atoms:
            (new_element if family == _ELEMENT else unfamiliar)[column[unseen]] = True
    return by_molecule(graph, unfamiliar, new_element)


@lru_cache(maxsize=8)
def lookup(model: Model) -> Lookup:
    assert model.keys is not None and model.most is not None and model.support is not None
    rows = model.keys.argsort()[(model.keys < 0).sum() :]
    family = np.append(family_of(model.keys[rows]), np.arange(len(FAMILIES)))

    def padded(columns: Any) -> Any:
        return np.vstack([columns[rows], np.zeros((len(FAMILIES), columns.shape[1]), int)])

    support = padded(np.column_stack([model.compounds, model.support]))
    novelty = error_terms.novelty if model.format == FORMAT else format2.novelty
    is_atom = np.isin(family, (_ELEMENT, _ATOM))
    flags = ((support == 0) * is_atom[:, None]) @ (1 << np.arange(support.shape[1]))
    flags += _UNFAMILIAR * (np.isin(family, _FAMILIAR) & (support[:, 0] == 0))
    if model.format == FORMAT:
        flags += (family == _ENVIRONMENT) * (
            _HAS_ENVIRONMENT + _KNOWN_ENVIRONMENT * (support[:, 0] > 0)
        )
    most = padded(model.most[:, None]).ravel()
    unlimited = np.full(len(FAMILIES), error_terms.NO_LIMIT)
    return Lookup(
        np.append(model.keys[rows], np.iinfo(np.int64).max),
        rows,
        np.column_stack(
            [padded(model.values), *novelty(support, np.arange(len(family)) < len(rows))]
        ),
        [model.columns.index(name) for name in error_terms.SQUARED if name in model.columns],
        POWERS[family],
        flags,
        np.where(is_atom & (most > 0), _EXCESS * (most + 1), np.inf),
        np.append([] if model.halogens is None else model.halogens[rows], unlimited),
    )

"""The training compounds as a sparse matrix of their fragments."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..chem.structure import Structure
from ..errors import import_extra
from ..models.extended.census import POWERS, find_occurrences, take_census
from ..models.extended.estimates import batches
from ..models.extended.families import FAMILIES
from ..models.extended.format2.layout import STATES
from ..models.extended.graph import read_graph
from ..models.extended.keys import family_of
from ..models.extended.model import Fragment
from ..models.extended.spelling import Speller
from ..models.extended.tallies import extents, is_acyclic_alkane, size_terms


def gets_row(with_descriptors: Ints, everywhere: Ints) -> Bools:
    """Whether a fragment with this many compounds is listed in the model."""
    return (with_descriptors > 0) | (everywhere >= 3)


@dataclass(frozen=True)
class Design:
    """The fragments are by family, commonest first."""

    counts: Any  # compounds × fragments
    matrix: Any  # the counts, each raised to its family's power
    fragments: Sequence[Fragment]
    keys: Ints  # per fragment, as are the next two
    family: Ints
    polarity: Ints
    unlisted: Floats  # per compound, as are the rest: its fragments too rare to get a row
    size_terms: Floats
    extents: Floats
    is_alkane: Bools
    has_descriptors: Bools

    def support(self, compounds: Ints | Bools) -> Ints:
        """For each fragment, how many of these compounds have it."""
        return self.matrix[compounds].getnnz(axis=0)

    def error_terms(self, rows: Ints, support: Ints, is_listed: Bools, s: Floats) -> Floats:
        """The ERROR_TERMS of some compounds, for a model with this many compounds behind each
        fragment's value. `s` is what it predicts for their S."""
        state, size = is_listed * (1 + (support > 0)), np.maximum(support, 1) ** -1.5
        terms = self.matrix[rows] @ (np.eye(len(STATES))[state] * size[:, None])
        terms[:, 0] += self.unlisted[rows]
        return np.column_stack([self.size_terms[rows], terms, s**2])


def make_design(structures: Sequence[Structure], has_descriptors: Bools) -> Design:
    sparse = import_extra("scipy.sparse", "fit")
    parts = [[structure.mol for structure in batch] for batch in batches(structures)]
    censuses, starts = list(map(take_census, parts)), np.cumsum([0, *map(len, parts)])
    tallies = np.vstack([census.tallies for census in censuses])
    compound = np.concatenate([c.molecule + start for c, start in zip(censuses, starts)])
    count = np.concatenate([census.occurrences for census in censuses])
    keys, column, compounds = np.unique(
        np.concatenate([census.key for census in censuses]), return_inverse=True, return_counts=True
    )
    family = family_of(keys)
    amount = count ** POWERS[family[column]]
    is_listed = gets_row(np.bincount(column, has_descriptors[compound]), compounds)
    unlisted = np.bincount(compound, amount * ~is_listed[column])

    places = dict(zip(keys[is_listed].tolist(), is_listed.nonzero()[0].tolist()))
    labels, families = {}, list(FAMILIES.items())
    for graph in map(read_graph, parts):
        speller = Speller(graph)
        for kind, found, atoms in find_occurrences(graph):
            for key, first in zip(*(a.tolist() for a in np.unique(found, return_index=True))):
                if key in places:
                    example = [int(column[first]) for column in atoms]
                    labels[places.pop(key)] = speller.spell(families[kind][1], example)
    order = sorted(labels, key=lambda i: (family[i], -compounds[i], labels[i]))
    serial: Counter[str] = Counter()
    fragments = []
    for i in order:
        name = families[family[i]][0]
        serial[name] += 1
        fragments.append(Fragment(f"{name}{serial[name]}", name, *labels[i][:2]))
    return Design(
        sparse.csr_matrix((count, (compound, column)))[:, order],
        sparse.csr_matrix((amount, (compound, column)))[:, order],
        fragments,
        keys[order],
        family[order],
        np.array([labels[i].polarity for i in order]),
        unlisted,
        size_terms(tallies),
        extents(tallies),
        is_acyclic_alkane(tallies),
        has_descriptors,
    )

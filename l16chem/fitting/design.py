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
from ..models.extended.batch_graph import read_graph
from ..models.extended.composition import heavy_halogens, is_acyclic_alkane, size_terms
from ..models.extended.error_terms import COMMON, NO_LIMIT, SIZES, novelty, surplus_halogens
from ..models.extended.estimates import batches
from ..models.extended.families import FAMILIES
from ..models.extended.fragment_counts import POWERS, count_fragments, find_occurrences
from ..models.extended.keys import family_of
from ..models.extended.model import Fragment
from ..models.extended.spelling import Speller

_FEWEST = 3  # compounds without descriptors, for a fragment to get a row


def gets_row(with_descriptors: Ints, everywhere: Ints) -> Bools:
    return (with_descriptors > 0) | (everywhere >= _FEWEST)


@dataclass(frozen=True)
class Design:
    """The fragments are by family, commonest first."""

    counts: Any  # compounds × fragments
    matrix: Any  # the counts, each raised to its family's power
    fragments: Sequence[Fragment]
    keys: Ints  # per fragment, as are the next two
    family: Ints
    polarity: Ints
    # Per compound, as are the rest: the amounts of its fragments that are too rare to get a row,
    # and their squares.
    unlisted: Floats
    composition: Floats
    supported: Bools  # × SUPPORTS: which kinds of measurement it has

    @property
    def is_alkane(self) -> Bools:
        return is_acyclic_alkane(self.composition)

    def support(self, compounds: Ints | Bools) -> Ints:
        """For each fragment, how many of these compounds have it."""
        return np.asarray(self.matrix[compounds].getnnz(axis=0))

    def supports(self, compounds: Bools) -> Ints:
        """The same for each of SUPPORTS that any compound has."""
        return np.column_stack(
            [self.support(compounds & has) for has in self.supported.T if has.any()]
        )

    def most_halogens(self, compounds: Bools) -> Ints:
        """For each fragment, the most Cl, Br and I in any of these that has descriptors."""
        chosen = compounds & self.supported[:, 0]
        halogens = (self.matrix > 0).multiply((heavy_halogens(self.composition) * chosen)[:, None])
        most = halogens.max(axis=0).toarray().ravel().astype(np.int64)
        return np.where(self.support(chosen) < COMMON, NO_LIMIT, most)

    def error_terms(self, trained: Bools, squared: Floats) -> Floats:
        """Of every compound, for a model that was fitted on some. `squared` are its S and A."""
        support = self.supports(trained)
        linear, square = novelty(support, gets_row(support[:, 0], self.support(trained)))
        by_amount, by_square = np.hsplit(self.unlisted, 2)
        halogens, limits = heavy_halogens(self.composition), self.most_halogens(trained)
        limit = np.minimum.reduceat(limits[self.matrix.indices], self.matrix.indptr[:-1])
        return np.column_stack(
            [
                size_terms(self.composition)[:, SIZES],
                self.matrix @ linear + by_amount,
                self.matrix.power(2) @ square + by_square,
                surplus_halogens(halogens, limit) * halogens,
                squared**2,
            ]
        )


def make_design(structures: Sequence[Structure], supported: Bools) -> Design:
    sparse = import_extra("scipy.sparse", "fit")
    parts = [[structure.mol for structure in batch] for batch in batches(structures)]
    by_batch, starts = list(map(count_fragments, parts)), np.cumsum([0, *map(len, parts)])
    composition = np.vstack([counted.composition for counted in by_batch])
    compound = np.concatenate([c.molecule + start for c, start in zip(by_batch, starts)])
    count = np.concatenate([counted.occurrences for counted in by_batch])
    keys, column, compounds = np.unique(
        np.concatenate([counted.key for counted in by_batch]),
        return_inverse=True,
        return_counts=True,
    )
    family = family_of(keys)
    amount = count ** POWERS[family[column]]
    is_listed = gets_row(np.bincount(column, supported[compound, 0]), compounds)
    unlisted = [np.bincount(compound, amount**power * ~is_listed[column]) for power in (1, 2)]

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
        np.transpose(unlisted),
        composition,
        supported,
    )

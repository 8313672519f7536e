"""What the fit assumes of the fragments' values before it has seen any data.

These only say where it starts: it learns the variances and the correlations.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Ints
from ..models.extended.columns import POLAR_DESCRIPTORS
from ..models.extended.composition import SIZE_TERMS, size_terms
from ..models.extended.families import FAMILIES
from .design import Design
from .ridge import Shrinkage


class Relation(NamedTuple):
    """A column is roughly this sum of earlier ones, and a residual of its own with this unit."""

    unit: float
    follows: Mapping[str, float]


# The slopes are rounded from Abraham's equations and from Trouton's and Walden's rules.
RELATIONS = {
    "E": Relation(0.3, {}),
    "S": Relation(0.55, {"E": 0.5}),
    "A": Relation(0.3, {}),
    "B": Relation(0.35, {"E": 0.1, "S": 0.15}),
    "L": Relation(1, {"E": 0.9, "S": 0.8, "A": 0.5, "B": 0.6}),
    "log_koa": Relation(0.6, {"E": -0.2, "S": 0.6, "A": 3, "B": 0.7, "L": 0.95}),
    "log_kow": Relation(0.7, {"E": 0.1, "S": -1.4, "A": -0.3, "B": -3.3, "L": 0.6}),
    "log_kaw": Relation(0.5, {"log_kow": 1, "log_koa": -1, "B": -0.5}),
    "log_koc": Relation(0.5, {"log_kow": 0.6, "E": 0.4}),
    "log_vapor_pressure": Relation(0.8, {"log_koa": -1, "A": 1, "S": -0.4}),
    "boiling_point": Relation(0.15, {"L": 0.2, "log_vapor_pressure": -0.1}),
    "dhvap": Relation(6, {"log_vapor_pressure": -8.5}),
    "melting_point": Relation(90, {"E": 40, "S": 20, "A": 40}),
    "dhsub": Relation(10, {"dhvap": 1, "melting_point": 0.1}),
}
_CONSTANT, _ELEMENT = (list(FAMILIES).index(name) for name in ("constant", "element"))
# Variances, in the squares of the units: of the constant, an element, any other fragment, and for
# each atom and polar atom of a compound, what is its own.
_OF_CONSTANT, _OF_ELEMENT, _OF_FRAGMENT, _OF_COMPOUND = 100, 1, 0.001, 0.00025
_IN_ALKANES = 4  # one more than a fragment's highest polarity
# The bounds between groups that share a variance.
_BY_SUPPORT, _BY_ATOMS, _BY_POLAR_ATOMS = (
    [4, 16, 64, 256, 1024, 4096],
    [6, 10, 15, 22, 30],
    [0, 1, 2, 4, 7],
)


def loadings(columns: Sequence[str]) -> Floats:
    """Columns × residuals."""
    rows: dict[str, Floats] = {}
    for name in filter(columns.__contains__, RELATIONS):
        unit, follows = RELATIONS[name]
        own = unit * (np.array(columns) == name)
        rows[name] = own + sum(
            slope * rows[other] for other, slope in follows.items() if other in rows
        )
    return np.array([rows[name] for name in columns])


def own_variance(design: Design) -> Floats:
    atoms, polar = _sizes(design)
    return _OF_COMPOUND * atoms * (1 + polar)


def shrinkage(design: Design, columns: Sequence[str]) -> Shrinkage:
    """For the fragments, and then for what is each compound's own."""
    family, (atoms, polar) = design.family, _sizes(design)
    in_alkanes = design.support(design.is_alkane) > 0
    is_coarse = np.isin(family, (_CONSTANT, _ELEMENT))
    kind = np.where(in_alkanes, _IN_ALKANES, design.polarity)
    support = np.searchsorted(_BY_SUPPORT, design.matrix.getnnz(axis=0), "right")
    by_size = np.searchsorted(_BY_ATOMS, atoms)
    by_polarity = np.searchsorted(_BY_POLAR_ATOMS, polar)

    def groups(of_fragments: Sequence[Ints], of_compounds: Sequence[Ints]) -> Ints:
        first, second = (
            np.unique(np.transpose(x), axis=0, return_inverse=True)[1].ravel()
            for x in (of_fragments, of_compounds)
        )
        return np.append(first, first.max() + 1 + second)

    of_fragments = np.select(
        [family == _CONSTANT, is_coarse], [_OF_CONSTANT, _OF_ELEMENT], _OF_FRAGMENT
    )
    variance = np.outer(np.append(of_fragments, own_variance(design)), np.ones(len(columns)))
    # An alkane's fragments are 0 in E, S, A and B, so that a long chain changes none of them.
    of_alkanes = np.append(in_alkanes, design.is_alkane)
    variance[np.ix_(of_alkanes, np.isin(columns, POLAR_DESCRIPTORS))] = 0
    return Shrinkage(
        loadings(columns),
        variance,
        [
            groups([family], [by_size]),
            groups([family, kind], [by_polarity]),
            groups([np.where(is_coarse, -1, support)], [by_size, by_polarity]),
        ],
        groups([np.where(is_coarse, -1, kind)], [0 * by_size]),
    )


def _sizes(design: Design) -> Floats:
    return size_terms(design.composition).T[[SIZE_TERMS.index("atoms"), SIZE_TERMS.index("polar")]]

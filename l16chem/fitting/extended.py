"""Fit the extended model. The same table always gives the same model."""

from __future__ import annotations

from collections import Counter
from itertools import combinations

import numpy as np

from ..base.arrays import Floats, Ints
from ..errors import L16Error, import_extra
from ..models.extended import Model
from ..models.extended.census import (
    ERROR_TERMS,
    SIZE_TERMS,
    Census,
    error_terms,
    extents,
    is_acyclic_alkane,
    take_census,
)
from ..models.extended.families import FAMILIES
from ..models.extended.model import FITTED, Fragment
from ..predict.measured import Measured, Solute, TableLike
from ..predict.measurements import read_measured
from .ridge import fit_ridge
from .variance import fit_variance, fold_of

FEWEST_COMPOUNDS = 10
MOST_COMPOUNDS = 15_000  # the fit holds a few square matrices of this size, 2 GB each
_BLOCKS = 4
# Part of B and of L follows the descriptors fitted before it. Fitting only the rest lets their
# measurements steady its fragments.
_SHARES = {"B": {"E": 0.1, "S": 0.15}, "L": {"E": 0.9, "S": 0.8, "A": 0.5, "B": 0.6}}


def fit_model(table: TableLike) -> Model:
    """Fit the extended model on a file or DataFrame with structures and any of E, S, A, B and L."""
    return fit_extended(read_measured(table))


def fit_extended(measured: Measured) -> Model:
    sparse = import_extra("scipy.sparse", "fit")
    solutes, names = _choose([measured.solutes[key] for key in sorted(measured.solutes)])
    targets = {name: np.array([s.values.get(name, np.nan) for s in solutes]) for name in names}
    census = take_census([solute.structure.mol for solute in solutes])
    design = sparse.csr_matrix((census.count, (census.molecule, census.fragment)))
    polarity = np.array([p for item in census.found for p in item.polarities()])
    alkane = is_acyclic_alkane(census.graph)
    in_alkanes = np.bincount(census.fragment, alkane[census.molecule]) > 0
    group = 5 * census.family + np.where(in_alkanes, 4, polarity)
    block = np.array([fold_of(s.structure.key, _BLOCKS, "inner") for s in solutes])

    # The error bar is calibrated on each block as the other blocks alone would see it.
    compounds = np.bincount(census.fragment)
    cell = census.fragment * _BLOCKS + block[census.molecule]
    support = compounds[census.fragment] - np.bincount(cell)[cell]
    terms = error_terms(census, support)
    covered = ~_has_unseen_element(census, support)

    values = np.zeros((design.shape[1], len(names)))
    variance = np.zeros((len(ERROR_TERMS), len(names)))
    predicted = np.zeros((len(solutes), len(names)))
    scores = np.full((len(solutes), len(names)), np.nan)
    for place, name in enumerate(names):
        # An alkane's fragments are 0 in all but L, so that a long chain changes nothing else.
        rows = np.isfinite(targets[name]) & ~(alkane & (name != "L"))
        if not rows.any():
            raise L16Error(f"{name} is given for acyclic alkanes only, where it is 0 by definition")
        columns = ~(in_alkanes & (name != "L"))
        shares = _shares(name, names, targets, rows)
        target = targets[name][rows]
        solution = fit_ridge(
            design[rows][:, columns],
            target - sum(share * targets[other][rows] for other, share in shares.items()),
            (census.family[columns], group[columns]),
            _starting_prior(census.family[columns], name),
            np.column_stack([terms[rows, : len(SIZE_TERMS)], (target * (name != "A")) ** 2]),
            block[rows],
            np.zeros(len(target)) if name == "A" else None,
        )
        values[columns, place] = solution.weights
        held_out = solution.held_out
        for other, share in shares.items():
            values[:, place] += share * values[:, names.index(other)]
            held_out += share * predicted[rows, names.index(other)]
        predicted[rows, place] = held_out
        held_out = np.maximum(held_out, 0) if name in "AB" else held_out
        kept = covered[rows] | ~covered[rows].any()
        variance[:, place] = fit_variance(terms[rows][kept], (target - held_out)[kept])
        scores[rows, place] = (target - held_out) / np.sqrt(terms[rows] @ variance[:, place])

    fragments, order = _name_fragments(census, compounds)
    return Model(
        names,
        fragments,
        compounds[order],
        values[order].round(4),
        variance,
        _correlations(names, scores),
        {name: int(counts.max()) for name, counts in extents(census.graph).items()},
    )


def _choose(solutes: list[Solute]) -> tuple[list[Solute], tuple[str, ...]]:
    """The compounds and descriptors to fit.

    The model has one domain, that of L if there is enough of it. Another descriptor is fitted only
    if its values reach every element, since a missing element would count as nothing, unseen.
    """
    given = {name: [s for s in solutes if name in s.values] for name in FITTED}
    main = max(
        FITTED,
        key=lambda name: (name == "L" and len(given[name]) >= FEWEST_COMPOUNDS, len(given[name])),
    )
    chosen = given[main]
    if not FEWEST_COMPOUNDS <= len(chosen) <= MOST_COMPOUNDS:
        raise L16Error(
            f"a fit needs at least {FEWEST_COMPOUNDS} and at most {MOST_COMPOUNDS:,} distinct "
            f"structures with one of {', '.join(FITTED)}; the table has {len(chosen):,}"
        )
    elements = [{atom.GetAtomicNum() for atom in s.structure.mol.GetAtoms()} for s in chosen]

    def is_enough(name: str) -> bool:
        reached = [found for found, solute in zip(elements, chosen) if name in solute.values]
        return len(reached) >= FEWEST_COMPOUNDS and set().union(*reached) == set().union(*elements)

    return chosen, tuple(filter(is_enough, FITTED))


def _shares(
    name: str, names: tuple[str, ...], targets: dict[str, Floats], rows: Ints
) -> dict[str, float]:
    usable = [other for other in names if np.isfinite(targets[other][rows]).all()]
    return {other: share for other, share in _SHARES.get(name, {}).items() if other in usable}


def _starting_prior(family: Ints, name: str) -> Floats:
    coarse = np.isin(family, [list(FAMILIES).index(f) for f in ("constant", "element")])
    return np.where(coarse, 1.0, 0.003) * (1 if name == "L" else 0.2)


def _has_unseen_element(census: Census, support: Ints) -> Ints:
    element = census.family[census.fragment] == list(FAMILIES).index("element")
    return np.bincount(census.molecule, element & (support == 0)) > 0


def _name_fragments(census: Census, compounds: Ints) -> tuple[list[Fragment], list[int]]:
    """The fragments by family, commonest first, and where each was in the census."""
    spelled = [
        (item.family, *text) for item in census.found for text in zip(item.smarts(), item.names())
    ]
    order = sorted(range(len(spelled)), key=lambda i: (census.family[i], -compounds[i], spelled[i]))
    serial: Counter[str] = Counter()
    fragments = []
    for family, smarts, name in map(spelled.__getitem__, order):
        serial[family] += 1
        fragments.append(Fragment(f"{family}{serial[family]}", family, smarts, name))
    return fragments, order


def _correlations(names: tuple[str, ...], scores: Floats) -> dict[tuple[str, str], float]:
    """Between the standardised errors of the compounds that have every descriptor."""
    complete = np.clip(scores[np.isfinite(scores).all(axis=1)], -3, 3)
    if len(complete) < FEWEST_COMPOUNDS:
        return {}
    products = complete.T @ complete + 1e-9 * np.eye(len(names))
    r = products / np.sqrt(np.outer(products.diagonal(), products.diagonal()))
    pairs = combinations(sorted(range(len(names)), key=names.__getitem__), 2)
    return {(names[i], names[j]): round(float(r[i, j]), 2) for i, j in pairs}

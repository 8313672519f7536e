"""Fit the extended model. The same tables always give the same model."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..errors import L16Error
from ..models.extended import Model
from ..models.extended.census import EXTENTS
from ..models.extended.columns import DESCRIPTORS, PROPERTIES, TEMPERING, in_own_unit
from ..models.extended.families import FAMILIES
from ..models.extended.model import FORMAT
from ..predict.measured import Measured, Solute, TableLike
from ..predict.measurements import read_measured
from .columns import RECIPES, Task, Weights, fit_column
from .design import Design, gets_row, make_design
from .folds import assign_folds
from .ridge import Solution
from .variance import fit_variance, fold_of

FEWEST_COMPOUNDS = 10
_BLOCKS = 4
_ELEMENT = list(FAMILIES).index("element")


def fit_model(table: TableLike) -> Model:
    """Fit the extended model on a file or DataFrame with structures and any of E, S, A, B and L."""
    return fit_extended(read_measured(table))


def fit_extended(measured: Measured, properties: Sequence[str] = ()) -> Model:
    """Also fits some of PROPERTIES, on whichever solutes have a value for them."""
    everyone = [measured.solutes[key] for key in sorted(measured.solutes)]
    main, descriptors = _choose(everyone)
    chosen = {solute.structure.key for solute in main}
    solutes = [s for s in everyone if s.structure.key in chosen or s.values.keys() & properties]
    is_main = np.array([solute.structure.key in chosen for solute in solutes])
    names = (*descriptors, *(name for name in PROPERTIES if name in properties))
    values = {name: np.array([s.values.get(name, np.nan) for s in solutes]) for name in names}
    values |= {name: np.where(is_main, values[name], np.nan) for name in descriptors}
    design = make_design([solute.structure for solute in solutes], is_main)

    fits: dict[str, tuple[Task, Solution]] = {}
    weights: Weights = {}
    for name in filter(names.__contains__, RECIPES):
        task, solution = fits[name] = fit_column(name, design, values, weights)
        weights[name] = task.weights(solution.weights, weights)

    # The error bars are calibrated on compounds left out of every table: at random, and by scaffold.
    splits = [
        np.array([fold_of(solute.structure.key, _BLOCKS, "inner") for solute in solutes]),
        np.array(assign_folds([solute.structure for solute in solutes], _BLOCKS, "scaffold")),
    ]
    blocks = [split == block for split in splits for block in range(_BLOCKS)]
    trials = [dict(_try_without(block, design, fits)) for block in blocks if 0 < block.mean() < 0.8]
    variance, scores, tempering = {}, {}, []
    for name in names:
        rows, terms, predicted, target = map(np.concatenate, zip(*(t[name] for t in trials)))
        errors = predicted - target
        variance[name] = fit_variance(terms, errors, 0.01 * min(RECIPES[name].unit, 1))
        scores[name] = np.full(len(solutes), np.nan)
        sds = np.sqrt(terms @ variance[name])
        scores[name][rows] = errors / sds
        if name in PROPERTIES:
            measured_values = in_own_unit(name, target, 0 * sds)[0]
            tempering.append(_fit_tempering(*in_own_unit(name, predicted, sds), measured_values))

    support = [design.support(fits[name][0].rows) for name in names[len(descriptors) :]]
    return Model(
        descriptors,
        design.fragments,
        design.support(is_main),
        np.column_stack([_rounded(weights[name], RECIPES[name].unit) for name in names]),
        np.column_stack([variance[name] for name in names]),
        _correlations(descriptors, np.column_stack([scores[name] for name in descriptors])),
        dict(zip(EXTENTS, design.extents[is_main].max(axis=0).astype(int).tolist())),
        _format=FORMAT,
        _properties=names[len(descriptors) :],
        _keys=design.keys,
        _most=design.counts[is_main].max(axis=0).toarray().ravel().astype(np.int64),
        _support=np.array(support, dtype=np.int64).reshape(-1, len(design.keys)).T,
        _tempering=np.array(tempering).reshape(-1, len(TEMPERING)).T,
    )


def _choose(solutes: list[Solute]) -> tuple[list[Solute], tuple[str, ...]]:
    """The compounds and descriptors to fit.

    The model has one domain, that of L if there is enough of it. Another descriptor is fitted only
    if its values reach every element, since a missing element would count as nothing, unseen.
    """
    given = {name: [s for s in solutes if name in s.values] for name in DESCRIPTORS}
    main = max(
        DESCRIPTORS,
        key=lambda name: (name == "L" and len(given[name]) >= FEWEST_COMPOUNDS, len(given[name])),
    )
    chosen = given[main]
    if len(chosen) < FEWEST_COMPOUNDS:
        raise L16Error(
            f"a fit needs at least {FEWEST_COMPOUNDS} distinct "
            f"structures with one of {', '.join(DESCRIPTORS)}; the table has {len(chosen):,}"
        )
    elements = [{atom.GetAtomicNum() for atom in s.structure.mol.GetAtoms()} for s in chosen]

    def is_enough(name: str) -> bool:
        reached = [found for found, solute in zip(elements, chosen) if name in solute.values]
        return len(reached) >= FEWEST_COMPOUNDS and set().union(*reached) == set().union(*elements)

    return chosen, tuple(filter(is_enough, DESCRIPTORS))


def _try_without(
    block: Bools, design: Design, fits: Mapping[str, tuple[Task, Solution]]
) -> Iterator[tuple[str, tuple[Ints, Floats, Floats, Floats]]]:
    """For each column: the block's compounds, their error terms, predictions and values."""
    weights: Weights = {}
    is_listed = gets_row(design.support(~block & design.has_descriptors), design.support(~block))
    for name, (task, solution) in fits.items():
        is_out = block[task.rows]
        weights[name] = task.refit(solution, weights, ~block)
        support = design.support(task.rows[~is_out])
        covered = is_out & ~_has_unseen_element(design, task.rows, support)
        is_out = covered if covered.any() else is_out
        rows = task.rows[is_out]
        predicted = design.matrix[rows] @ weights[name]
        predicted = np.maximum(predicted, 0) if name in ("A", "B") else predicted
        terms = design.error_terms(rows, support, is_listed)
        yield name, (rows, terms, predicted, task.target[is_out])


def _has_unseen_element(design: Design, rows: Ints, support: Ints) -> Bools:
    return design.matrix[rows] @ ((design.family == _ELEMENT) & (support == 0)) > 0


def _fit_tempering(predicted: Floats, sds: Floats, measured: Floats) -> list[float]:
    """The constants of `temper`, by least squares. The typical value lies among the measured."""
    spread = measured.std()
    doubt = sds**2 / (sds**2 + spread**2)
    trials = []
    for typical in np.quantile(measured, np.linspace(0.05, 0.95, 19)):
        move, wanted = doubt * (typical - predicted), measured - predicted
        pull = np.clip(move @ wanted / (move @ move), 0, 1)
        trials.append((((wanted - pull * move) ** 2).sum(), typical, pull))
    return [float(f"{x:.3g}") for x in (spread, *min(trials)[1:])]


def _rounded(weights: Floats, unit: float) -> Floats:
    return weights.round(4 if unit < 10 else 3 if unit < 100 else 2) + 0


def _correlations(names: tuple[str, ...], scores: Floats) -> dict[tuple[str, str], float]:
    """Between the standardised errors of the compounds that have every descriptor."""
    complete = np.clip(scores[np.isfinite(scores).all(axis=1)], -3, 3)
    if len(complete) < FEWEST_COMPOUNDS:
        return {}
    products = complete.T @ complete + 1e-9 * np.eye(len(names))
    r = products / np.sqrt(np.outer(products.diagonal(), products.diagonal()))
    pairs = combinations(sorted(range(len(names)), key=names.__getitem__), 2)
    return {(names[i], names[j]): round(float(r[i, j]), 2) for i, j in pairs}

"""Calibrate a model on its own training compounds, by leaving blocks out of every table."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..chem.structure import Structure
from ..models.extended.families import FAMILIES
from ..models.extended.variables import FITTED_DESCRIPTORS as DESCRIPTORS
from .adjustment import fit_adjustment
from .columns import RECIPES, Task, Weights
from .design import Design, gets_row
from .folds import assign_folds
from .ridge import Solution
from .variance import fit_variance, fold_of

FEWEST_COMPOUNDS = 10
_BLOCKS = 4
_SCAFFOLD_WEIGHT = 3
_ELEMENT = list(FAMILIES).index("element")

Fits = Mapping[str, tuple[Task, Solution]]


def in_own_unit(name, total, sd):
    from ..models.extended.variables import boiling_point

    if name != "boiling_point":
        return total, sd
    value, slope = boiling_point(total, sd)
    return value, slope * sd


def calibrate(
    structures: Sequence[Structure], design: Design, fits: Fits
) -> tuple[dict[str, Floats], dict[tuple[str, str], float], dict[str, list[float]]]:
    """The weights of the error bars, the descriptors' correlations, and the adjustments.

    Blocks drawn at random set the scale of an error bar. Blocks of whole scaffolds show best how
    it must widen with novelty, so they count for more in its shape.
    """
    random = np.array([fold_of(structure.key, _BLOCKS, "inner") for structure in structures])
    by_scaffold = np.array(assign_folds(structures, _BLOCKS, "scaffold"))
    usual, novel = (
        [
            dict(_try_without(b, design, fits))
            for b in split == np.c_[:_BLOCKS]
            if 0 < b.mean() < 0.8
        ]
        for split in (random, by_scaffold)
    )
    trials = usual + novel * _SCAFFOLD_WEIGHT
    variance, scores, adjustment = {}, {}, {}
    for name in fits:
        joined = map(np.concatenate, zip(*(trial[name] for trial in trials)))
        rows, terms, descriptors, predicted, target = joined
        typical = slice(sum(len(trial[name][0]) for trial in usual) or None)
        floor = 0.01 * min(RECIPES[name].unit, 1)
        variance[name] = fit_variance(terms, predicted - target, floor, typical)
        sds = np.sqrt(terms @ variance[name])
        if name in DESCRIPTORS:
            scores[name] = np.full(len(structures), np.nan)
            scores[name][rows[typical]] = ((predicted - target) / sds)[typical]
        else:
            measured = in_own_unit(name, target[typical], np.zeros(1))[0]
            own = in_own_unit(name, predicted[typical], sds[typical])
            adjustment[name] = fit_adjustment(*own, descriptors[typical], measured)
    return variance, _correlations(tuple(scores), np.column_stack([*scores.values()])), adjustment


def _try_without(
    block: Bools, design: Design, fits: Fits
) -> Iterator[tuple[str, tuple[Ints, Floats, Floats, Floats, Floats]]]:
    """For each column: the block's compounds, error terms, descriptors, predictions and values."""
    weights: Weights = {}
    for name, (task, solution) in fits.items():
        weights[name] = task.refit(solution, weights, ~block)
    absent = np.zeros(len(design.keys))
    sums = {name: design.matrix @ weights.get(name, absent) for name in (*DESCRIPTORS, *fits)}
    sums |= {name: np.maximum(sums[name], 0) for name in ("A", "B")}
    descriptors = np.column_stack([sums[name] for name in DESCRIPTORS])
    is_listed = gets_row(design.support(~block & design.has_descriptors), design.support(~block))
    for name, (task, _) in fits.items():
        is_out = block[task.rows]
        support = design.support(task.rows[~is_out])
        covered = is_out & ~_has_unseen_element(design, task.rows, support)
        is_out = covered if covered.any() else is_out
        rows = task.rows[is_out]
        terms = design.error_terms(rows, support, is_listed, sums["S"][rows])
        yield name, (rows, terms, descriptors[rows], sums[name][rows], task.target[is_out])


def _has_unseen_element(design: Design, rows: Ints, support: Ints) -> Bools:
    return design.matrix[rows] @ ((design.family == _ELEMENT) & (support == 0)) > 0


def _correlations(names: tuple[str, ...], scores: Floats) -> dict[tuple[str, str], float]:
    """Between the standardised errors of the compounds that have every descriptor."""
    complete = np.clip(scores[np.isfinite(scores).all(axis=1)], -3, 3)
    if len(complete) < FEWEST_COMPOUNDS:
        return {}
    products = complete.T @ complete + 1e-9 * np.eye(len(names))
    r = products / np.sqrt(np.outer(products.diagonal(), products.diagonal()))
    pairs = combinations(sorted(range(len(names)), key=names.__getitem__), 2)
    return {(names[i], names[j]): round(float(r[i, j]), 2) for i, j in pairs}

"""Fit the model on all observations at once. The same ones always give the same model."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..chem.structure import Structure
from ..errors import import_extra
from ..models.extended import Model, error_terms
from ..models.extended.bends import bend_terms
from ..models.extended.columns import FITTED_DESCRIPTORS
from ..models.extended.composition import EXTENTS, extents
from ..models.extended.families import FAMILIES
from ..models.extended.model import FORMAT
from ..results.state import VARIABLES
from . import priors
from .bending import fit_bends
from .covariance import fit_covariance
from .design import Design, make_design
from .folds import assign_folds, fold_of
from .observations import Observation, Observations, as_arrays
from .ridge import Solution, fit_ridge, refit

_BLOCKS = 4
_ELEMENT = list(FAMILIES).index("element")
_NOVELTY = error_terms.NAMES.index(error_terms.RARE_EVERYWHERE)
_PRECISION = 0.3  # of a table's noise: the part that its error bars need not explain
_EXCUSED = 0.2  # and of a value's own doubt
_DOUBTFUL = 2.5  # times its noise: a value with more doubt does not set the scale of the error bars
_LOOSENING = 2.5  # about how much further off than its own part a compound is, once it is left out
_OF_NOVELTY = 0.004  # and the variance that each rare fragment adds, in the units of the priors
_DIGITS = 4  # of a value, beside its column's unit


class Trial(NamedTuple):
    """Each compound as it is predicted with its block left out."""

    sums: Floats
    error_terms: Floats
    is_covered: Bools  # its elements were not all in its own block


def fit_state(observations: Sequence[Observation]) -> Model:
    import_extra("scipy.sparse", "fit")
    by_key = {row.structure.key: row.structure for row in observations}
    places = {key: place for place, key in enumerate(sorted(by_key))}
    structures = [by_key[key] for key in places]
    named = {name for row in observations for name in row.slopes}
    columns = tuple(name for name in VARIABLES if name in named)
    supported = np.zeros((len(places), len(error_terms.SUPPORTS)), dtype=bool)
    for row in observations:
        if row.support:
            supported[places[row.structure.key], error_terms.SUPPORTS.index(row.support)] = True
    design, rows = make_design(structures, supported), as_arrays(observations, places, columns)

    solution = fit_ridge(
        design.matrix,
        rows.near(_typical_states(len(places), columns), columns),
        priors.shrinkage(design, columns),
        partial(rows.near, columns=columns),
    )
    trials = [_leave_out(blocks, design, solution, columns) for blocks in _splits(structures)]
    return _finish(design, rows, solution, trials, columns)


def _finish(
    design: Design,
    rows: Observations,
    solution: Solution,
    trials: Sequence[Trial],
    columns: tuple[str, ...],
) -> Model:
    bends = _fit_bends(trials[0], design, rows, solution, columns)
    variance = _fit_covariance(trials, bends, design, rows, solution, columns)
    has_descriptors = design.supported[:, 0]
    compounds, support = np.hsplit(design.supports(np.ones_like(has_descriptors)), [1])
    descriptors = tuple(name for name in columns if name in FITTED_DESCRIPTORS)
    properties = columns[len(descriptors) :]
    return Model(
        descriptors,
        design.fragments,
        compounds.ravel(),
        _rounded(solution.values[: len(design.keys)], columns),
        np.vectorize(lambda x: float(f"{x:.5g}"))(variance),
        {},
        dict(
            zip(
                EXTENTS,
                extents(design.composition[has_descriptors]).max(axis=0).astype(int).tolist(),
            )
        ),
        format=FORMAT,
        properties=properties,
        keys=design.keys,
        most=design.counts[has_descriptors].max(axis=0).toarray().ravel().astype(np.int64),
        support=support,
        adjustment=_rounded(bends, columns)[:, len(descriptors) :] if properties else None,
        halogens=design.most_halogens(has_descriptors),
    )


def _typical_states(count: int, columns: Sequence[str]) -> Floats:
    """Where the rows that are not linear start from."""
    return np.tile(
        [{"A": 0.1, "melting_point": 80.0}.get(name, 0.0) for name in columns], (count, 1)
    )


def _splits(structures: Sequence[Structure]) -> list[Ints]:
    """Blocks drawn at random set the scale of an error bar. Blocks of whole scaffolds show best
    how it must widen with novelty."""
    random = [fold_of(structure.key, _BLOCKS, "inner") for structure in structures]
    return [np.array(random), np.array(assign_folds(structures, _BLOCKS, "scaffold"))]


def _leave_out(blocks: Ints, design: Design, solution: Solution, columns: Sequence[str]) -> Trial:
    sums = np.zeros((len(blocks), len(columns)))
    terms, is_covered = np.zeros((len(blocks), len(error_terms.NAMES))), np.zeros(len(blocks), bool)
    for is_out in blocks == np.c_[:_BLOCKS]:
        if not 0 < is_out.mean() < 0.8:
            continue
        found = design.matrix @ refit(design.matrix, solution, ~is_out)[: len(design.keys)]
        by_name = dict(zip(columns, found.T))
        squared = np.column_stack([by_name.get(n, 0 * blocks) for n in error_terms.SQUARED])
        sums[is_out], terms[is_out] = found[is_out], design.error_terms(~is_out, squared)[is_out]
        is_new = (design.family == _ELEMENT) & (
            design.support(~is_out & design.supported[:, 0]) == 0
        )
        is_covered[is_out] = (design.matrix @ is_new == 0)[is_out]
        is_covered[is_out] |= not is_covered[is_out].any()
    return Trial(sums, terms, is_covered)


def _fit_bends(
    trial: Trial, design: Design, rows: Observations, solution: Solution, columns: tuple[str, ...]
) -> Floats:
    kept = trial.is_covered[rows.compound]
    tried, novelty = rows[kept].near(trial.sums, columns), trial.error_terms[:, _NOVELTY]
    own, loadings = solution.roots[len(design.keys) :], priors.loadings(columns)
    errors = _LOOSENING * own @ own + _OF_NOVELTY * (1 + novelty)[:, None, None] * (
        loadings @ loadings.T
    )
    misfit = tried.value - tried.predicted(trial.sums)
    variance = (solution.usual * rows.share)[kept] + tried.variance(errors)
    return fit_bends(bend_terms(trial.sums, columns, novelty), tried, misfit, variance, columns)


def _fit_covariance(
    trials: Sequence[Trial],
    bends: Floats,
    design: Design,
    rows: Observations,
    solution: Solution,
    columns: tuple[str, ...],
) -> Floats:
    """The trials count as so many different compounds."""
    sums, terms, is_covered = map(np.concatenate, zip(*trials))
    states = sums + bend_terms(sums, columns, terms[:, _NOVELTY]) @ bends
    floor = np.where(np.isin(columns, ("A", "B")), 0, -np.inf)
    states = np.maximum(states, floor)
    trial, row = np.divmod(np.arange(len(trials) * len(rows)), len(rows))
    every = replace(rows[row], compound=rows.compound[row] + trial * len(design.composition))
    kept = is_covered[every.compound]
    tried = every[kept].near(states, columns)
    usual = solution.usual[row][kept]
    noise = np.where(tried.is_quoted, _PRECISION**2, 1) * usual + (_EXCUSED * tried.doubt) ** 2
    loadings = priors.loadings(columns)
    misfit = tried.value - tried.predicted(states)
    is_typical = (trial == 0)[kept] & (tried.doubt <= _DOUBTFUL * tried.noise)
    return fit_covariance(terms, tried, misfit, noise, loadings @ loadings.T, is_typical)


def _rounded(values: Floats, columns: Sequence[str]) -> Floats:
    digits = [_DIGITS - len(f"{int(priors.RELATIONS[name].unit):d}") + 1 for name in columns]
    return np.column_stack([x.round(n) + 0 for x, n in zip(values.T, digits)])

"""The solvents' equations with calibrated error bars, measured or from their structures."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from l16chem.base.arrays import Floats
from l16chem.fitting.folds import fold_of
from l16chem.phases.equation import Equation, from_air

from ..literature import FOLDS
from .measured_k import Measurements
from .residuals import Residuals, Widened, own_terms, pooled, with_weights
from .solvents import ENOUGH, NOISE, Estimate, Solvents, robust


@dataclass(frozen=True)
class Calibrated:
    """Equations that never saw what they were tried on, and the error bar that this gave."""

    folds: list[dict[str, Equation]]
    residuals: Residuals
    weights: Floats


def calibrate_measured(solvents: Solvents) -> Calibrated:
    """Each fold of the solutes is left out of all solvents at once."""
    sds = {key: robust(table)[1] for key, table in solvents.measured.items()}
    folds, parts = [], []
    for fold in range(FOLDS):
        rest = solvents.without_solutes(fold)
        folds.append(rest.estimates(rest.fit()[0]))
        parts += [
            _residuals(folds[-1][key], table[table.fold == fold], sds[key], fold)
            for key, table in solvents.measured.items()
            if len(table) >= ENOUGH
        ]
    residuals = pooled(parts)
    weights = residuals.weights()
    equations = [{k: as_equation(e, sds[k], weights) for k, e in fold.items()} for fold in folds]
    return Calibrated(equations, residuals, weights)


def calibrate_unmeasured(solvents: Solvents, measured: Calibrated) -> Calibrated:
    """Each solvent is left out, with whatever others have fitted for it.

    A solute scatters as in any solvent, so only the weight of the constants' error is fitted.
    """
    found, scatter = solvents.left_out(), measured.weights[1:]
    every = pooled(
        _residuals(found[key], table, NOISE, fold_of(key, FOLDS))
        for key, table in solvents.measured.items()
    )
    terms = np.column_stack([every.terms[:, 1:] @ scatter, every.terms[:, 0]])
    residuals = Widened(every.error, terms, every.fold)
    weights = np.array([residuals.weights()[1], *scatter])
    equations = {key: as_equation(estimate, NOISE, weights) for key, estimate in found.items()}
    return Calibrated([equations], residuals, weights)


def as_equation(estimate: Estimate, sd: float, weights: Floats) -> Equation:
    return with_weights(from_air(*estimate, np.zeros(7)), sd, weights)


def _residuals(estimate: Estimate, table: Measurements, sd: float, fold: int) -> Residuals:
    equation, x = from_air(*estimate, np.zeros(7)), table.literature
    terms = own_terms(x, equation.covariance, sd)
    return Residuals(x @ equation.constants - table.value, terms, np.full(len(x), fold))

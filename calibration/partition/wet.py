"""Water, wet octanol and soil, which have large tables of their own."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from l16chem.base.arrays import Floats
from l16chem.phases.equation import CONSTANTS, Equation
from l16chem.results.descriptors import NAMES

from ..literature import FOLDS
from .measured_k import Measurements
from .residuals import Residuals, from_structures, own_terms, pooled, with_weights


@dataclass(frozen=True)
class WetFit:
    """`folds` are the same equation without each fold of the solutes."""

    equation: Equation
    folds: list[Equation]
    table: Measurements
    sd: float
    from_literature: Residuals

    def from_structures(self, table: Measurements) -> Residuals:
        return pooled(from_structures(e, table[table.fold == i]) for i, e in enumerate(self.folds))


def fit_phase(table: Measurements, letters: str) -> WetFit:
    """On literature descriptors where a solute has them, which also calibrate the error bar."""
    equation, sd = _regress(table, letters)
    folds = [_regress(table[table.fold != fold], letters)[0] for fold in range(FOLDS)]
    parts = []
    for fold, unseen in enumerate(folds):
        held = table[(table.fold == fold) & table.is_described]
        errors = held.literature @ unseen.constants - held.value
        terms = own_terms(held.literature, unseen.covariance, sd)
        terms[:, 0] = 0  # too small beside the scatter to be calibrated
        parts.append(Residuals(errors, terms, held.fold))
    residuals = pooled(parts)
    weights = np.array([1, *residuals.weights()[1:]])
    equation, *folds = (with_weights(e, sd, weights) for e in (equation, *folds))
    # The SD that is shown is that of a middling solute, which a few wild values do not move.
    usual = float(np.sqrt(np.median(equation.variance(table.best))))
    return WetFit(equation, folds, table, usual, residuals)


def _regress(table: Measurements, letters: str) -> tuple[Equation, float]:
    """Huber's regression. A solute with predicted descriptors weighs less, by their variance."""
    places = [CONSTANTS.index(letter) for letter in letters]
    x, constants = table.best, np.zeros(7)
    weights = np.ones(len(x))
    for _ in range(20):
        design = x[:, places] * np.sqrt(weights)[:, None]
        constants[places] = np.linalg.lstsq(design, table.value * np.sqrt(weights), rcond=None)[0]
        misses = np.abs(table.value - x @ constants)
        typical = 1.48 * np.median(misses[table.is_described])
        variance = typical**2 + ~table.is_described * table.descriptor_variance(constants)
        weights = np.minimum(1, 1.5 * np.sqrt(variance) / np.maximum(misses, 1e-9)) / variance
    covariance = np.zeros((7, 7))
    covariance[np.ix_(places, places)] = np.linalg.inv(design.T @ design)
    return Equation(constants, covariance), float(np.sqrt(np.mean(misses[table.is_described] ** 2)))


def ranges_of(x: Floats, share: float = 0) -> dict[str, tuple[float, float]]:
    """Of each descriptor, without this share of the rows at either end."""
    low, high = np.quantile(x[:, 1:], [share, 1 - share], axis=0).round(2).tolist()
    return dict(zip(NAMES, zip(low, high)))


def estimate_from_others(x: Floats, descriptor: str) -> list[float]:
    place = 1 + NAMES.index(descriptor)
    fitted = np.linalg.lstsq(np.delete(x, place, axis=1), x[:, place], rcond=None)[0]
    return list(np.insert(fitted, place, 0).tolist())

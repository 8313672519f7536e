"""Fit a property's adjustment on predictions for compounds that were left out."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Floats
from ..models.extended.format2.adjustment import products, temper

_PENALTIES = (30, 100, 300, 1000, 3000, 10_000, 1e9)


def fit_adjustment(
    predicted: Floats, sds: Floats, descriptors: Floats, measured: Floats
) -> list[float]:
    """A value for each of ADJUSTMENT."""
    mean, spread = measured.mean(), measured.std()
    typical, pull = _fit_tempering(predicted, sds, measured)
    tempered = temper(predicted, sds, spread, typical, pull)
    terms = products((tempered[:, None] - mean) / spread, descriptors)[:, 0]
    weights = np.sqrt(np.median(sds) / sds)
    fitted = _ridge(terms * weights[:, None], (measured - tempered) * weights)
    constants = (mean, spread, typical, pull, *(fitted / spread).round(4) * spread)
    return [float(f"{x:.3g}") + 0 for x in constants]


def _fit_tempering(predicted: Floats, sds: Floats, measured: Floats) -> tuple[Floats, Floats]:
    """The typical value, which lies among the measured, and the pull, by least squares."""
    spread, wanted = measured.std(), measured - predicted
    trials = []
    for typical in np.quantile(measured, np.linspace(0.05, 0.95, 19)):
        move = temper(predicted, sds, spread, typical, np.ones(1)) - predicted
        pull = np.clip(move @ wanted / (move @ move), 0, 1)
        trials.append((((wanted - pull * move) ** 2).sum(), typical, pull))
    return min(trials)[1:]


def _ridge(terms: Floats, target: Floats) -> Floats:
    """With the penalty that predicts each row best from the others."""
    trials = []
    for penalty in _PENALTIES:
        solver = np.linalg.solve(terms.T @ terms + penalty * np.eye(terms.shape[1]), terms.T)
        weights, leverage = solver @ target, (terms * solver.T).sum(axis=1)
        trials.append(((((target - terms @ weights) / (1 - leverage)) ** 2).sum(), weights))
    return min(trials, key=lambda trial: trial[0])[1]

"""Calibrate an error bar: a variance that is a non-negative sum of terms, scaled to hold 95 %."""

from __future__ import annotations

import math

import numpy as np

from ..base.arrays import Floats
from ..results.prediction import Z95

_DEGREES = 8  # of the Student t, so that a few wrong literature values do not set the bar


def fit_variance(
    terms: Floats, residuals: Floats, floor: float = 0.01, typical: slice = slice(None)
) -> Floats:
    """Weights such that ±1.96·sqrt(terms @ weights) holds 95 % of out-of-fold residuals.

    The shape is a maximum-likelihood fit; the scale is the split-conformal quantile of the
    `typical` residuals. `floor` is the precision of the measurements, below which a residual says
    nothing.
    """
    squares = residuals**2 + floor**2
    scale = terms.mean(axis=0)
    used = scale > 0
    share = np.where(used, squares.mean() / used.sum() / np.where(used, scale, 1), 0.0)
    weights = share
    for _ in range(300):
        variance = np.maximum(terms @ weights, floor**2)
        robust = squares * (_DEGREES + 1) / (_DEGREES + squares / variance)
        # Half an observation keeps a rare term from vanishing: novelty must always widen the bar.
        wanted = weights * (terms.T @ (robust / variance**2)) + 0.5 * used
        given = weights * (terms.T @ (1 / variance)) + 0.5 * weights / np.where(used, share, 1)
        weights = weights * np.sqrt(wanted / np.where(used, given, 1))
    scores = np.sort(np.sqrt(squares / np.maximum(terms @ weights, floor**2))[typical])
    rank = math.ceil(0.95 * (len(scores) + 1))
    # Below 19 residuals no quantile is high enough, so the largest is stretched.
    quantile = scores[min(rank, len(scores)) - 1] * max(1, 19 / len(scores)) ** 0.5
    return np.array([float(f"{w:.3g}") for w in weights * (quantile / Z95) ** 2])


from .folds import fold_of  # noqa

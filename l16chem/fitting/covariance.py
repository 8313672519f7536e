"""Fit the covariance of a state's errors, as a sum of terms that each have a matrix.

The shape maximises the likelihood of the misfits of compounds that were left out, by the
minorise-maximise update of Zhou, Hu, Zhou and Lange, J. Comput. Graph. Stat. 28, 350 (2019).
Each table's misfits are stretched meanwhile, until the interval holds enough of them.
"""

from __future__ import annotations

import math

import numpy as np

from ..base.arrays import Bools, Floats
from ..results.prediction import Z95
from .matrices import matrix_power
from .observations import Observations

_ROUNDS = 24
_CLIPPED = 3  # sds, so that a few wrong values do not set the shape
_STEADYING = 0.5  # imagined compounds, which keep a term from vanishing: novelty must widen a bar
_LEAST = 0.01  # the variance that those have, beside that of the start
_FEWEST = 19  # misfits that have a 95 % quantile
_COVERAGE = 0.96  # above 95 %, since new molecules are less familiar than a random block


def fit_covariance(
    terms: Floats,
    rows: Observations,
    misfit: Floats,
    noise: Floats,
    shape: Floats,
    is_typical: Bools,
) -> Floats:
    """Terms × columns × columns. `terms` has a row per compound, and `noise` is the variance that
    the state need not explain. The matrices start as multiples of `shape`. The typical rows alone
    set the scale."""
    count, width = len(terms), len(shape)
    means = terms.mean(axis=0)
    is_used = means > 0
    start = (
        np.where(is_used, 1 / is_used.sum() / np.where(is_used, means, 1), 0)[:, None, None] * shape
    )
    start *= np.mean(misfit**2 / (rows.variance(_summed(terms, start)) + 1e-12)).clip(1e-4, 1e4)
    matrices, stretch = start.copy(), np.ones(rows.table.max() + 1)
    precision = rows.precision(noise, count)
    for round_ in range(_ROUNDS):
        covariance = _summed(terms, matrices)
        sds = np.sqrt(rows.variance(covariance) + noise)
        if round_ > _ROUNDS // 4:
            stretch *= _shortfall(abs(misfit) / sds, rows, is_typical) ** 0.6
        used = np.clip(misfit, -_CLIPPED * sds, _CLIPPED * sds) * stretch[rows.table]
        wanted = np.concatenate(
            [precision, rows.information(used / noise, count)[..., None]], axis=2
        )
        solved = np.linalg.solve(np.eye(width) + precision @ covariance, wanted)
        weights, pull = solved[..., :-1], solved[..., -1]
        given, needed = (
            (terms.T @ x.reshape(count, -1)).reshape(-1, width, width)
            for x in (weights, pull[:, :, None] * pull[:, None])
        )
        for term in is_used.nonzero()[0]:
            matrices[term] = _updated(matrices[term], given[term], needed[term], start[term])
    scores = abs(misfit) / np.sqrt(rows.variance(_summed(terms, matrices)) + noise)
    return matrices * max(_quantile(scores[is_typical & rows.is_quoted]) / Z95, 1) ** 2


def _summed(terms: Floats, matrices: Floats) -> Floats:
    return (terms @ matrices.reshape(len(matrices), -1)).reshape(len(terms), *matrices.shape[1:])


def _updated(matrix: Floats, given: Floats, needed: Floats, start: Floats) -> Floats:
    """The matrix X with X · given · X = matrix · needed · matrix, in units where `start` is 1."""
    scale, unscale = matrix_power(start, 0.5), matrix_power(start, -0.5)
    matrix, steady = unscale @ matrix @ unscale, _STEADYING * np.eye(len(start))
    given = scale @ given @ scale + steady
    needed = matrix @ scale @ needed @ scale @ matrix + steady * _LEAST
    root, inverse = matrix_power(given, 0.5), matrix_power(given, -0.5)
    return scale @ inverse @ matrix_power(root @ needed @ root, 0.5) @ inverse @ scale


def _shortfall(scores: Floats, rows: Observations, is_typical: Bools) -> Floats:
    """For each table, by what factor its interval is too narrow."""
    chosen = (
        scores[is_typical & rows.is_quoted & (rows.table == t)] for t in range(rows.table.max() + 1)
    )
    return np.clip([_quantile(x) / Z95 if len(x) else 1 for x in chosen], 0.7, 1.4)


def _quantile(scores: Floats) -> float:
    """The split-conformal one. With too few scores for it, the largest is stretched."""
    rank = min(math.ceil(_COVERAGE * (len(scores) + 1)), len(scores))
    return float(np.sort(scores)[rank - 1] * max(1, _FEWEST / len(scores)) ** 0.5)

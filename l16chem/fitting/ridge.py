"""Robust ridge regression that sets its own shrinkage and noise from the training rows.

Each group of columns has its own prior variance, the noise is a sum of given terms, and both
follow MacKay's fixed-point updates of the marginal likelihood. Student-t weights mute wrong values.
The result is the mean over the later rounds, which predicts better than the last round alone.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..base.arrays import Floats, Ints
from ..errors import import_extra

_ROUNDS = 9
_DEGREES = 4
_DENSE = 60  # columns with more entries than this are quicker as a dense matrix


@dataclass(frozen=True)
class Solution:
    weights: Floats
    held_out: Floats  # each row's prediction from the blocks that it is not in


def fit_ridge(
    design: Any,
    target: Floats,
    groupings: Sequence[Ints],
    prior: Floats,
    noise_terms: Floats,
    block: Ints,
    floor: Floats | None = None,
) -> Solution:
    """Fit a sparse `design`. `prior` is each column's variance to start from, and it moves
    with the column's group in each of the `groupings`.

    Where `floor` is given, a target at it means "this or less", as A = 0 does for a sum that is
    cut off at zero.
    """
    lapack = import_extra("scipy.linalg", "fit").lapack
    design = design.tocsc()
    is_dense = np.diff(design.indptr) > _DENSE
    dense, sparse = design[:, is_dense].toarray(), design[:, ~is_dense]
    column, first, second, product = _pairs_within_columns(sparse)
    size = len(target)
    noise = 0.002 / np.maximum(noise_terms.mean(axis=0), 1)
    inflation, goal = np.ones(size), target
    history = []
    for round_ in range(_ROUNDS):
        scaled = dense * np.sqrt(prior[is_dense])
        kernel = scaled @ scaled.T
        kernel += np.bincount(
            first * size + second, product * prior[~is_dense][column], size * size
        ).reshape(size, size)
        expected = noise_terms @ noise + 1e-5
        scatter = expected * inflation
        kernel[np.diag_indices(size)] += scatter
        factor, _ = lapack.dpotrf(kernel.T, lower=True, overwrite_a=True)
        inverse, _ = lapack.dpotri(factor, lower=True, overwrite_c=True)
        inverse += np.tril(inverse, -1).T
        alpha, diagonal = inverse @ goal, inverse.diagonal()
        pull = design.T @ alpha
        history.append(prior * pull)
        if round_ == _ROUNDS - 1:
            break

        leverage = np.empty(len(prior))
        leverage[is_dense] = np.einsum("ij,ij->j", inverse @ dense, dense)
        leverage[~is_dense] = np.bincount(column, product * inverse[first, second], sparse.shape[1])
        gains = [
            _ratio(np.bincount(group, prior * pull**2), np.bincount(group, prior * leverage))[group]
            for group in groupings
        ]
        prior = prior * np.prod(gains, axis=0) ** (1 / len(gains))
        weighted = noise_terms.T * inflation
        noise = noise * _ratio(noise * (weighted @ alpha**2), noise * (weighted @ diagonal))
        if round_:
            misfit = (alpha * scatter) ** 2 + scatter - scatter**2 * diagonal
            inflation = (_DEGREES + misfit / expected) / (_DEGREES + 1)
        if floor is not None:
            goal = np.where(target <= floor, np.minimum(goal - alpha * scatter, floor), target)

    held_out = goal.copy()
    for rows in (np.flatnonzero(block == b) for b in np.unique(block)):
        held_out[rows] -= np.linalg.solve(inverse[np.ix_(rows, rows)], alpha[rows])
    return Solution(np.mean(history[2:], axis=0), held_out)


def _ratio(wanted: Floats, given: Floats) -> Floats:
    """The step of one update; half an observation steadies a group with few columns."""
    return np.clip((wanted + 0.5) / (given + 0.5), 0.1, 10)


def _pairs_within_columns(matrix: Any) -> tuple[Ints, Ints, Ints, Floats]:
    """For every two entries of one column: the column, their rows and their product."""
    lengths = np.diff(matrix.indptr)
    column = np.repeat(np.arange(len(lengths)), lengths)
    partners = lengths[column]
    first = np.repeat(np.arange(len(column)), partners)
    second = np.arange(len(first)) - np.repeat(np.cumsum(partners) - partners, partners)
    second += matrix.indptr[column[first]]
    rows = matrix.indices.astype(np.int64)
    return column[first], rows[first], rows[second], matrix.data[first] * matrix.data[second]

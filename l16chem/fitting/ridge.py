"""Robust ridge regression that sets its own shrinkage and noise from the training rows.

Each group of columns has its own prior variance, and the noise is a sum of given terms. Both follow
MacKay's fixed-point updates of the marginal likelihood, whose traces are found by fitting data that
the model itself would give. Student-t weights mute wrong values. The result is the mean over the
later rounds, which predicts better than the last round alone.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..base.arrays import Floats, Ints

_ROUNDS, _SETTLED = 7, 2
_DEGREES = 4
_IMITATIONS = 2
_COMMON = 200  # columns that the preconditioner treats exactly
# Stopping sooner predicts as well, but lets a processor's rounding show in the second digit.
_EXACT, _CLOSE, _ROUGH = 2e-6, 1e-4, 0.1


@dataclass(frozen=True)
class Solution:
    """The weights, and what they were fitted with: enough to refit them on a part of the rows."""

    weights: Floats
    prior: Floats
    scatter: Floats
    goal: Floats


def fit_ridge(
    design: Any,
    target: Floats,
    groupings: Sequence[Ints],
    prior: Floats,
    noise_terms: Floats,
    stops_at_zero: bool = False,
) -> Solution:
    """Fit a sparse `design`. `prior` is each column's variance to start from, and it moves
    with the column's group in each of the `groupings`.

    With `stops_at_zero`, a target of 0 means "this or less", as A = 0 does.
    """
    size, width = design.shape
    squares, support = design.power(2), np.maximum(design.getnnz(axis=0), 1)
    # The legacy generator is frozen, so every NumPy gives the same model.
    signs = np.random.RandomState(0).choice([-1.0, 1.0], (_IMITATIONS, width + size))
    noise = 0.002 / np.maximum(noise_terms.mean(axis=0), 1)
    inflation, goal = np.ones(size), target
    alphas = np.zeros((1 + _IMITATIONS, size))
    history = []
    for round_ in range(_ROUNDS):
        expected = noise_terms @ noise + 1e-5
        scatter = expected * inflation
        solve = _solver(design, squares, prior, scatter)
        alpha = alphas[0] = solve(goal, alphas[0], _EXACT)
        history.append((prior * (alpha @ design), prior, scatter))
        if round_ == _ROUNDS - 1:
            break

        for place, draw in enumerate(signs, 1):
            imitated = design @ (draw[:width] * prior**0.5) + draw[width:] * scatter**0.5
            alphas[place] = solve(imitated, alphas[place], _CLOSE)
        wanted, *given = prior * (alphas @ design) ** 2
        gains = [
            _ratio(np.bincount(group, wanted), np.bincount(group, np.mean(given, axis=0)))[group]
            for group in groupings
        ]
        weighted = noise_terms.T * inflation * noise[:, None]
        noise = noise * _ratio(weighted @ alpha**2, weighted @ (alphas[1:] ** 2).mean(axis=0), 0.5)
        if round_:
            # How unsure the fit is of a row, which comes mostly from its rare columns.
            unsure = squares @ (prior / support)
            misfit = (alpha * scatter) ** 2 + scatter * unsure / (scatter + unsure)
            inflation = (_DEGREES + misfit / expected) / (_DEGREES + 1)
        prior = prior * np.prod(gains, axis=0) ** (1 / len(gains))
        if stops_at_zero:
            goal = np.where(target <= 0, np.minimum(goal - alpha * scatter, 0), target)

    weights, priors, scatters = zip(*history[_SETTLED:])
    return Solution(np.mean(weights, axis=0), _geometric(priors), _geometric(scatters), goal)


def refit(design: Any, solution: Solution, rows: Ints) -> Floats:
    """The weights that these rows alone give, with the same shrinkage and noise."""
    design, goal = design[rows], solution.goal[rows]
    solve = _solver(design, design.power(2), solution.prior, solution.scatter[rows])
    return solution.prior * (solve(goal, np.zeros(len(goal)), _ROUGH) @ design)


def _solver(
    design: Any, squares: Any, prior: Floats, scatter: Floats
) -> Callable[[Floats, Floats, float], Floats]:
    """Solves (design · prior · designᵀ + scatter) α = target by conjugate gradients."""
    mass = np.asarray(squares.sum(axis=0)).ravel() * prior * (design.getnnz(axis=0) > 3)
    chosen = np.argsort(-mass, kind="stable")[:_COMMON]
    chosen = chosen[mass[chosen] > 0]
    others = prior.copy()
    others[chosen] = 0
    diagonal = scatter + squares @ others
    common = design[:, chosen]
    scaled = common.toarray() / np.sqrt(diagonal)[:, None]
    core = np.linalg.inv(scaled.T @ scaled + np.diag(1 / prior[chosen]))
    transposed, common_transposed = design.T, common.T

    def apply(vector: Floats) -> Floats:
        return design @ (prior * (transposed @ vector)) + scatter * vector

    def approximate_inverse(vector: Floats) -> Floats:
        return (vector - common @ (core @ (common_transposed @ (vector / diagonal)))) / diagonal

    def solve(target: Floats, alpha: Floats, tolerance: float) -> Floats:
        residual = target - apply(alpha)
        direction = step = approximate_inverse(residual)
        error = residual @ step
        for _ in range(1000):
            if error < tolerance * len(target) / 3000:
                break
            moved = apply(direction)
            length = error / (direction @ moved)
            alpha, residual = alpha + length * direction, residual - length * moved
            step, before = approximate_inverse(residual), error
            error = residual @ step
            direction = step + error / before * direction
        # `error` hardly sees the common columns, and this last step settles just those.
        return alpha + step

    return solve


def _ratio(wanted: Floats, given: Floats, steadying: float = 1) -> Floats:
    """The step of one update; an added observation steadies a group with few columns."""
    return np.clip((wanted + steadying) / (given + steadying), 0.1, 10)


def _geometric(values: Sequence[Floats]) -> Floats:
    return np.exp(np.log(np.maximum(values, 1e-300)).mean(axis=0))

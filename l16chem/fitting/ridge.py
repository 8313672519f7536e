"""Robust ridge regression of the whole state, which sets its own shrinkage and noise.

Beside its fragments, each compound has one feature of its own, for what no sum of fragments can
give. The variances of the features, their correlations between the variables of the state, and the
tables' noise follow MacKay's fixed-point updates of the marginal likelihood. Its traces are found
by fitting data that the model itself would give. Student-t weights mute wrong values. The result is
the mean over the later rounds, which predicts better than the last round alone.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from .matrices import matrix_power
from .observations import Observations
from .solver import Problem

_ROUNDS, _SETTLED = 7, 2  # more rounds would fit the variances too closely
_DEGREES = 4  # of the Student t
_CLOSE, _ROUGH = 3e-5, 1e-4  # tolerances of the solver
_REMIXING = 0.35  # the power of an update of the correlations; a half would be a whole step
_STEADYING = 3  # imagined features, which keep a small class's correlations near their start


@dataclass(frozen=True, eq=False)
class Shrinkage:
    """A feature's values are `loadings` times its factors, which have `variance` to start with.

    That moves with the feature's group in each of the `groupings`. The factors of the features of
    one of the `classes` share their correlations.
    """

    loadings: Floats  # variables × factors
    variance: Floats  # features × factors
    groupings: Sequence[Ints]
    classes: Ints


@dataclass(frozen=True, eq=False)
class Solution:
    """The values, and what they were fitted with: enough to refit them on a part of the rows."""

    values: Floats
    roots: Floats
    rows: Observations
    noise: Floats  # each row's variance, with what mutes it
    usual: Floats  # and as its table has it


def fit_ridge(
    matrix: Any,
    rows: Observations,
    shrinkage: Shrinkage,
    linearize: Callable[[Floats], Observations],
) -> Solution:
    """`linearize` gives the rows again, as they are near the compounds' states."""
    variance, classes = shrinkage.variance, shrinkage.classes
    width = variance.shape[1]
    mixing = np.tile(np.eye(width), (classes.max() + 1, 1, 1))  # roots of the correlations
    # The legacy generator is frozen, so every NumPy gives the same model.
    random = np.random.RandomState(0)
    usual = rows.noise**2 / rows.share
    excess: Floats = np.zeros(len(rows))
    scores = np.zeros_like(variance)
    history, total = [], np.zeros((len(variance), width, width))
    for round_ in range(_ROUNDS):
        roots = shrinkage.loadings @ (np.sqrt(variance)[:, :, None] * mixing[classes])
        noise = usual + rows.doubt**2 + excess
        problem = Problem(matrix, roots, rows, noise)
        scores, misfit = problem.solve(rows.value, scores, _CLOSE if round_ >= _SETTLED else _ROUGH)
        values = problem.values(scores)
        if round_ >= _SETTLED:
            history.append((values, noise))
            total += roots @ roots.transpose(0, 2, 1)
        if round_ == _ROUNDS - 1:
            break

        factor_signs, noise_signs = (
            random.choice([-1.0, 1.0], n) for n in (variance.shape, len(rows))
        )
        drawn = rows.predicted(problem.states(problem.values(factor_signs)))
        imitation, imitated = problem.solve(drawn + noise_signs * noise**0.5, 0 * scores, _ROUGH)
        # The likelihood's gradient by each factor, in the fit and as the model expects it.
        unmixing = np.linalg.inv(mixing)[classes]
        wanted, given = (np.einsum("fi,fij->fj", x, unmixing) for x in (scores, imitation))
        gains = [_gain(groups, wanted**2, given**2) for groups in shrinkage.groupings]
        gain = np.prod(gains, axis=0) ** (1 / len(gains))
        variance = variance * gain
        for place, root in enumerate(mixing):
            members = classes == place
            mixing[place] = _remixed(root, scores[members], imitation[members])
        usual = (
            usual * _gain(rows.table, *((usual * x**2)[:, None] for x in (misfit, imitated)))[:, 0]
        )
        if round_:
            excess = _excess(misfit, problem.left_out_variance(), excess)
        rows = linearize(problem.states(values))

    fitted, noises = zip(*history)
    mean_roots = matrix_power(total / len(history), 0.5)
    return Solution(np.mean(fitted, 0), mean_roots, rows, np.exp(np.log(noises).mean(0)), usual)


def refit(matrix: Any, solution: Solution, kept: Bools) -> Floats:
    """The values that some of the compounds give alone, with the same shrinkage and noise."""
    used = kept[solution.rows.compound]
    problem = Problem(matrix, solution.roots, solution.rows[used], solution.noise[used])
    guess = np.zeros(solution.values.shape)
    return problem.values(problem.solve(problem.rows.value, guess, _ROUGH).scores)


def _gain(groups: Ints, wanted: Floats, given: Floats) -> Floats:
    """The step of one update; an added observation steadies a group with few members."""
    sums = [np.array([np.bincount(groups, part) for part in x.T]).T + 1 for x in (wanted, given)]
    return np.clip(sums[0] / sums[1], 0.1, 10)[groups]


def _remixed(root: Floats, wanted: Floats, given: Floats) -> Floats:
    """`_gain` for a matrix: the root of a class's correlations after one update."""
    steady = _STEADYING * np.eye(len(root))
    have, need = (x.T @ x + steady for x in (given, wanted))
    whitening = matrix_power(have, -0.5)
    moved = root @ matrix_power(whitening @ need @ whitening, _REMIXING)
    return moved / np.linalg.norm(moved, axis=1, keepdims=True)


def _excess(alpha: Floats, variance: Floats, excess: Floats) -> Floats:
    """The further noise that a Student t gives each row, for its misfit when it is left out."""
    expected = np.maximum(variance - excess, 0)
    return np.maximum((alpha * variance) ** 2 - expected, 0) / (_DEGREES + 1)

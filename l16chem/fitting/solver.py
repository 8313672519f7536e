"""Solve a ridge regression with several correlated columns, by conjugate gradients.

The unknowns are standardised: a fragment's values are its `root` times numbers whose prior is a
unit normal. What is a compound's own, and the common fragments, are solved for exactly, which
leaves a problem that is well conditioned.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..base.arrays import Floats, Ints
from ..errors import import_extra
from .observations import Observations

_COMMON = 120  # fragments
_MOST_STEPS = 300
_DAMPING = 0.3  # the common fragments take over much of what the data say of a rare one


class Answer(NamedTuple):
    scores: Floats  # the standardised unknowns of the fragments, and then of the compounds
    misfit: Floats  # of each row, over its noise's variance


@dataclass(frozen=True, eq=False)
class Problem:
    matrix: Any  # sparse: compounds × fragments
    # For each fragment and then each compound, variables × variables. root · rootᵀ is its prior.
    roots: Floats
    rows: Observations
    noise: Floats  # each row's variance

    def values(self, scores: Floats) -> Floats:
        return _each(self.roots, scores)

    def states(self, values: Floats) -> Floats:
        fragments, own = np.split(values, [self.matrix.shape[1]])
        return np.asarray(self.matrix @ fragments + own)

    def solve(self, target: Floats, guess: Floats, tolerance: float) -> Answer:
        """From a guess of the scores, until an unknown's mean squared error, in units of its
        posterior variance, is below the tolerance."""
        (count, width), (rare, rare_roots) = self._shape, self._rare
        given = ((target / self.noise) @ self._spreading).reshape(count, width)
        pull = _each(self._discount, given)

        def gradient(scores: Floats, pull: Floats | float) -> Floats:
            left = pull - _each(self._weights, rare @ _each(rare_roots, scores))
            return _each_back(rare_roots, rare.T @ self._beyond_common(left)[1]) - scores

        scores = guess[self._uncommon]
        residual = gradient(scores, pull)
        direction = step = _each(self._inverse_diagonal, residual)
        error = np.vdot(residual, step)
        for _ in range(_MOST_STEPS):
            if error <= tolerance * scores.size:
                break
            moved = gradient(direction, 0)
            length = -error / np.vdot(direction, moved)
            scores, residual = scores + length * direction, residual + length * moved
            step, before = _each(self._inverse_diagonal, residual), error
            error = np.vdot(residual, step)
            direction = step + error / before * direction

        found = np.empty_like(guess)
        unexplained = pull - _each(self._weights, rare @ _each(rare_roots, scores))
        found[self._common], left = self._beyond_common(unexplained)
        found[self._uncommon] = scores
        found[-count:] = _each_back(self.roots[-count:], left)
        predicted = self.rows.predicted(self.states(self.values(found)))
        return Answer(found, (target - predicted) / self.noise)

    def left_out_variance(self) -> Floats:
        """Roughly, of each row's misfit had it been left out, with its own noise."""
        (count, width), (rare, roots) = self._shape, self._rare
        # Of a fragment's prior, what the other compounds leave is about its share of the compounds.
        unsure = _squared(roots).reshape(len(roots), -1) / np.maximum(rare.getnnz(0), 1)[:, None]
        prior = (rare.power(2) @ unsure).reshape(count, width, width) + self._own
        posterior = np.linalg.solve(np.eye(width) + prior @ self._precision, prior)
        return 1 / (1 / self.noise - self.rows.variance(posterior) / self.noise**2)

    def _beyond_common(self, pull: Floats) -> tuple[Floats, Floats]:
        """The common fragments' scores for the compounds' pull, and the pull that they leave."""
        linalg = import_extra("scipy.linalg", "fit")
        common, roots = self._common_part
        wanted = _each_back(roots, common.T @ pull)
        scores = linalg.cho_solve(self._core, wanted.ravel(), check_finite=False)
        scores = scores.reshape(wanted.shape)
        return scores, pull - _each(self._weights, common @ _each(roots, scores))

    @property
    def _shape(self) -> tuple[int, int]:
        return self.matrix.shape[0], self.roots.shape[1]

    @cached_property
    def _spreading(self) -> Any:
        return self.rows.spreading(self.matrix.shape[0])

    @cached_property
    def _own(self) -> Floats:
        return _squared(self.roots[self.matrix.shape[1] :])

    @cached_property
    def _precision(self) -> Floats:
        return self.rows.precision(self.noise, self.matrix.shape[0])

    @cached_property
    def _discount(self) -> Floats:
        """How much less a compound's rows say of its fragments, since part of it is its own."""
        return np.linalg.inv(np.eye(self._shape[1]) + self._precision @ self._own)

    @cached_property
    def _weights(self) -> Floats:
        return self._discount @ self._precision

    @cached_property
    def _order(self) -> Ints:
        """The fragments, by how much their prior gives the compounds."""
        squares = np.asarray(self.matrix.power(2).sum(axis=0)).ravel()
        sizes = (self.roots[: len(squares)] / self.roots.std(axis=(0, 2))[:, None].clip(1e-9)) ** 2
        return np.argsort(-squares * sizes.sum(axis=(1, 2)), kind="stable")

    @property
    def _common(self) -> Ints:
        return self._order[: min(_COMMON, len(self._order) // 2)]

    @cached_property
    def _uncommon(self) -> Ints:
        return np.sort(self._order[len(self._common) :])

    @cached_property
    def _common_part(self) -> tuple[Floats, Floats]:
        return self.matrix[:, self._common].toarray(), self.roots[self._common]

    @cached_property
    def _rare(self) -> tuple[Any, Floats]:
        return self.matrix[:, self._uncommon], self.roots[self._uncommon]

    @cached_property
    def _inverse_diagonal(self) -> Floats:
        (count, width), (rare, roots) = self._shape, self._rare
        blocks = (rare.power(2).T @ self._weights.reshape(count, -1)).reshape(-1, width, width)
        return np.linalg.inv(np.eye(width) + _DAMPING * roots.transpose(0, 2, 1) @ blocks @ roots)

    @cached_property
    def _core(self) -> Any:
        """The Cholesky factor of the common fragments' posterior precision."""
        linalg = import_extra("scipy.linalg", "fit")
        common, roots = self._common_part
        count, width = roots.shape[:2]
        blocks = np.empty((count, width, count, width))
        for i, j in zip(*np.triu_indices(width)):
            used = abs(self._weights[:, i, j]) > 1e-12
            part = common[used]
            blocks[:, i, :, j] = blocks[:, j, :, i] = (part.T * self._weights[used, i, j]) @ part
        core = np.einsum("fia,figj,gjb->fagb", roots, blocks, roots, optimize=True)
        return linalg.cho_factor(core.reshape(count * width, -1) + np.eye(count * width))


def _each(matrices: Floats, vectors: Floats) -> Floats:
    return np.einsum("fij,fj->fi", matrices, vectors)


def _each_back(matrices: Floats, vectors: Floats) -> Floats:
    return np.einsum("fij,fi->fj", matrices, vectors)


def _squared(roots: Floats) -> Floats:
    return roots @ roots.transpose(0, 2, 1)

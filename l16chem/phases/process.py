"""A Gaussian process from what a liquid is like to its six constants.

Similar liquids have similar constants. So one with few measurements is drawn toward its
neighbours, and one with none gets their estimate, with a variance that grows as they get remote.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..base.arrays import Floats

_TREND = 0.3  # the weight of a linear trend beside the local likeness


@dataclass(frozen=True, eq=False)
class Prior:
    """Two liquids' constants covary by `similarity` × `shared`; a liquid also has its `own`."""

    centre: Floats  # of each feature
    scale: Floats
    reach: float  # the distance within which liquids are alike
    mean: Floats
    shared: Floats
    own: Floats

    def similarity(self, first: Floats, second: Floats) -> Floats:
        """Matérn's kernel of order 3/2, a linear one and a constant, between rows of features."""
        # The arcsinh keeps one extreme feature from carrying the trend away.
        a, b = (np.arcsinh((x - self.centre) / self.scale) / self.reach for x in (first, second))
        distance = np.linalg.norm(a[:, None] - b[None], axis=2)
        return (1 + distance) * np.exp(-distance) + _TREND * (a @ b.T) + 1


@dataclass(frozen=True, eq=False)
class Process:
    """A prior after the evidence on some liquids. The precision of each one's is rootᵀ · root."""

    prior: Prior
    features: Floats  # liquids × features
    roots: Floats  # liquids × 6 × 6
    weights: Floats  # liquids × 6

    def predict(self, features: Floats, place: int | None = None) -> tuple[Floats, Floats]:
        """A liquid's constants and their covariance. `place` is its row, if it has evidence."""
        links, before = self.links(features, place)
        constants = self.prior.mean + np.einsum("nij,nj->i", links, self.weights)
        seen = (self.roots @ links).reshape(-1, 6)
        return constants, before - seen.T @ self.inverse @ seen

    def links(self, features: Floats, place: int | None = None) -> tuple[Floats, Floats]:
        """The prior covariance of a liquid's constants with each known liquid's, and its own."""
        prior, row = self.prior, features[None]
        links = prior.similarity(self.features, row)[:, :, None] * prior.shared
        if place is not None:
            links[place] += prior.own
        return links, prior.similarity(row, row) * prior.shared + prior.own

    @cached_property
    def inverse(self) -> Floats:
        return np.linalg.inv(evidence_covariance(self.prior, self.features, self.roots))


def evidence_covariance(prior: Prior, features: Floats, roots: Floats) -> Floats:
    """The covariance of root · constants + unit noise, over all the liquids."""
    count, flat = len(roots), roots.reshape(-1, 6)
    blocks = (flat @ prior.shared @ flat.T).reshape(count, 6, count, 6)
    blocks *= prior.similarity(features, features)[:, None, :, None]
    each = np.arange(count)
    blocks[each, :, each, :] += roots @ prior.own @ roots.transpose(0, 2, 1) + np.eye(6)
    return blocks.reshape(6 * count, 6 * count)

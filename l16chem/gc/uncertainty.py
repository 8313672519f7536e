"""The correlated errors of peaks, and what follows from them: order and index."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from rdkit import DataStructs

from ..base.arrays import Floats, Ints
from .analytes import CARBONS, Analytes
from .columns import Stationary


@dataclass(frozen=True, eq=False)
class Errors:
    """A covariance matrix that is never built whole, so that a long list costs little."""

    analytes: Analytes
    shared: Floats  # solutes × independent causes that move all peaks
    own: Floats  # the variance of each solute's own error in log k; similar ones share a part
    unit: Floats  # what 1 in log k is for each
    weights: Mapping[str, float]
    known: Floats  # solutes × what anchors have taught

    def between(self, first: Ints, second: Ints) -> Floats:
        """The covariances of pairs of rows."""
        return (
            (self.shared[first] * self.shared[second]).sum(axis=-1)
            + self.own_between(first, second)
            - (self.known[first] * self.known[second]).sum(axis=-1)
        )

    def own_between(self, first: Ints, second: Ints) -> Floats:
        """Two solutes share at most the smaller of their errors, so no anchor is amplified."""
        alike = similarity(self.analytes, first, second)
        partly = self.weights["similarity"] * alike + self.weights["similarity²"] * alike**2
        same = self.analytes.identity[first] == self.analytes.identity[second]
        smaller = np.minimum(self.own[first], self.own[second])
        return np.where(same, 1, partly) * smaller * self.unit[first] * self.unit[second]

    def sd(self, *terms: tuple[Floats | float, Ints]) -> Floats:
        """Of a sum of rows, each given as (factor, rows)."""
        variance = sum(
            (1 if i == j else 2) * a * b * self.between(first, second)
            for i, (a, first) in enumerate(terms)
            for j, (b, second) in enumerate(terms[: i + 1])
        )
        return np.sqrt(np.maximum(variance, 0))

    def scaled(self, factors: Floats) -> Errors:
        return replace(self, shared=self.shared * factors[:, None], unit=self.unit * factors)

    def with_causes(self, causes: Floats) -> Errors:
        return replace(self, shared=np.column_stack([self.shared, causes]))


def log_k_errors(column: Stationary, analytes: Analytes, kelvin: Floats) -> Errors:
    own, unit = column.solute_variance(analytes, kelvin), np.ones(len(analytes))
    nothing = np.zeros((len(analytes), 0))
    return Errors(analytes, column.column_errors(kelvin), own, unit, column.weights, nothing)


def similarity(analytes: Analytes, first: Ints, second: Ints) -> Floats:
    """Tanimoto's, on counts of fragments; 0 without a structure."""
    pairs = np.broadcast(analytes.fingerprints[first], analytes.fingerprints[second])
    values = [
        0 if a is None or b is None else a is b or DataStructs.TanimotoSimilarity(a, b)
        for a, b in pairs
    ]
    return np.array(values, dtype=float).reshape(pairs.shape)


def probability_below(limit: Floats, mean: Floats, sd: Floats) -> Floats:
    scores = (limit - mean) / np.maximum(sd, 1e-9)
    return np.array([math.erfc(-z / math.sqrt(2)) / 2 for z in scores])


def alkane_index(positions: Floats, errors: Errors, rows: Ints) -> tuple[Floats, Floats]:
    """100 times the carbon number, linear between the n-alkanes in the last rows, and its sd.

    On log k that is Kovats's index, and on times that of van den Dool and Kratz.
    """
    start = len(positions) - len(CARBONS)
    step = np.clip(np.searchsorted(positions[start:], positions[rows]) - 1, 0, len(CARBONS) - 2)
    before, after = start + step, start + step + 1
    gap = positions[after] - positions[before]
    gap = np.where(gap > 0, gap, np.nan)
    part = (positions[rows] - positions[before]) / gap
    sd = errors.sd((1, rows), (part - 1, before), (-part, after))
    return 100 * (CARBONS[step] + part), (100 * sd / gap).round(4)

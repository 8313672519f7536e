"""The correlated errors of peaks, and what follows from them: order and index."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from rdkit import DataStructs

from ..base.arrays import Floats, Ints
from ..phases.analytes import CARBONS, Analytes
from ..phases.indices import between_alkanes
from ..phases.retention_corrections import FRAGMENTS
from .column_lookup import GcColumn


@dataclass(frozen=True, eq=False)
class PeakErrors:
    """A covariance matrix that is never built whole, so that a long list costs little."""

    fingerprints: Any  # None without a structure
    identity: Any  # the SMILES, or else the descriptors as text
    shared: Floats  # solutes × independent causes that move all peaks
    own: Floats  # the variance of each solute's own error in log k; similar ones share a part
    unit: Floats  # what 1 in log k is for each
    weights: Mapping[str, float]
    known: Floats  # solutes × the causes that anchors have measured

    def between(self, first: Ints, second: Ints) -> Floats:
        """The covariances of pairs of rows."""
        return (
            (self.shared[first] * self.shared[second]).sum(axis=-1)
            + self.own_between(first, second)
            - (self.known[first] * self.known[second]).sum(axis=-1)
        )

    def own_between(self, first: Ints, second: Ints) -> Floats:
        """Two solutes share at most the smaller of their errors, so no anchor is amplified."""
        smaller = np.minimum(self.own[first], self.own[second])
        alike = similarity(np.where(self.own > 0, self.fingerprints, None), first, second)
        partly = self.weights["similarity"] * alike + self.weights["similarity²"] * alike**2
        same = self.identity[first] == self.identity[second]
        return np.where(same, 1, partly) * smaller * self.unit[first] * self.unit[second]

    def sd(self, *terms: tuple[Floats | float, Ints]) -> Floats:
        """Of a sum of rows, each given as (factor, rows)."""
        variance = sum(
            (1 if i == j else 2) * a * b * self.between(first, second)
            for i, (a, first) in enumerate(terms)
            for j, (b, second) in enumerate(terms[: i + 1])
        )
        return np.sqrt(np.maximum(variance, 0))

    def scaled(self, factors: Floats) -> PeakErrors:
        return replace(self, shared=self.shared * factors[:, None], unit=self.unit * factors)

    def with_causes(self, causes: Floats) -> PeakErrors:
        return replace(self, shared=np.column_stack([self.shared, causes]))


def log_k_errors(column: GcColumn, analytes: Analytes, kelvin: Floats) -> PeakErrors:
    own, unit = column.solute_variance(analytes, kelvin), np.ones(len(analytes))
    nothing = np.zeros((len(analytes), 0))
    each = zip(analytes.structures, analytes.design.tolist())
    identity = np.array([s.smiles if s else str(design) for s, design in each], dtype=object)
    shared, prints = column.column_errors(kelvin), fingerprints_of(analytes)
    return PeakErrors(prints, identity, shared, own, unit, column.weights, nothing)


def fingerprints_of(analytes: Analytes) -> Any:
    fingerprints = np.full(len(analytes), None)
    for row, structure in enumerate(analytes.structures):
        fingerprints[row] = structure and FRAGMENTS.GetSparseCountFingerprint(structure.mol)
    return fingerprints


def similarity(fingerprints: Any, first: Ints, second: Ints) -> Floats:
    """Tanimoto's, on counts of fragments; 0 without a structure."""
    pairs = np.broadcast(fingerprints[first], fingerprints[second])
    values = [
        0 if a is None or b is None else a is b or DataStructs.TanimotoSimilarity(a, b)
        for a, b in pairs
    ]
    return np.array(values, dtype=float).reshape(pairs.shape)


def probability_below(limit: Floats, mean: Floats, sd: Floats) -> Floats:
    scores = (limit - mean) / np.maximum(sd, 1e-9)
    return np.array([math.erfc(-z / math.sqrt(2)) / 2 for z in scores])


def alkane_index(positions: Floats, errors: PeakErrors, rows: Ints) -> tuple[Floats, Floats]:
    """100 times the carbon number, linear between the n-alkanes in the last rows, and its sd.

    On log k that is Kovats's index, and on times that of van den Dool and Kratz.
    """
    start = len(positions) - len(CARBONS)
    step, gap, part = between_alkanes(positions[rows], positions[start:])
    terms = (1, rows), (part - 1, start + step), (-part, start + step + 1)
    # A solute's own error is calibrated on indices from many columns, so it has theirs in it.
    sd = np.sqrt(errors.own[rows]) * errors.unit[rows]
    if errors.known.size:
        unanchored = replace(errors, known=errors.known[:, :0]).sd(*terms)
        sd *= errors.sd(*terms) / np.where(unanchored > 0, unanchored, 1)
    return 100 * (CARBONS[step] + part), 100 * sd / gap

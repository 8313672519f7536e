"""The descriptors of several solutes as arrays, so that an equation runs once for all of them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..base.arrays import Bools, Floats
from ..chem.structure import Structure
from .descriptors import NAMES, Descriptors


@dataclass(frozen=True, eq=False)
class Solutes:
    """One row per solute. The descriptors are in the order of NAMES: E, S, A, B, V, L."""

    values: Floats  # solutes × 6
    covariance: Floats  # solutes × 6 × 6
    in_domain: Bools
    warnings: Sequence[tuple[str, ...]]
    structures: Sequence[Structure | None]

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, name: str) -> Floats:
        return self.values[:, NAMES.index(name)]

    def variance(self, slopes: Floats) -> Floats:
        """What the descriptors' correlated errors give an equation with these six slopes, which
        are the same for all solutes or have a row for each."""
        pulled = (self.covariance * slopes[..., None, :]).sum(axis=2)
        return np.maximum((pulled * slopes).sum(axis=1), 0)


def stack(solutes: Sequence[Descriptors]) -> Solutes:
    size = len(NAMES)
    values = np.array([[getattr(d, name) for name in NAMES] for d in solutes], dtype=float)
    sds = np.array([list(d.sd.values()) for d in solutes], dtype=float).reshape(-1, size)
    correlation = np.tile(np.eye(size), (len(solutes), 1, 1))
    for matrix, descriptors in zip(correlation, solutes):
        for pair, r in descriptors._correlation.items():
            i, j = map(NAMES.index, pair)
            matrix[i, j] = matrix[j, i] = r
    return Solutes(
        values.reshape(-1, size),
        correlation * sds[:, :, None] * sds[:, None, :],
        np.array([d.in_domain for d in solutes], dtype=bool),
        [d.warnings for d in solutes],
        [d._structure for d in solutes],
    )

"""The descriptors of several solutes as arrays, so that an equation runs once for all of them."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats
from ..chem.atoms import has_carbon
from ..chem.structure import Structure
from .descriptors import NAMES, Descriptors

Equation = Callable[[Mapping[str, Floats]], Floats]  # on the descriptors, by name

_LOWEST = np.array([0 if name in "ABV" else -np.inf for name in NAMES])


class Learned(NamedTuple):
    """One property as the fragments give it, and NaN for a solute without a structure."""

    value: Floats
    sd: Floats
    is_strange: Bools  # its training compounds lack one of the atoms


@dataclass(frozen=True, eq=False)
class Solutes:
    """One row per solute. The descriptors are in the order of NAMES: E, S, A, B, V, L."""

    each: Sequence[Descriptors]
    values: Floats  # solutes × 6
    covariance: Floats  # solutes × 6 × 6
    in_domain: Bools
    warnings: Sequence[tuple[str, ...]]
    structures: Sequence[Structure | None]

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, name: str) -> Floats:
        return self.values[:, NAMES.index(name)]

    @cached_property
    def sds(self) -> Floats:
        return np.array([d._numbers[6:] for d in self.each], dtype=float).reshape(-1, len(NAMES))

    @cached_property
    def has_fragments(self) -> Bools:
        return np.array([d._fitted is not None for d in self.each], dtype=bool)

    @cached_property
    def is_inorganic(self) -> Bools:
        return np.array([s and not has_carbon(s.mol) for s in self.structures], dtype=bool)

    @cached_property
    def is_predicted(self) -> Bools:
        """Whether the descriptors all come from the structure, by the default method."""
        return np.array([d._predicted == d._numbers[:6] for d in self.each], dtype=bool)

    @cached_property
    def melting_point(self) -> tuple[Floats, Floats]:
        """The measured ones and their sd, or NaN."""
        given = [d._melting_point or (math.nan, math.nan) for d in self.each]
        value, sd = np.array(given, dtype=float).reshape(-1, 2).T
        return value, sd

    def learned(self, name: str) -> Learned:
        unknown = np.full(len(self), np.nan)
        return self._learned.get(name) or Learned(unknown, unknown, unknown > 0)

    @cached_property
    def _learned(self) -> dict[str, Learned]:
        names = next((d._fitted.names for d in self.each if d._fitted), ())
        none = [math.nan] * len(names)
        found = [d._fitted or (names, none, none, 0) for d in self.each]
        values, sds = np.array([f[1:3] for f in found]).transpose(1, 2, 0) if names else ((), ())
        strange = np.array([f[3] for f in found], dtype=np.int64)
        return {
            name: Learned(values[i], sds[i], strange >> i & 1 > 0) for i, name in enumerate(names)
        }

    def variance(self, slopes: Floats) -> Floats:
        """What the descriptors' correlated errors give an equation with these six slopes, which
        are the same for all solutes or have a row for each."""
        pulled = (self.covariance * slopes[..., None, :]).sum(axis=2)
        return np.maximum((pulled * slopes).sum(axis=1), 0)

    def apply(self, equation: Equation) -> tuple[Floats, Floats]:
        """An equation's values, and the variance that the descriptors give them.

        The steps are one sd wide, since sqrt(A·B) has no derivative where A is 0.
        """
        steps = np.eye(len(NAMES))[:, None] * self.sds
        high, low = self.values + steps, np.maximum(self.values - steps, _LOWEST)
        points = np.concatenate([self.values[None], high, low])
        results = equation(dict(zip(NAMES, points.transpose(2, 0, 1))))
        widths = (high - low).sum(axis=2)
        slopes = (results[1:7] - results[7:]) / np.where(widths > 0, widths, 1)
        return results[0], self.variance(slopes.T)


def stack(solutes: Sequence[Descriptors]) -> Solutes:
    size = len(NAMES)
    numbers = np.array([d._numbers for d in solutes], dtype=float).reshape(-1, 2, size)
    values, sds = numbers[:, 0], numbers[:, 1]
    matrices = [_correlation_matrix(tuple(d._correlation.items())) for d in solutes]
    return Solutes(
        solutes,
        values,
        np.array(matrices).reshape(-1, size, size) * sds[:, :, None] * sds[:, None, :],
        np.array([d.in_domain for d in solutes], dtype=bool),
        [d.warnings for d in solutes],
        [d._structure for d in solutes],
    )


@lru_cache(maxsize=64)
def _correlation_matrix(pairs: tuple[tuple[tuple[str, str], float], ...]) -> Floats:
    matrix = np.eye(len(NAMES))
    for pair, r in pairs:
        i, j = map(NAMES.index, pair)
        matrix[i, j] = matrix[j, i] = r
    return matrix

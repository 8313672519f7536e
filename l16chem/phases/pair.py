"""The equation of a pair of phases, ready to run on many solutes."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from ..base.arrays import Floats
from ..results.column import Column, Remark
from ..results.descriptors import NAMES
from ..results.solutes import Solutes
from .equation import Equation, with_intercept

_MARGIN = 0.25  # of a descriptor's range: how far beyond it still counts as inside


@dataclass(frozen=True, eq=False)
class Pair:
    """The variance of log K is the equation's, and the descriptors' times `descriptor_weight`."""

    column: str  # in a table of results
    name: str
    equation: Equation
    descriptor_weight: float
    unit: str
    source: str
    ranges: Mapping[str, Sequence[float]] = field(default_factory=dict)
    doubts: tuple[str, ...] = ()  # which put every solute out of domain
    notes: tuple[str, ...] = ()

    @cached_property
    def limits(self) -> Floats:
        """The lowest and the highest value in domain, of each descriptor."""
        low, high = np.array([self.ranges.get(name, (-1e99, 1e99)) for name in NAMES]).T
        return np.array([low - _MARGIN * (high - low), high + _MARGIN * (high - low)])


def partition_columns(solutes: Solutes, pairs: Sequence[Pair]) -> list[Column]:
    """log K of each solute, for each pair. One product of matrices serves all of them."""
    if not pairs:
        return []
    constants, weights, low, high = _stacked(tuple(pairs))
    x = with_intercept(solutes.values)
    squares = (x[:, :, None] * x[:, None, :]).reshape(-1, 49)
    terms = np.concatenate([squares, solutes.covariance.reshape(-1, 36)], axis=1)
    # Unlike a BLAS product, einsum rounds a solute's sum alike in a batch of any size.
    values = np.einsum("pk,nk->pn", constants, x)
    sds = np.sqrt(np.maximum(np.einsum("pk,nk->pn", weights, terms), 0))
    descriptors = np.ascontiguousarray(solutes.values.T)
    outside = (descriptors < low) | (descriptors > high)
    exceeded_by: Any = outside.any(axis=2).tolist()
    everywhere = np.ones(len(x), dtype=bool)
    columns = []
    for place, (pair, exceeded) in enumerate(zip(pairs, exceeded_by)):
        remarks = [Remark(everywhere, text) for text in pair.doubts]
        remarks += [Remark(everywhere, text, is_doubt=False) for text in pair.notes]
        remarks += [
            Remark(outside[place, i], _beyond(name, *pair.ranges[name]))
            for i, name in enumerate(NAMES)
            if exceeded[i]
        ]
        columns.append(Column(solutes, values[place], sds[place], pair.unit, pair.source, remarks))
    return columns


@lru_cache(maxsize=512)
def _stacked(pairs: tuple[Pair, ...]) -> tuple[Floats, Floats, Floats, Floats]:
    """The constants, the weights of the products in the variance, and the limits, by pair."""
    constants = np.array([pair.equation.constants for pair in pairs])
    weights = [
        np.append(pair.equation.errors, pair.descriptor_weight * np.outer(slopes, slopes))
        for pair, slopes in zip(pairs, constants[:, 1:])
    ]
    limits = np.array([pair.limits for pair in pairs])[..., None]
    return constants, np.array(weights), limits[:, 0], limits[:, 1]


def _beyond(name: str, low: float, high: float) -> str:
    return f"{name} is outside the fitted range, {low:.2f} to {high:.2f}"

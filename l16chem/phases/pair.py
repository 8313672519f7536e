"""The equation of a pair of phases, ready to run on many solutes.

Water, octanol and soil have large tables of their own, so the model gives their log K directly.
What that adds to their equations are a solute's residuals, of which other phases take a share.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats
from ..errors import Notice
from ..results.column import Column, Remark
from ..results.solutes import Solutes
from ..results.state import DESCRIPTORS, NAMES, PLACE, VARIABLES
from .equation import Equation, with_intercept
from .steps import IN_STATE, residual_equations
from .variables import DISCORDANT, INORGANIC, UNCHECKED, is_discordant, too_wide

if TYPE_CHECKING:
    from .named import Phase

_MARGIN = 0.25  # of a descriptor's range: how far beyond it still counts as inside
_UNLIMITED = (-1e99, 1e99)
_RESIDUALS = [PLACE[name] for name, _ in IN_STATE.values()]
_BEYOND = "{descriptor} is outside the fitted range, {low:.2f} to {high:.2f}"

Ranges = Mapping[str, Sequence[float]]


@dataclass(frozen=True, eq=False)
class Accuracy:
    """The variance of log K is x · errors · x, plus `state_weight` times what the state gives."""

    errors: Floats
    state_weight: float
    ranges: Ranges = field(default_factory=dict)
    largest_sd: float = np.inf  # in domain

    @cached_property
    def limits(self) -> Floats:
        """The lowest and the highest value in domain, of each descriptor."""
        low, high = np.array([self.ranges.get(name, _UNLIMITED) for name in NAMES]).T
        return np.array([low - _MARGIN * (high - low), high + _MARGIN * (high - low)])


@dataclass(frozen=True, eq=False)
class Pair:
    """`bare` is for a solute that has only descriptors, and `modelled` for one with residuals."""

    column: str  # in a table of results
    name: str
    equation: Equation
    unit: str
    source: str
    bare: Accuracy
    modelled: Accuracy
    shares: Floats = field(default_factory=lambda: np.zeros(len(IN_STATE)))  # of the residuals
    # The residuals that the pair is made of. With none, its shares count where all are known.
    needs: Bools = field(default_factory=lambda: np.zeros(len(IN_STATE), dtype=bool))
    modelled_source: str = ""
    start: Phase | None = None
    end: Phase | None = None
    celsius: float | None = None
    doubts: tuple[str, ...] = ()  # which put every solute out of domain
    notes: tuple[str, ...] = ()
    warming: Floats | None = None  # the part of the constants that the temperature adds

    @property
    def ranges(self) -> Ranges:
        return self.bare.ranges

    @cached_property
    def has_water(self) -> bool:
        return any(phase and phase.id == "water" for phase in (self.start, self.end))


class _Stack(NamedTuple):
    """Of some pairs. Where there is a first axis of two, it is for bare and modelled solutes."""

    constants: Floats
    shares: Floats
    needs: Bools
    checks: Bools
    slopes: Floats
    warming: Floats  # the part of the slopes that the temperature adds
    errors: Floats
    weights: Floats
    low: Floats
    high: Floats
    largest_sd: Floats


def partition_columns(solutes: Solutes, pairs: Sequence[Pair]) -> list[Column]:
    """log K of each solute, for each pair. One product of matrices serves all of them."""
    if not pairs:
        return []
    found, (offsets, gradients) = _stacked(tuple(pairs)), residual_equations()
    x, is_known = with_intercept(solutes.values), solutes.is_known[:, _RESIDUALS]
    residuals = (solutes.state @ gradients.T + offsets) * is_known
    # These have a row per solute and a column per pair. Rounding hides the size of the batch.
    values = (x @ found.constants + residuals @ found.shares.T).round(9)
    slopes = found.slopes + (found.shares * is_known[:, None]) @ gradients
    explained = ((slopes @ solutes.state_covariance) * slopes).sum(axis=2)
    if found.warming.any():  # a value that is carried to another temperature gets no surer
        usual = slopes - found.warming
        explained = np.maximum(explained, ((usual @ solutes.state_covariance) * usual).sum(axis=2))
    squares = (x[:, :, None] * x[:, None, :]).reshape(len(x), x.shape[1] ** 2)
    bare, modelled = squares @ found.errors + found.weights * explained
    is_modelled = ~(~is_known @ found.needs)
    sds = np.sqrt(np.maximum(np.where(is_modelled, modelled, bare), 0)).round(9)

    descriptors = solutes.values[:, None]
    bare, modelled = (descriptors < found.low) | (descriptors > found.high)
    outside = np.where(is_modelled[:, :, None], modelled, bare)
    unchecked = is_modelled & (solutes.is_unchecked[:, _RESIDUALS] @ found.checks)
    is_wide = is_modelled & (sds > found.largest_sd)
    is_doubted = (outside.any(axis=2) | unchecked | is_wide).any(axis=0).tolist()
    everywhere, columns = np.ones(len(x), dtype=bool), []
    for place, pair in enumerate(pairs):
        remarks = [Remark(everywhere, text) for text in pair.doubts]
        remarks += [Remark(everywhere, text, is_doubt=False) for text in pair.notes]
        if is_doubted[place]:
            remarks += _range_remarks(pair, outside[:, place], is_modelled[:, place])
            remarks.append(Remark(unchecked[:, place], UNCHECKED))
            remarks.append(Remark(is_wide[:, place], too_wide(pair.modelled.largest_sd)))
        if pair.has_water:
            remarks.append(Remark(solutes.once(is_discordant), DISCORDANT))
        if pair.modelled_source:
            remarks.append(Remark(is_modelled[:, place] & solutes.is_inorganic, INORGANIC))
        source = _Source(pair, is_modelled[:, place]) if pair.modelled_source else pair.source
        value, sd = values[:, place], sds[:, place]
        columns.append(Column(solutes, value, sd, pair.unit, source, remarks, {}, slopes[:, place]))
    return columns


@dataclass(frozen=True)
class _Source:
    pair: Pair
    is_modelled: Bools

    def __call__(self, row: int) -> str:
        return self.pair.modelled_source if self.is_modelled[row] else self.pair.source


def _range_remarks(pair: Pair, outside: Bools, is_modelled: Bools) -> list[Remark]:
    return [
        Remark(rows, Notice("descriptor_range", _BEYOND, descriptor=name, low=low, high=high))
        for accuracy, concerned in ((pair.bare, ~is_modelled), (pair.modelled, is_modelled))
        for name, (low, high) in accuracy.ranges.items()
        if (rows := outside[:, NAMES.index(name)] & concerned).any()
    ]


@lru_cache(maxsize=512)
def _stacked(pairs: tuple[Pair, ...]) -> _Stack:
    constants = np.array([pair.equation.constants for pair in pairs])
    checks = np.array([pair.needs for pair in pairs]).T
    slopes, warming = np.zeros((2, len(pairs), len(VARIABLES)))
    for row, pair in zip(warming, pairs):
        row[DESCRIPTORS] = 0 if pair.warming is None else pair.warming[1:]
    slopes[:, DESCRIPTORS] = constants[:, 1:]
    both = [[pair.bare for pair in pairs], [pair.modelled for pair in pairs]]
    low, high = np.array([[[each.limits for each in kind]] for kind in both]).transpose(
        3, 0, 1, 2, 4
    )
    return _Stack(
        constants.T.copy(),
        np.array([pair.shares for pair in pairs]),
        checks | np.array([not pair.modelled_source for pair in pairs]),
        checks,
        slopes,
        warming,
        np.array([[each.errors.ravel() for each in kind] for kind in both]).swapaxes(1, 2).copy(),
        np.array([[[each.state_weight for each in kind]] for kind in both]),
        low,
        high,
        np.array([pair.modelled.largest_sd for pair in pairs]),
    )

"""A user's column, from systems for log k that were fitted at one temperature each."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..base.arrays import Floats
from ..base.constants import ZERO_CELSIUS
from ..partition.system import System
from ..phases.analytes import CONSTANTS, Analytes
from ..phases.migration import LN10
from ..phases.stationary import descriptor_variance, shipped_phases, temperature_terms

_HEAT_CAPACITY = 12  # over R: a usual one, of dissolving in a phase


@dataclass(frozen=True, eq=False)
class OwnColumn:
    """Each constant is linear in 1/T between two systems, and beyond the outer two."""

    systems: Sequence[System]
    celsius: Sequence[float]  # rising; empty for one system whose temperature is not known

    @property
    def name(self) -> str:
        return ", ".join(dict.fromkeys(system.name for system in self.systems))

    @property
    def temperatures(self) -> tuple[float, float]:
        return min(self.celsius, default=-np.inf), max(self.celsius, default=np.inf)

    @property
    def weights(self) -> Mapping[str, float]:
        """For the errors that similar solutes share, which are taken to be as on any phase."""
        return shipped_phases()["5-phenyl"].weights

    @property
    def ranges(self) -> dict[str, tuple[float, float]]:
        spans: dict[str, list[float]] = {}
        for system in self.systems:
            for name, span in system.ranges.items():
                spans.setdefault(name, []).extend(span)
        return {name: (min(ends), max(ends)) for name, ends in spans.items()}

    def constants(self, kelvin: Floats) -> Floats:
        return self._shares(kelvin) @ self._table

    def solute_variance(self, analytes: Analytes, kelvin: Floats) -> Floats:
        shares = self._shares(kelvin)
        each = np.column_stack([_variance(system, analytes.design) for system in self.systems])
        # Between two systems their errors are taken to be the same one; beyond, they add up.
        between = (np.abs(shares) * each).sum(axis=1) / np.abs(shares).sum(axis=1)
        equation = np.maximum(between, (shares**2 * each).sum(axis=1))
        return equation + descriptor_variance(analytes, self.constants(kelvin))

    def column_errors(self, kelvin: Floats) -> Floats:
        """The curvature that straight lines leave out, for a usual heat capacity."""
        if len(self.celsius) < 2:
            return np.zeros((len(kelvin), 0))
        at_knots = temperature_terms(np.add(self.celsius, ZERO_CELSIUS))[:, -1]
        missed = temperature_terms(kelvin)[:, -1] - self._shares(kelvin) @ at_knots
        return _HEAT_CAPACITY / LN10 * missed[:, None]

    @cached_property
    def _table(self) -> Floats:
        return np.array([[s.constants.get(name, 0) for name in CONSTANTS] for s in self.systems])

    def _shares(self, kelvin: Floats) -> Floats:
        """The weight of each system at each temperature."""
        if len(self.celsius) < 2:
            return np.ones((*kelvin.shape, 1))
        knots, x = -1 / np.add(self.celsius, ZERO_CELSIUS), -1 / kelvin
        upper = np.clip(np.searchsorted(knots, x), 1, len(knots) - 1)
        part = ((x - knots[upper - 1]) / (knots[upper] - knots[upper - 1]))[..., None]
        one = np.eye(len(knots))
        return (1 - part) * one[upper - 1] + part * one[upper]


def _variance(system: System, design: Floats) -> Floats:
    if not len(system.covariance):
        return np.full(len(design), system.sd**2)
    x = design[:, [CONSTANTS.index(name) for name in system.constants]]
    return system.sd**2 + np.maximum((x @ np.array(system.covariance) * x).sum(axis=1), 0)

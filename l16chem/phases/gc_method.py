"""A GC method: the oven, the column, and its carrier, a compressible ideal gas in laminar flow."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from ..base.arrays import Floats
from ..base.constants import ZERO_CELSIUS

ATMOSPHERE = 101.325  # kPa
_FLOW_KELVIN = 298.15  # a flow is a volume at this temperature and one atmosphere


@dataclass(frozen=True)
class Gas:
    """Viscosity after Blumberg (2010); diffusion volume after Fuller et al. (1969)."""

    formula: str
    name: str
    viscosity_at_zero: float  # Pa s
    exponent: tuple[float, float]
    mass: float
    diffusion_volume: float

    def viscosity(self, kelvin: Floats) -> Floats:
        ratio = kelvin / ZERO_CELSIUS
        return self.viscosity_at_zero * ratio ** (self.exponent[0] + self.exponent[1] * (ratio - 1))

    def diffusivity(self, kelvin: Floats, mass: Floats, volume: Floats) -> Floats:
        """Of a solute in this gas at one atmosphere, m²/s."""
        size = (np.cbrt(volume) + self.diffusion_volume ** (1 / 3)) ** 2
        return 1e-7 * kelvin**1.75 * np.sqrt(1 / mass + 1 / self.mass) / size


GASES = (
    Gas("He", "helium", 18.63e-6, (0.6958, -0.0071), 4.003, 2.67),
    Gas("H2", "hydrogen", 8.382e-6, (0.6892, 0.005), 2.016, 6.12),
    Gas("N2", "nitrogen", 16.62e-6, (0.7665, -0.0378), 28.013, 18.5),
)


@dataclass(frozen=True)
class Oven:
    """The temperature is linear in time between the knots, and stays at the last one."""

    text: str
    minutes: tuple[float, ...]
    celsius: tuple[float, ...]

    @property
    def end(self) -> float:
        """A bare temperature is held for as long as it takes."""
        return self.minutes[-1] or math.inf

    def at(self, minutes: Floats) -> Floats:
        return np.interp(minutes, self.minutes, self.celsius)

    @cached_property
    def minutes_by_step(self) -> Floats:
        """Times at most 1 °C apart."""
        stages = zip(pairwise(self.minutes), pairwise(self.celsius))
        parts = [np.linspace(*t, 2 + int(abs(high - low)))[1:] for t, (low, high) in stages]
        return np.concatenate([[0.0], *parts])

    @cached_property
    def kelvin_by_step(self) -> Floats:
        return self.at(self.minutes_by_step) + ZERO_CELSIUS


@dataclass(frozen=True)
class GcMethod:
    """The fields are in the units on the instrument, and the equations in SI."""

    oven: Oven
    length: float  # m
    diameter: float  # mm
    film: float  # µm
    gas: Gas
    flow: float | None  # mL/min
    pressure: float | None  # kPa, absolute, in place of the flow
    outlet: float  # kPa, absolute
    velocity: float | None = None  # the mean, in cm/s, in place of flow and pressure

    @property
    def film_ratio(self) -> float:
        return self.film / self.diameter / 1000

    def inlet(self, kelvin: Floats) -> Floats:
        """The inlet pressure, Pa."""
        if self.velocity:
            return self._inlet_for(100 * self.length / self.velocity, kelvin)
        if self.flow is None:
            return np.full_like(kelvin, self.pressure, dtype=float) * 1e3
        stream = self.flow * 1e-6 / 60 * ATMOSPHERE * 1e3 * kelvin / _FLOW_KELVIN
        friction = 256 * self.gas.viscosity(kelvin) * self.length / (self.diameter * 1e-3) ** 4
        return np.sqrt((self.outlet * 1e3) ** 2 + friction * stream / math.pi)

    def hold_up(self, kelvin: Floats) -> Floats:
        """The seconds that the gas takes through the column."""
        inlet, outlet = self.inlet(kelvin), self.outlet * 1e3
        return self._resistance(kelvin) * (inlet**3 - outlet**3) / (inlet**2 - outlet**2) ** 2

    def _resistance(self, kelvin: Floats) -> Floats:
        """The hold-up time into vacuum, times the inlet pressure."""
        return 128 / 3 * (self.length / self.diameter * 1e3) ** 2 * self.gas.viscosity(kelvin)

    def _inlet_for(self, seconds: float, kelvin: Floats) -> Floats:
        """`hold_up`, solved for the inlet pressure. Each round gains about a digit."""
        drop, outlet = self._resistance(kelvin) / seconds, self.outlet * 1e3
        inlet = outlet + drop
        for _ in range(12):
            inlet = outlet + drop * (1 - inlet * outlet / (inlet + outlet) ** 2)
        return inlet


USUAL_OVEN = "40 (1) > 10/min > 300 (3)"
# The default of a chromatogram, and the programme under which an index is a property.
USUAL_METHOD = GcMethod(
    Oven(USUAL_OVEN, minutes=(0, 1, 27, 30), celsius=(40, 40, 300, 300)),
    length=30,
    diameter=0.25,
    film=0.25,
    gas=GASES[0],
    flow=1,
    pressure=None,
    outlet=0,
)

"""A GC method, and the flow of its carrier: a compressible ideal gas in a laminar stream."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..base.arrays import Floats
from ..base.constants import ZERO_CELSIUS
from ..errors import L16Error, check_number
from .oven import Oven, parse_oven

ATMOSPHERE = 101.325  # kPa
_FLOW_KELVIN = 298.15  # a flow is a volume at this temperature and one atmosphere
_OUTLETS = {"vacuum": 0.0, "atmosphere": ATMOSPHERE, "atmospheric": ATMOSPHERE}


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
class Method:
    """The fields are in the units on the instrument, and the equations in SI."""

    oven: Oven
    length: float  # m
    diameter: float  # mm
    film: float  # µm
    gas: Gas
    flow: float | None  # mL/min
    pressure: float | None  # kPa, absolute, in place of the flow
    outlet: float  # kPa, absolute

    @property
    def film_ratio(self) -> float:
        return self.film / self.diameter / 1000

    def inlet(self, kelvin: Floats) -> Floats:
        """The inlet pressure, Pa."""
        if self.flow is None:
            return np.full_like(kelvin, self.pressure, dtype=float) * 1e3
        stream = self.flow * 1e-6 / 60 * ATMOSPHERE * 1e3 * kelvin / _FLOW_KELVIN
        friction = 256 * self.gas.viscosity(kelvin) * self.length / (self.diameter * 1e-3) ** 4
        return np.sqrt((self.outlet * 1e3) ** 2 + friction * stream / math.pi)

    def hold_up(self, kelvin: Floats) -> Floats:
        """The seconds that the gas takes through the column."""
        inlet, outlet = self.inlet(kelvin), self.outlet * 1e3
        shape = 128 / 3 * (self.length / self.diameter * 1e3) ** 2
        compression = (inlet**3 - outlet**3) / (inlet**2 - outlet**2) ** 2
        return shape * self.gas.viscosity(kelvin) * compression

    def arguments(self) -> dict[str, Any]:
        """The keywords of `make_method` that give this method."""
        outlet = next((name for name, p in _OUTLETS.items() if p == self.outlet), self.outlet)
        return vars(self) | {"oven": self.oven.text, "gas": self.gas.formula, "outlet": outlet}

    def __str__(self) -> str:
        drive = f"{self.flow:g} mL/min" if self.flow else f"{self.pressure:g} kPa absolute"
        outlet = f"{self.outlet:g} kPa" if self.outlet else "vacuum"
        return (
            f"{self.length:g} m × {self.diameter:g} mm × {self.film:g} µm; "
            f"{self.gas.formula}, {drive} into {outlet}; oven {self.oven.text}"
        )


def make_method(
    oven: str | float,
    length: float,
    diameter: float,
    film: float,
    gas: str,
    flow: float | None,
    pressure: float | None,
    outlet: str | float,
) -> Method:
    """Check every part. The limits are wide, and are there to catch a wrong unit."""
    length = _within("length", length, 0.05, 1000, "m")
    diameter = _within("diameter", diameter, 0.01, 2, "mm")
    if check_number("film", film) >= 500 * diameter:
        raise L16Error(f"a film of {film:g} µm does not fit a radius of {500 * diameter:g} µm")
    film = _within("film", film, 0.001, 50, "µm")
    outlet = _outlet(outlet)
    if pressure is None:
        flow = _within("flow", 1.0 if flow is None else flow, 0.001, 200, "mL/min")
    elif flow is not None:
        raise L16Error("give the flow or the pressure, not both")
    elif check_number("pressure", pressure) <= outlet:
        raise L16Error(
            f"the pressure, {pressure:g} kPa, must be above the outlet's {outlet:g} kPa; "
            f"it is absolute, so add {ATMOSPHERE:.1f} to a gauge's reading"
        )
    else:
        pressure = _within("pressure", pressure, 1, 10_000, "kPa")
    return Method(parse_oven(oven), length, diameter, film, _gas(gas), flow, pressure, outlet)


def _within(name: str, value: float, low: float, high: float, unit: str) -> float:
    if not low <= check_number(name, value) <= high:
        raise L16Error(f"the {name} is in {unit}, from {low:g} to {high:g}, not {value:g}")
    return float(value)


def _outlet(outlet: str | float) -> float:
    if not isinstance(outlet, str):
        return _within("outlet pressure", outlet, 0, 1000, "kPa")
    if outlet.casefold() not in _OUTLETS:
        raise L16Error(f"the outlet is vacuum, atmosphere or a pressure in kPa, not {outlet!r}")
    return _OUTLETS[outlet.casefold()]


def _gas(name: str) -> Gas:
    for gas in GASES:
        if str(name).casefold() in (gas.formula.casefold(), gas.name):
            return gas
    raise L16Error(f"the gas is He, H2 or N2, not {name!r}")

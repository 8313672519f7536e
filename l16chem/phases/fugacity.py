"""How a solid or a gas differs from its liquid, in log10 of the fugacity."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats
from ..base.constants import ZERO_CELSIUS, T
from ..results.column import Column, derive

LOG_ATMOSPHERE = 5.0057  # log10(101325 Pa)
WATER_VOLUME = 0.018  # L/mol
FITTED_MELTING_SD = 35  # K, of a melting point from the structure
# Walden's entropy of fusion, 56.5 J/(mol·K), over RT·ln 10 at 25 °C.
_PER_KELVIN = 0.01
_SURELY_LIQUID = 0.02  # a chance of being solid below which the melting point's flags do not count
_PACKING = 1.4  # a liquid's molar volume is at most about this many times McGowan's


class Fusion(NamedTuple):
    drop: Floats  # log10 of the liquid's fugacity over the solid's
    slope: Floats  # by the melting point
    variance: Floats  # beyond what that slope gives


def fusion(melting_point: Floats, sd: Floats | float, celsius: Floats | float = 25) -> Fusion:
    """By Walden's rule: at 25 °C, 0.01 for each kelvin by which the melting point is higher.

    An uncertain melting point rounds the corner off, as a logistic distribution with this sd would.
    """
    per_kelvin = _PER_KELVIN * T / (celsius + ZERO_CELSIUS)
    width = np.maximum(sd * 3**0.5 / np.pi, 1e-9)
    excess = (melting_point - celsius) / width
    solid = 0.5 + 0.5 * np.tanh(excess / 2)
    return Fusion(
        per_kelvin * width * np.logaddexp(0, excess),
        per_kelvin * solid * (solid > _SURELY_LIQUID),
        (per_kelvin * sd) ** 2 * solid * (1 - solid),
    )


def melting_sd(melting: Column) -> Floats:
    """The sd that rounds the corner. It is fixed, so that no other measurement moves the corner."""
    is_measured = melting.solutes.is_measured("melting_point")
    return np.where(is_measured, melting.sd, FITTED_MELTING_SD)


def compression(log_vapor_pressure: Floats) -> Floats:
    """log10 of the liquid's fugacity over that of the gas at one atmosphere; 0 if it is no gas."""
    return np.maximum(log_vapor_pressure - LOG_ATMOSPHERE, 0)


def of_substance(
    liquid: Column, melting: Column, unit: str, pressure: Column | None = None
) -> Column:
    """The liquid's value at 25 °C, less what it takes to melt the solid.

    With the liquid's vapour `pressure`, a gas is taken at one atmosphere.
    """
    solutes, melted = liquid.solutes, fusion(melting.value, melting_sd(melting))
    value = liquid.value - melted.drop
    parts: list[tuple[Column, Floats | float]] = [(liquid, 1.0), (melting, -melted.slope)]
    if pressure:
        value = value - compression(pressure.value)
        parts.append((pressure, -1.0 * (pressure.value > LOG_ATMOSPHERE)))

    def source(row: int) -> str:
        kind = "the measured" if "melting_point" in solutes.measured[row] else "the predicted"
        return f"{liquid.source_of(row)}, with {kind} melting point"

    return derive(value, parts, melted.variance, unit, source)


def molarity(volume: Floats) -> Floats:
    """log10 of the pure liquid's mol/L, from McGowan's volume, erring low."""
    return np.log10(10 / (_PACKING * volume))

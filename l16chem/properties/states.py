"""How a solid or a gas differs from its liquid, in log10 of the fugacity at 25 °C."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Floats

FITTED_MELTING_SD = 35  # K, of a melting point from the structure
# Walden's entropy of fusion, 56.5 J/(mol·K), over RT·ln 10.
_PER_KELVIN = 0.01
_LOG_ATMOSPHERE = 5.0057  # log10(101325 Pa)


def fusion(melting_point: Floats, sd: Floats) -> tuple[Floats, Floats]:
    """log10 of the liquid's fugacity over the solid's at 25 °C, and its variance.

    That is 0.01 per kelvin of the melting point above 25 °C. An uncertain melting point rounds
    the corner at 25 °C off, as a logistic distribution with this sd would.
    """
    width = np.maximum(sd * 3**0.5 / np.pi, 1e-9)
    excess = (melting_point - 25) / width
    mean = width * np.logaddexp(0, excess)
    chance_of_solid = 0.5 + 0.5 * np.tanh(excess / 2)
    return _PER_KELVIN * mean, (_PER_KELVIN * sd) ** 2 * chance_of_solid


def compression(log_vapor_pressure: Floats) -> Floats:
    """log10 of the liquid's fugacity over that of the gas at one atmosphere; 0 if it is no gas."""
    return np.maximum(log_vapor_pressure - _LOG_ATMOSPHERE, 0)

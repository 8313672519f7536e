"""What a model can have a column for, and how its columns give a molecule's state."""

from __future__ import annotations

import math

import numpy as np

from ...base.arrays import Floats
from ...base.constants import RT, ZERO_CELSIUS
from ...results.state import NAMES, PLACE, VARIABLES

FITTED_DESCRIPTORS = tuple(name for name in NAMES if name != "V")
POLAR_DESCRIPTORS = ("E", "S", "A", "B")  # which are 0 for an acyclic alkane
PROPERTIES = VARIABLES[len(NAMES) :]
# Henry's law, for the liquid: log S = log p − log Kaw − log RT, with RT in Pa·L/mol.
SOLUBILITY = {"log_vapor_pressure": 1.0, "log_kaw": -1.0}
LOG_RT = math.log10(1000 * RT)

# Each CH2 raises a boiling point by less than the one before, but this power of it by as much.
_BOILING_UNIT, _BOILING_POWER = 400, 2.5


def additive_boiling(celsius: Floats) -> Floats:
    return ((celsius + ZERO_CELSIUS) / _BOILING_UNIT) ** _BOILING_POWER


def boiling_point(total: Floats, sd: Floats) -> tuple[Floats, Floats]:
    """In °C from the sum of its column, and its derivative by that sum."""
    # A sum that is small beside its error says only that the boiling point is low.
    total = np.maximum(total, sd / 2)
    kelvin = _BOILING_UNIT * total ** (1 / _BOILING_POWER)
    return kelvin - ZERO_CELSIUS, kelvin / total / _BOILING_POWER


def to_state(columns: tuple[str, ...]) -> tuple[Floats, Floats]:
    """The matrix and the offset that take a model's columns to VARIABLES."""
    matrix = np.array([[name == column for name in VARIABLES] for column in columns], dtype=float)
    offset = np.zeros(len(VARIABLES))
    if "log_solubility" not in columns and SOLUBILITY.keys() <= set(columns):
        matrix[:, PLACE["log_solubility"]] = [SOLUBILITY.get(name, 0) for name in columns]
        offset[PLACE["log_solubility"]] = -LOG_RT
    return matrix, offset

"""What a model can have a column for."""

from __future__ import annotations

import numpy as np

from ...base.arrays import Floats
from ...base.constants import ZERO_CELSIUS

DESCRIPTORS = ("E", "S", "A", "B", "L")
# The vapour pressure and the solubility are those of the liquid.
PROPERTIES = (
    *("boiling_point", "melting_point", "dhvap", "dhsub", "log_vapor_pressure", "log_solubility"),
    *("log_kaw", "log_koa", "log_kow", "log_koc"),
)
OWN = "own"  # the family of a user's rows

# Each CH2 raises a boiling point by less than the one before, but this power of it by as much.
_BOILING_UNIT, _BOILING_POWER = 400, 2.5


def additive_boiling(celsius: Floats) -> Floats:
    return ((celsius + ZERO_CELSIUS) / _BOILING_UNIT) ** _BOILING_POWER


def in_own_unit(name: str, total: Floats, sd: Floats) -> tuple[Floats, Floats]:
    """A column's sum and its sd, in the unit of the property."""
    if name != "boiling_point":
        return total, sd
    # A sum that is small beside its error says only that the boiling point is low.
    total = np.maximum(total, sd / 2)
    kelvin = _BOILING_UNIT * total ** (1 / _BOILING_POWER)
    return kelvin - ZERO_CELSIUS, kelvin * sd / total / _BOILING_POWER

"""What a user can measure, each as a function of the state."""

from __future__ import annotations

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats
from ..base.constants import RT
from ..phases.fugacity import WATER_VOLUME, of_substance
from ..phases.indices import INDEX_PHASES, linearised_index
from ..phases.named import named_phases
from ..phases.pair import Pair, partition_columns
from ..phases.transfer import make_pair
from ..phases.variables import state_column
from ..results.solutes import Solutes
from ..results.state import DESCRIPTORS, NAMES, PLACE, VARIABLES

# The sd of a measurement that states none.
_USUAL_SD = {
    **dict.fromkeys(NAMES, 0.05),
    **dict.fromkeys(("melting_point", "boiling_point"), 2.0),
    **dict.fromkeys(INDEX_PHASES, 10.0),
    "V": 0.0,
    "dhvap": 1.5,
    "dhsub": 3.0,
    "log_koc": 0.2,
}
_SD_OF_A_LOGARITHM = 0.1
_PAIRS = {
    "log_kaw": "log_k_water_air",
    "log_koa": "log_k_air_1_octanol",
    "log_kow": "log_k_water_wet_octanol",
    "log_koc": "log_k_water_soil_organic_carbon",
}
LIQUID_OF = {"log_vp": "log_vapor_pressure", "log_sw": "log_solubility"}
# Other forms of a variable: the variable = factor × the measurement + offset.
_FORMS = {
    "log_henry": ("log_kaw", 1.0, -math.log10(RT)),
    "ln_gamma_water": ("log_solubility", -1 / math.log(10), -math.log10(WATER_VOLUME)),
    "log_k_air_water": ("log_kaw", -1.0, 0.0),
    "log_k_air_hexadecane": ("L", 1.0, 0.0),
    **{pair: (name, 1.0, 0.0) for name, pair in _PAIRS.items()},
}


class Measurement(NamedTuple):
    """A measurement, in the form that the state is conditioned on."""

    name: str
    value: float
    sd: float


class Expectation(NamedTuple):
    value: float
    slopes: Floats  # on the state
    own_variance: float  # which the state does not explain


def as_measurement(name: str, value: float, sd: float | None) -> Measurement:
    variable, factor, offset = _FORMS.get(name, (name, 1.0, 0.0))
    sd = _USUAL_SD.get(variable, _SD_OF_A_LOGARITHM) if sd is None else sd * abs(factor)
    return Measurement(variable, factor * value + offset, sd)


def in_own_form(name: str, value: float, sd: float) -> tuple[float, float]:
    """A variable's value and sd, as the measurement of this name would have them."""
    _, factor, offset = _FORMS.get(name, (name, 1.0, 0.0))
    return (value - offset) / factor, sd / abs(factor)


def expect(solutes: Solutes, name: str) -> Expectation | None:
    """For the one solute. None if its state says nothing of this, as of a pKa."""
    if name in INDEX_PHASES:
        value, on_descriptors, variance = linearised_index(solutes, INDEX_PHASES[name])
        slopes = np.zeros(len(VARIABLES))
        slopes[DESCRIPTORS] = on_descriptors[0]
        return Expectation(value[0], slopes, variance[0])
    if name in PLACE and solutes.knows(name)[0]:
        column = state_column(solutes, name)
    elif name in LIQUID_OF and solutes.knows(LIQUID_OF[name])[0]:
        liquid, melting, pressure = (
            state_column(solutes, variable)
            for variable in (LIQUID_OF[name], "melting_point", "log_vapor_pressure")
        )
        column = of_substance(liquid, melting, "", pressure if name == "log_sw" else None)
    elif pair := _pair(_PAIRS.get(name, name)):
        (column,) = partition_columns(solutes, [pair])
        return Expectation(column.value[0], column.slopes[0], column.own_variance[0])
    else:
        return None
    return Expectation(column.value[0], np.ravel(column.slopes), 0.0)


@cache
def _pair(column: str) -> Pair | None:
    phases = {phase.id: phase for phase in named_phases()}
    for start in phases.values():
        if end := phases.get(column.removeprefix(f"log_k_{start.id}_")):
            return make_pair(start, end, None)
    return None

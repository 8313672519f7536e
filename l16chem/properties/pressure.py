"""The vapour pressure of the liquid, subcooled if need be, as log10 of Pa."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial

import numpy as np

from ..base.arrays import Floats
from ..models.solubility_parameter import series_log_vapor_pressure
from ..results.column import Column
from ..results.solutes import Solutes
from .routes import QUANTITIES, by_equation, calibrated, from_fragments, size_doubt

LARGEST_L = 12  # for which the equations on descriptors are checked
_UNIT = QUANTITIES["log_vapor_pressure"].unit


def liquid_pressure(solutes: Solutes, series: Floats) -> Column:
    """A series' own line is the best there is, and then come the fragments."""
    column = from_fragments("log_vapor_pressure", solutes)
    column = column.where(~solutes.is_predicted, partial(by_descriptors, solutes))
    return column.where(np.isfinite(series), partial(by_series, solutes, series))


def series_pressures(solutes: Solutes) -> Floats:
    """Eq. 11 of Nasehzadeh et al. for the members of its series, and NaN for the others."""
    return np.array([s and series_log_vapor_pressure(s) for s in solutes.structures], dtype=float)


def by_series(solutes: Solutes, series: Floats) -> Column:
    terms, source = {"constant": 1, "L²": solutes["L"] ** 2}, "Nasehzadeh et al. (2003), Eq. 11"
    return calibrated("log_vapor_pressure of a series", solutes, series, terms, _UNIT, source)


def by_descriptors(solutes: Solutes) -> Column:
    source = "Brown, Sangion and Arnot (2024)"
    column = by_equation("log_vapor_pressure", solutes, general_pressure, _UNIT, source)
    return column.remarked(size_doubt(solutes, LARGEST_L))


def general_pressure(d: Mapping[str, Floats]) -> Floats:
    bonding = 0.92 * d["A"] + 0.63 * d["B"] + 1.60 * np.sqrt(d["A"] * d["B"])
    return 7.134 - 1.55 * d["S"] - bonding - 1.30 * d["V"] - 0.51 * d["L"]

"""The pure substance: its transitions, vapour pressure and solubility."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from ..base.arrays import Bools
from ..base.constants import ZERO_CELSIUS, T
from ..errors import Notice
from ..phases.fugacity import WATER_VOLUME, compression, molarity, of_substance
from ..phases.stereoisomers import stereo_remarks
from ..phases.variables import SCALES, doubting_wide, state_column
from ..results.column import Column, Remark, derive
from ..results.solutes import Solutes
from .enthalpies import LEAST_FUSION, enthalpy_by_equation
from .equations import by_regression, pressure_by_equation
from .vapor_curve import carried, curve_constants, liquid_curve, solid_curve
from .water import activity, solubility

# log10 of the share of its own molarity from which a liquid is called miscible. That finds 83 % of
# the miscible ones.
_MISCIBLE = -0.85
_COLDEST = 20 - ZERO_CELSIUS
_IMPOSSIBLE = Notice("impossible_value", "it comes out near or below absolute zero")
_HIGHEST_MELTING = 350  # °C; few compounds melt above this without decomposing
_DECOMPOSES = Notice(
    "high_melting", "hardly any training compound melts above {limit} °C", limit=_HIGHEST_MELTING
)
_NEGATIVE = Notice("impossible_value", "the enthalpy of vaporization comes out below 0")
_SUBLIMES = Notice("sublimes", "it is below the melting point: this may sublime")
_IS_MISCIBLE = Notice("miscible", "the liquid is miscible with water, or nearly so")
_VERY_SOLUBLE = Notice("very_soluble", "it is very soluble in water")

_EQUATIONS: dict[str, Callable[[Solutes], Column]] = {
    "log_vapor_pressure": pressure_by_equation,
    "log_solubility": lambda solutes: solubility(solutes.once(activity)),
    **{name: partial(by_regression, name=name) for name in ("boiling_point", "melting_point")},
    **{name: partial(enthalpy_by_equation, name=name) for name in ("dhvap", "dhsub")},
}


def variable(solutes: Solutes, name: str) -> Column:
    """As the state has it, or by an equation for bare descriptors. No bound is applied."""
    return solutes.once(_variable, name)


def melting_point(solutes: Solutes) -> Column:
    column = solutes.once(_transition, "melting_point")
    is_high = (column.value > _HIGHEST_MELTING) & ~solutes.is_measured("melting_point")
    return column.remarked(Remark(is_high, _DECOMPOSES))


def melting_point_with_notes(solutes: Solutes) -> Column:
    """Stereoisomers often melt far apart, and the fragments give them one value."""
    is_predicted = ~solutes.is_measured("melting_point")
    notes = stereo_remarks(solutes, "melting point")
    return melting_point(solutes).remarked(*(n._replace(rows=n.rows & is_predicted) for n in notes))


def boiling_point(solutes: Solutes) -> Column:
    column = solutes.once(_transition, "boiling_point")
    return column.remarked(Remark(column.value < melting_point(solutes).value, _SUBLIMES))


def vaporization_enthalpy(solutes: Solutes) -> Column:
    column = variable(solutes, "dhvap")
    return column.remarked(Remark(column.value <= 0, _NEGATIVE))


def sublimation_enthalpy(solutes: Solutes) -> Column:
    """Sublimation never takes less than vaporization."""
    column, dhvap = variable(solutes, "dhsub"), vaporization_enthalpy(solutes)
    source = "the enthalpy of vaporization, and the least that melting takes"
    lowest = replace(
        dhvap, value=dhvap.value + LEAST_FUSION, sd=np.maximum(dhvap.sd, column.sd), source=source
    )
    is_low = ~solutes.is_measured("dhsub") & (dhvap.value > column.value)
    return column.where(is_low, lambda: lowest)


def liquid_pressure(solutes: Solutes) -> Column:
    return variable(solutes, "log_vapor_pressure")


def liquid_solubility(solutes: Solutes) -> Column:
    return _within_molarity(variable(solutes, "log_solubility"), np.array(True))


def activity_coefficient(solutes: Solutes) -> Column:
    """ln γ at infinite dilution in water, which is what the liquid's solubility says."""
    liquid, per_log = variable(solutes, "log_solubility"), -math.log(10)
    value = per_log * (liquid.value + math.log10(WATER_VOLUME))
    column = derive(value, [(liquid, per_log)], 0, "", liquid.source)
    return column.where(~solutes.knows("log_solubility"), lambda: solutes.once(activity))


def substance_pressure(solutes: Solutes) -> Column:
    column = of_substance(liquid_pressure(solutes), melting_point(solutes), "log10(Pa)")
    return doubting_wide(column, SCALES["log_vapor_pressure"].largest_sd)


def liquid_pressure_at(solutes: Solutes, celsius: float | None) -> Column:
    at_25 = liquid_pressure(solutes)
    if celsius is None or celsius == 25:
        return at_25
    return _carried(solutes.once(_liquid_curve, celsius), at_25, celsius, None)


def substance_pressure_at(solutes: Solutes, celsius: float | None) -> Column:
    at_25 = substance_pressure(solutes)
    if celsius is None or celsius == 25:
        return at_25
    curve = solid_curve(solutes.once(_liquid_curve, celsius), melting_point(solutes), celsius)
    return _carried(curve, at_25, celsius, melting_point(solutes))


def curve_inputs(solutes: Solutes) -> tuple[Column, Column, Column]:
    boiling = solutes.once(_transition, "boiling_point")
    return liquid_pressure(solutes), vaporization_enthalpy(solutes), boiling


def with_measured_source(column: Column, name: str) -> Column:
    """In the rows where `name` was measured, the source of that measurement."""
    sources = [found and found.sources.get(name) for found in column.solutes.evidence]
    if not any(sources):
        return column
    return replace(column, source=lambda row: sources[row] or column.source_of(row))


def substance_solubility(solutes: Solutes) -> Column:
    """A gas is at one atmosphere."""
    melting, pressure = melting_point(solutes), liquid_pressure(solutes)
    column = of_substance(variable(solutes, "log_solubility"), melting, "log10(mol/L)", pressure)
    is_liquid = (melting.value <= T - ZERO_CELSIUS) & (compression(pressure.value) == 0)
    return _within_molarity(doubting_wide(column, SCALES["log_solubility"].largest_sd), is_liquid)


def _variable(solutes: Solutes, name: str) -> Column:
    column = state_column(solutes, name)
    column = column.where(~solutes.knows(name), partial(_EQUATIONS[name], solutes))
    return with_measured_source(column, name)


def _liquid_curve(solutes: Solutes, celsius: float) -> Column:
    return liquid_curve(*curve_inputs(solutes), celsius, curve_constants())


def _carried(curve: Column, at_25: Column, celsius: float, melting: Column | None) -> Column:
    boiling = curve.solutes.once(_transition, "boiling_point")
    column = carried(curve, at_25, celsius, boiling, melting)
    return doubting_wide(column, SCALES["log_vapor_pressure"].largest_sd)


def _transition(solutes: Solutes, name: str) -> Column:
    column = variable(solutes, name)
    bounded = replace(column, value=np.maximum(column.value, -ZERO_CELSIUS))
    return bounded.remarked(Remark(column.value < _COLDEST, _IMPOSSIBLE))


def _within_molarity(column: Column, is_liquid: Bools) -> Column:
    """Nothing dissolves beyond its own molarity, and near it a solubility has little meaning."""
    most = molarity(column.solutes["V"])
    is_high = column.value > most + _MISCIBLE
    return replace(column, value=np.minimum(column.value, most)).remarked(
        Remark(is_high & is_liquid, _IS_MISCIBLE), Remark(is_high & ~is_liquid, _VERY_SOLUBLE)
    )

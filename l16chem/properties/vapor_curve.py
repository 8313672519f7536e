"""Vapour pressure at any temperature, as log10 of Pa.

    log p(T) = log p(T₀) + [ΔH · (1/T₀ − 1/T) + ΔCp · (T₀/T − 1 + ln(T/T₀))] / (R ln 10)

This is the Clausius-Clapeyron equation with a constant heat capacity of vaporization. Its ΔH is
turned from `dhvap` toward the value that takes the curve to one atmosphere at the boiling point.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, fields, replace
from functools import cache

import numpy as np

from ..base.arrays import Floats
from ..base.constants import ZERO_CELSIUS, R, T
from ..base.tables import DATA, read_tsv
from ..errors import Notice
from ..models.error_bars import calibrated_variance
from ..phases.fugacity import LOG_ATMOSPHERE, fusion, melting_sd
from ..results.column import Column, Remark, derive

CHECKED = (-100, 400)  # °C: the range of the measurements that check the curve
ERROR_BAR = "vapour pressure away from 25 °C"
_PER_KJ = 1000 / (R * math.log(10))  # K·mol/kJ
_GULDBERG = 1.5  # the critical temperature over the boiling point, both in K
_LEAST_ENTHALPY = 2.0  # kJ/mol, which keeps the curve rising where its inputs disagree
_COLDEST_BOILING = 4.0  # K; helium's
_ROOM_IN_KELVIN = (273, 313)  # a number of °C that may have been meant as kelvin

_UNCHECKED = Notice(
    "temperature_range",
    "the curve of vapour pressure is checked only from {low} to {high} °C",
    low=CHECKED[0],
    high=CHECKED[1],
)
_CRITICAL = Notice("supercritical", "this is near or above the critical point, where no liquid is")
_KELVIN = Notice("maybe_kelvin", "the temperature is taken in °C, and not in kelvin")


@dataclass(frozen=True)
class CurveConstants:
    """−ΔCp = `heat_capacity` + `heat_capacity_per_volume` · V, in kJ/(mol·K).

    A boiling point near 25 °C says little of the slope. It has half the say where one kJ/mol
    changes the curve there by `half_weight` log units.
    """

    heat_capacity: float
    heat_capacity_per_volume: float
    half_weight: float


@cache
def curve_constants() -> CurveConstants:
    (row,) = read_tsv(DATA / "vapor_curve.tsv").rows
    return CurveConstants(*(row.number(field.name) for field in fields(CurveConstants)))


def liquid_curve(
    liquid: Column,
    dhvap: Column,
    boiling: Column,
    celsius: Floats | float,
    constants: CurveConstants,
) -> Column:
    """From the `liquid`'s value at 25 °C, with no error but that of the three columns."""
    kelvin = celsius + ZERO_CELSIUS
    boils = np.maximum(boiling.value + ZERO_CELSIUS, _COLDEST_BOILING)
    capacity = -constants.heat_capacity - constants.heat_capacity_per_volume * liquid.solutes["V"]
    here, there = _by_enthalpy(kelvin), _by_enthalpy(boils)
    gap = LOG_ATMOSPHERE - liquid.value - dhvap.value * there - capacity * _by_capacity(boils)
    gain = there / (there**2 + constants.half_weight**2)
    enthalpy = np.maximum(dhvap.value + gain * gap, _LEAST_ENTHALPY)
    steepness = (enthalpy + capacity * (boils - T)) * _PER_KJ / boils**2  # at the boiling point
    return derive(
        liquid.value + enthalpy * here + capacity * _by_capacity(kelvin),
        [
            (liquid, 1 - gain * here),
            (dhvap, here * (1 - gain * there)),
            (boiling, -gain * here * steepness),
        ],
        0.0,
        liquid.unit,
        liquid.source,
    )


def solid_curve(liquid: Column, melting: Column, celsius: Floats | float) -> Column:
    """Lower than the `liquid` at that temperature, until the two meet at the melting point."""
    melted = fusion(melting.value, melting_sd(melting), celsius)
    parts: list[tuple[Column, Floats | float]] = [(liquid, 1.0), (melting, -melted.slope)]
    return derive(liquid.value - melted.drop, parts, melted.variance, "log10(Pa)", liquid.source)


def least_variance(curve: Column, at_25: Column) -> Floats:
    """That of the inputs, but no less than at 25 °C: a value that is carried gets no surer."""
    return np.maximum(curve.sd, at_25.sd) ** 2


def error_terms(celsius: Floats | float, melting: Column | None) -> dict[str, Floats]:
    """What the curve's own form adds. Without a `melting` point it is that of the liquid."""
    distance = abs(_by_enthalpy(celsius + ZERO_CELSIUS))
    doubt = melting.sd * fusion(melting.value, melting_sd(melting)).drop if melting else 0.0
    return {"slope": distance**2, "fusion": distance * doubt}


def carried(
    curve: Column, at_25: Column, celsius: float, boiling: Column, melting: Column | None
) -> Column:
    """A curve's values with their calibrated error bar, their source and their limits."""
    added = calibrated_variance(ERROR_BAR, error_terms(celsius, melting))
    everywhere = np.ones(len(curve.value), dtype=bool)
    return replace(
        curve,
        sd=np.sqrt(least_variance(curve, at_25) + added),
        source=lambda row: f"from 25 to {celsius:g} °C, by dhvap and the boiling point",
    ).remarked(
        Remark(everywhere & (not CHECKED[0] <= celsius <= CHECKED[1]), _UNCHECKED),
        Remark(celsius + ZERO_CELSIUS > _GULDBERG * (boiling.value + ZERO_CELSIUS), _CRITICAL),
        Remark(everywhere & (_ROOM_IN_KELVIN[0] <= celsius <= _ROOM_IN_KELVIN[1]), _KELVIN, False),
    )


def _by_enthalpy(kelvin: Floats | float) -> Floats:
    return np.asarray(_PER_KJ * (1 / T - 1 / kelvin))


def _by_capacity(kelvin: Floats | float) -> Floats:
    return np.asarray(_PER_KJ * (T / kelvin - 1 + np.log(kelvin / T)))

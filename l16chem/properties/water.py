"""The activity coefficient in water, and from it the solubility of the liquid."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..base.arrays import Floats
from ..base.constants import RT
from ..chem.structure import StructureLike
from ..errors import Notice, check_number
from ..measurements.measured import TableLike
from ..models.solubility_parameter import series_log_vapor_pressure
from ..partition.ionization import of_neutral_molecule
from ..phases.fugacity import WATER_VOLUME
from ..phases.variables import SCALES
from ..predict.api import describe
from ..predict.options import ModelLike, make_options
from ..results.column import Column, Remark
from ..results.descriptors import NAMES, Descriptors
from ..results.property import Property
from ..results.solutes import Solutes, stack
from .equations import LARGEST_L, brown_pressure, by_equation, calibrated, size_doubt

_SOURCE = "Schwarzenbach, Gschwend and Imboden, Eq. 5-22"
# Above 4 mol % the solute no longer has the activity coefficient of infinite dilution.
_SMALLEST_GAMMA = 25
_VERY_SOLUBLE = Notice(
    "miscible", "γ is below {limit}: the liquid is very soluble or miscible", limit=_SMALLEST_GAMMA
)
_UNREAL = "E and V imply no real refractive index: (n²−1)/(n²+2) = {ratio:.2f}"
_LN10 = math.log(10)


@dataclass(frozen=True)
class Activity:
    """Eq. 5-22 at 25 °C. `terms` sum to `ln_gamma`, and `inputs` are the values that went in."""

    ln_gamma: Property
    excess_free_energy: Property
    log_solubility: Property
    terms: Mapping[str, float]
    inputs: Mapping[str, float]


def predict_activity(
    solute: StructureLike | Descriptors,
    *,
    vapor_pressure: float | None = None,
    refractive_index: float | None = None,
    pi: float | None = None,
    alpha: float | None = None,
    beta: float | None = None,
    strict: bool = False,
    model: ModelLike = None,
    measured: TableLike | None = None,
) -> Activity:
    """The activity coefficient at infinite dilution in water, term by term:

    ln γ = −ln(pL/bar) − 0.572·Vx^⅔·(n²−1)/(n²+2) − 5.78π − 8.77α − 11.1β + 0.0472·Vx + 9.49

    Each measured input replaces its estimate; `vapor_pressure` is that of the liquid, in Pa.
    The other keywords are those of `predict_descriptors`.
    """
    descriptors = describe(solute, make_options(strict=strict, model=model, measured=measured))
    pressure = _known_pressure(stack([descriptors]))
    for name, label, value in (("S", "pi", pi), ("A", "alpha", alpha), ("B", "beta", beta)):
        if value is not None:
            given: dict[str, Any] = {name: check_number(label, value), f"{name}_sd": 0.0}
            descriptors = replace(descriptors, **given)
    solutes, refraction = stack([descriptors]), None
    if vapor_pressure is not None:
        pressure = np.log10([check_number("vapor_pressure", vapor_pressure, 0, "Pa")])
    if refractive_index is not None:
        refraction = 1 - 3 / (check_number("refractive_index", refractive_index, 1) ** 2 + 2)

    column = of_neutral_molecule(activity(solutes, pressure, refraction))
    values = {name: solutes[name] for name in NAMES}
    terms = {
        name: float(np.ravel(x)[0]) for name, x in _terms(values, pressure, refraction).items()
    }
    ratio = refraction or float(_refraction(values)[0])
    inputs = {
        "vapor_pressure": 10 ** min(5 - terms["vapor_pressure"] / _LN10, 300),
        "refractive_index": math.sqrt((1 + 2 * ratio) / (1 - ratio)) if 0 < ratio < 1 else math.nan,
        "pi": descriptors.S,
        "alpha": descriptors.A,
        "beta": descriptors.B,
        "Vx": 100 * descriptors.V,
    }
    ln_gamma, factor = column.at(0), RT / 1000
    energy = replace(
        ln_gamma, value=ln_gamma.value * factor, sd=ln_gamma.sd * factor, unit="kJ/mol"
    )
    soluble = Remark(column.value < math.log(_SMALLEST_GAMMA), _VERY_SOLUBLE)
    return Activity(ln_gamma, energy, solubility(column).remarked(soluble).at(0), terms, inputs)


def activity(
    solutes: Solutes, given: Floats | None = None, refraction: float | None = None
) -> Column:
    """ln γ by Eq. 5-22. `given` is log10(pL/Pa), or NaN where an equation is to give that."""
    pressure = _known_pressure(solutes) if given is None else given

    def equation(d: Mapping[str, Floats]) -> Floats:
        return np.asarray(sum(_terms(d, pressure, refraction).values()))

    ratio = np.full(len(solutes), refraction or _refraction({n: solutes[n] for n in "EV"}))
    unreal = Remark(
        (ratio <= 0) | (ratio >= 1),
        lambda row: Notice("refraction", _UNREAL, ratio=float(ratio[row])),
    )
    column = by_equation("ln_gamma_water", solutes, equation, "", _SOURCE)
    return column.remarked(size_doubt(solutes, LARGEST_L), unreal)


def solubility(ln_gamma: Column) -> Column:
    """1 / (γ · 0.018 L/mol), which holds while γ is large."""
    solutes, unit = ln_gamma.solutes, SCALES["log_solubility"].unit
    explained = solutes.variance(ln_gamma.slopes)
    value = -ln_gamma.value / _LN10 - math.log10(WATER_VOLUME)
    terms = {"constant": 1, "L²": solutes["L"] ** 2, "descriptors": explained}
    column = calibrated("log_solubility", solutes, value, terms, unit, _SOURCE, ln_gamma.remarks)
    return replace(column, slopes=-ln_gamma.slopes / _LN10)


def solubility_by_equation(solutes: Solutes) -> Column:
    return solubility(solutes.once(activity))


def series_pressure(solutes: Solutes) -> Column:
    """Eq. 11 of Nasehzadeh et al. for the members of its series, and NaN for the others."""
    value = np.array([s and series_log_vapor_pressure(s) for s in solutes.structures], dtype=float)
    terms, source = {"constant": 1, "L²": solutes["L"] ** 2}, "Nasehzadeh et al. (2003), Eq. 11"
    unit = SCALES["log_vapor_pressure"].unit
    return calibrated("log_vapor_pressure of a series", solutes, value, terms, unit, source)


def _known_pressure(solutes: Solutes) -> Floats:
    return np.where(solutes.knows("log_vapor_pressure"), solutes["log_vapor_pressure"], np.nan)


def _terms(d: Mapping[str, Floats], pressure: Floats, refraction: float | None) -> dict[str, Any]:
    volume = 100 * d["V"]
    return {
        "vapor_pressure": (5 - np.where(np.isnan(pressure), brown_pressure(d), pressure)) * _LN10,
        "dispersion": -0.572 * volume ** (2 / 3) * (refraction or _refraction(d)),
        "dipolarity": 0 - 5.78 * d["S"],
        "h_donor": 0 - 8.77 * d["A"],
        "h_acceptor": 0 - 11.1 * d["B"],
        "volume": 0.0472 * volume,
        "constant": 9.49,
    }


def _refraction(d: Mapping[str, Floats]) -> Floats:
    """(n²−1)/(n²+2), from the definition of E."""
    return (d["E"] + 2.83195 * d["V"] - 0.52553) / (10 * np.maximum(d["V"], 1e-9))

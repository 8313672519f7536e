"""The liquid's vapour pressure, and from it the activity coefficient and solubility in water."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from ..base.constants import RT
from ..chem.structure import StructureLike
from ..errors import check_number
from ..models.solubility_parameter import series_log_vapor_pressure
from ..predict.api import describe
from ..predict.equations import evaluate
from ..predict.measured import TableLike
from ..predict.options import ModelLike, make_options
from ..results.descriptors import Descriptors, Equation, Values, values_of
from ..results.property import Property

WATER_VOLUME = 0.018  # L/mol
_SOURCE = "Schwarzenbach, Gschwend and Imboden, Eq. 5-22"
# Above 4 mol % the solute no longer has the activity coefficient of infinite dilution.
_SMALLEST_GAMMA = 25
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
    for name, label, value in (("S", "pi", pi), ("A", "alpha", alpha), ("B", "beta", beta)):
        if value is not None:
            given: dict[str, Any] = {name: check_number(label, value), f"{name}_sd": 0.0}
            descriptors = replace(descriptors, **given)
    if vapor_pressure is None:
        log_pressure = _pressure_equation(descriptors)[0]
    else:
        log_pressure = _fixed(math.log10(check_number("vapor_pressure", vapor_pressure, 0, "Pa")))
    refraction: Equation = _refraction
    if refractive_index is not None:
        n = check_number("refractive_index", refractive_index, 1)
        refraction = _fixed(1 - 3 / (n * n + 2))

    def terms(d: Values) -> dict[str, float]:
        volume = 100 * d["V"]
        return {
            "vapor_pressure": -(log_pressure(d) - 5) * _LN10,
            "dispersion": -0.572 * volume ** (2 / 3) * refraction(d),
            "dipolarity": 0 - 5.78 * d["S"],
            "h_donor": 0 - 8.77 * d["A"],
            "h_acceptor": 0 - 11.1 * d["B"],
            "volume": 0.0472 * volume,
            "constant": 9.49,
        }

    values = values_of(descriptors)
    ratio = refraction(values)
    doubts = _size_doubts(descriptors)
    if not 0 < ratio < 1:
        doubts.append(f"E and V imply no real refractive index: (n²−1)/(n²+2) = {ratio:.2f}")
    ln_gamma = evaluate(
        "ln_gamma_water", lambda d: sum(terms(d).values()), descriptors, "", _SOURCE, doubts
    )
    inputs = {
        "vapor_pressure": 10 ** min(log_pressure(values), 300),
        "refractive_index": math.sqrt((1 + 2 * ratio) / (1 - ratio)) if 0 < ratio < 1 else math.nan,
        "pi": values["S"],
        "alpha": values["A"],
        "beta": values["B"],
        "Vx": 100 * values["V"],
    }
    energy = replace(_scaled(ln_gamma, RT / 1000), unit="kJ/mol")
    return Activity(ln_gamma, energy, _solubility(ln_gamma), terms(values), inputs)


def vapor_pressure(descriptors: Descriptors) -> Property:
    """log10 of the vapour pressure in Pa of the liquid, subcooled if need be."""
    equation, source = _pressure_equation(descriptors)
    unit, doubts = "log10(Pa), liquid", _size_doubts(descriptors)
    return evaluate("log_vapor_pressure", equation, descriptors, unit, source, doubts)


def _pressure_equation(descriptors: Descriptors) -> tuple[Equation, str]:
    structure = descriptors._structure
    if structure and (value := series_log_vapor_pressure(structure)) is not None:
        return _fixed(value), "Nasehzadeh et al. (2003), Eq. 11"
    return _general_pressure, "Brown, Sangion and Arnot (2024)"


def _general_pressure(d: Values) -> float:
    bonding = 0.92 * d["A"] + 0.63 * d["B"] + 1.60 * math.sqrt(d["A"] * d["B"])
    return 7.134 - 1.55 * d["S"] - bonding - 1.30 * d["V"] - 0.51 * d["L"]


def _refraction(d: Values) -> float:
    """(n²−1)/(n²+2), from the definition of E."""
    return (d["E"] + 2.83195 * d["V"] - 0.52553) / (10 * d["V"])


def _size_doubts(descriptors: Descriptors) -> list[str]:
    if 0 < descriptors.L < 12:
        return []
    return [f"L = {descriptors.L:.2f} is outside 0 to 12, where this is checked"]


def _fixed(value: float) -> Equation:
    return lambda _: value


def _scaled(quantity: Property, factor: float, offset: float = 0) -> Property:
    return replace(quantity, value=quantity.value * factor + offset, sd=quantity.sd * abs(factor))


def _solubility(ln_gamma: Property) -> Property:
    """1 / (γ · 0.018 L/mol). A solid dissolves less than its subcooled liquid."""
    doubts = []
    if ln_gamma.value < math.log(_SMALLEST_GAMMA):
        doubts.append(f"γ is below {_SMALLEST_GAMMA}: the liquid is very soluble or miscible")
    return replace(
        _scaled(ln_gamma, -1 / _LN10, -math.log10(WATER_VOLUME)),
        unit="log10(mol/L), liquid",
        in_domain=ln_gamma.in_domain and not doubts,
        warnings=(*ln_gamma.warnings, *doubts),
    )

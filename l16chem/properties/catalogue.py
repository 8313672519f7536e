"""Every property, declared once: its name in words, how it is computed, and what checks it."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np

from ..base.constants import RT, ZERO_CELSIUS, R
from ..base.moved import find_moved
from ..partition.acidity import pka_column
from ..partition.ionization import (
    from_water,
    of_neutral_molecule,
    of_pure_substance,
    solubility_at,
)
from ..partition.speciation import AIR, DEFAULT_PH, OCTANOL, SORBENT
from ..phases.fugacity import molarity
from ..phases.indices import INDEX_PHASES, index_column
from ..phases.named import find_phase
from ..phases.pair import Pair, partition_columns
from ..phases.transfer import make_pair
from ..phases.variables import state_column
from ..results.column import Column, Remark
from ..results.solutes import Solutes
from . import enthalpies, substance, water


class Conditions(NamedTuple):
    temperature: float | None = None  # °C
    ph: float | None = None


Compute = Callable[[Solutes, Conditions], Column]


@dataclass(frozen=True)
class Definition:
    """`temperature` says whether it can be had at any, is known at 25 °C only, or has none.

    `table` is the literature table and column on which the calibration scores it. A `published`
    equation runs as its authors gave it. It is NaN where it does not apply, and no part of `all`.
    A `pure` property is of the solid or liquid itself, with no other phase but its vapour.
    """

    title: str
    unit: str
    temperature: Literal["any", "25", "none"]
    compute: Compute
    table: tuple[str, str] | None = None
    published: bool = False
    pure: bool = False


def _plain(function: Callable[..., Column], *arguments: str) -> Compute:
    return lambda solutes, _: function(solutes, *arguments)


def _descriptor(name: str, title: str, source: str) -> Definition:
    return Definition(title, "", "none", _plain(state_column, name, source))


def _partition(solutes: Solutes, start: str, end: str, celsius: float | None = None) -> Column:
    return partition_columns(solutes, [_pair(start, end, celsius)])[0]


@lru_cache(maxsize=64)
def _pair(start: str, end: str, celsius: float | None) -> Pair:
    return make_pair(find_phase(start), find_phase(end), celsius)


def _log_kaw(solutes: Solutes, at: Conditions) -> Column:
    neutral = solutes.once(_partition, "water", "air", at.temperature)
    return from_water(neutral, AIR, at.ph, celsius=at.temperature)


def _log_henry(solutes: Solutes, at: Conditions) -> Column:
    column = _log_kaw(solutes, at)
    rt = RT if at.temperature is None else R * (at.temperature + ZERO_CELSIUS)
    return replace(column, value=column.value + math.log10(rt), unit="log10(Pa·m³/mol)")


def _log_koa(solutes: Solutes, at: Conditions) -> Column:
    return _partition(solutes, "air", "1-octanol", at.temperature)


def _log_kow(solutes: Solutes, at: Conditions) -> Column:
    return of_neutral_molecule(solutes.once(_partition, "water", "wet octanol", at.temperature))


def _log_d(solutes: Solutes, at: Conditions) -> Column:
    neutral = solutes.once(_partition, "water", "wet octanol", None)
    return from_water(neutral, OCTANOL, DEFAULT_PH if at.ph is None else at.ph)


def _log_koc(solutes: Solutes, at: Conditions) -> Column:
    return from_water(_partition(solutes, "water", "soil organic carbon"), SORBENT, at.ph)


def _dissolved(function: Callable[[Solutes], Column]) -> Compute:
    return lambda solutes, at: solubility_at(function(solutes), at.ph, molarity(solutes["V"]))


def _published(
    title: str, unit: str, function: Callable[..., Column], *arguments: str
) -> Definition:
    return Definition(title, unit, "25", _plain(function, *arguments), published=True, pure=True)


PROPERTIES = {
    "E": _descriptor("E", "excess molar refraction", "Abraham's excess molar refraction"),
    "S": _descriptor(
        "S", "dipolarity and polarisability", "Abraham's dipolarity and polarisability"
    ),
    "A": _descriptor("A", "hydrogen-bond acidity", "Abraham's hydrogen-bond acidity"),
    "B": _descriptor("B", "hydrogen-bond basicity", "Abraham's hydrogen-bond basicity"),
    "V": _descriptor("V", "McGowan volume", "McGowan's volume"),
    "dhvap": Definition(
        *("enthalpy of vaporization", "kJ/mol", "25"),
        _plain(substance.vaporization_enthalpy),
        ("vaporization_enthalpy", "Hvap298_kJ_mol"),
        pure=True,
    ),
    "dhsub": Definition(
        *("enthalpy of sublimation", "kJ/mol", "25"),
        _plain(substance.sublimation_enthalpy),
        ("sublimation_enthalpy", "Hsub298_kJ_mol"),
        pure=True,
    ),
    "log_vapor_pressure": Definition(
        *("vapour pressure of the (subcooled) liquid", "log Pa", "any"),
        lambda solutes, at: substance.liquid_pressure_at(solutes, at.temperature),
        pure=True,
    ),
    "ln_gamma_water": Definition(
        *("activity coefficient in water", "ln", "25"),
        lambda solutes, _: of_neutral_molecule(substance.activity_coefficient(solutes)),
        ("activity_in_water", "ln_gamma_inf"),
    ),
    "log_solubility": Definition(
        *("water solubility of the (subcooled) liquid", "log mol/L", "25"),
        _dissolved(substance.liquid_solubility),
    ),
    "log_kaw": Definition("log Kaw, air over water", "", "any", _log_kaw, ("log_kaw", "log_kaw")),
    "log_koa": Definition(
        "log Koa, dry octanol over air", "", "any", _log_koa, ("log_koa", "logKoa")
    ),
    "log_kow": Definition(
        *("log Kow, wet octanol over water", "", "any"),
        _log_kow,
        ("log_kow", "logKow"),
    ),
    "log_vp": Definition(
        *("vapour pressure of the substance, solid or liquid", "log Pa", "any"),
        lambda solutes, at: substance.substance_pressure_at(solutes, at.temperature),
        ("vapor_pressure", "log_pa"),
        pure=True,
    ),
    "log_sw": Definition(
        *("water solubility of the substance, solid or liquid", "log mol/L", "25"),
        _dissolved(substance.substance_solubility),
        ("water_solubility", "log_mol_per_l"),
    ),
    "boiling_point": Definition(
        *("boiling point at 1 atm", "°C", "none"),
        _plain(substance.boiling_point),
        ("boiling_point", "celsius"),
        pure=True,
    ),
    "melting_point": Definition(
        "melting point",
        "°C",
        "none",
        _plain(substance.melting_point_with_notes),
        ("melting_point", "celsius"),
        pure=True,
    ),
    "log_koc": Definition(
        *("log Koc, soil organic carbon over water", "log L/kg", "25"),
        _log_koc,
        ("log_koc", "log_koc"),
    ),
    "L": _descriptor("L", "log L16, hexadecane over air", "log L16"),
    "log_henry": Definition(
        "Henry's law constant, air over water", "log Pa·m³/mol", "any", _log_henry
    ),
    "pka_acid": Definition("pKa of the strongest acid", "", "25", _plain(pka_column, "acid")),
    "pka_base": Definition("pKa of the strongest base", "", "25", _plain(pka_column, "base")),
    "log_d": Definition("log D, wet octanol over water at a pH", "", "25", _log_d),
    **{
        name: Definition(
            f"retention index on a {phase} phase", "", "none", _plain(index_column, phase)
        )
        for name, phase in INDEX_PHASES.items()
    },
    "dhvap_liu": _published(
        "enthalpy of vaporization, by Liu et al.", "kJ/mol", enthalpies.liu, "dhvap"
    ),
    "dhsub_liu": _published(
        "enthalpy of sublimation, by Liu et al.", "kJ/mol", enthalpies.liu, "dhsub"
    ),
    "dhvap_naef_acree": _published(
        "enthalpy of vaporization, by Naef and Acree", "kJ/mol", enthalpies.naef_acree, "dhvap"
    ),
    "dhsub_naef_acree": _published(
        "enthalpy of sublimation, by Naef and Acree", "kJ/mol", enthalpies.naef_acree, "dhsub"
    ),
    "log_vp_nasehzadeh": _published(
        "vapour pressure of the liquid, by Nasehzadeh et al.", "log Pa", water.series_pressure
    ),
}
# The columns of release 1.0, which keep their places in a table.
RELEASED_PROPERTIES = tuple(PROPERTIES)[: tuple(PROPERTIES).index("log_vp")]


def property_column(solutes: Solutes, name: str, at: Conditions = Conditions()) -> Column:  # noqa: B008
    """With the source of a measured value, and a word on any that was passed over."""
    column = PROPERTIES[name].compute(solutes, at)
    if PROPERTIES[name].pure:
        column = of_pure_substance(column, name)
    if not any(solutes.evidence):
        return column
    notices = [found.notices.get(name, "") if found else "" for found in solutes.evidence]
    passed_over = Remark(
        np.array(list(map(bool, notices))), lambda row: notices[row], is_doubt=False
    )
    if at.temperature in (None, 25):
        column = substance.with_measured_source(column, name)
    return column.remarked(passed_over)


__getattr__ = find_moved

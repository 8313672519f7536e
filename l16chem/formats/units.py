"""The units that people write. The first of each kind is the one that l16chem works in."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import TypeAlias

from ..base.constants import RT, ZERO_CELSIUS


@dataclass(frozen=True)
class Unit:
    """x of this unit is factor·x^power + offset of the first of its kind."""

    symbol: str
    spellings: str  # a regular expression over its words, joined
    factor: float = 1.0
    offset: float = 0.0
    power: int = 1
    by_mass: bool = False  # it counts grams, and the first of its kind moles

    def convert(self, value: float, molar_mass: float = 1.0) -> float:
        converted = self.factor * value**self.power + self.offset
        return converted / molar_mass if self.by_mass else converted


Units: TypeAlias = tuple[Unit, ...]

_ATMOSPHERE = 101_325.0  # Pa
_WATER = 0.997  # kg/L at 25 °C
_DEGREES = "(°|o|deg(rees?)?)?"
_LITRE = "(l1?|lit(er|re)|dm3)"
_ML = "(ml1?|cm3)"
_MICRO = "(μ|u|mc|micro)"
_MOL = "mol(es?|1)?"

TEMPERATURE: Units = (
    Unit("°C", f"{_DEGREES}(c|celsius|centigrade)|°"),
    Unit("kelvin", f"{_DEGREES}(k|kelvins?)", offset=-ZERO_CELSIUS),
    Unit("°F", f"{_DEGREES}(f|fahrenheit)", 1 / 1.8, -32 / 1.8),
)
TIME: Units = (
    Unit("min", "min(ute)?s?"),
    Unit("s", "s|sec(ond)?s?", 1 / 60),
    Unit("ms", "ms|msec", 1 / 60_000),
    Unit("h", "h|hrs?|hours?", 60),
)
PRESSURE: Units = (
    Unit("Pa", "pa|pascals?"),
    Unit("mmHg", "mmhg|torr", _ATMOSPHERE / 760),
    Unit("kPa", "kpa", 1e3),
    Unit("mPa", "millipa", 1e-3),
    Unit("atm", "atm", _ATMOSPHERE),
    Unit("hPa", "hpa|mbar", 100),
    Unit("bar", "bar", 1e5),
    Unit("MPa", "megapa", 1e6),
    Unit("μPa", f"{_MICRO}pa", 1e-6),
    Unit("psi", "psia?", 6894.757),
)
CONCENTRATION: Units = (
    Unit("mol/L", f"{_MOL}{_LITRE}|m|molar|mmol{_ML}"),
    Unit("mg/L", f"mg{_LITRE}|{_MICRO}g{_ML}|gm3", 1e-3, by_mass=True),
    Unit("g/L", f"g{_LITRE}|mg{_ML}|kgm3", by_mass=True),
    Unit("mmol/L", f"m{_MOL}{_LITRE}|mm|{_MOL}m3", 1e-3),
    Unit("μmol/L", f"{_MICRO}({_MOL}{_LITRE}|m)", 1e-6),
    Unit("nmol/L", f"n{_MOL}{_LITRE}|nm", 1e-9),
    Unit("μg/L", f"{_MICRO}g{_LITRE}|ng{_ML}|mgm3", 1e-6, by_mass=True),
    Unit("ng/L", f"ng{_LITRE}", 1e-9, by_mass=True),
    Unit("g/100 mL", f"g100{_ML}|gdl1?", 10, by_mass=True),
    Unit("mg/100 mL", f"mg100{_ML}|mgdl1?", 1e-2, by_mass=True),
    Unit("g/mL", f"g{_ML}", 1e3, by_mass=True),
    # By the mass of water, which stands for the solution while that is dilute.
    Unit("mg/kg", "mgkg1?|ppm", 1e-3 * _WATER, by_mass=True),
    Unit("μg/kg", f"{_MICRO}gkg1?|ppb", 1e-6 * _WATER, by_mass=True),
    Unit("g/kg", "gkg1?", _WATER, by_mass=True),
    Unit("g/100 g", "g100g", 10 * _WATER, by_mass=True),
    Unit("mol/kg", f"{_MOL}kg1?", _WATER),
)
ENTHALPY: Units = (
    Unit("kJ/mol", f"kj({_MOL})?"),
    Unit("kcal/mol", f"kcal({_MOL})?", 4.184),
    Unit("J/mol", f"j{_MOL}", 1e-3),
    Unit("cal/mol", f"cal{_MOL}", 4.184e-3),
)
HENRY: Units = (
    Unit("Pa·m³/mol", f"(pam3|m3pa|kpa{_LITRE}){_MOL}"),
    Unit("atm·m³/mol", f"(atm(m3|cum)|m3atm){_MOL}", _ATMOSPHERE),
    Unit("air over water, without a unit", "dimensionless|unitless|cc", RT),
    Unit("kPa·m³/mol", f"(kpam3|m3kpa){_MOL}", 1e3),
    Unit("bar·m³/mol", f"(barm3|m3bar){_MOL}", 1e5),
    Unit("atm·L/mol", f"(atm{_LITRE}|{_LITRE}atm){_MOL}|atmm1?", _ATMOSPHERE / 1e3),
    # Atmospheric chemists give the inverse, a solubility.
    Unit("mol/(m³·Pa)", f"{_MOL}(m3pa1?|pa1?m3)", power=-1),
    Unit("M/atm", f"(m|{_MOL}{_LITRE})atm1?", _ATMOSPHERE / 1e3, power=-1),
    Unit("mol/(kg·bar)", f"{_MOL}kg1?bar1?", 100 / _WATER, power=-1),
)
SORPTION: Units = (Unit("L/kg", f"({_LITRE}kg|{_ML}g)(oc)?1?"), Unit("m³/kg", "m3kg1?", 1e3))


def find_unit(words: str, units: Units) -> Unit | None:
    return next((unit for unit in units if re.fullmatch(unit.spellings, words)), None)

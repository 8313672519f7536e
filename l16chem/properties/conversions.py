"""Properties in the usual units, which are not logarithms."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from ..base.arrays import Floats
from ..errors import L16Error
from ..formats.units import CONCENTRATION, HENRY, PRESSURE, TEMPERATURE, Unit, Units
from ..results.bounded import BoundedProperty, transformed
from ..results.column import Column
from ..results.prediction import Z95
from ..results.solutes import Solutes
from .suffixes import at_suffix, split_name

UnitsLike: TypeAlias = "str | Iterable[str] | None"


@dataclass(frozen=True)
class OutputUnit:
    symbol: str
    id: str  # in the name of a column
    properties: tuple[str, ...]
    definition: Unit


def _offered(properties: tuple[str, ...], kind: Units, ids: dict[str, str]) -> list[OutputUnit]:
    defined = {unit.symbol: unit for unit in kind}
    return [OutputUnit(symbol, id, properties, defined[symbol]) for symbol, id in ids.items()]


_STEMS = {"log_vapor_pressure": "liquid_vp", "log_solubility": "liquid_sw"}
_KELVIN = next(unit for unit in TEMPERATURE if unit.symbol == "kelvin")
UNITS = {
    unit.symbol: unit
    for unit in (
        *_offered(
            ("log_sw", "log_solubility"),
            CONCENTRATION,
            {"mg/L": "mg_per_l", "g/L": "g_per_l", "mol/L": "mol_per_l"},
        ),
        *_offered(
            ("log_vp", "log_vapor_pressure"),
            PRESSURE,
            {"Pa": "pa", "kPa": "kpa", "mmHg": "mmhg", "atm": "atm"},
        ),
        *_offered(
            ("log_henry",), HENRY, {"Pa·m³/mol": "pa_m3_per_mol", "atm·m³/mol": "atm_m3_per_mol"}
        ),
        OutputUnit("K", "k", ("melting_point", "boiling_point"), _KELVIN),
    )
}


@dataclass(frozen=True)
class Conversion:
    """Of the property `name`, such as log_vp or log_vp@60, into a unit."""

    name: str
    into: OutputUnit

    @property
    def unit(self) -> str:
        return self.into.symbol

    @property
    def column(self) -> str:
        plain, temperature = split_name(self.name)
        stem = _STEMS.get(plain, plain.removeprefix("log_"))
        return f"{stem}_{self.into.id}{at_suffix(temperature)}"

    def apply(self, column: Column) -> tuple[Floats, Floats, Floats]:
        """The values and the ends of their intervals. A mass needs a structure, or it is NaN."""
        reach = Z95 * column.sd
        numbers = np.array([column.value, column.value - reach, column.value + reach])
        value, low, high = self._convert(numbers, self._factors(column.solutes))
        return value, low, high

    def at(self, column: Column, row: int) -> BoundedProperty:
        factor = self._factors(column.solutes)[row]
        if np.isnan(factor):
            raise L16Error(f"{self.unit} needs the molar mass, so give a structure, or take mol/L")
        return transformed(column.at(row), lambda x: self._convert(x, factor), self.unit)

    def _convert(self, number: Any, factor: Any) -> Any:
        if not self.name.startswith("log_"):
            return np.maximum(number - self.into.definition.offset, 0)
        with np.errstate(over="ignore"):
            return np.power(10.0, number) * factor

    def _factors(self, solutes: Solutes) -> Floats:
        if not self.into.definition.by_mass:
            return np.full(len(solutes), 1 / self.into.definition.factor)
        from rdkit.Chem.Descriptors import MolWt  # which is slow to import

        masses = [MolWt(s.mol) if s else np.nan for s in solutes.structures]
        return np.array(masses, dtype=float) / self.into.definition.factor


def conversions(names: Iterable[str], units: UnitsLike) -> tuple[Conversion, ...]:
    """Each of these properties in each of the units that fits it. A text may list several."""
    wanted, names = _find_units(units), tuple(names)
    found = [Conversion(n, u) for n in names for u in wanted if split_name(n)[0] in u.properties]
    for unit in wanted:
        if not any(conversion.into is unit for conversion in found):
            fitting = " or ".join(unit.properties)
            raise L16Error(f"{unit.symbol} is a unit of {fitting}, which is not asked for")
    return tuple(found)


def _find_units(units: UnitsLike) -> list[OutputUnit]:
    if units is None:
        return []
    if isinstance(units, bytes) or not isinstance(units, Iterable):
        raise L16Error(f"units are given as text, such as 'mg/L, mmHg', not as {units!r}")
    if not isinstance(units, str):
        return list(dict.fromkeys(unit for item in units for unit in _find_units(item)))
    return list(dict.fromkeys(_find_unit(text) for text in units.split(",") if text.strip()))


def _find_unit(text: str) -> OutputUnit:
    for unit in UNITS.values():
        if _plain(unit.symbol) == _plain(text):
            return unit
    raise L16Error(f"there is no unit {text.strip()!r}; choose from {', '.join(UNITS)}")


def _plain(text: str) -> str:
    """So that atm·m³/mol can be typed as atm m3/mol or atm-m^3/mol."""
    letters = unicodedata.normalize("NFKC", text).casefold()
    return "".join(letter for letter in letters if letter.isalnum() or letter == "/")

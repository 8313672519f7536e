"""Can this be a measurement of that quantity, and if not, which unit does it look like?"""

from __future__ import annotations

import math
from collections.abc import Iterator

from ..chem.structure import Structure
from ..errors import L16Error, Notice, check_number
from ..formats.headings import Quantity, Scale
from ..formats.value_columns import convert, molar_mass
from .quantities import quantity_named

# A descriptor of a molecule of n heavy atoms lies between two lines, each an intercept and a slope
# in n. They are wide: they catch another unit, another quantity, or a code for a missing value.
_BY_SIZE = {
    "E": ((-1, -0.2), (1.5, 0.7)),
    "S": ((-1, -0.2), (2, 0.5)),
    "A": ((0, 0), (1.5, 0.4)),
    "B": ((0, 0), (1.5, 0.5)),
    "V": ((0.01, 0.03), (0.5, 0.4)),
    "L": ((-3, -0.1), (10, 2.5)),
}
_UNKNOWN_SIZES = (0, 40)  # heavy atoms, where there is no structure
_NEAR = 2.5  # standard deviations, within which a value in another unit fits the prediction


def check_measurement(name: str, value: object, structure: Structure | None = None) -> float:
    """The value as a float, if a measurement of this name, such as `L` or `L_sd`, can have it."""
    number = check_number(name, value)
    if why := why_impossible(name, number, structure):
        template = "{name} cannot be {value:g} ({why})"
        raise L16Error(Notice("impossible", template, name=name, value=number, why=why))
    return number


def why_impossible(name: str, value: float, structure: Structure | None = None) -> str:
    """Empty for a value within the limits."""
    quantity = quantity_named(name.removesuffix("_sd"))
    low, high = _limits(quantity, structure)
    is_sd = name.endswith("_sd")
    if (0 if is_sd else low) <= value <= high:
        return ""
    why = f"it must be from {0 if is_sd else low:.5g} to {high:.5g} {quantity.unit}".strip()
    readings = () if is_sd else _other_readings(quantity, value, structure)
    # Nearly any logarithm would be possible in some unit.
    likely = [unit for unit, other in readings if low <= other <= high][:1]
    if likely and (not quantity.log_base or value > 0):
        why += f", and looks like {likely[0]}"
    return why


def suspected_unit(
    name: str, value: float, predicted: float, sd: float, structure: Structure | None = None
) -> str:
    """The unit in which this number would fit the prediction, such as "kelvin"; empty if none."""
    readings = _other_readings(quantity_named(name), value, structure)
    fitting = [unit for unit, other in readings if abs(other - predicted) < _NEAR * sd]
    return " or ".join(fitting[:2])


def _limits(quantity: Quantity, structure: Structure | None) -> tuple[float, float]:
    if quantity.name not in _BY_SIZE:
        return quantity.limits
    sizes = (structure.mol.GetNumAtoms(),) if structure else _UNKNOWN_SIZES
    (low, fall), (high, rise) = _BY_SIZE[quantity.name]
    return min(low + n * fall for n in sizes), max(high + n * rise for n in sizes)


def _other_readings(
    quantity: Quantity, value: float, structure: Structure | None
) -> Iterator[tuple[str, float]]:
    """What the number would be worth if it were written otherwise, the usual mistakes first."""
    if quantity.name == "V":
        yield "cm³/mol", value / 100
    if quantity.log_base and value > 0:
        yield "a value without its logarithm", math.log10(value)
    if quantity.name == "L" and value > 0:
        yield "L16 without its logarithm", math.log10(value)
    mass = molar_mass(structure) if structure else math.nan
    for unit in quantity.units[1:4]:  # the commonest
        symbol = f"log {unit.symbol}" if quantity.log_base else unit.symbol
        yield symbol, convert(value, Scale(unit, quantity.log_base), quantity, mass)
    if quantity.log_base:
        yield "a value of the opposite sign", -value

"""The properties that a user asks for, such as `log_kow` or `log_vp@60`, as columns."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TypeAlias

from ..errors import L16Error, suggest
from ..results.column import Column
from ..results.solutes import Solutes
from .catalogue import PROPERTIES, Conditions, property_column
from .suffixes import column_name, split_name, with_temperature

__all__ = ["check_properties", "column_name", "meaning_of", "property_columns", "temperature_of"]

PropertiesLike: TypeAlias = "str | Iterable[str] | None"

# A table has L already, as log_l16.
ALL = tuple(name for name, entry in PROPERTIES.items() if not entry.published and name != "L")


def check_properties(properties: PropertiesLike) -> tuple[str, ...]:
    """Each name once, and in one spelling. A text may list several, and `all` stands for all."""
    if properties is None:
        return ()
    if isinstance(properties, bytes) or not isinstance(properties, Iterable):
        raise L16Error(f"properties are given by their names, not as {properties!r}")
    given = properties.replace(",", " ").split() if isinstance(properties, str) else properties
    names = (name for item in given for name in (ALL if item == "all" else [item]))
    return tuple(dict.fromkeys(map(_checked, names)))


def property_columns(
    solutes: Solutes, names: Iterable[str], ph: float | None = None
) -> list[Column]:
    return [
        property_column(solutes, plain, Conditions(temperature, ph))
        for plain, temperature in map(split_name, names)
    ]


def temperature_of(name: str) -> float | None:
    """In °C, and None for a property that has none, as a melting point has."""
    plain, temperature = split_name(name)
    if PROPERTIES[plain].temperature == "none":
        return None
    return 25.0 if temperature is None else temperature


def meaning_of(name: str, unit: str | None = None) -> str:
    """A heading in words, with the temperature and the unit."""
    entry, celsius = PROPERTIES[split_name(name)[0]], temperature_of(name)
    at = "" if celsius is None else f" at {celsius:g} °C"
    unit = entry.unit if unit is None else unit
    return f"{entry.title}{at}" + f" ({unit})" * bool(unit)


def _checked(name: str) -> str:
    plain, temperature = split_name(name) if isinstance(name, str) else (name, None)
    if not isinstance(plain, str) or plain not in PROPERTIES:
        hint = suggest(str(plain), PROPERTIES, f"choose from {', '.join(PROPERTIES)}")
        raise L16Error(f"there is no property {plain!r}; {hint}")
    if temperature is None:
        return plain
    if PROPERTIES[plain].temperature != "any":
        carried = [known for known, entry in PROPERTIES.items() if entry.temperature == "any"]
        has = "is known only at 25 °C" if temperature_of(plain) else "has no temperature"
        raise L16Error(f"{name}: {plain} {has}; those that take an @ are {', '.join(carried)}")
    return with_temperature(plain, temperature)

"""A property at a temperature: `log_vp@60` as it is asked for, and `log_vp_at_60c` as a column."""

from __future__ import annotations

import re

import numpy as np

from ..base.constants import ZERO_CELSIUS
from ..errors import L16Error, check_number

# Vapour pressures are wanted up to the boiling point, so only what no molecule survives is refused.
HOTTEST = 600  # °C
_USUAL_IN_KELVIN = {round(celsius + ZERO_CELSIUS, 2) for celsius in (*range(0, 45, 5), 37)}
_CELSIUS = re.compile(r"([-+]?\d+(?:\.\d+)?)(?:°?C)?", re.IGNORECASE)


def check_celsius(temperature: float) -> float:
    celsius = check_number("temperature", temperature, -ZERO_CELSIUS, "°C")
    if celsius > HOTTEST:
        raise L16Error(f"temperature is in °C, and at most {HOTTEST}, not {celsius:g}")
    if celsius in _USUAL_IN_KELVIN:
        raise L16Error(
            f"temperature is in °C, and {celsius:g} looks like kelvin; "
            f"{celsius:g} K is {celsius - ZERO_CELSIUS:.0f} °C"
        )
    return celsius + 0.0  # which drops the sign of −0


def split_name(name: str) -> tuple[str, float | None]:
    """The property, and the temperature in °C if the name has one."""
    plain, at, temperature = name.partition("@")
    if not at:
        return plain, None
    if not (match := _CELSIUS.fullmatch(temperature.replace("−", "-"))):
        raise L16Error(f"{name}: after the @ comes a temperature in °C, as in {plain}@60")
    return plain, check_celsius(float(match[1]))


def with_temperature(name: str, celsius: float) -> str:
    return f"{name}@{_digits(celsius)}"


def at_suffix(temperature: float | None) -> str:
    if temperature is None:
        return ""
    return f"_at_{_digits(temperature)}c".replace("-", "minus_").replace(".", "_")


def column_name(name: str) -> str:
    plain, temperature = split_name(name)
    return plain + at_suffix(temperature)


def _digits(celsius: float) -> str:
    """As few as give the same number back."""
    return np.format_float_positional(celsius, trim="-")

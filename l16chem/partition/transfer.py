"""The equation from one phase to another."""

from __future__ import annotations

import re
from dataclasses import replace

from ..errors import L16Error, check_number
from .pair import Pair
from .solvents import _OWN_ERROR_BARS, _UNIT, solvent_system
from .system import make_pair


def check_temperature(temperature: float | None) -> float | None:
    if temperature is not None and check_number("temperature", temperature) != 25:
        raise L16Error("the solvents have constants only at 25 °C")
    return temperature


def named_pair(text: str, temperature: float | None) -> Pair:
    start, _, end = text.rpartition("/")
    system = solvent_system(end, start or "air")
    pair = make_pair(system, _OWN_ERROR_BARS.get(system.name, "system"))
    words = re.findall(r"\w+", system.name.replace(" to ", " ").casefold())
    return replace(pair, column="_".join(["log_k", *words]), unit=_UNIT)

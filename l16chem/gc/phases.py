"""GC stationary phases: Abraham's equation for log k, with constants that follow 1/T."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from ..base.arrays import Floats
from ..base.constants import ZERO_CELSIUS
from ..base.tables import DATA
from ..errors import L16Error, suggest
from ..partition.system import CONSTANTS, System

# Each constant is a polynomial in 400 K / T − 1; the large ones need the heat capacity's curvature.
_DEGREE = {"c": 2, "e": 1, "s": 1, "a": 1, "b": 0, "v": 0, "l": 2}
LOG_K_RANGE = (-0.5, 2.0)  # where a retention factor can be measured, and the fit was made


@dataclass(frozen=True)
class Phase:
    name: str
    aliases: Sequence[str]
    coefficients: Sequence[float]
    covariance: Sequence[Sequence[float]]
    sd: float
    n: int
    ranges: Mapping[str, Sequence[float]]
    temperatures: Sequence[float]  # lowest and highest, °C
    alkanes: int  # n-alkanes among the solutes

    def at(self, celsius: float) -> System:
        """log k at one temperature, for a film that is 0.001 of the column's diameter."""
        basis = temperature_basis(celsius)
        constants = dict(zip(CONSTANTS, (basis @ self.coefficients).tolist()))
        covariance = (basis @ np.array(self.covariance) @ basis.T).tolist()
        name = f"{self.name} at {celsius:g} °C"
        return System(name, constants, self.sd, self.n, covariance, self.ranges)


def temperature_basis(celsius: float) -> Floats:
    """The matrix that takes a phase's coefficients to its constants."""
    x = 400 / (celsius + ZERO_CELSIUS) - 1
    terms = [(name, power) for name in CONSTANTS for power in range(_DEGREE[name] + 1)]
    return np.array([[x**power * (name == row) for name, power in terms] for row in CONSTANTS])


def find_phase(name: str) -> Phase:
    for phase in all_phases():
        if _plain(name) in map(_plain, (phase.name, *phase.aliases)):
            return phase
    names = [phase.name for phase in all_phases()]
    hint = suggest(name, names, f"the phases are {', '.join(names)}")
    raise L16Error(f"there is no GC phase or saved system {name!r}; {hint}")


@cache
def all_phases() -> tuple[Phase, ...]:
    stored = json.loads((DATA / "phases.json").read_text(encoding="utf-8"))
    return tuple(Phase(**phase) for phase in stored["phases"])


def _plain(name: str) -> str:
    return re.sub(r"[\W_]|silicone", "", name.casefold())

"""The transfers that have an equation of their own. Every pair of phases is a sum of them."""

from __future__ import annotations

import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import numpy as np

from ..base.arrays import Floats
from ..base.constants import ZERO_CELSIUS, R
from ..base.tables import DATA, Row
from .equation import CONSTANTS, Equation

# How far a transfer's energy may drift per kelvin and unit of V, in kJ/mol. These are usual sizes
# of the heat capacity of solvation and not fitted, so they widen the error bar and move no value.
DRIFT_IN_WATER, DRIFT_IN_SOLVENT = 0.3, 0.06
_UNKNOWN_ENERGY = 10  # kJ/mol


@dataclass(frozen=True, eq=False)
class Step:
    """From air into a liquid, or from water into a phase that is wet.

    `n` measurements gave `log_k`, and scatter by `sd`. `basis` is "measured", "published" (others'
    constants) or "structure". `energy` is ΔU in kJ/mol, which a ratio of concentrations follows.
    """

    log_k: Equation
    energy: Equation
    basis: str
    n: int = 0
    sd: float = 0.0
    ranges: Mapping[str, Sequence[float]] = field(default_factory=dict)
    drift: float = DRIFT_IN_SOLVENT
    celsius: float = 25.0

    def warming(self, celsius: float) -> Equation:
        """What log K gains at another temperature, by van 't Hoff's equation."""
        own, kelvin = self.celsius + ZERO_CELSIUS, celsius + ZERO_CELSIUS
        per_kj = 1000 / (R * math.log(10))
        gain = self.energy * (per_kj * (1 / own - 1 / kelvin))
        bend = per_kj * self.drift * (own / kelvin - 1 + math.log(kelvin / own))
        return gain + Equation(np.zeros(7), scatter=np.diag([0, 0, 0, 0, 0, bend**2, 0]))


@cache
def fitted_step(phase_id: str) -> Step:
    stored = _stored()["steps"][phase_id]
    return Step(**{**stored, **{key: _equation(*stored[key]) for key in ("log_k", "energy")}})


def sorbent_step(row: Row) -> Step:
    """A row of sorbents.tsv."""
    if not row["c"]:
        return fitted_step(row["id"])
    sd = row.number("sd")
    constants = np.array([row.number(name, 0) for name in CONSTANTS])
    # No range was published with these, so they borrow wet octanol's, and how its scatter grows.
    octanol = fitted_step("wet_octanol")
    scatter = np.diag([sd**2, 0, 0, 0, 0, 0, octanol.log_k.scatter[6, 6]])
    log_k, energy = Equation(constants, scatter=scatter), unknown_energy(octanol.energy)
    celsius = row.number("celsius")
    return Step(log_k, energy, "published", 0, sd, octanol.ranges, DRIFT_IN_WATER, celsius)


def unknown_energy(wet_octanol: Equation) -> Equation:
    """Zero, but perhaps as large as from water to octanol."""
    scatter = np.outer(wet_octanol.constants, wet_octanol.constants)
    scatter[0, 0] += _UNKNOWN_ENERGY**2
    return Equation(np.zeros(7), scatter=scatter)


def estimate_of(descriptor: str) -> Floats:
    """The constants that give V or L from the five other descriptors."""
    return np.array(_stored()["estimates"][descriptor])


def as_stored(step: Step) -> dict[str, Any]:
    def lists(equation: Equation) -> list[Any]:
        triangles = (m[np.triu_indices(7)] for m in (equation.covariance, equation.scatter))
        return [part.tolist() for part in (equation.constants, *triangles)]

    return {**vars(step), "log_k": lists(step.log_k), "energy": lists(step.energy)}


def _equation(constants: list[float], *triangles: list[float]) -> Equation:
    matrices = np.zeros((2, 7, 7))
    rows, columns = np.triu_indices(7)
    matrices[:, rows, columns] = matrices[:, columns, rows] = triangles
    return Equation(np.array(constants, dtype=float), *matrices)


@cache
def _stored() -> Any:
    return json.loads((DATA / "steps.json").read_text(encoding="utf-8"))

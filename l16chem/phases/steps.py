"""The transfers that have an equation of their own. Every pair of phases is a sum of them."""

from __future__ import annotations

import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import Any

import numpy as np

from ..base.arrays import Floats
from ..base.constants import ZERO_CELSIUS, R
from ..base.tables import DATA, Row
from ..results.state import DESCRIPTORS, unit_slopes
from .equation import CONSTANTS, SIZE, Equation, by_constant

# How far a transfer's energy may drift per kelvin and unit of V, in kJ/mol. These are usual sizes
# of the heat capacity of solvation and not fitted, so they widen the error bar and move no value.
DRIFT_IN_WATER, DRIFT_IN_SOLVENT = 0.3, 0.06
_UNKNOWN_ENERGY = 10  # kJ/mol
# The steps whose log K is a variable of the state, with its name and sign.
IN_STATE = {
    "water": ("log_kaw", -1),
    "1_octanol": ("log_koa", 1),
    "wet_octanol": ("log_kow", 1),
    "soil_organic_carbon": ("log_koc", 1),
}
_POLAR = by_constant(s=0.5, a=0.3, b=0.4)  # about how much S, A and B vary among solutes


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
    id: str = ""  # of a fitted one
    is_from_water: bool = False

    @cached_property
    def shares(self) -> Floats:
        """Of the residuals of the steps IN_STATE, between 0 and 1.

        They are the mixture of those steps that comes closest to this one's polar constants, so
        hexadecane has none. A step from water takes its share from wet octanol alone.
        """
        if self.id in IN_STATE:
            return np.array([name == self.id for name in IN_STATE], dtype=float)
        names = ["wet_octanol"] if self.is_from_water else ["1_octanol", "water"]
        known = np.array([fitted_step(name).log_k.constants * _POLAR for name in names])
        own = self.log_k.constants * _POLAR
        first = np.clip(np.linalg.lstsq(known.T, own, rcond=None)[0][0], 0, 1)
        rest = np.clip((own - first * known[0]) @ known[-1] / (known[-1] @ known[-1]), 0, 1)
        found = dict(zip(names, (first, rest)))
        return np.array([found.get(name, 0.0) for name in IN_STATE])

    def warming(self, celsius: float) -> Equation:
        """What log K gains at another temperature, by van 't Hoff's equation."""
        own, kelvin = self.celsius + ZERO_CELSIUS, celsius + ZERO_CELSIUS
        per_kj = 1000 / (R * math.log(10))
        gain = self.energy * (per_kj * (1 / own - 1 / kelvin))
        bend = per_kj * self.drift * (own / kelvin - 1 + math.log(kelvin / own))
        return gain + Equation(np.zeros(SIZE), scatter=np.diag(by_constant(v=bend**2)))


@cache
def fitted_step(phase_id: str) -> Step:
    stored = _stored()["steps"][phase_id]
    equations = {key: _equation(*stored[key]) for key in ("log_k", "energy")}
    return Step(**(stored | equations | {"id": phase_id}))


@cache
def residual_equations() -> tuple[Floats, Floats]:
    """For the steps IN_STATE: residual = offset + slopes · state."""
    constants = np.array([fitted_step(name).log_k.constants for name in IN_STATE])
    slopes = np.array([sign * unit_slopes(name) for name, sign in IN_STATE.values()])
    slopes[:, DESCRIPTORS] -= constants[:, 1:]
    return -constants[:, 0], slopes


def sorbent_step(row: Row) -> Step:
    """A row of sorbents.tsv."""
    if not row["c"]:
        return fitted_step(row["id"])
    sd = row.number("sd")
    constants = np.array([row.number(name, 0) for name in CONSTANTS])
    # No range was published with these, so they borrow wet octanol's, and how its scatter grows.
    octanol = fitted_step("wet_octanol")
    growth = dict(zip(CONSTANTS, octanol.log_k.scatter.diagonal()))["l"]
    scatter = np.diag(by_constant(c=sd**2, l=growth))
    log_k, energy = Equation(constants, scatter=scatter), unknown_energy(octanol.energy)
    celsius = row.number("celsius")
    step = Step(log_k, energy, "published", 0, sd, octanol.ranges, DRIFT_IN_WATER, celsius)
    return replace(step, is_from_water=True)


def unknown_energy(wet_octanol: Equation) -> Equation:
    """Zero, but perhaps as large as from water to octanol."""
    scatter = np.outer(wet_octanol.constants, wet_octanol.constants)
    scatter += np.diag(by_constant(c=_UNKNOWN_ENERGY**2))
    return Equation(np.zeros(SIZE), scatter=scatter)


def estimate_of(descriptor: str) -> Floats:
    """The constants that give V or L from the five other descriptors."""
    return np.array(_stored()["estimates"][descriptor])


def as_stored(step: Step) -> dict[str, Any]:
    def lists(equation: Equation) -> list[Any]:
        triangles = (m[np.triu_indices(SIZE)] for m in (equation.covariance, equation.scatter))
        return [part.tolist() for part in (equation.constants, *triangles)]

    stored = {name: getattr(step, name) for name in ("basis", "n", "sd", "ranges", "drift")}
    return {**stored, "log_k": lists(step.log_k), "energy": lists(step.energy)}


def _equation(constants: list[float], *triangles: list[float]) -> Equation:
    matrices = np.zeros((2, SIZE, SIZE))
    rows, columns = np.triu_indices(SIZE)
    matrices[:, rows, columns] = matrices[:, columns, rows] = triangles
    return Equation(np.array(constants, dtype=float), *matrices)


@cache
def _stored() -> Any:
    return json.loads((DATA / "steps.json").read_text(encoding="utf-8"))

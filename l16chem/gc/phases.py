"""The shipped stationary phases: Abraham's equation for log k, at any temperature."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from ..base.arrays import Floats
from ..base.tables import DATA, read_tsv
from ..models.error_bars import calibrated_variance
from .analytes import Analytes
from .corrections import KINDS, Corrections, Term

FILM_RATIO = 0.001  # thickness over the column's diameter; k is proportional to it
LOG_K_RANGE = (-0.5, 2.0)  # where a retention factor can be measured
# The weights that calibration finds, by quantity and term.
ERROR_TERMS = {
    "retention": ("constant", "unseen", "rare", "rare here", "equation", "descriptors"),
    "retention of a column": ("offset", "slope"),
    "retention correlation": ("similarity", "similarity²"),
}


@dataclass(frozen=True, eq=False)
class Phase:
    id: str
    name: str  # only shown
    coefficients: Floats  # c, e, s, a, b, v, l × the terms of `temperature_terms`
    covariance: Floats  # of the coefficients, row after row
    sd: float  # of log k about the equation
    n: int
    ranges: Mapping[str, Sequence[float]]
    temperatures: Sequence[float]  # lowest and highest, °C
    alkanes: int  # n-alkanes among the solutes
    corrections: Corrections
    weights: Mapping[str, float]  # of ERROR_TERMS

    def constants(self, kelvin: Floats) -> Floats:
        return temperature_terms(kelvin) @ self.coefficients.T

    def error_terms(self, analytes: Analytes, kelvin: Floats) -> dict[str, Floats]:
        """What the variance of a solute's log k is a weighted sum of."""
        constants = self.constants(kelvin)
        per_s, per_l = constants[:, 2] ** 2, constants[:, 6] ** 2
        slopes = analytes.design[:, :, None] * temperature_terms(kelvin)[:, None, :]
        slopes = slopes.reshape(len(analytes), self.coefficients.size)
        unseen, rare, rare_here = analytes.novelty.T
        return {
            "constant": np.ones(len(analytes)),
            "unseen": per_l * unseen,
            "rare": per_l * rare,
            "rare here": per_s * rare_here,
            "equation": np.maximum((slopes @ self.covariance * slopes).sum(axis=1), 0),
            "descriptors": descriptor_variance(analytes, constants),
        }

    def solute_variance(self, analytes: Analytes, kelvin: Floats) -> Floats:
        terms = self.error_terms(analytes, kelvin)
        calibrated = sum(self.weights[name] * term for name, term in terms.items())
        uncorrected = self.sd**2 + terms["equation"] + terms["descriptors"]
        return np.where(analytes.corrected, calibrated, uncorrected)

    def column_errors(self, kelvin: Floats) -> Floats:
        """How columns of one phase differ: what each independent cause does to log k, at 1 sd."""
        sds = np.sqrt([self.weights["offset"], self.weights["slope"]])
        return temperature_terms(kelvin)[:, :2] * sds


def temperature_terms(kelvin: Floats) -> Floats:
    """The shapes of entropy, enthalpy and a constant heat capacity in log k, about 400 K."""
    x = 400 / kelvin - 1
    return np.stack([np.ones_like(x), x, x - np.log1p(x)], axis=-1)


def descriptor_variance(analytes: Analytes, constants: Floats) -> Floats:
    slopes = constants[:, 1:]
    return np.maximum(np.einsum("ni,nij,nj->n", slopes, analytes.covariance, slopes), 0)


@cache
def error_weights() -> dict[str, float]:
    return {
        term: calibrated_variance(quantity, {term: 1})
        for quantity, terms in ERROR_TERMS.items()
        for term in terms
    }


@cache
def shipped_phases() -> dict[str, Phase]:
    rows = read_tsv(DATA / "gc_corrections.tsv").rows
    phases = {}
    for stored in json.loads((DATA / "phases.json").read_text(encoding="utf-8"))["phases"]:
        id_ = stored["id"]
        terms: dict[str, dict[int, Term]] = {kind: {} for kind in KINDS}
        for row in rows:
            term = Term(float(row[id_]), int(row["solutes"]), int(row[f"solutes on {id_}"]))
            terms[row["kind"]][int(row["id"])] = term
        stored |= {name: np.array(stored[name]) for name in ("coefficients", "covariance")}
        stored["corrections"] = Corrections(np.array(stored["corrections"]), terms)
        phases[id_] = Phase(**stored, weights=error_weights())
    return phases

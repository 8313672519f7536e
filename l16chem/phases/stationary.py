"""The shipped GC phases: Abraham's equation for log k, at any temperature."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..base.arrays import Floats
from ..base.tables import DATA, Table, read_tsv
from ..base.threads import load_once
from ..errors import Notice
from ..results.column import Remark
from ..results.descriptors import NAMES
from ..results.solutes import Solutes
from .analytes import CONSTANTS, Analytes, L, alkane_design
from .retention_corrections import KINDS, Corrections, FeatureTable, Novelty

FILM_RATIO = 0.001  # thickness over the column's diameter; k is proportional to it
LOG_K_RANGE = (-0.5, 2.0)  # where a retention factor can be measured
RAMP_SLACK = 15  # °C beyond the fitted temperatures, for the mean along a band's way
_MARGIN = 0.25  # of a descriptor's range: how far beyond it still counts as inside
_MIDDLE_KELVIN = 400
_S = CONSTANTS.index("s")
_OVEN_SD = 15  # K: how the temperature of elution differs between usual programmes and columns


@dataclass(frozen=True, eq=False)
class StationaryPhase:
    id: str
    name: str  # only shown
    coefficients: Floats  # c, e, s, a, b, v, l × the terms of `temperature_terms`
    covariance: Floats  # of the coefficients, row after row
    sd: float  # of log k about the equation
    n: int
    ranges: Mapping[str, Sequence[float]]
    temperatures: Sequence[float]  # lowest and highest, °C
    corrections: Corrections
    weights: Mapping[str, float]  # of the error bars, by term

    def constants(self, kelvin: Floats) -> Floats:
        return temperature_terms(kelvin) @ self.coefficients.T

    def error_terms(self, analytes: Analytes, kelvin: Floats) -> dict[str, Floats]:
        """What the variance of a solute's log k is a weighted sum of."""
        constants = self.constants(kelvin)
        per_s, per_l = constants[:, _S] ** 2, constants[:, L] ** 2
        novelty = Novelty(*analytes.novelty.T)
        return {
            "any solute": per_l,
            "polar phase": per_s,
            "unseen": per_l * novelty.unseen,
            "rare": per_l * novelty.rare,
            "rare here": per_s * novelty.rare_here,
            "oven": self._drift(analytes.design, kelvin) ** 2,
            "descriptors": descriptor_variance(analytes, constants),
        }

    def _drift(self, design: Floats, kelvin: Floats) -> Floats:
        """How far log k moves against the n-alkanes in another oven; most for rigid rings."""
        ends, methane = alkane_design(np.array([0, 1]))
        cold, hot = self.constants(kelvin), self.constants(kelvin + _OVEN_SD)
        per_carbon = cold @ (methane - ends)
        carbons = ((design - ends) * cold).sum(axis=1) / per_carbon
        return ((design - alkane_design(carbons)) * hot).sum(axis=1)

    def solute_variance(self, analytes: Analytes, kelvin: Floats) -> Floats:
        terms = self.error_terms(analytes, kelvin)
        variance: Floats = np.sum([self.weights[x] * term for x, term in terms.items()], axis=0)
        if (bare := ~analytes.is_corrected).any():
            slopes = analytes.design[bare, :, None] * temperature_terms(kelvin[bare])[:, None, :]
            slopes = slopes.reshape(-1, self.coefficients.size)
            equation = np.maximum((slopes @ self.covariance * slopes).sum(axis=1), 0)
            variance[bare] = self.sd**2 + equation + terms["descriptors"][bare]
        measured = analytes.measured_variance
        return np.where(analytes.is_alkane, 0, np.where(np.isnan(measured), variance, measured))

    def column_errors(self, kelvin: Floats) -> Floats:
        """How columns of one phase differ: what each independent cause does to log k, at 1 sd."""
        sds = np.sqrt([self.weights["column offset"], self.weights["column slope"]])
        return temperature_terms(kelvin)[:, : len(sds)] * sds


def temperature_terms(kelvin: Floats) -> Floats:
    """The shapes of entropy, enthalpy and a constant heat capacity in log k."""
    x = _MIDDLE_KELVIN / kelvin - 1
    return np.stack([np.ones_like(x), x, x - np.log1p(x)], axis=-1)


def descriptor_variance(analytes: Analytes, constants: Floats) -> Floats:
    slopes = constants[:, 1:]
    return np.maximum(np.einsum("ni,nij,nj->n", slopes, analytes.covariance, slopes), 0)


def range_remarks(solutes: Solutes, ranges: Mapping[str, Sequence[float]]) -> list[Remark]:
    """Doubts about descriptors that a column's fit did not reach."""
    template = "{name} = {value:.2f} is outside the fitted range, {low:.2f} to {high:.2f}"

    def remark(name: str, low: float, high: float) -> Remark:
        values, margin = solutes[name], _MARGIN * (high - low)
        return Remark(
            (values < low - margin) | (values > high + margin),
            lambda row: Notice(
                "outside_range", template, name=name, value=float(values[row]), low=low, high=high
            ),
        )

    return [remark(name, *span) for name, span in ranges.items() if name in NAMES]


def temperature_remark(celsius: Floats, fitted: Sequence[float], slack: float = 0) -> Remark:
    low, high = fitted
    template = "{celsius:.4g} °C is outside the fitted {low:g} to {high:g} °C"
    return Remark(
        (celsius < low - slack) | (celsius > high + slack),
        lambda row: Notice(
            "outside_temperatures", template, celsius=float(celsius[row]), low=low, high=high
        ),
    )


@load_once
def shipped_phases() -> dict[str, StationaryPhase]:
    table = read_tsv(DATA / "gc_corrections.tsv", newest=2)
    stored = json.loads((DATA / "phases.json").read_text(encoding="utf-8"))
    phases = {}
    for phase in stored["phases"]:
        phase |= {name: np.array(phase[name]) for name in ("coefficients", "covariance")}
        corrections = _corrections(table, phase["id"])
        phases[phase["id"]] = StationaryPhase(
            **phase, corrections=corrections, weights=stored["error bars"]
        )
    return phases


def _corrections(table: Table, phase: str) -> Corrections:
    kinds, ids = np.array(table.column("kind")), np.array(table.numbers("id"), dtype=np.int64)
    names = (phase, "power", "solutes", f"solutes on {phase}")
    columns = [ids, *(np.array(table.numbers(name)) for name in names)]
    order = np.argsort(ids)
    return Corrections(
        {
            kind: FeatureTable(*(column[order[kinds[order] == kind]] for column in columns))
            for kind in KINDS
        }
    )

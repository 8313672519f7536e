"""Fit the phases on curves and indices, given the descriptors of their compounds."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.linalg import block_diag

from l16chem.base.arrays import Floats
from l16chem.base.constants import ZERO_CELSIUS
from l16chem.phases.analytes import Analytes, make_analytes
from l16chem.phases.indices import shift_to
from l16chem.phases.stationary import StationaryPhase, temperature_terms
from l16chem.results.descriptors import NAMES
from l16chem.results.solutes import Solutes

from .correction_fit import Misfits, fit_corrections
from .measured_retention import ESSENTIAL_OILS, PHASES, Curves, Retention
from .phase_equations import Equations, fit_equations, student

_COLDEST = 30  # °C
_COLUMN_SD = 0.04  # in log k
_SOURCE_SD = 0.03  # in L: how the ovens and columns of one source differ from the others'


@dataclass(frozen=True, eq=False)
class PhaseFit:
    phases: list[StationaryPhase]  # whose weights at first lack those of a solute's own error
    analytes: list[Analytes]  # all compounds, by phase
    plain: Analytes  # the same without corrections
    columns: dict[str, Floats]  # each one's offset and slope

    def with_weights(self, weights: Mapping[str, float]) -> PhaseFit:
        phases = [replace(phase, weights={**weights, **phase.weights}) for phase in self.phases]
        return replace(self, phases=phases)


def fit_phases(
    retention: Retention, solutes: Solutes, curves: Curves, indices: pd.DataFrame
) -> PhaseFit:
    """`solutes` are all compounds, and `curves` and `indices` those to fit on."""
    plain = make_analytes(solutes, None)
    equations = fit_equations(curves, indices, plain)
    residuals, kelvin = _residuals(retention, curves, indices, plain, equations)
    corrections, effects = fit_corrections(retention, residuals, plain.covariance[:, -1, -1])
    effects = effects[: len(curves)] * equations.per_l
    # The corrections leave the n-alkanes as they are, so the level that is left goes into c.
    for place, coefficients in enumerate(equations.coefficients):
        rows = (curves.phase == place) & curves.scaled
        by_column = pd.Series(effects[rows]).groupby(curves.column[rows]).mean().to_numpy()
        weights = 1 / student(_COLUMN_SD**2, (by_column - np.median(by_column)) ** 2)
        level = np.average(by_column, weights=weights)
        coefficients[0, 0] += level
        effects[curves.phase == place] -= level
    lines = temperature_terms(curves.kelvin).mean(axis=1)[:, :2]
    columns = {
        name: np.linalg.lstsq(lines[rows], effects[rows], rcond=None)[0]
        for name in np.unique(curves.column[curves.scaled])
        for rows in [curves.column == name]
    }
    offset, slope = np.mean(np.square(list(columns.values())), axis=0).tolist()
    misfit = equations.residual - equations.column_effect
    phases = []
    for place, (id_, (name, _)) in enumerate(PHASES.items()):
        # Methyl has few solutes, and leans on those of 5-phenyl, which is nearly the same.
        like = (id_, "5-phenyl") if id_ == "methyl" else (id_,)
        rows = np.isin(residuals.phase, [list(PHASES).index(each) for each in like])
        rows &= residuals.grade >= 0
        values = plain.design[residuals.compound[rows], 1:]
        hottest = np.percentile(kelvin[rows], 99.5) - ZERO_CELSIUS
        phases.append(
            StationaryPhase(
                id_,
                name,
                equations.coefficients[place],
                equations.covariance[place],
                sd=math.sqrt(np.mean(misfit[curves.phase == place] ** 2)),
                n=len(set(retention.keys[residuals.compound[residuals.phase == place]])),
                ranges={x: (v.min(), v.max()) for x, v in zip(NAMES, values.T)},
                temperatures=(_COLDEST, int(round(hottest, -1))),
                corrections=corrections[place],
                weights={"column offset": offset, "column slope": slope},
            )
        )
    return PhaseFit(phases, [make_analytes(solutes, each) for each in corrections], plain, columns)


def _residuals(
    retention: Retention,
    curves: Curves,
    indices: pd.DataFrame,
    plain: Analytes,
    equations: Equations,
) -> tuple[Misfits, Floats]:
    """Those of the curves and then of the indices, and the highest temperature of each."""
    in_l, kelvin = np.zeros((2, len(indices)))
    for place, coefficients in enumerate(equations.coefficients):
        rows = (indices["phase"] == place).to_numpy()
        design, measured = plain.design[indices["compound"][rows]], indices["value"][rows]
        in_l[rows], found = shift_to(measured.to_numpy(), design, coefficients)
        kelvin[rows] = found.kelvin
    is_oil, is_wax = (
        indices["source"] == ESSENTIAL_OILS,
        indices["phase"] == list(PHASES).index("wax"),
    )
    kinds = [f"curve {scaled}" for scaled in curves.scaled]
    kinds += [
        f"index {each}"
        for each in zip(is_oil, is_wax, indices["is_confirmed"], indices["is_doubtful"])
    ]
    grade = np.unique(kinds, return_inverse=True)[1]
    is_exact = retention.is_alkane[indices["compound"]]
    grade[len(curves) :][is_exact] = -1
    # The oils have many ovens, whose mean is the best guide to a published index.
    source = np.where(is_exact | is_oil, np.nan, pd.factorize(indices["source"])[0])
    columns = equations.column_covariance / np.outer(equations.per_l, equations.per_l)
    residuals = Misfits(
        np.append(equations.residual / equations.per_l, in_l),
        np.append(curves.compound, indices["compound"]),
        np.append(curves.phase, indices["phase"]),
        grade,
        block_diag(columns, _SOURCE_SD**2 * (source[:, None] == source)),
    )
    return residuals, np.append(curves.kelvin.max(axis=1), kelvin)

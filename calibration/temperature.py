"""The curve of vapour pressure: its three constants, and the weights of its error bar."""

from __future__ import annotations

from dataclasses import asdict, astuple, dataclass
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from l16chem.base.arrays import Bools, Floats
from l16chem.properties import substance, vapor_curve
from l16chem.properties.vapor_curve import CurveConstants
from l16chem.results.prediction import Z95
from l16chem.results.solutes import Solutes, stack

from .literature import Literature
from .output import write_table
from .scoring import Residual, Results

SCORED = (-20, 200)  # °C
_START = CurveConstants(0.025, 0.035, 0.01)
_USUAL_ERROR = 0.15  # beyond which a row counts for less; about 2 % of them are wrong
_LEAST_SLOPE_VARIANCE = 1.0  # (kJ/mol)²: no enthalpy of vaporization is measured much better
_COVERAGE = 0.94  # 95 % of the rows that are right, and a few of the wrong ones


@dataclass(frozen=True)
class Pressures:
    """A row for each measurement. The solutes come from models that never saw them."""

    solutes: Solutes
    celsius: Floats
    log_pa: Floats
    is_solid: Bools
    fold: Floats


class Carried(NamedTuple):
    error: Floats
    variance: Floats
    terms: dict[str, Floats]
    in_domain: Bools


def calibrate(literature: Literature, results: Results) -> None:
    table = read_pressures(literature)
    is_scored = (table.celsius >= SCORED[0]) & (table.celsius <= SCORED[1])
    # A liquid's row is scored twice, since a user may not know that it is a liquid.
    kinds = {
        "liquids": (~table.is_solid, False),
        "liquids, as log_vp": (~table.is_solid, True),
        "solids": (table.is_solid, True),
    }
    found: dict[str, list[tuple[Residual, float]]] = {name: [] for name in kinds}
    for fold in np.unique(table.fold):
        constants, weights = fit_curve(table, is_scored & (table.fold != fold))
        for name, (rows, may_be_solid) in kinds.items():
            error, variance, terms, in_domain = carry(table, constants, may_be_solid)
            sd = np.sqrt(variance + sum(weights[term] * terms[term] for term in terms))
            for row in np.flatnonzero(rows & is_scored & (table.fold == fold)):
                found[name].append((Residual(error[row], {}, int(fold), in_domain[row]), sd[row]))
    for name, scored in found.items():
        residuals, sds = zip(*scored)
        results.record(f"vapour pressure by temperature, {name}", residuals, sds)
        print(f"{name}: median error {np.median([abs(r.error) for r in residuals]):.3f}")

    constants, results.weights[vapor_curve.ERROR_BAR] = fit_curve(table, is_scored)
    comment = "The constants of the curve of vapour pressure; see properties/vapor_curve.py."
    write_table("vapor_curve", comment, list(asdict(constants)), [astuple(constants)])
    vapor_curve.curve_constants.cache_clear()


def read_pressures(literature: Literature) -> Pressures:
    samples = literature.samples(literature.rows("pressure_by_temperature"))
    return Pressures(
        stack([sample.descriptors for sample in samples]),
        np.array([float(sample.row["celsius"]) for sample in samples]),
        np.array([float(sample.row["log_pa"]) for sample in samples]),
        np.array([sample.row["state"] == "solid" for sample in samples]),
        np.array([sample.fold for sample in samples]),
    )


def carry(table: Pressures, constants: CurveConstants, may_be_solid: bool) -> Carried:
    """As `log_vp` if it `may_be_solid`, and otherwise as `log_vapor_pressure`."""
    liquid, dhvap, boiling = substance.curve_inputs(table.solutes)
    at_25, melting = liquid, None
    curve = vapor_curve.liquid_curve(liquid, dhvap, boiling, table.celsius, constants)
    if may_be_solid:
        at_25 = substance.substance_pressure(table.solutes)
        melting = substance.melting_point(table.solutes)
        curve = vapor_curve.solid_curve(curve, melting, table.celsius)
    return Carried(
        curve.value - table.log_pa,
        vapor_curve.least_variance(curve, at_25),
        vapor_curve.error_terms(table.celsius, melting),
        curve.in_domain,
    )


def fit_curve(table: Pressures, shown: Bools) -> tuple[CurveConstants, dict[str, float]]:
    liquids, solids = shown & ~table.is_solid, shown & table.is_solid
    fit = least_squares(
        lambda x: carry(table, CurveConstants(*x), False).error[liquids],
        astuple(_START),
        bounds=(0, np.inf),
        x_scale=astuple(_START),
        loss="cauchy",
        f_scale=_USUAL_ERROR,
        xtol=1e-4,
    )
    constants = CurveConstants(*(float(f"{x:.3g}") for x in fit.x))
    error, variance, terms, _ = carry(table, constants, False)
    slope = max(_weight(error, variance, terms["slope"], liquids), _LEAST_SLOPE_VARIANCE)
    error, variance, terms, _ = carry(table, constants, True)
    fusion = _weight(error, variance + slope * terms["slope"], terms["fusion"], solids)
    return constants, {"slope": slope, "fusion": fusion}


def _weight(error: Floats, variance: Floats, term: Floats, rows: Bools) -> float:
    """The least weight of the term at which the intervals hold enough of the rows."""
    rows = rows & (term > 0)
    needed = ((error[rows] / Z95) ** 2 - variance[rows]) / term[rows]
    return float(f"{max(np.quantile(needed, _COVERAGE), 0):.3g}")

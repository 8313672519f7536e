"""Equations on the descriptors, for a solute whose state lacks a variable.

Each gives a `Column` whose error bar is calibrated under a name of its own.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np

from ..base.arrays import Floats
from ..base.tables import DATA, read_tsv
from ..errors import Notice
from ..models.error_bars import calibrated_variance
from ..phases.variables import SCALES
from ..results.column import Column, Remark
from ..results.solutes import Formula, Solutes
from ..results.state import NAMES

LARGEST_L = 12  # for which the equations of vapour pressure and solubility are checked
_LARGEST_REGRESSED_L = 20
TERMS = ("constant", *NAMES, "sqrt(A*B)", "sqrt(V)")
_OUTSIDE = "L = {L:.2f} is outside 0 to {largest}, where this is checked"


def calibrated(
    name: str,
    solutes: Solutes,
    value: Floats,
    terms: Mapping[str, Any],
    unit: str,
    source: str | Callable[[int], str],
    remarks: Sequence[Remark] = (),
) -> Column:
    sd = np.sqrt(calibrated_variance(name, terms)) + 0 * value  # which is NaN with the value
    return Column(solutes, value, sd, unit, source, remarks, terms)


def by_equation(
    name: str,
    solutes: Solutes,
    formula: Formula,
    unit: str,
    source: str,
    own_error: Mapping[str, Any] | None = None,
) -> Column:
    """The equation's `own_error` terms grow with the solute's size, unless they are given."""
    value, slopes = solutes.apply(formula)
    terms = own_error or {"constant": 1, "L²": solutes["L"] ** 2}
    terms = {**terms, "descriptors": solutes.variance(slopes)}
    return replace(calibrated(name, solutes, value, terms, unit, source), slopes=slopes)


def by_regression(solutes: Solutes, name: str, constants: Sequence[float] = ()) -> Column:
    """For a variable that has no published equation. The `constants` are by default the shipped."""
    formula = partial(_regression, constants or _regressions()[name])
    own_error = {"constant": 1, "L²": solutes["L"] ** 2, "A·B": solutes["A"] * solutes["B"]}
    unit, source = SCALES[name].unit, "fitted on the descriptors"
    column = by_equation(f"{name} from descriptors", solutes, formula, unit, source, own_error)
    return column.remarked(size_doubt(solutes, _LARGEST_REGRESSED_L))


def pressure_by_equation(solutes: Solutes) -> Column:
    name, source = "log_vapor_pressure", "Brown, Sangion and Arnot (2024)"
    column = by_equation(name, solutes, brown_pressure, SCALES[name].unit, source)
    return column.remarked(size_doubt(solutes, LARGEST_L))


def brown_pressure(d: Mapping[str, Floats]) -> Floats:
    """log10 of the liquid's vapour pressure in Pa."""
    bonding = 0.92 * d["A"] + 0.63 * d["B"] + 1.60 * np.sqrt(d["A"] * d["B"])
    return 7.134 - 1.55 * d["S"] - bonding - 1.30 * d["V"] - 0.51 * d["L"]


def size_doubt(solutes: Solutes, largest: float) -> Remark:
    size = solutes["L"]
    return Remark(
        (size <= 0) | (size >= largest),
        lambda row: Notice("size_range", _OUTSIDE, L=float(size[row]), largest=largest),
    )


def regression_terms(d: Mapping[str, Floats] | Solutes) -> list[Floats]:
    """In the order of TERMS."""
    return [1 + 0 * d["V"], *(d[name] for name in NAMES), (d["A"] * d["B"]) ** 0.5, d["V"] ** 0.5]


def _regression(constants: Sequence[float], d: Mapping[str, Floats]) -> Floats:
    return np.asarray(sum(c * term for c, term in zip(constants, regression_terms(d))))


@cache
def _regressions() -> dict[str, list[float]]:
    rows = read_tsv(DATA / "regressions.tsv", ("property", *TERMS)).rows
    return {row["property"]: list(map(row.number, TERMS)) for row in rows}

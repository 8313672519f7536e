"""The ways to a property: from the fragments, or by an equation on the descriptors.

Each gives a `Column` whose error bar is calibrated under the name of its route.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats
from ..base.tables import DATA, read_tsv
from ..models.error_bars import calibrated_variance
from ..results.column import Column, Remark
from ..results.solutes import Equation, Solutes


class Quantity(NamedTuple):
    unit: str
    largest_sd: float  # in domain


_RATIO = "log10(mol/L per mol/L)"
QUANTITIES = {
    "boiling_point": Quantity("°C", 50),
    "melting_point": Quantity("°C", 80),
    "dhvap": Quantity("kJ/mol", 25),
    "dhsub": Quantity("kJ/mol", 30),
    "log_vapor_pressure": Quantity("log10(Pa), liquid", 2),
    "log_solubility": Quantity("log10(mol/L), liquid", 1.5),
    "log_kaw": Quantity(_RATIO, 2),
    "log_koa": Quantity(_RATIO, 1.5),
    "log_kow": Quantity(_RATIO, 1),
    "log_koc": Quantity("log10(L/kg)", 1),
}
CALIBRATED_APART = {r: f"{r}, descriptors given" for r in ("dhvap", "dhsub", "log_vp", "log_sw")}
TERMS = ("constant", "E", "S", "A", "B", "V", "L", "sqrt(A*B)", "sqrt(V)")


def calibrated(
    route: str,
    solutes: Solutes,
    value: Floats,
    terms: Mapping[str, Any],
    unit: str,
    source: str | Callable[[int], str],
    remarks: Sequence[Remark] = (),
) -> Column:
    variance = calibrated_variance(route, terms)
    # Predicted descriptors err together with the equation, in a way that given ones do not.
    if route in CALIBRATED_APART and not solutes.is_predicted.all():
        given = calibrated_variance(CALIBRATED_APART[route], terms)
        variance = np.where(solutes.is_predicted, variance, given)
    sd = np.sqrt(variance)
    return Column(solutes, value, sd, unit, source, remarks, terms)


def by_equation(
    route: str,
    solutes: Solutes,
    equation: Equation,
    unit: str,
    source: str | Callable[[int], str],
    own_error: Mapping[str, Any] | None = None,
) -> Column:
    """The equation's `own_error` terms grow with the solute's size, unless they are given."""
    value, variance = solutes.apply(equation)
    terms = {**(own_error or {"constant": 1, "L²": solutes["L"] ** 2}), "descriptors": variance}
    return calibrated(route, solutes, value, terms, unit, source)


def from_fragments(name: str, solutes: Solutes) -> Column:
    """The extended model's own column. It is NaN for a solute without a structure."""
    value, sd, is_strange = solutes.learned(name)
    unit, terms = QUANTITIES[name].unit, {"constant": 1, "model": sd**2}
    doubts = [
        Remark(is_strange, "no compound in its table has one of these atoms"),
        Remark(solutes.is_inorganic, "it has no carbon, and only organic compounds check this"),
    ]
    source = "fitted on the fragments"
    column = calibrated(f"{name} from fragments", solutes, value, terms, unit, source, doubts)
    return _doubting_wide(name, column)


def from_descriptors(name: str, solutes: Solutes) -> Column:
    """A regression on the descriptors alone, for properties that have no published one."""
    equation = partial(regression, regressions()[name])
    own_error = {"constant": 1, "L²": solutes["L"] ** 2, "A·B": solutes["A"] * solutes["B"]}
    route, source = f"{name} from descriptors", "fitted on the descriptors"
    column = by_equation(route, solutes, equation, QUANTITIES[name].unit, source, own_error)
    return column.remarked(size_doubt(solutes, 20))


def fitted(name: str, solutes: Solutes, is_direct: Bools) -> Column:
    """From the fragments in the rows `is_direct`, and otherwise from the descriptors."""
    return from_fragments(name, solutes).where(~is_direct, partial(from_descriptors, name, solutes))


def regression_terms(d: Mapping[str, Floats]) -> list[Floats]:
    return [
        1 + 0 * d["V"],
        *(d[name] for name in "ESABVL"),
        (d["A"] * d["B"]) ** 0.5,
        d["V"] ** 0.5,
    ]


def regression(constants: Sequence[float], d: Mapping[str, Floats]) -> Floats:
    return np.sum([constant * term for constant, term in zip(constants, regression_terms(d))], 0)


@cache
def regressions() -> dict[str, list[float]]:
    rows = read_tsv(DATA / "regressions.tsv", ("property", *TERMS)).rows
    return {row["property"]: list(map(row.number, TERMS)) for row in rows}


def size_doubt(solutes: Solutes, largest: float) -> Remark:
    size = solutes["L"]
    return Remark(
        (size <= 0) | (size >= largest),
        lambda row: f"L = {size[row]:.2f} is outside 0 to {largest}, where this is checked",
    )


def _doubting_wide(name: str, column: Column) -> Column:
    largest = QUANTITIES[name].largest_sd
    return column.remarked(Remark(column.sd > largest, f"the sd is above {largest:g}"))

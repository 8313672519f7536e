"""The variables of the state as columns, and what puts one out of domain."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import numpy as np

from ..errors import Notice
from ..results.column import Column, Remark
from ..results.solutes import Solutes
from ..results.state import NAMES, PLACE, unit_slopes

FROM_MODEL = "fitted on the fragments"
UNCHECKED = Notice("unchecked_atoms", "no compound with such a measurement has one of these atoms")
INORGANIC = Notice("no_carbon", "it has no carbon, and only organic compounds check this")


class Scale(NamedTuple):
    unit: str
    largest_sd: float = np.inf  # in domain


SCALES = {
    "E": Scale("cm³/mol / 10"),
    "V": Scale("cm³/mol / 100"),
    "log_vapor_pressure": Scale("log10(Pa), liquid", 2),
    "log_solubility": Scale("log10(mol/L), liquid", 1.5),
    "boiling_point": Scale("°C", 50),
    "melting_point": Scale("°C", 80),
    "dhvap": Scale("kJ/mol", 25),
    "dhsub": Scale("kJ/mol", 30),
}
_slopes = cache(unit_slopes)


def state_column(solutes: Solutes, name: str, source: str = FROM_MODEL) -> Column:
    """It means nothing in the rows whose state lacks the variable."""
    place, scale = PLACE[name], SCALES.get(name, Scale(""))
    sd = np.sqrt(solutes.state_covariance[:, place, place]).round(9)
    column = Column(solutes, solutes[name], sd, scale.unit, source, slopes=_slopes(name))
    if name in NAMES:
        return column
    is_predicted = np.array([name not in found for found in solutes.measured], dtype=bool)
    return doubting_wide(column, scale.largest_sd).remarked(
        Remark(solutes.is_unchecked[:, place] & is_predicted, UNCHECKED),
        Remark(solutes.is_inorganic & is_predicted, INORGANIC),
    )


def doubting_wide(column: Column, largest_sd: float) -> Column:
    return column.remarked(Remark(column.sd > largest_sd, too_wide(largest_sd)))


@cache
def too_wide(largest_sd: float) -> Notice:
    return Notice("wide", "the sd is above {limit:g}", limit=largest_sd)

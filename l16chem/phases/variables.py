"""The variables of the state as columns, and what puts one out of domain."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools
from ..errors import Notice
from ..results.column import Column, Remark
from ..results.solutes import Solutes
from ..results.state import NAMES, PLACE, unit_slopes

FROM_MODEL = "fitted on the fragments"
UNCHECKED = Notice("unchecked_atoms", "no compound with such a measurement has one of these atoms")
INORGANIC = Notice("no_carbon", "it has no carbon, and only organic compounds check this")
# Water in the octanol moves log Kow far less than this. Where the model's two differ by more, the
# tables behind them disagree, as for siloxanes, and the values in water err several times as much.
_DRY_OVER_WET = 1
DISCORDANT = Notice(
    "discordant",
    "log Koa plus log Kaw is more than {limit} above log Kow, so the values in water are doubtful",
    limit=_DRY_OVER_WET,
)
_CYCLE = [PLACE[name] for name in ("log_koa", "log_kaw", "log_kow")]
_IN_WATER = ("log_kaw", "log_henry", "log_kow", "log_koc", "log_sw", "log_solubility")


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
    is_predicted = ~solutes.is_measured(name)
    if name in _IN_WATER:
        column = column.remarked(Remark(solutes.once(is_discordant), DISCORDANT))
    return doubting_wide(column, scale.largest_sd).remarked(
        Remark(solutes.is_unchecked[:, place] & is_predicted, UNCHECKED),
        Remark(solutes.is_inorganic & is_predicted, INORGANIC),
    )


def is_discordant(solutes: Solutes) -> Bools:
    """Any measurement in water settles the matter."""
    found = solutes.state[:, _CYCLE] @ (1, 1, -1) > _DRY_OVER_WET
    for row in found.nonzero()[0]:
        is_measured = any(name in _IN_WATER or "water" in name for name in solutes.measured[row])
        found[row] = solutes.is_known[row, _CYCLE].all() and not is_measured
    return np.asarray(found)


def doubting_wide(column: Column, largest_sd: float) -> Column:
    return column.remarked(Remark(column.sd > largest_sd, too_wide(largest_sd)))


@cache
def too_wide(largest_sd: float) -> Notice:
    return Notice("wide", "the sd is above {limit:g}", limit=largest_sd)

"""All properties of some solutes. Each is computed on first use, and only once."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from ..base.arrays import Floats
from ..base.constants import RT
from ..partition.requested import Pair, find_pairs, partition_columns
from ..results.column import Column, Remark
from ..results.descriptors import NAMES
from ..results.prediction import Z95
from ..results.solutes import Solutes
from .enthalpies import enthalpies
from .pressure import liquid_pressure, series_pressures
from .routes import from_fragments
from .states import compression
from .substance import as_it_is, transition, with_measured, within_molarity
from .water import activity, solubility

DESCRIPTORS = {
    "E": ("cm³/mol / 10", "Abraham's excess molar refraction"),
    "S": ("", "Abraham's dipolarity and polarisability"),
    "A": ("", "Abraham's hydrogen-bond acidity"),
    "B": ("", "Abraham's hydrogen-bond basicity"),
    "V": ("cm³/mol / 100", "McGowan's volume"),
}
PHASES = {
    "log_kaw": "water/air",
    "log_koa": "1-octanol",
    "log_kow": "water/wet octanol",
    "log_koc": "water/soil organic carbon",
}
_LOG_RT = math.log10(1000 * RT)  # Pa·L/mol


@dataclass(frozen=True)
class Sheet:
    solutes: Solutes

    def __getitem__(self, name: str) -> Column:
        if name in DESCRIPTORS:
            sds = self.solutes.sds[:, NAMES.index(name)]
            return Column(self.solutes, self.solutes[name], sds, *DESCRIPTORS[name])
        if name in ("dhvap", "dhsub"):
            return self._enthalpies[name]
        column: Column = self._checked[name] if name in _CHECKED else getattr(self, name)
        return column

    @cached_property
    def ln_gamma_water(self) -> Column:
        return activity(self.solutes, self._series)

    @cached_property
    def log_koc(self) -> Column:
        return self._partition("log_koc")

    @cached_property
    def melting_point(self) -> Column:
        return with_measured(self._melting)

    @cached_property
    def boiling_point(self) -> Column:
        column, melting = transition("boiling_point", self.solutes), self.melting_point
        below = column.value < melting.value
        return column.remarked(Remark(below, "it is below the melting point: this may sublime"))

    @cached_property
    def liquid_pressure(self) -> Column:
        return liquid_pressure(self.solutes, self._series)

    @cached_property
    def liquid_solubility(self) -> Column:
        """Before the liquid's own molarity bounds it."""
        column = from_fragments("log_solubility", self.solutes)
        return column.where(~self.solutes.is_predicted, lambda: solubility(self.ln_gamma_water))

    @cached_property
    def pressure(self) -> Column:
        return as_it_is("log_vp", self.liquid_pressure, self._melting, "log10(Pa)")

    @cached_property
    def solubility(self) -> Column:
        """Before its bound, too. A gas is at one atmosphere."""
        liquid = self.liquid_solubility
        liquid = replace(liquid, value=liquid.value - compression(self.liquid_pressure.value))
        return as_it_is("log_sw", liquid, self._melting, "log10(mol/L)")

    @cached_property
    def _checked(self) -> dict[str, Column]:
        """The properties that are fitted apart, though two cycles tie them together."""
        is_liquid = (self.melting_point.value <= 25) & (
            compression(self.liquid_pressure.value) == 0
        )
        columns = {name: self._partition(name) for name in ("log_kaw", "log_koa", "log_kow")} | {
            "log_vapor_pressure": self.liquid_pressure,
            "log_solubility": within_molarity(self.liquid_solubility, np.array(True)),
            "log_vp": self.pressure,
            "log_sw": within_molarity(self.solubility, is_liquid),
        }
        gas = compression(self.liquid_pressure.value)
        for signs, offset, text in (
            ({"log_koa": 1, "log_kaw": 1, "log_kow": -1}, 0, "log Koa + log Kaw is not log Kow"),
            ({"log_vapor_pressure": 1, "log_solubility": -1, "log_kaw": -1}, _LOG_RT, _HENRY),
            ({"log_vp": 1, "log_sw": -1, "log_kaw": -1}, _LOG_RT + gas, _HENRY),
        ):
            members = [columns[name] for name in signs]
            gap = sum(sign * columns[name].value for name, sign in signs.items()) - offset
            is_open = gap**2 > Z95**2 * sum(column.sd**2 for column in members)
            is_open &= np.all([column.in_domain for column in members], axis=0)
            remark = Remark(is_open, f"{text}, within their error bars")
            columns |= {name: columns[name].remarked(remark) for name in signs}
        return columns

    @cached_property
    def _enthalpies(self) -> dict[str, Column]:
        return enthalpies(self.solutes)

    @cached_property
    def _melting(self) -> Column:
        return transition("melting_point", self.solutes)

    @cached_property
    def _series(self) -> Floats:
        return series_pressures(self.solutes)

    def _partition(self, name: str) -> Column:
        """A user's own descriptors count for more than the fragments."""
        return from_fragments(name, self.solutes).where(
            ~self.solutes.is_predicted, lambda: partition_columns(self.solutes, _pairs(name))[0]
        )


_HENRY = "vapour pressure over solubility is not Kaw"
_CHECKED = (
    *("log_kaw", "log_koa", "log_kow", "log_vapor_pressure", "log_solubility"),
    *("log_vp", "log_sw"),
)


@cache
def _pairs(name: str) -> tuple[Pair, ...]:
    return find_pairs(PHASES[name])

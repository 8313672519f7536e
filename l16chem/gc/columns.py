"""The column that a caller means, and the doubts about a solute on it."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np

from ..base.arrays import Floats
from ..base.constants import ZERO_CELSIUS
from ..base.tables import PathLike
from ..errors import L16Error, check_number
from ..partition.system import System, load_system
from ..results.column import Remark
from ..results.descriptors import NAMES
from ..results.solutes import Solutes
from .own_column import OwnColumn
from .phases import Phase, shipped_phases
from .trade_names import phase_id

Stationary: TypeAlias = Phase | OwnColumn
PhaseLike: TypeAlias = "System | PathLike | Mapping[Any, System | PathLike]"  # by °C

_MARGIN = 0.25  # of a descriptor's range: how far beyond it still counts as inside


def find_column(phase: PhaseLike | Phase) -> Stationary:
    if isinstance(phase, Phase):
        return phase
    if isinstance(phase, Mapping):
        for celsius in phase:
            check_number("the temperature of a system", celsius, -ZERO_CELSIUS, "°C")
        if not phase:
            raise L16Error("your own column needs a system for at least one temperature")
        return OwnColumn([_system(phase[celsius]) for celsius in sorted(phase)], sorted(phase))
    if isinstance(phase, str) and not os.path.isfile(phase):  # noqa: PTH113, as a name may be long
        return shipped_phases()[phase_id(phase)]
    return OwnColumn([_system(phase)], [])


def _system(system: System | PathLike) -> System:
    if not isinstance(system, System | str | os.PathLike):
        raise L16Error(f"a phase is a name, a System or its file, not {type(system).__name__}")
    return system if isinstance(system, System) else load_system(system)


def column_remarks(
    column: Stationary, solutes: Solutes, celsius: Floats, slack: float = 0
) -> list[Remark]:
    """About descriptors and temperatures that the fit did not reach."""
    low, high = column.temperatures
    remarks = [
        *(_range_remark(solutes, x, *span) for x, span in column.ranges.items() if x in NAMES),
        Remark(
            (celsius < low - slack) | (celsius > high + slack),
            lambda row: f"{celsius[row]:.4g} °C is outside the fitted {low:g} to {high:g} °C",
        ),
    ]
    if isinstance(column, Phase) and not column.alkanes:
        note = "the index is unchecked: this phase has no n-alkane data"
        remarks.append(Remark(np.ones(len(solutes), dtype=bool), note, is_doubt=False))
    return remarks


def _range_remark(solutes: Solutes, name: str, low: float, high: float) -> Remark:
    values, margin = solutes[name], _MARGIN * (high - low)
    span = f"{low:.2f} to {high:.2f}"
    return Remark(
        (values < low - margin) | (values > high + margin),
        lambda row: f"{name} = {values[row]:.2f} is outside the fitted range, {span}",
    )

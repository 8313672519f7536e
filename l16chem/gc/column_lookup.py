"""The column that a caller means, and solutes and doubts on it."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

from ..base.arrays import Floats
from ..base.constants import ZERO_CELSIUS
from ..base.tables import PathLike
from ..errors import L16Error, Notice, check_number
from ..partition.system import System, load_system
from ..phases.analytes import Analytes, make_analytes
from ..phases.indices import analytes_on
from ..phases.stationary import StationaryPhase, range_remarks, shipped_phases, temperature_remark
from ..phases.stereoisomers import stereo_remarks
from ..predict.items import describe_many
from ..predict.methods import Options
from ..results.column import Remark
from ..results.solutes import Solutes
from .column_text import ShippedColumn, parse_column
from .own_column import OwnColumn

GcColumn: TypeAlias = StationaryPhase | OwnColumn
PhaseLike: TypeAlias = "ShippedColumn | System | PathLike | Mapping[Any, System | PathLike]"


def find_column(phase: PhaseLike | StationaryPhase) -> tuple[GcColumn, dict[str, float]]:
    """The column, and the dimensions that were given with its name."""
    if isinstance(phase, StationaryPhase):
        return phase, {}
    if isinstance(phase, Mapping):
        for celsius in phase:
            check_number("the temperature of a system", celsius, -ZERO_CELSIUS, "°C")
        if not phase:
            template = "your own column needs a system for at least one temperature"
            raise L16Error(Notice("bad_method", template, field="phase"))
        return OwnColumn([_system(phase[celsius]) for celsius in sorted(phase)], sorted(phase)), {}
    if isinstance(phase, str) and not os.path.isfile(phase):  # noqa: PTH113, as a name may be long
        phase = parse_column(phase)
    if isinstance(phase, ShippedColumn):
        return shipped_phases()[phase.phase], phase.dimensions
    return OwnColumn([_system(phase)], []), {}


def _system(system: System | PathLike) -> System:
    if not isinstance(system, System | str | os.PathLike):
        template = "a phase is a name, a System or its file, not {given}"
        raise L16Error(Notice("bad_method", template, field="phase", given=type(system).__name__))
    return system if isinstance(system, System) else load_system(system)


def describe_analytes(
    items: Sequence[Any], options: Options, column: GcColumn
) -> tuple[Analytes, Solutes, dict[int, L16Error]]:
    """Those that have descriptors, in order, and the errors of the others by their place."""
    solutes, errors = describe_many(items, options)
    if isinstance(column, OwnColumn):
        return make_analytes(solutes, None), solutes, errors
    return analytes_on(solutes, column), solutes, errors


def column_remarks(
    column: GcColumn, solutes: Solutes, celsius: Floats, slack: float = 0
) -> list[Remark]:
    """About descriptors, temperatures and stereoisomers that the fit did not reach."""
    return [
        *range_remarks(solutes, column.ranges),
        temperature_remark(celsius, column.temperatures, slack),
        *stereo_remarks(solutes, "retention", knows_geometry=isinstance(column, StationaryPhase)),
    ]

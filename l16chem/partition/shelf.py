"""Which solvents take part in a ranking."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence

from ..base.constants import ZERO_CELSIUS
from ..chem.structure import StructureLike
from ..errors import L16Error, check_number
from ..phases.named import Phase, find_phase, split_list
from .coefficients import listed_phases

BoilingRange = tuple[float | None, float | None]  # °C

# What a synthetic or an analytical laboratory keeps by the litre, by the ids of solvents.tsv.
COMMON = frozenset(
    (
        *("pentane", "hexane", "heptane", "isooctane", "cyclohexane", "toluene"),
        *("dichloromethane", "chloroform", "1_2_dichloroethane"),
        *("diethyl_ether", "diisopropyl_ether", "methyl_tert_butyl_ether"),
        *("cyclopentyl_methyl_ether", "tetrahydrofuran", "2_methyltetrahydrofuran", "1_4_dioxane"),
        *("ethyl_acetate", "isopropyl_acetate", "butyl_acetate"),
        *("acetone", "2_butanone", "4_methyl_2_pentanone"),
        *("water", "methanol", "ethanol", "2_propanol", "1_butanol", "1_octanol"),
        *("acetonitrile", "dimethylformamide", "dimethyl_sulfoxide"),
    )
)


def choose_solvents(
    solvents: str | Iterable[StructureLike] | None,
    start: Phase,
    *,
    immiscible: bool = False,
    common: bool = False,
    boiling_range: BoilingRange | None = None,
) -> list[Phase]:
    """Those given, or else all that have a name, as far as they pass the filters."""
    if solvents is None:
        phases = listed_phases(start)
    elif isinstance(solvents, Iterable):
        items = split_list(solvents) if isinstance(solvents, str) else solvents
        phases = list(map(find_phase, items))
    else:
        raise L16Error(f"solvents must be a list of names or structures, not {solvents!r}")
    if immiscible:
        if unknown := [p.name for p in phases if p.kind == "solvent" and p.miscible is None]:
            raise L16Error(f"whether {unknown[0]} mixes with water is not known")
        phases = [phase for phase in phases if phase.kind == "solvent" and not phase.miscible]
    if common:
        phases = [phase for phase in phases if phase.id in COMMON]
    if boiling_range is not None:
        low, high = _check_range(boiling_range)
        phases = [phase for phase in phases if low <= boiling_point(phase) <= high]
    return phases


def boiling_point(phase: Phase) -> float:
    """In °C, and NaN if it is not known, or the phase is no pure liquid."""
    return phase.boils if phase.smiles and math.isfinite(phase.boils) else math.nan


def _check_range(limits: BoilingRange) -> tuple[float, float]:
    if isinstance(limits, str) or not isinstance(limits, Sequence) or len(limits) != 2:
        raise L16Error(f"boiling_range is (lowest, highest) in °C, as (None, 100), not {limits!r}")
    low, high = (
        unlimited if limit is None else check_number("a boiling point", limit, -ZERO_CELSIUS, "°C")
        for limit, unlimited in zip(limits, (-math.inf, math.inf))
    )
    if low > high:
        raise L16Error(f"the lowest boiling point, {low:g}, is above the highest, {high:g}")
    return low, high

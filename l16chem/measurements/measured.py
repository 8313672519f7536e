"""A user's own descriptors, found again by standardised structure."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from statistics import fmean
from typing import TYPE_CHECKING, TypeAlias

from ..base.tables import PathLike
from ..chem.structure import Structure

if TYPE_CHECKING:
    import pandas as pd

TableLike: TypeAlias = "pd.DataFrame | PathLike"

ASSUMED_SD = 0.05  # of a measured descriptor whose table gives none
ASSUMED_MELTING_SD = 2.0  # K


@dataclass(frozen=True)
class Solute:
    """A structure and what was measured for it, by column: `L`, `L_sd`, `melting_point` (°C)."""

    structure: Structure
    values: Mapping[str, float]
    name: str = ""


@dataclass(frozen=True)
class Measured:
    """`solutes` has one mean entry per structure without stereochemistry, `isomers` with it."""

    solutes: Mapping[str, Solute]
    isomers: Mapping[str, Solute]


def collect(solutes: Iterable[Solute]) -> Measured:
    by_key: dict[str, list[Solute]] = defaultdict(list)
    by_smiles: dict[str, list[Solute]] = defaultdict(list)
    for solute in solutes:
        by_key[solute.structure.key].append(solute)
        by_smiles[solute.structure.smiles].append(solute)
    return Measured(
        {key: _mean(same) for key, same in by_key.items()},
        {smiles: _mean(same) for smiles, same in by_smiles.items()},
    )


def _mean(same: list[Solute]) -> Solute:
    columns = {column for solute in same for column in solute.values}
    values = {c: fmean(s.values[c] for s in same if c in s.values) for c in columns}
    return Solute(same[0].structure, values, same[0].name)


def look_up(measured: Measured | None, structure: Structure) -> tuple[Mapping[str, float], str]:
    """The measured values of a structure, and a warning if they are those of a stereoisomer."""
    if measured is None or structure.key not in measured.solutes:
        return {}, ""
    if structure.smiles in measured.isomers:
        return measured.isomers[structure.smiles].values, ""
    return measured.solutes[
        structure.key
    ].values, "measured on a structure with other or no stereochemistry"

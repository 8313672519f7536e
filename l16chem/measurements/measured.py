"""A user's own measurements, found again by standardised structure."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean, stdev
from typing import TYPE_CHECKING, TypeAlias

from ..base.tables import PathLike
from ..chem.structure import Structure
from ..errors import Notice

if TYPE_CHECKING:
    import pandas as pd

TableLike: TypeAlias = "pd.DataFrame | PathLike"

ASSUMED_SD = 0.05  # of a measured descriptor whose table gives none


_OTHER_ISOMER = Notice(
    "measured_isomer", "measured on a structure with other or no stereochemistry"
)
_SDS_APART = 4  # by which repeats that state their sd may differ


@dataclass(frozen=True)
class Solute:
    """A structure and what was measured for it, by name: `L`, `L_sd`, `melting_point` (°C)."""

    structure: Structure
    values: Mapping[str, float]
    name: str = ""
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Measured:
    """`solutes` has one mean entry per structure without stereochemistry, `isomers` with it.

    `notes` say how the table was read.
    """

    solutes: Mapping[str, Solute]
    isomers: Mapping[str, Solute]
    notes: tuple[str, ...] = ()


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


def disagreements(solutes: Iterable[Solute]) -> list[Notice]:
    """A notice for each compound and quantity whose repeats disagree."""
    by_smiles: dict[str, list[Solute]] = defaultdict(list)
    for solute in solutes:
        by_smiles[solute.structure.smiles].append(solute)
    return [notice for same in by_smiles.values() for notice in _disagreements(same)]


def _mean(same: Sequence[Solute]) -> Solute:
    if len(same) == 1:
        return same[0]
    names = {name for solute in same for name in solute.values}
    values = {name: fmean(_repeats(same, name)) for name in names}
    doubts = list(_disagreements(same))
    for doubt in doubts:
        values[f"{doubt.data['name']}_sd"] = stdev(_repeats(same, doubt.data["name"]))
    said = dict.fromkeys([*(warning for solute in same for warning in solute.warnings), *doubts])
    return Solute(same[0].structure, values, same[0].name, tuple(said))


def _repeats(same: Sequence[Solute], name: str) -> list[float]:
    return [solute.values[name] for solute in same if name in solute.values]


def _disagreements(same: Sequence[Solute]) -> Iterator[Notice]:
    from .quantities import tolerance_of  # `import l16chem` does without the readers of tables

    for name in sorted({name for solute in same for name in solute.values}):
        values = _repeats(same, name)
        allowed = max(
            [tolerance_of(name), *(_SDS_APART * sd for sd in _repeats(same, f"{name}_sd"))]
        )
        if max(values) - min(values) > allowed:
            template = (
                "the measurements of {name} for {compound} disagree, from {low:.4g} to {high:.4g}; "
                "their mean is used"
            )
            compound = same[0].name or same[0].structure.smiles
            data = {"name": name, "compound": compound, "low": min(values), "high": max(values)}
            yield Notice("repeats_disagree", template, **data)


def _find(measured: Measured | None, structure: Structure) -> tuple[Solute | None, bool]:
    """The entry of a structure, and whether it is that of this very stereoisomer."""
    if measured is None or structure.key not in measured.solutes:
        return None, True
    if structure.smiles in measured.isomers:
        return measured.isomers[structure.smiles], True
    return measured.solutes[structure.key], False


def look_up(measured: Measured | None, structure: Structure) -> tuple[Mapping[str, float], str]:
    """The measured values of a structure, and a warning if they are those of a stereoisomer."""
    solute, is_exact = _find(measured, structure)
    return solute.values if solute else {}, "" if is_exact else _OTHER_ISOMER


def warnings_of(measured: Measured | None, structure: Structure) -> tuple[str, ...]:
    """All that is doubtful about the measurements of a structure."""
    solute, is_exact = _find(measured, structure)
    return (_OTHER_ISOMER,) * (not is_exact) + (solute.warnings if solute else ())

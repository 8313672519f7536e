"""log K in solvents and retention indices, as observations of the state."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from statistics import median

import numpy as np

from l16chem.base.arrays import Floats
from l16chem.base.constants import ZERO_CELSIUS
from l16chem.base.tables import read_tsv
from l16chem.chem.structure import Structure
from l16chem.errors import L16Error
from l16chem.fitting.observations import Observation
from l16chem.fitting.own_model import is_defined_as_zero
from l16chem.models.mcgowan import mcgowan_volume
from l16chem.phases.analytes import alkane_design
from l16chem.phases.equation import CONSTANTS
from l16chem.phases.named import Phase, find_phase, named_phases
from l16chem.phases.stationary import temperature_terms
from l16chem.phases.steps import residual_equations
from l16chem.phases.transfer import make_pair
from l16chem.results.state import DESCRIPTORS, VARIABLES

from ..literature import INDEX_SOURCES, Literature, Row, index_source, key_of

_INDEPENDENT = 6  # solvents, at most, that one solute's values are worth
# A solid's log K from air often rests on a fitted concentration in the gas.
_DOUBT_OF_SOLID, _SOLID_FROM, _LARGE_VOLUME = 1.0, 40, 1.2
# Few solutes have such values, and the large tables would else bend log Kaw and log Koa apart.
_EMPHASIS = {"water": 15, "air": 3}
_KELVINS = np.linspace(280, 590, 160)
_LOG_K = 0.75  # typical of a band, on its way through a programmed oven
_NOISE_OF_INDEX = 0.07  # in units of L, of which one is 200 of the index


def volume_of(structure: Structure) -> float:
    try:
        return mcgowan_volume(structure)
    except L16Error:
        return math.nan


def solvent_smiles(row: Row) -> str:
    """partitions.csv draws one solvent as its 2-methyl isomer."""
    return "CC(C)CCO" if row["to_phase"] == "3-methyl-1-butanol" else row["to_phase_smiles"]


def solvent_rows(literature: Literature) -> list[Row]:
    """Each with `smiles`, `from_phase`, `solvent` (a SMILES) and `value`."""
    smiles = {r["id"]: r["smiles"] for n in ("solutes", "solutes_more") for r in literature.rows(n)}
    first = (
        row | {"smiles": smiles[row["solute_id"]], "solvent": solvent_smiles(row)}
        for row in literature.rows("partitions")
    )
    more = (
        row | {"from_phase": "air", "solvent": row["solvent_smiles"]}
        for row in literature.rows("partitions_more")
    )
    return [row | {"value": row["log_k"]} for row in (*first, *more) if not row["outlier"]]


@cache
def named_solvent(smiles: str) -> Phase | None:
    return _solvents_by_key().get(key_of(smiles))


@cache
def _solvents_by_key() -> dict[str, Phase]:
    return {key_of(phase.smiles): phase for phase in named_phases() if phase.kind == "solvent"}


def solvents(literature: Literature, melting: Mapping[str, float]) -> Iterator[Observation]:
    """Through the solvents' shipped equations, which are fitted on literature descriptors."""
    by_solute = defaultdict(list)
    for row, structure in literature.neutral(solvent_rows(literature)):
        if solvent := named_solvent(row["solvent"]):
            by_solute[structure.key, row["from_phase"]].append(
                (structure, solvent, float(row["value"]))
            )
    offsets, gradients = residual_equations()
    for (key, start), found in by_solute.items():
        volume = volume_of(found[0][0])
        is_solid = melting[key] > _SOLID_FROM if key in melting else volume > _LARGE_VOLUME
        for structure, solvent, value in found:
            pair = make_pair(find_phase(start), solvent, None)
            slopes = pair.shares @ gradients
            slopes[DESCRIPTORS] += pair.equation.constants[1:]
            yield Observation(
                structure,
                f"{start} to a solvent",
                *_linear(
                    slopes, value - pair.equation.constants[0] - pair.shares @ offsets, volume
                ),
                noise=0.1,
                doubt=_DOUBT_OF_SOLID * (is_solid and start == "air") * len(found) ** 0.5,
                share=min(1, _INDEPENDENT / len(found)),
                support="",
                emphasis=_EMPHASIS[start],
                is_quoted=False,
            )


def indices(literature: Literature) -> Iterator[Observation]:
    """A compound has the log k of the n-alkane of its index, at the temperature of its elution."""
    repeats = defaultdict(list)
    for row, structure in literature.neutral(literature.rows("retention_indices")):
        repeats[structure.key, row["phase"], row["source"]].append((row, structure))
    for found in repeats.values():
        row, structure = found[0]
        index, source = median(float(r["index"]) for r, _ in found), index_source(row)
        # A value from one article on an essential oil is often that of another compound.
        is_lone = source == INDEX_SOURCES[0] and len({r["reference"] for r, _ in found}) == 1
        table = f"index on {row['phase']}, {source}" + ", one article" * is_lone
        if not (is_defined_as_zero(structure, "S") and abs(index - round(index, -2)) < 2):
            yield _index(structure, table, row["phase"], index, None, 1 + is_lone)
    for row, structure in literature.neutral(literature.rows("kovats_indices")):
        index, kelvin = float(row["RI_kovats_isothermal"]), float(row["T_degC"]) + ZERO_CELSIUS
        yield _index(structure, "isothermal index", "5-phenyl", index, kelvin, 1)


def _index(
    structure: Structure, table: str, phase: str, index: float, kelvin: float | None, noise: float
) -> Observation:
    alkane, following = alkane_design(np.array([index / 100, index / 100 + 1]))
    by_kelvin = temperature_terms(_KELVINS) @ _index_equations()[phase].T
    constants = by_kelvin[
        np.argmin(abs(_KELVINS - kelvin if kelvin else by_kelvin @ alkane - _LOG_K))
    ]
    step = following - alkane
    constants = constants * step[CONSTANTS.index("l")] / (constants @ step)
    slopes = np.zeros(len(VARIABLES))
    slopes[DESCRIPTORS] = constants[1:]
    linear = _linear(slopes, constants[1:] @ alkane[1:], volume_of(structure))
    return Observation(structure, table, *linear, _NOISE_OF_INDEX * noise, is_quoted=False)


def _linear(slopes: Floats, value: float, volume: float) -> tuple[dict[str, float], float]:
    """The slopes by name, and the value without the part of V, which is exact."""
    named = {name: slope for name, slope in zip(VARIABLES, slopes.tolist()) if abs(slope) > 1e-9}
    return named, float(value - named.pop("V", 0) * volume)


@cache
def _index_equations() -> dict[str, Floats]:
    rows = defaultdict(list)
    for row in read_tsv(Path(__file__).with_name("index_equations.tsv")).rows:
        rows[row["phase"]].append([row.number(n) for n in ("entropy", "enthalpy", "heat_capacity")])
    return {phase: np.array(coefficients) for phase, coefficients in rows.items()}

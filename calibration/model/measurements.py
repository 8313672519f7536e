"""Every literature table as observations of the state.

The noise given here says how a table's rows compare. The fit learns one factor for each table.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import cache
from statistics import median

import numpy as np

from l16chem.base.constants import ZERO_CELSIUS, R, T
from l16chem.chem.patterns import compile_smarts
from l16chem.chem.structure import Structure
from l16chem.fitting.observations import Observation
from l16chem.fitting.own_model import NOISE, is_defined_as_zero
from l16chem.models.extended.columns import LOG_RT, SOLUBILITY, additive_boiling
from l16chem.models.extended.error_terms import SUPPORT_OF
from l16chem.models.pka import predict_pka
from l16chem.phases.fugacity import WATER_VOLUME, fusion
from l16chem.properties.catalogue import PROPERTIES

from ..literature import Literature, Row, is_pcb
from ..pka import log_kow_from_log_d
from .partitioning import indices, solvents, volume_of

Values = Mapping[str, tuple[Structure, float]]  # by key

_SMALL = 6  # L up to which a literature value needs no source
# What each unit of L beyond that adds to the doubt of a value, by whether it cites a source: of L
# itself, and of the other descriptors as a multiple of their noise.
_DOUBT_OF_L = {True: 0.03, False: 0.2}
_DOUBT_OF_OTHERS = {True: 0.03, False: 0.15}
_SHARE_OF_PCB = 0.15  # the PCBs are one smooth family, and count as a few dozen compounds
# By variable, the noise of a value. Extreme ones are harder to measure, and some are derived.
_NOISE: dict[str, Callable[[float], float]] = {
    "boiling_point": lambda total: 0.03 * total**0.7,
    "melting_point": lambda _: 15,
    "dhvap": lambda value: 0.015 * max(value, 40),
    "dhsub": lambda value: 0.04 * max(value, 60),
    "log_kaw": lambda value: 0.12 + 0.03 * max(-value - 3, 0),
    "log_koa": lambda value: 0.15 + 0.03 * max(value - 6, 0),
    "log_koc": lambda _: 0.25,
    "log_kow": lambda value: 0.08 + 0.04 * max(value - 4, 0),
}
_NITROGEN, _SILICON = 7, 14
_SILOXANE = compile_smarts("[CH3][Si]([CH3])O[Si]([CH3])([CH3])O[Si]")
_CURVES = (-30, 200)  # °C, between which a vapour pressure is carried to 25 °C


def observations(literature: Literature) -> list[Observation]:
    melting = {key: value for key, (_, value) in _table(literature, "melting_point").items()}
    of_compounds = [
        *_descriptors(literature),
        *solvents(literature, melting),
        *indices(literature),
    ]
    of_substances = [
        *(row for name in _NOISE for row in _direct(literature, name)),
        *_candidates(literature),
        *_pressures(literature, melting),
        *_solubilities(literature, melting),
        *_pressure_curves(literature, melting),
    ]
    kept = [row for row in of_substances if is_of_neutral_form(row.structure, row.table)]
    return [row for row in of_compounds + kept if math.isfinite(row.value)]


def is_of_neutral_form(structure: Structure, table: str) -> bool:
    """In water and in its crystal, a zwitterion is not the molecule that the state is of."""
    return table == "melting_point" or not _is_zwitterion(structure)


@cache
def _is_zwitterion(structure: Structure) -> bool:
    has_nitrogen = any(atom.GetAtomicNum() == _NITROGEN for atom in structure.mol.GetAtoms())
    return has_nitrogen and bool(predict_pka([structure.mol]).is_zwitterion[0])


def is_cited(row: Row) -> bool:
    """The tables of PCBs and PFAS have no such column."""
    return bool(row.get("reference", True))


def descriptor_rows(literature: Literature) -> list[tuple[Row, Structure]]:
    """Endo's values of PFAS supersede Brown's."""
    *tables, pfas = (
        list(literature.neutral(literature.rows(name)))
        for name in ("solutes", "solutes_more", "solutes_pcb", "solutes_pfas")
    )
    superseded = {structure.key for _, structure in pfas}
    return [pair for table in tables for pair in table if pair[1].key not in superseded] + pfas


def _descriptors(literature: Literature) -> Iterator[Observation]:
    by_key = defaultdict(list)
    for row, structure in descriptor_rows(literature):
        by_key[structure.key].append((row, structure))
    for isomers in by_key.values():
        for row, structure in isomers:
            share = (_SHARE_OF_PCB if is_pcb(structure) else 1) / len(isomers)
            excess = 0 if is_defined_as_zero(structure, "S") else max(float(row["L"]) - _SMALL, 0)
            for name, noise in NOISE.items():
                if row[name] and not is_defined_as_zero(structure, name):
                    is_sound = is_cited(row) or name == "E"  # which follows from a refractive index
                    growth = (
                        _DOUBT_OF_L[is_sound] if name == "L" else noise * _DOUBT_OF_OTHERS[is_sound]
                    )
                    value = float(row[name])
                    yield Observation(
                        structure, name, {name: 1}, value, noise, growth * excess, share
                    )


def _medians(rows: Iterator[tuple[Structure, float]]) -> Values:
    found, structures = defaultdict(list), {}
    for structure, value in rows:
        found[structure.key].append(value)
        structures[structure.key] = structure
    return {key: (structures[key], median(values)) for key, values in found.items()}


def property_rows(literature: Literature, name: str) -> list[Row]:
    """Those of the table that checks a property, near 25 °C, with the measurement as `value`."""
    table, column = PROPERTIES[name].table or ("", "")
    rows = [row for row in literature.rows(table) if 24 <= float(row.get("T_degC", 25)) <= 26]
    return [row | {"value": row[column]} for row in rows]


def _table(literature: Literature, name: str) -> Values:
    rows = property_rows(literature, name)
    if name == "log_kow":
        rows += [row | {"value": row[name]} for row in literature.rows("log_kow_more")]
        rows = [row for row, s in literature.neutral(rows) if not _is_low_siloxane(s, row)]
    return _medians((s, float(row["value"])) for row, s in literature.neutral(rows))


def _is_low_siloxane(structure: Structure, row: Row) -> bool:
    """One series of log Kow rises by only 0.6 for each SiMe₂O. It lies 2 and more below what the
    same compounds' solubilities, and their log Koa plus log Kaw, call for. It is still scored."""
    units = sum(atom.GetAtomicNum() == _SILICON for atom in structure.mol.GetAtoms())
    return (
        units > 2 and _SILOXANE.occurs_in(structure.mol) and float(row["value"]) < 3.5 + 0.6 * units
    )


def _direct(literature: Literature, name: str) -> Iterator[Observation]:
    for structure, measured in _table(literature, name).values():
        value = float(additive_boiling(np.array(measured))) if name == "boiling_point" else measured
        yield Observation(
            structure, name, {name: 1}, value, _NOISE[name](value), support=SUPPORT_OF[name]
        )


def _candidates(literature: Literature) -> Iterator[Observation]:
    """log D of drug candidates, with what their ionisation takes off put back."""
    for structure, value, sd in log_kow_from_log_d(literature):
        yield Observation(
            structure, "log D", {"log_kow": 1}, value, sd / 2, support="water", is_quoted=False
        )


def _drop(melting: Mapping[str, float], structure: Structure) -> float:
    """What the liquid's log p or log S is above the solid's, if its melting point is known."""
    return float(fusion(np.array(melting.get(structure.key, -math.inf)).clip(-300), 0).drop)


def _pressures(literature: Literature, melting: Mapping[str, float]) -> Iterator[Observation]:
    for key, (structure, value) in _table(literature, "log_vp").items():
        drop = _drop(melting, structure)
        noise = 0.1 + 0.04 * max(-value, 0) + 0.1 * drop
        row = Observation(structure, "log_vp", {"log_vapor_pressure": 1}, value + drop, noise)
        yield replace(row, support="vapour", may_be_solid=key not in melting)


def _solubilities(literature: Literature, melting: Mapping[str, float]) -> Iterator[Observation]:
    for key, (structure, value) in _table(literature, "log_sw").items():
        drop = _drop(melting, structure)
        row = Observation(
            structure, "log_sw", SOLUBILITY, value + drop + LOG_RT, 0.15 + 0.15 * drop
        )
        yield replace(row, support="water", may_be_solid=key not in melting, may_be_gas=True)
    for structure, ln_gamma in _table(literature, "ln_gamma_water").values():
        value = -ln_gamma / math.log(10) - math.log10(WATER_VOLUME) + LOG_RT
        yield Observation(
            structure, "ln γ", SOLUBILITY, value, 0.08, support="water", is_quoted=False
        )


def _pressure_curves(literature: Literature, melting: Mapping[str, float]) -> Iterator[Observation]:
    """Each point ties the pressure at 25 °C to the enthalpy, by Clausius and Clapeyron."""
    curves = defaultdict(list)
    for row, structure in literature.neutral(literature.rows("pressure_by_temperature")):
        is_usable = row["state"] == "liquid" or structure.key in melting
        if is_usable and _CURVES[0] <= float(row["celsius"]) <= _CURVES[1]:
            curves[structure.key].append((row, structure))
    per_kj = 1000 / (R * math.log(10))
    for points in curves.values():
        for row, structure in points:
            kelvin, is_solid = float(row["celsius"]) + ZERO_CELSIUS, row["state"] == "solid"
            # Usual heat capacities of vaporization and of sublimation, in kJ/(mol·K).
            capacity = (
                -0.02 * volume_of(structure) if is_solid else -0.012 - 0.05 * volume_of(structure)
            )
            value = float(row["log_pa"]) - per_kj * capacity * (
                T / kelvin - 1 + math.log(kelvin / T)
            )
            yield Observation(
                structure,
                f"curve of a {row['state']}",
                {
                    "log_vapor_pressure": 1,
                    "dhsub" if is_solid else "dhvap": per_kj * (1 / T - 1 / kelvin),
                },
                value + is_solid * _drop(melting, structure),
                0.04 + 0.0005 * abs(kelvin - T) + 0.1 * is_solid,
                share=1 / len(points),
                support="vapour",
                is_quoted=False,
            )

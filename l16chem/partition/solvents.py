"""Partition coefficients into dry solvents and water, from air or from water."""

from __future__ import annotations

import json
import re
from dataclasses import replace
from functools import cache

from ..base.tables import DATA, read_tsv
from ..chem.structure import StructureLike, standardize
from ..errors import L16Error, suggest
from ..predict.api import describe
from ..predict.measured import TableLike
from ..predict.options import ModelLike, make_options
from ..results.descriptors import Descriptors
from ..results.property import Property
from .system import System, apply_system, system_from_json

PHASES = ("air", "water")
# These are calibrated on tables of their own; all other solvents share one calibration.
_OWN_ERROR_BARS = {
    **dict.fromkeys(("air to water", "water to air", "water to n-hexadecane"), "log_kaw"),
    "air to 1-octanol": "log_koa",
    "water to wet octanol": "log_kow",
}
_UNIT = "log10(mol/L per mol/L)"


def predict_partition(
    solute: StructureLike | Descriptors,
    solvent: str,
    from_phase: str = "air",
    *,
    strict: bool = False,
    model: ModelLike = None,
    measured: TableLike | None = None,
) -> Property:
    """log10 of the concentration in `solvent` over that in air or water, at 298 K.

    A solvent is named in any case, by a common synonym or by SMILES. It is dry, even from water,
    except for "wet octanol". Keywords are those of `predict_descriptors`.
    """
    system = solvent_system(solvent, from_phase)
    descriptors = describe(solute, make_options(strict=strict, model=model, measured=measured))
    if system.constants == {"l": 1}:
        source = "L itself"
        return Property(
            descriptors.L,
            descriptors.L_sd,
            _UNIT,
            source,
            descriptors.in_domain,
            descriptors.warnings,
        )
    return apply_system(system, descriptors, _OWN_ERROR_BARS.get(system.name, "system"), _UNIT)


def solvent_system(solvent: str, from_phase: str = "air") -> System:
    """The constants for a solvent, with the number of solutes and the SD of their fit."""
    start = str(from_phase).strip().casefold().replace("gas", "air")
    if start not in PHASES:
        raise L16Error(f"from_phase must be air or water, not {from_phase!r}")
    name = find_solvent(solvent)
    if f"{start} to {name}" not in _systems():
        other = PHASES[1 - PHASES.index(start)]
        raise L16Error(f"{name} has constants only from {other}, not from {start}")
    return _systems()[f"{start} to {name}"]


def list_solvents(from_phase: str = "air") -> list[str]:
    """The solvents that have constants from this phase."""
    prefix = solvent_system("n-hexadecane", from_phase).name.removesuffix("n-hexadecane")
    return [name.removeprefix(prefix) for name in _systems() if name.startswith(prefix)]


def find_solvent(text: str) -> str:
    if not isinstance(text, str):
        raise L16Error(f"a solvent is named by text, not by {type(text).__name__}")
    by_name, by_structure = _solvents()
    if _plain(text) in by_name:
        return by_name[_plain(text)]
    try:
        return by_structure[standardize(text, strict=True).key]
    except (L16Error, KeyError):
        spellings = [*by_name.values(), *by_name]
        hint = suggest(text, dict.fromkeys(spellings), "`l16chem partition --list` has them all")
        raise L16Error(f"there are no constants for the solvent {text!r}; {hint}") from None


def _plain(name: str) -> str:
    return re.sub(r"^n-|[\s_-]", "", name.strip().casefold())


@cache
def _solvents() -> tuple[dict[str, str], dict[str, str]]:
    by_name, by_structure = {"air": "air"}, {}
    for row in read_tsv(DATA / "solvents.tsv").rows:
        names = filter(None, [row["name"], *row["synonyms"].split("; ")])
        by_name |= {_plain(name): row["name"] for name in names}
        if row["smiles"]:
            by_structure[standardize(row["smiles"]).key] = row["name"]
    return by_name, by_structure


@cache
def _systems() -> dict[str, System]:
    stored = json.loads((DATA / "systems.json").read_text(encoding="utf-8"))["systems"]
    systems = list(map(system_from_json, stored))
    water = next(system for system in systems if system.name == "air to water")
    to_air = replace(
        water, name="water to air", constants={k: -x for k, x in water.constants.items()}
    )
    # Water to hexadecane is water to air and then air to hexadecane, which is L.
    onward = {**to_air.constants, "l": to_air.constants["l"] + 1}
    systems += [
        to_air,
        System("air to n-hexadecane", {"l": 1}),
        replace(to_air, name="water to n-hexadecane", constants=onward),
    ]
    return {system.name: system for system in systems}

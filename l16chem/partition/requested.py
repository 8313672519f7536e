"""The phases that a user asks of a batch, as columns."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import TypeAlias

from ..base.tables import PathLike
from ..errors import L16Error
from ..phases.named import as_id, as_mol, find_phase, split_list
from ..phases.pair import Pair, partition_columns
from ..phases.transfer import check_temperature
from .coefficients import find_pair
from .system import System, load_system

__all__ = ["Pair", "PhasesLike", "find_pairs", "partition_columns"]

PhaseLike: TypeAlias = "str | System | PathLike"
PhasesLike: TypeAlias = "PhaseLike | Iterable[PhaseLike] | None"

_SIGNS = str.maketrans({"=": "_double_", "#": "_triple_", "(": "_branch_", ")": "_end_"})


def find_pairs(phases: PhasesLike, temperature: float | None = None) -> tuple[Pair, ...]:
    """Each phase is "toluene" (from air), "water/toluene", a `System` or a saved one's path.

    A text may list several, with commas. `temperature` is in °C.
    """
    temperature = check_temperature(temperature)
    items = _items(phases)
    pairs = [_find_pair(item, temperature) for item in items]
    found: dict[str, Pair] = {}
    for item, pair in zip(items, pairs):
        if (
            isinstance(item, str)
            and not is_saved_system(item)
            and any(_clash(pair, p) for p in pairs)
        ):
            pair = replace(pair, column="_".join(("log_k", *map(_spelt_out, _split(item)))))
        if _clash(pair, found.setdefault(pair.column, pair)):
            raise L16Error(f"two phases would share the column {pair.column}; rename one")
    if temperature is not None and not found:
        raise L16Error("temperature applies only to phases, and none is given")
    return tuple(found.values())


def _clash(first: Pair, second: Pair) -> bool:
    same = first.equation.constants == second.equation.constants
    return first.column == second.column and not same.all()


def _spelt_out(text: str) -> str:
    """A phase's id, but with a word for each sign of a SMILES, which an id would drop."""
    phase = find_phase(text)
    return as_id(phase.smiles.translate(_SIGNS)) if phase.id == as_id(phase.smiles) else phase.id


def _items(phases: PhasesLike) -> list[PhaseLike]:
    if phases is None:
        return []
    if isinstance(phases, str) and not (is_saved_system(phases) and os.path.isfile(phases)):  # noqa: PTH113
        return [*split_list(phases)]
    if isinstance(phases, str | System | os.PathLike):
        return [phases]
    if isinstance(phases, bytes) or not isinstance(phases, Iterable):
        raise L16Error(f"a phase is a name, a SMILES, a System or a path, not {phases!r}")
    return [item for phase in phases for item in _items(phase)]


def is_saved_system(text: str) -> bool:
    """No other text is taken as a path: neither a whole list, nor an item of `split_list`."""
    return text.casefold().endswith(".json")


def _find_pair(item: PhaseLike, temperature: float | None) -> Pair:
    if isinstance(item, str) and not is_saved_system(item):
        start, end = _split(item)
        return find_pair(end, start, temperature)
    return system_pair(item, temperature)


def system_pair(item: PhaseLike, temperature: float | None) -> Pair:
    system = item if isinstance(item, System) else load_system(item)
    label = system.name if isinstance(item, System) else Path(item).stem
    pair = replace(system.pair, column=f"log_k_{as_id(label.casefold())}")
    if temperature is None:
        return pair
    note = f"{label} is given at the temperature of its own measurements, which is not recorded"
    return replace(pair, notes=(note,))


def _split(text: str) -> tuple[str, str]:
    """A slash parts two phases, unless it belongs to a double bond of a SMILES."""
    if "/" not in text or text.startswith("InChI=") or _has_slashes_of_its_own(text):
        return "air", text
    cuts = [(text[:i], text[i + 1 :]) for i, letter in enumerate(text) if letter == "/"]
    return next((cut for cut in reversed(cuts) if _has_slashes_of_its_own(cut[0])), cuts[0])


def _has_slashes_of_its_own(text: str) -> bool:
    mol = as_mol(text)
    return mol is not None and any(bond.GetStereo() for bond in mol.GetBonds())

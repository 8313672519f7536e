"""The terms that a prediction of the extended model is the sum of."""

from __future__ import annotations

from dataclasses import replace

from ...chem.structure import Structure
from ...results.groups import Group
from ...results.prediction import Contribution
from .columns import OWN
from .families import FAMILIES
from .format1 import sums as format1
from .graph import read_graph
from .groups import gather
from .model import Model
from .sums import Occurrences, find_rows


def contributions(structure: Structure, model: Model) -> list[Contribution]:
    terms = []
    for row, found in sorted(occurrences(structure, model).items()):
        fragment = model._fragments[row]
        value = float(model._values[row, len(model.descriptors) - 1])
        atoms = sorted(map(structure.caller_atoms, found))
        label, power = fragment.label or fragment.id, _power(model, fragment.family)
        if power != 1 and len(atoms[0]) == 1:  # one term for all its atoms
            label += f", square root of {len(atoms)}" if power else ""
            value, atoms = value * len(atoms) ** power, [tuple(i for (i,) in atoms)]
        else:
            value *= len(atoms) ** (power - 1)
        if value:
            terms.append(Contribution(fragment.id, label, len(atoms), value, tuple(atoms)))
    return terms


def groups(structure: Structure, model: Model) -> list[Group]:
    unmapped = replace(structure, atoms=range(len(structure.atoms)))
    return gather(structure, contributions(unmapped, model), model)


def occurrences(structure: Structure, model: Model) -> Occurrences:
    """For each row of the model that occurs, the atoms of each occurrence."""
    graph = read_graph([structure.mol])
    found = (find_rows if model._format > 1 else format1.find_rows)(graph, model)
    found.update((row, pattern.find(structure.mol)) for row, pattern in model._own)
    return {row: atoms for row, atoms in found.items() if atoms}


def _power(model: Model, family: str) -> float:
    if family == OWN:
        return 1
    return FAMILIES[family].power if model._format > 1 else format1.power_of(family)

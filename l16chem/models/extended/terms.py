"""The terms that a prediction of the extended model is the sum of."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from ...chem.patterns import Atoms
from ...chem.structure import Structure
from ...results.groups import Group
from ...results.prediction import Contribution
from .batch_graph import BatchGraph, read_graph
from .bends import BENDS
from .composition import composition_of, volumes
from .families import FAMILIES
from .format1 import sums as format1
from .grouping import Matches, gather
from .keys import keys_of
from .labels import atom_codes
from .model import OWN, Model
from .shapes import find_shapes
from .sums import Occurrences, lookup

_NOT_ADDITIVE = "size and polarity, beyond their sum"
# Families, of either format, that are about the first and the last of their atoms.
_TWO_ENDED = ["vicinal", "vicinal-function", "five-atom", "distant", "distant-function", "remote"]


class Summands(NamedTuple):
    """What one quantity is made of."""

    values: Floats  # of each row of the model
    bends: Floats  # what each bend adds to this molecule
    per_volume: float = 0  # McGowan's, which is exact and so has no column


def contributions(
    structure: Structure, model: Model, summands: Summands | None = None
) -> list[Contribution]:
    """By default, of log L16."""
    values, bends, per_volume = summands or _of_log_l16(model)
    terms = []
    for row, found in sorted(occurrences(structure, model).items()):
        fragment, value = model.fragments[row], float(values[row])
        atoms = sorted(map(structure.caller_atoms, found))
        label, power = fragment.label or fragment.id, _power(model, fragment.family)
        if power != 1 and len(atoms[0]) == 1:  # one term for all its atoms
            label += f", square root of {len(atoms)}" if power else ""
            value, atoms = value * len(atoms) ** power, [tuple(i for (i,) in atoms)]
        else:
            value *= len(atoms) ** (power - 1)
        if value:
            terms.append(Contribution(fragment.id, label, len(atoms), value, tuple(atoms)))
    if per_volume:
        volume = per_volume * float(_atom_volumes(structure).sum())
        terms.append(Contribution("volume", "McGowan volume", 1, volume, (tuple(structure.atoms),)))
    bent = [(bend, float(value)) for bend, value in zip(BENDS, bends) if value]
    return terms + [Contribution(bend.id, bend.label, 1, value, ()) for bend, value in bent]


def groups(
    structure: Structure,
    model: Model,
    summands: Summands | None = None,
    matches: Matches | None = None,
) -> list[Group]:
    """The same sum as that of `contributions`, which are too slow to build for a whole report."""
    values, bends, per_volume = summands or _of_log_l16(model)
    matches = matches or match_each([structure], model)[0]
    rows = matches.rows
    powers, constants, two_ended = _kinds_of_row(model)
    power, is_constant, is_two_ended = powers[rows], constants[rows], two_ended[rows]
    each = values[rows] * np.bincount(rows)[rows] ** (power - 1)
    constant = float(each[is_constant].sum())
    of_atoms = per_volume * _atom_volumes(structure) if per_volume else None
    found = gather(structure, matches, each * ~is_constant, is_two_ended, constant, of_atoms)
    bent = float(np.sum(bends))
    return [*found, Group("bend", _NOT_ADDITIVE, 1, bent, ())] if bent else found


def occurrences(structure: Structure, model: Model) -> Occurrences:
    """For each row of the model that occurs, the atoms of each occurrence."""
    rows, sizes, atoms = (array.tolist() for array in match_each([structure], model)[0])
    found: dict[int, list[Atoms]] = defaultdict(list)
    start = 0
    for row, size in zip(rows, sizes):
        found[row].append(tuple(atoms[start : start + size]))
        start += size
    return dict(found)


def match_each(structures: Sequence[Structure], model: Model) -> list[Matches]:
    mols = [structure.mol for structure in structures]
    if model.format == 1:
        fitted = [_flatten(format1.find_rows(read_graph([mol]), model)) for mol in mols]
    else:
        fitted = _match_keys(read_graph(mols), model)
    if not model.own:
        return fitted
    own = (_flatten({row: pattern.find(mol) for row, pattern in model.own}) for mol in mols)
    return [Matches(*map(np.concatenate, zip(*both))) for both in zip(fitted, own)]


def _match_keys(graph: BatchGraph, model: Model) -> list[Matches]:
    by_shape = []
    for families, atoms, products in find_shapes(graph, atom_codes(graph).tolist()):
        family, place = products.nonzero()
        keys = keys_of(products[family, place], families[family])
        sizes, owners = np.full(len(keys), len(atoms)), graph.molecule[atoms[0][place]]
        by_shape.append((keys, sizes, owners, np.array(atoms).T[place].ravel()))
    keys, sizes, owners, flat = map(np.concatenate, zip(*by_shape))
    table = lookup(model)
    places = table.find(keys)
    listed = places < len(table.rows)
    flat, owners = flat[listed.repeat(sizes)], owners[listed]

    def by_molecule(values: Ints, molecule: Ints) -> list[Ints]:
        stops = np.bincount(molecule, minlength=len(graph.first_atom)).cumsum()
        return np.split(values[molecule.argsort(kind="stable")], stops[:-1])

    of_atoms = graph.molecule[flat]
    rows, sizes_of_each = (
        by_molecule(x, owners) for x in (table.rows[places[listed]], sizes[listed])
    )
    atoms_of_each = by_molecule(flat - graph.first_atom[of_atoms], of_atoms)
    return list(map(Matches, rows, sizes_of_each, atoms_of_each))


def _flatten(found: Occurrences) -> Matches:
    rows = [row for row, matches in found.items() for _ in matches]
    matches = [atoms for matches in found.values() for atoms in matches]
    flat = [atom for atoms in matches for atom in atoms]
    return Matches(*(np.array(x, dtype=np.int64) for x in (rows, list(map(len, matches)), flat)))


def _of_log_l16(model: Model) -> Summands:
    return Summands(model.values[:, model.descriptors.index("L")], np.empty(0))


def _atom_volumes(structure: Structure) -> Floats:
    codes = atom_codes(read_graph([structure.mol])).tolist()
    return np.nan_to_num(volumes(composition_of(codes, np.arange(len(codes)))))


@lru_cache(maxsize=8)
def _kinds_of_row(model: Model) -> tuple[Floats, Bools, Bools]:
    """Each row's power, whether it is the constant, and whether it is two-ended."""
    families = [fragment.family for fragment in model.fragments]
    powers = np.array([_power(model, family) for family in families], dtype=float)
    return powers, np.isin(families, ["constant"]), np.isin(families, _TWO_ENDED)


def _power(model: Model, family: str) -> float:
    if family == OWN:
        return 1
    return FAMILIES[family].power if model.format > 1 else format1.power_of(family)

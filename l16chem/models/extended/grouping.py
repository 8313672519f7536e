"""The model's overlapping fragments, gathered into a chemist's groups and their interactions."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from ...chem.functional_groups import find_parts
from ...chem.graph import AROMATIC_BOND, Graph
from ...chem.patterns import Atoms
from ...chem.structure import Structure
from ...results.groups import Group, Kind

Couple = tuple[int, int]  # of atoms or of parts, the lower number first

_CARBON = 6


class Matches(NamedTuple):
    """Every occurrence of a model's fragments in one molecule."""

    rows: Ints  # per occurrence, its row in the model
    sizes: Ints  # per occurrence, its number of atoms
    atoms: Ints  # of one occurrence after another, as `structure.mol` numbers them


def gather(
    structure: Structure,
    matches: Matches,
    values: Floats,
    is_two_ended: Bools,
    constant: float,
    of_atoms: Floats | None,
) -> list[Group]:
    """The groups sum to the constant, the `values` and what is given for the atoms.

    `values` and `is_two_ended` are by occurrence.
    A two-ended fragment is an interaction if it joins heteroatoms or ortho atoms of two parts.
    Any other is split evenly over its atoms.
    """
    graph = Graph(structure.mol)
    parts = find_parts(graph)
    owner = [0] * len(graph.bonds)
    for place, part in enumerate(parts):
        for atom in part.atoms:
            owner[atom] = place
    is_hetero = np.zeros(len(owner), dtype=bool)
    for atoms in graph.kinds.values():
        if structure.mol.GetAtomWithIdx(atoms[0]).GetAtomicNum() != _CARBON:
            is_hetero[atoms] = True
    ortho_atoms = set(_ortho_atoms(graph, owner))
    ortho = {_couple(owner[one], owner[other]): (one, other) for one, other in sorted(ortho_atoms)}

    interact, owners = is_hetero[:, None] & is_hetero, np.array(owner)
    for one, other in ortho_atoms:
        interact[one, other] = interact[other, one] = True
    interact &= owners[:, None] != owners
    stops = matches.sizes.cumsum()
    firsts, lasts = matches.atoms[stops - matches.sizes], matches.atoms[stops - 1]
    chosen = (is_two_ended & (values != 0) & interact[firsts, lasts]).nonzero()[0]
    columns = (column[chosen].tolist() for column in (matches.rows, firsts, lasts, values))
    between: dict[Couple, float] = defaultdict(float)
    shown_ends, per_atom = dict(ortho), values / matches.sizes
    for _, one, other, value in sorted(zip(*columns)):
        couple = _couple(owner[one], owner[other])
        between[couple] += value
        shown_ends.setdefault(couple, _couple(one, other))
    per_atom[chosen] = 0
    shares = np.bincount(owners[matches.atoms], per_atom.repeat(matches.sizes), len(parts))
    if of_atoms is not None:
        shares += np.bincount(owner, of_atoms, len(parts))

    alike: dict[tuple[str, str, Kind], list[tuple[Atoms, float]]] = defaultdict(list)
    for part, share in zip(parts, shares.tolist()):
        alike["ring" if part.is_ring else "group", part.label, "part"].append((part.atoms, share))
    for couple, value in between.items():
        kind: Kind = "ortho" if couple in ortho else "interaction"
        label = " and ".join(sorted([parts[place].label for place in couple]))
        alike[kind, label, kind].append((shown_ends[couple], value))
    groups = [Group("constant", "any molecule", 1, constant, ())] if constant else []
    for (id, label, kind), found in alike.items():
        mean = math.fsum([value for _, value in found]) / len(found)
        places = tuple(sorted([structure.caller_atoms(atoms) for atoms, _ in found]))
        groups.append(Group(id, label, len(found), mean, places, kind))
    return groups


def _couple(one: int, other: int) -> Couple:
    return (one, other) if one < other else (other, one)


def _ortho_atoms(graph: Graph, owner: list[int]) -> Iterator[Couple]:
    """The first atoms of two substituents on either side of an aromatic bond."""
    outside = [[j for j in bonds if owner[j] != owner[i]] for i, bonds in enumerate(graph.bonds)]
    for i, bonds in enumerate(graph.bonds):
        for j, order in bonds.items() if outside[i] else ():
            if i < j and order == AROMATIC_BOND:
                yield from (_couple(a, b) for a in outside[i] for b in outside[j])

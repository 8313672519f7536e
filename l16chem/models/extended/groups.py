"""The model's overlapping fragments, gathered into a chemist's groups and their interactions."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache

from ...chem.graph import AROMATIC_BOND, Graph
from ...chem.groups import find_parts
from ...chem.patterns import Atoms
from ...chem.structure import Structure
from ...results.groups import Group, Kind
from ...results.prediction import Contribution
from .model import Model

# Families, of either format, that are about the first and the last of their atoms.
_TWO_ENDED = {"vicinal", "vicinal-function", "five-atom", "distant", "distant-function", "remote"}

Couple = frozenset[int]  # of atoms or of parts


def gather(structure: Structure, terms: Sequence[Contribution], model: Model) -> list[Group]:
    """`terms` number their atoms as `structure.mol` does. The groups have the same sum."""
    graph = Graph(structure.mol)
    parts = find_parts(graph)
    owner = {atom: place for place, part in enumerate(parts) for atom in part.atoms}
    is_hetero = [structure.mol.GetAtomWithIdx(i).GetAtomicNum() != 6 for i in range(len(owner))]
    ortho_atoms = set(_ortho_atoms(graph, owner))
    ortho = {frozenset(owner[atom] for atom in ends): tuple(sorted(ends)) for ends in ortho_atoms}

    families = _families(model)
    constant, shares = 0.0, [0.0] * len(parts)
    between: dict[Couple, float] = defaultdict(float)
    first_ends: dict[Couple, Atoms] = {}
    for term in terms:
        family = families[term.id]
        if family == "constant":
            constant += term.count * term.value
            continue
        for atoms in term.atoms:
            one, other = atoms[0], atoms[-1]
            if (
                family in _TWO_ENDED
                and owner[one] != owner[other]
                and ((is_hetero[one] and is_hetero[other]) or {one, other} in ortho_atoms)
            ):
                couple = frozenset((owner[one], owner[other]))
                between[couple] += term.value
                first_ends.setdefault(couple, tuple(sorted((one, other))))
            else:
                for atom in atoms:
                    shares[owner[atom]] += term.value / len(atoms)

    alike: dict[tuple[str, str, Kind], list[tuple[Atoms, float]]] = defaultdict(list)
    for part, share in zip(parts, shares):
        alike["ring" if part.is_ring else "group", part.label, "part"].append((part.atoms, share))
    for couple, value in between.items():
        kind: Kind = "ortho" if couple in ortho else "interaction"
        label = " and ".join(sorted(parts[place].label for place in couple))
        alike[kind, label, kind].append((ortho.get(couple, first_ends[couple]), value))
    groups = [Group("constant", "any molecule", 1, constant, ())] if constant else []
    for (id, label, kind), found in alike.items():
        mean = math.fsum(value for _, value in found) / len(found)
        places = tuple(sorted(structure.caller_atoms(atoms) for atoms, _ in found))
        groups.append(Group(id, label, len(found), mean, places, kind))
    return groups


def _ortho_atoms(graph: Graph, owner: dict[int, int]) -> Iterator[Couple]:
    """The first atoms of two substituents on either side of an aromatic bond."""
    outside = [[j for j in bonds if owner[j] != owner[i]] for i, bonds in enumerate(graph.bonds)]
    for i, bonds in enumerate(graph.bonds):
        for j, order in bonds.items():
            if i < j and order == AROMATIC_BOND:
                yield from (frozenset((a, b)) for a in outside[i] for b in outside[j])


@lru_cache(maxsize=8)
def _families(model: Model) -> dict[str, str]:
    return {fragment.id: fragment.family for fragment in model._fragments}

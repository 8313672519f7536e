"""The families of fragments that the extended model adds up.

They overlap on purpose. Each finer one is a small correction to the coarser ones, so a fragment
that the data never showed contributes nothing and the more general ones stand.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from . import labels as lb
from .fragments import Finder, Found, Reader, atom, path, star
from .labels import DONOR, HALOGEN, HALOGENS, POLAR, Atom, Label


@dataclass(frozen=True)
class Family:
    """A row adds value × count**power. `level` groups families in the error bar."""

    find: Finder
    level: str
    power: float = 1


def _molecule(_: Atom) -> Label:
    return Label("*", "any molecule")


def _polar(atom: Atom) -> Label | None:
    polar = atom.element not in (6, *HALOGENS)
    return Label("!#6;!#9;!#17;!#35;!#53", "polar atoms", POLAR) if polar else None


def _rings_and_halogens(atom: Atom) -> Label | None:
    if atom.aromatic:
        return Label("a", "aromatic atoms")
    if atom.ring_size:
        return Label("A;R", "other ring atoms")
    if atom.element in HALOGENS:
        return Label("#9,#17,#35,#53;!R", "halogens", HALOGEN)
    return None


def _donors_and_oxo(atom: Atom) -> Label | None:
    if atom.element in (7, 8) and atom.hydrogens:
        return Label("#7,#8;!H0", "donors", DONOR)
    if atom.element == 8 and atom.degree == 1:
        return Label("#8;H0;D1", "oxo groups", POLAR)
    return Label("#9", "fluorines", HALOGEN) if atom.element == 9 else None


def _polar_function(atom: Atom) -> Label | None:
    # Formaldehyde is left out, as its label would also fit the CH2 of an alkene.
    is_carbonyl = atom.oxo and atom.hydrogens < 2
    return lb.function(atom) if atom.element != 6 or is_carbonyl else None


def _ring_landmark(atom: Atom) -> Label | None:
    return lb.ring_kind(atom) if atom.ring_bonds > 2 or atom.element != 6 else None


def _together(*finders: Finder) -> Finder:
    return lambda family, reader: (found for find in finders for found in find(family, reader))


FAMILIES = {
    "constant": Family(atom(_molecule), "", power=0),
    "element": Family(atom(lb.element), "atoms"),
    "atom": Family(atom(lb.kind), "atoms"),
    "ring-shape": Family(atom(lb.ring_shape), "atoms"),
    "ring": Family(atom(lb.ring_kind), "atoms"),
    "function": Family(atom(lb.function), "atoms"),
    "bond": Family(path(1, lb.aromatic_element, bonds=lb.order_and_ring), "atoms"),
    "atom-bond": Family(path(1, lb.kind, bonds=lb.any_order), "bonds"),
    "function-bond": Family(path(1, lb.function, bonds=lb.order_and_ring), "bonds"),
    "neighbours": Family(star(lb.aromatic_element), "bonds"),
    "environment": Family(star(lb.function), "environments"),
    # Geminal halogens, acetals, amidines.
    "angle": Family(path(2, lb.aromatic_element, lb.aromatic_element, lb.any_order), "bonds"),
    "geminal": Family(path(2, lb.function, lb.aromatic_element), "environments"),
    # Ortho effects, vicinal branches, perfluoro chains, five-membered hydrogen bonds.
    "vicinal": Family(path(3, lb.role, inner_bonds=lb.setting), "pairs"),
    "vicinal-function": Family(path(3, lb.substituent, inner_bonds=lb.setting), "pairs"),
    "chain": Family(path(3, lb.kind, lb.aromatic_element, lb.any_order), "environments"),
    # Meta and peri effects, six-membered hydrogen bonds.
    "five-atom": Family(path(4, lb.active_role, inner_bonds=lb.setting), "pairs"),
    "distant": Family(_together(*(path(n, lb.heteroatom) for n in (2, 3, 4, 5, 6, 7))), "pairs"),
    "remote": Family(_together(*(path(n, lb.heteroatom) for n in (8, 9, 10))), "pairs"),
    # Fused and bridged rings, and where a heteroatom sits in them.
    "fusion": Family(_together(path(1, _ring_landmark), path(2, _ring_landmark)), "pairs"),
    # A tenth polar group adds less than the first.
    "saturation": Family(
        _together(atom(_polar), atom(_rings_and_halogens), atom(_donors_and_oxo)), "", power=0.5
    ),
    "repetition": Family(atom(lb.kind), "", power=0.5),
    "polar-repetition": Family(atom(_polar_function), "", power=0.5),
}


def find_fragments(reader: Reader) -> Iterator[Found]:
    for name, family in FAMILIES.items():
        yield from family.find(name, reader)

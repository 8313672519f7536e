"""The families of fragments of format 1.

They overlap on purpose. Each finer one is a small correction to the coarser ones, so a fragment
that the data never showed contributes nothing and the more general ones stand.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from .. import labels as lb
from .fragments import Finder, Reader, ShapeOccurrences, atom, path, star


@dataclass(frozen=True)
class OldFamily:
    """A row adds value × count**power. `level` groups families in the error bar."""

    find: Finder
    level: str
    power: float = 1


def _together(*finders: Finder) -> Finder:
    return lambda family, reader: (found for find in finders for found in find(family, reader))


FAMILIES = {
    "constant": OldFamily(atom(lb.molecule), "", power=0),
    "element": OldFamily(atom(lb.element), "atoms"),
    "atom": OldFamily(atom(lb.kind), "atoms"),
    "ring-shape": OldFamily(atom(lb.ring_shape), "atoms"),
    "ring": OldFamily(atom(lb.ring_kind), "atoms"),
    "function": OldFamily(atom(lb.function), "atoms"),
    "bond": OldFamily(path(1, lb.aromatic_element, bonds=lb.order_and_ring), "atoms"),
    "atom-bond": OldFamily(path(1, lb.kind, bonds=lb.any_order), "bonds"),
    "function-bond": OldFamily(path(1, lb.function, bonds=lb.order_and_ring), "bonds"),
    "neighbours": OldFamily(star(lb.aromatic_element), "bonds"),
    "environment": OldFamily(star(lb.function), "environments"),
    # Geminal halogens, acetals, amidines.
    "angle": OldFamily(path(2, lb.aromatic_element, lb.aromatic_element, lb.any_order), "bonds"),
    "geminal": OldFamily(path(2, lb.function, lb.aromatic_element), "environments"),
    # Ortho effects, vicinal branches, perfluoro chains, five-membered hydrogen bonds.
    "vicinal": OldFamily(path(3, lb.role, inner_bonds=lb.setting), "pairs"),
    "vicinal-function": OldFamily(path(3, lb.substituent, inner_bonds=lb.setting), "pairs"),
    "chain": OldFamily(path(3, lb.kind, lb.aromatic_element, lb.any_order), "environments"),
    # Meta and peri effects, six-membered hydrogen bonds.
    "five-atom": OldFamily(path(4, lb.active_role, inner_bonds=lb.setting), "pairs"),
    "distant": OldFamily(_together(*(path(n, lb.heteroatom) for n in (2, 3, 4, 5, 6, 7))), "pairs"),
    "remote": OldFamily(_together(*(path(n, lb.heteroatom) for n in (8, 9, 10))), "pairs"),
    # Fused and bridged rings, and where a heteroatom sits in them.
    "fusion": OldFamily(_together(path(1, lb.ring_landmark), path(2, lb.ring_landmark)), "pairs"),
    # A tenth polar group adds less than the first.
    "saturation": OldFamily(
        _together(atom(lb.polar), atom(lb.rings_and_halogens), atom(lb.donors_and_oxo)),
        "",
        power=0.5,
    ),
    "repetition": OldFamily(atom(lb.kind), "", power=0.5),
    "polar-repetition": OldFamily(atom(lb.polar_function), "", power=0.5),
}


def find_fragments(reader: Reader) -> Iterator[ShapeOccurrences]:
    for name, family in FAMILIES.items():
        yield from family.find(name, reader)

"""The families of fragments of format 1.

They overlap on purpose. Each finer one is a small correction to the coarser ones, so a fragment
that the data never showed contributes nothing and the more general ones stand.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from .. import labels as lb
from .fragments import Finder, Found, Reader, atom, path, star


@dataclass(frozen=True)
class Family:
    """A row adds value × count**power. `level` groups families in the error bar."""

    find: Finder
    level: str
    power: float = 1


def _together(*finders: Finder) -> Finder:
    return lambda family, reader: (found for find in finders for found in find(family, reader))


FAMILIES = {
    "constant": Family(atom(lb.molecule), "", power=0),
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
    "fusion": Family(_together(path(1, lb.ring_landmark), path(2, lb.ring_landmark)), "pairs"),
    # A tenth polar group adds less than the first.
    "saturation": Family(
        _together(atom(lb.polar), atom(lb.rings_and_halogens), atom(lb.donors_and_oxo)),
        "",
        power=0.5,
    ),
    "repetition": Family(atom(lb.kind), "", power=0.5),
    "polar-repetition": Family(atom(lb.polar_function), "", power=0.5),
}


def find_fragments(reader: Reader) -> Iterator[Found]:
    for name, family in FAMILIES.items():
        yield from family.find(name, reader)

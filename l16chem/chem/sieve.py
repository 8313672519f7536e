"""Skip the searches that cannot succeed, since each costs more than all this screening.

Every atom of a pattern asks for a kind of atom, such as [N;X3;H2], and every bond for two
kinds side by side. Kinds are few, so what each meets is worked out once, as the bits of an integer.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce
from operator import or_

from .graph import AtomQuery, Graph
from .patterns import Pattern

Link = tuple[AtomQuery, frozenset[float], AtomQuery]


def is_decided(pattern: Pattern | None) -> bool:
    """Does the pattern own just the atoms that have all its owned bits, with no search?"""
    return bool(
        pattern and len(pattern.owned) == 1 and pattern.search.is_simple and not pattern.stereo
    )


class Sieve:
    def __init__(self, patterns: Iterable[Pattern | None]) -> None:
        self._queries: dict[AtomQuery, int] = {}
        self._links: dict[Link, int] = {}
        # For each kind, its own bits, and those that it gains from each bond to a neighbour.
        self._known: dict[int, tuple[int, dict[float, dict[int, int]]]] = {}
        # For each pattern, the bits of all its atoms and of those that it owns.
        self.needs = [self._needs(pattern) if pattern else (0, 0) for pattern in patterns]

    def atom_masks(self, graph: Graph) -> list[int]:
        """For each atom, the queries that it and its bonds meet."""
        known, kinds = self._known, graph.kind
        for kind in graph.kinds.keys() - known.keys():
            atom = graph.mol.GetAtomWithIdx(graph.kinds[kind][0])
            known[kind] = sum(bit for q, bit in self._queries.items() if q.atom.Match(atom)), {}
        masks = []
        for kind, bonds in zip(kinds, graph.bonds):
            mask, gains = known[kind]
            for other, order in bonds.items():
                try:
                    mask |= gains[order][kinds[other]]
                except KeyError:
                    gain = self._gain(kind, order, kinds[other])
                    mask |= gains.setdefault(order, {}).setdefault(kinds[other], gain)
            masks.append(mask)
        return masks

    def _gain(self, kind: int, order: float, other: int) -> int:
        near, far, bits = self._known[kind][0], self._known[other][0], self._queries
        return sum(
            bit
            for (first, orders, second), bit in self._links.items()
            if bits[first] & near and order in orders and bits[second] & far
        )

    def _needs(self, pattern: Pattern) -> tuple[int, int]:
        bits = [self._queries.setdefault(q, self._next_bit()) for q in pattern.search.atom_queries]
        for atom, first, orders, second in pattern.search.links:
            bits[atom] |= self._links.setdefault((first, orders, second), self._next_bit())
        return reduce(or_, bits), reduce(or_, [bits[i] for i in pattern.owned])

    def _next_bit(self) -> int:
        return 1 << (len(self._queries) + len(self._links))

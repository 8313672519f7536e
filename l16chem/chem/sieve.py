"""Skip the searches that cannot succeed, since each costs more than all this screening.

Every atom of a pattern makes a demand on an atom's kind, such as [N;X3;H2]. Which demands each
kind meets is worked out once, as the bits of an integer.
"""

from __future__ import annotations

from collections.abc import Iterable

from .graph import Demand, Graph
from .patterns import Pattern


class Sieve:
    def __init__(self, patterns: Iterable[Pattern | None]) -> None:
        self._bits: dict[Demand, int] = {}
        self._masks: dict[int, int] = {}
        # For each pattern, the demands of all its atoms and of those that it owns.
        self.needs = [self._needs(pattern) if pattern else (0, 0) for pattern in patterns]

    def atom_masks(self, graph: Graph) -> list[int]:
        """For each atom, the demands that it meets."""
        masks = [0] * len(graph.bonds)
        for kind, atoms in graph.kinds.items():
            if kind not in self._masks:
                atom = graph.mol.GetAtomWithIdx(atoms[0])
                self._masks[kind] = sum(bit for d, bit in self._bits.items() if d.query.Match(atom))
            for index in atoms:
                masks[index] = self._masks[kind]
        return masks

    def _needs(self, pattern: Pattern) -> tuple[int, int]:
        bits = [self._bits.setdefault(d, 1 << len(self._bits)) for d in pattern.search.demands]
        return sum(set(bits)), sum({bits[i] for i in pattern.owned})

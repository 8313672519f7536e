"""Write a fragment down: its SMARTS, and its name in words."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

from . import labels as lb
from .batch_graph import BatchGraph
from .families import Family
from .labels import AtomLabel, Label

_decode = cache(lb.decode_atom)


class Speller:
    """Each shape has a method, which takes the atoms of one occurrence."""

    def __init__(self, graph: BatchGraph) -> None:
        self._atoms = list(map(_decode, lb.atom_codes(graph).tolist()))
        self._bonds: list[dict[int, lb.Bond]] = [{} for _ in self._atoms]
        columns = (graph.source, graph.target, graph.order, graph.in_ring)
        for source, target, order, in_ring in zip(*(column.tolist() for column in columns)):
            self._bonds[source][target] = lb.Bond(order, in_ring)

    def spell(self, family: Family, atoms: Sequence[int]) -> Label:
        """Of the two directions, the one that sorts first."""
        write = getattr(self, f"_{family.shape}")
        first: Label = min(write(family, *atoms), write(family, *reversed(atoms)))
        return first

    def _label(self, label: AtomLabel, atom: int) -> Label:
        found = label(self._atoms[atom])
        assert found
        return found

    def _atom(self, family: Family, i: int) -> Label:
        return _join("[{}:1]", "{}", self._label(family.ends, i))

    def _bond(self, family: Family, i: int, j: int) -> Label:
        one, other = self._label(family.ends, i), self._label(family.ends, j)
        return _join("[{}:1]{}[{}:2]", "{} {} {}", one, family.bonds(self._bonds[i][j]), other)

    def _angle(self, family: Family, i: int, centre: int, j: int) -> Label:
        one, other = self._arm(family, centre, i), self._arm(family, centre, j)
        middle = self._label(family.centre, centre)
        name = "{0} {1} {2} {3} {4}" if middle.smarts != "*" else "{0} and {4} on one atom"
        return _join("[{}:1]{}[{}:2]{}[{}:3]", name, *reversed(one), middle, *other)

    def _star(self, family: Family, centre: int, without: int = -1, number: int = 1) -> Label:
        arms = sorted(self._arm(family, centre, i) for i in self._bonds[centre] if i != without)
        name = "{} with " + ", ".join(["{}{}"] * len(arms)) if arms else "{} alone"
        parts = self._label(family.centre, centre), *(part for arm in arms for part in arm)
        return _join(f"[{{}}:{number}]" + "({}[{}])" * len(arms), name, *parts)

    def _twin(self, family: Family, i: int, j: int) -> Label:
        one, other = self._star(family, i, j), self._star(family, j, i, 2)
        return _join("{}{}{}", "({}) {} ({})", one, family.bonds(self._bonds[i][j]), other)

    def _vicinal(self, family: Family, left: int, i: int, j: int, right: int) -> Label:
        one, other = self._label(family.ends, left), self._label(family.ends, right)
        parts = one, family.bonds(self._bonds[i][j]), other
        return _join("[{}:1]~[*:2]{}[*:3]~[{}:4]", "{0} and {2} across {1} bond", *parts)

    def _pair(self, family: Family, i: int, j: int) -> Label:
        reached, distance = {i}, 0
        while j not in reached:
            reached, distance = {k for atom in reached for k in self._bonds[atom]}, distance + 1
        smarts = "[{}:1]" + "~*" * (distance - 1) + "~[{}:2]"
        one, other = self._label(family.ends, i), self._label(family.ends, j)
        return _join(smarts, f"{{}} and {{}}, {distance} bonds apart", one, other)

    def _arm(self, family: Family, centre: int, end: int) -> tuple[Label, Label]:
        return family.bonds(self._bonds[centre][end]), self._label(family.ends, end)


def _join(smarts: str, name: str, *parts: Label) -> Label:
    spelled, named, polarities = zip(*parts)
    return Label(smarts.format(*spelled), name.format(*named), max(polarities))

"""Lay a SMARTS on a graph. RDKit reads the SMARTS and judges each atom and bond; we do the walk.

RDKit's own search takes Ctrl-C for itself while it runs, and then returns the matches found so
far as if they were all. It leaves no sign of that but a line in a log.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import cache, lru_cache, partial
from operator import itemgetter
from typing import NamedTuple

from rdkit import Chem

from .graph import ORDERS, OTHER_BOND, AtomQuery, Graph, atom_query

Atoms = tuple[int, ...]
Filter = Callable[[Graph, set[int]], set[int]]  # gives those of the atoms that pass

_PLAIN_TERM = re.compile(r"!?(\*|#\d+|Cl|Br|[CNOSPFIAcnosa]|[HXD]\d|R|[+-]\d?)")


class _Bond(NamedTuple):
    orders: frozenset[float]
    query: Chem.Bond | None  # to be asked as well, if it cares about rings


@dataclass(frozen=True)
class _Route:
    """An order in which to place the atoms, each beside one that is already placed."""

    steps: list[tuple[int, int | None, frozenset[float]]]  # atom, its anchor's place, the orders
    closures: list[tuple[int, int, frozenset[float]]]  # the bonds that close rings, by place
    restore: Callable[[Atoms], Atoms]  # from this order to the pattern's


class Search:
    """A query made ready. Stereochemistry is not looked at."""

    def __init__(self, query: Chem.Mol) -> None:
        tests = [_read_atom(atom.GetSmarts()) for atom in query.GetAtoms()]
        self.atom_queries = [plain for plain, _ in tests]
        self._filters = [(i, check) for i, (_, checks) in enumerate(tests) for check in checks]
        self._bonds = {
            (bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()): _read_bond(bond)
            for bond in query.GetBonds()
        }
        self._ring_bonds = [(*ends, bond.query) for ends, bond in self._bonds.items() if bond.query]
        self._routes: dict[int, _Route] = {}
        # Each bond from either end: (atom, its query, the orders, the other atom's query).
        self.links = [
            (atom, self.atom_queries[atom], bond.orders, self.atom_queries[other])
            for ends, bond in self._bonds.items()
            for atom, other in (ends, ends[::-1])
        ]
        # One atom, or two with a bond, and nothing to ask but their kinds and its order.
        self.is_simple = len(tests) == 1 + bool(self.links) and not (
            self._filters or self._ring_bonds
        )
        self._pair = min(self.links)[1:] if self.is_simple and self.links else None

    def run(self, graph: Graph, firsts: Collection[int] | None = None) -> list[Atoms]:
        """Every match, or those that start at one of `firsts`."""
        allowed = list(map(graph.meeting.__getitem__, self.atom_queries))
        if not all(allowed):
            return []
        if firsts is not None:
            allowed[0] = allowed[0].intersection(firsts)
        found: list[Atoms]
        found = self._walk(graph, allowed) if len(allowed) > 1 else list(zip(allowed[0]))
        for first, second, query in self._ring_bonds:
            between = graph.mol.GetBondBetweenAtoms
            found = [m for m in found if query.Match(between(m[first], m[second]))]
        for place, check in self._filters:
            if found:
                passed = check(graph, {match[place] for match in found})
                found = [match for match in found if match[place] in passed]
        return found

    def starts(self, graph: Graph, atoms: set[int]) -> set[int]:
        """Those of the atoms at which a match starts."""
        if self._pair is None:
            return {match[0] for match in self.run(graph, atoms)}
        bonds, meeting = graph.bonds, graph.meeting
        first, orders, second = self._pair
        ends = meeting[second]
        return {
            atom
            for atom in atoms & meeting[first]
            for end, order in bonds[atom].items()
            if end in ends and order in orders
        }

    def _walk(self, graph: Graph, allowed: list[set[int]]) -> list[Atoms]:
        sizes = list(map(len, allowed))
        rarest = sizes.index(min(sizes))
        route = self._routes.get(rarest) or self._routes.setdefault(rarest, self._route(rarest))
        bonds = graph.bonds
        found: list[Atoms] = list(zip(allowed[rarest]))
        for atom, anchor, orders in route.steps:
            fits = allowed[atom]
            if anchor is None:
                found = [(*m, i) for m in found for i in fits if i not in m]
            else:
                found = [
                    m + (i,)  # noqa: RUF005, as this is twice as quick
                    for m in found
                    for i, order in bonds[m[anchor]].items()
                    if i in fits and order in orders and i not in m
                ]
            if not found:
                return found
        for first, second, orders in route.closures:
            found = [m for m in found if bonds[m[first]].get(m[second]) in orders]
        return list(map(route.restore, found)) if rarest or len(allowed) > 2 else found

    def _route(self, root: int) -> _Route:
        places, steps, left = {root: 0}, [], dict(self._bonds)
        while len(places) < len(self.atom_queries):
            ends = next((e for e in left if (e[0] in places) != (e[1] in places)), None)
            if ends is None:  # a further part of a pattern with a dot
                atom = min(set(range(len(self.atom_queries))).difference(places))
                steps.append((atom, None, frozenset[float]()))
            else:
                anchor, atom = ends if ends[0] in places else ends[::-1]
                steps.append((atom, places[anchor], left.pop(ends).orders))  # type: ignore[arg-type]
            places[atom] = len(places)
        closures = [(places[a], places[b], bond.orders) for (a, b), bond in left.items()]
        return _Route(list(steps), closures, itemgetter(*map(places.get, sorted(places))))


def _read_bond(query: Chem.Bond) -> _Bond:
    chain, ring = (
        frozenset(order for order, bond in samples if query.Match(bond))
        for samples in _sample_bonds()
    )
    return _Bond(chain | ring, None if chain == ring else query)


@cache
def _sample_bonds() -> list[list[tuple[float, Chem.Bond]]]:
    """A bond of each order outside a ring, and one inside."""
    samples = []
    for smiles in ("CC", "C1CC1"):
        bonds = []
        for kind in (*ORDERS, Chem.BondType.DATIVE):
            bond = Chem.MolFromSmiles(smiles).GetBondWithIdx(0)
            bond.SetBondType(kind)
            bonds.append((ORDERS.get(kind, OTHER_BOND), bond))
        samples.append(bonds)
    return samples


@lru_cache(maxsize=4096)
def _read_atom(smarts: str) -> tuple[AtomQuery, list[Filter]]:
    """What an atom requires of its kind, and the checks that look further."""
    text = re.sub(r":\d+$", "", smarts[1:-1]) if smarts.startswith("[") else smarts
    plain, checks = ["*"], []
    for clause in _split(text, ";"):
        choices = [_split(choice, "&") for choice in _split(clause, ",")]
        kept = ["&".join(filter(_PLAIN_TERM.fullmatch, terms)) for terms in choices]
        if all(kept):
            plain.append(",".join(kept))
        if len(choices) == 1:
            checks += [_read_term(term) for term in choices[0] if not _PLAIN_TERM.fullmatch(term)]
        elif ",".join(kept) != clause:
            checks.append(partial(_any_of, [list(map(_read_term, terms)) for terms in choices]))
    return atom_query(f"[{';'.join(plain)}]"), checks


@lru_cache(maxsize=4096)
def _read_term(term: str) -> Filter:
    if term.startswith("!"):
        check = _read_term(term[1:])
        return lambda graph, atoms: atoms - check(graph, atoms)
    if term.startswith("$("):
        return Search(Chem.MolFromSmarts(term[2:-1])).starts
    if _PLAIN_TERM.fullmatch(term):
        plain = atom_query(f"[*;{term}]")
        return lambda graph, atoms: atoms & graph.meeting[plain]
    query = Chem.AtomFromSmarts(f"[*&{term}]")
    return lambda graph, atoms: {i for i in atoms if query.Match(graph.mol.GetAtomWithIdx(i))}


def _any_of(choices: list[list[Filter]], graph: Graph, atoms: set[int]) -> set[int]:
    passed: set[int] = set()
    for checks in choices:
        left = atoms - passed
        for check in checks:
            left = left and check(graph, left)
        passed |= left
    return passed


def _split(text: str, separator: str) -> list[str]:
    """Split a SMARTS expression, but not inside its recursions."""
    parts, depth = [""], 0
    for letter in text:
        depth += (letter == "(") - (letter == ")")
        if letter == separator and not depth:
            parts.append("")
        else:
            parts[-1] += letter
    return parts

"""A molecule cut as a chemist would cut it: ring systems, functional groups and single atoms."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from rdkit import Chem

from ..base.tables import SMARTS, read_tsv
from .graph import Graph
from .patterns import Atoms, Pattern, compile_cell

_CYCLIC = {2: "bi", 3: "tri", 4: "tetra", 5: "penta", 6: "hexa"}
_RING_NAMES: dict[object, str] = {}
_MOST_REMEMBERED = 5000


class Part(NamedTuple):
    label: str
    atoms: Atoms
    is_ring: bool = False


def find_parts(graph: Graph) -> list[Part]:
    """Every atom is in exactly one part, whatever the order of the atoms."""
    symbols, lone_labels = _by_kind(graph)
    rings = _ring_systems(graph.mol)
    parts = [Part(_name_ring(graph, atoms, symbols), atoms, True) for atoms in rings]
    free = set(range(len(graph.bonds))).difference(*(part.atoms for part in parts))
    present = {symbols[atom] for atom in free}
    for label, pattern, elements in _table("groups"):
        if not present.issuperset(elements):
            continue
        spare = [symbols[atom] for atom in free]
        if any(spare.count(x) < elements.count(x) for x in elements):
            continue
        if not (matches := pattern.find(graph)):
            continue
        found = list(filter(free.issuperset, matches))
        # Choosing between overlapping matches would depend on atom order, so neither is taken.
        claims = Counter(atom for atoms in found for atom in atoms)
        for atoms in found:
            if all(claims[atom] == 1 for atom in atoms):
                parts.append(Part(label, atoms))
                free.difference_update(atoms)
    return parts + [Part(lone_labels[atom], (atom,)) for atom in sorted(free)]


def _by_kind(graph: Graph) -> tuple[list[str], list[str]]:
    """Each atom's element, and that with its hydrogens. RDKit is asked once for each kind."""
    symbols, labels = {}, {}
    for kind, atoms in graph.kinds.items():
        atom = graph.mol.GetAtomWithIdx(atoms[0])
        symbols[kind] = atom.GetSymbol()
        labels[kind] = symbols[kind] + _counted("H", atom.GetTotalNumHs())
    return [symbols[kind] for kind in graph.kind], [labels[kind] for kind in graph.kind]


def _ring_systems(mol: Chem.Mol) -> Iterator[Atoms]:
    systems: list[set[int]] = []
    for ring in map(set, mol.GetRingInfo().AtomRings()):
        joined = ring.union(*(system for system in systems if system & ring))
        systems = [*(system for system in systems if not system & ring), joined]
    return (tuple(sorted(system)) for system in systems)


def _name_ring(graph: Graph, atoms: Atoms, symbols: list[str]) -> str:
    """Molecules share few ring systems, so each is searched for once."""
    place = {atom: i for i, atom in enumerate(atoms)}
    system = tuple(
        (
            graph.kind[atom],
            *[(place.get(other), order) for other, order in graph.bonds[atom].items()],
        )
        for atom in atoms
    )
    name = _RING_NAMES.get(system) or _search_ring(graph, atoms, symbols)
    if len(_RING_NAMES) < _MOST_REMEMBERED:
        _RING_NAMES[system] = name
    return name


def _search_ring(graph: Graph, atoms: Atoms, symbols: list[str]) -> str:
    members = set(atoms)
    bonds = sum(len(members.intersection(graph.bonds[atom])) for atom in atoms) // 2
    elements = _carbon_first([symbols[atom] for atom in atoms])
    for label, pattern, wanted in _table("rings"):
        is_alike = wanted == elements and pattern.query.GetNumBonds() == bonds
        if is_alike and members in map(set, pattern.find(graph)):
            return label
    formula = "".join(_counted(*item) for item in Counter(elements).items())
    aromatic = "aromatic " * all(graph.mol.GetAtomWithIdx(i).GetIsAromatic() for i in atoms)
    if bonds == len(atoms):
        return f"{aromatic}{formula} ring"
    return f"{aromatic}{_CYCLIC.get(bonds - len(atoms) + 1, 'poly')}cyclic {formula} system"


@cache
def _table(name: str) -> list[tuple[str, Pattern, list[str]]]:
    rows = read_tsv(SMARTS / f"{name}.tsv", ("smarts", "label")).rows
    patterns = [compile_cell(row, "smarts") for row in rows]
    return [(row["label"], p, _elements(p.query, p.owned)) for row, p in zip(rows, patterns)]


def _elements(mol: Chem.Mol, atoms: Iterable[int]) -> list[str]:
    return _carbon_first([mol.GetAtomWithIdx(atom).GetSymbol() for atom in atoms])


def _carbon_first(symbols: list[str]) -> list[str]:
    return sorted(symbols, key=lambda symbol: (symbol != "C", symbol))


def _counted(symbol: str, count: int) -> str:
    return f"{symbol}{count}" if count > 1 else symbol * count

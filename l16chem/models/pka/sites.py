"""The atoms that give or take a proton, by the rows of smarts/pka/sites.tsv.

Running fifty patterns on every molecule would cost more than all else in a batch. But a pattern
sees only two bonds far, and such surroundings are few, so each is put to the patterns once.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
from rdkit import Chem

from ...base.arrays import Bools, Floats, Ints
from ...base.tables import SMARTS
from ...chem import graph as searchable
from ...chem.patterns import Pattern, compile_cell, load_rules
from ..extended.graph import AROMATIC, Graph

_NO_GROUP = -1
_CARBON = 6
_MIXER = np.uint64(0x9E3779B97F4A7C15)  # odd, with its bits spread evenly

# For each kind of surroundings, the place in the table of its acid and of its base.
_MATCHED: dict[int, tuple[int, int]] = {}


@dataclass(frozen=True, eq=False)
class SiteTable:
    """One entry for each ionisable group."""

    names: Sequence[str]
    families: Sequence[str]
    patterns: Sequence[Pattern]
    is_base: Bools
    typical_pka: Floats


class Sites(NamedTuple):
    atom: Ints  # in the graph
    group: Ints  # the place in the table


@cache
def site_table() -> SiteTable:
    rows = [r.row for r in load_rules(SMARTS / "pka" / "sites.tsv", ("kind", "family", "pka"))]
    patterns = [compile_cell(row, "smarts") for row in rows]
    for row, pattern in zip(rows, patterns):
        if row["kind"] not in ("acid", "base"):
            raise row.error(f"the kind must be acid or base, not {row['kind']!r}")
        if pattern.owned != (0,):
            raise row.error("the first atom, and no other, must be mapped as the site")
    return SiteTable(
        [row["id"] for row in rows],
        [row["family"] for row in rows],
        patterns,
        np.array([row["kind"] == "base" for row in rows]),
        np.array([row.number("pka") for row in rows]),
    )


def find_sites(mols: Sequence[Chem.Mol], graph: Graph) -> Sites:
    """In the order of the atoms. One atom may be both an acid and a base."""
    atoms = _candidates(graph)
    keys = _surroundings(graph)[atoms].tolist()
    new = {key: atom for key, atom in zip(keys, atoms.tolist()) if key not in _MATCHED}
    by_molecule: dict[int, dict[int, int]] = {}
    for key, atom in new.items():
        molecule = graph.molecule[atom]
        by_molecule.setdefault(molecule, {})[int(atom - graph.first_atom[molecule])] = key
    for molecule, wanted in by_molecule.items():
        found = match_groups(mols[molecule], set(wanted))
        _MATCHED.update({key: found[atom] for atom, key in wanted.items()})
    groups = np.array([_MATCHED[key] for key in keys], dtype=np.int64).reshape(-1, 2)
    is_site = groups != _NO_GROUP
    return Sites(atoms[is_site.nonzero()[0]], groups[is_site])


def match_groups(mol: Chem.Mol, atoms: set[int]) -> dict[int, tuple[int, int]]:
    """The plain definition: for each atom, the first acid and the first base that match it."""
    table, graph = site_table(), searchable.Graph(mol)
    acids: dict[int, int] = {}
    bases: dict[int, int] = {}
    for place, (pattern, is_base) in enumerate(zip(table.patterns, table.is_base.tolist())):
        if not atoms.isdisjoint(graph.meeting[pattern.search.atom_queries[0]]):
            for atom in pattern.search.starts(graph, atoms):
                (bases if is_base else acids).setdefault(atom, place)
    return {atom: (acids.get(atom, _NO_GROUP), bases.get(atom, _NO_GROUP)) for atom in atoms}


def _candidates(graph: Graph) -> Ints:
    """Every heteroatom, and each CH that has or adjoins a multiple bond to one."""
    is_hetero = graph.element != _CARBON
    is_polarised = graph.count_edges((graph.order > AROMATIC) & is_hetero[graph.target]) > 0
    is_activated = is_polarised | (graph.count_edges(is_polarised[graph.target]) > 0)
    return (is_hetero | (is_activated & (graph.hydrogens > 0) & ~graph.aromatic)).nonzero()[0]


def _surroundings(graph: Graph) -> Ints:
    """For each atom, a hash of all that a pattern may ask about it."""
    is_hetero, target = graph.element != _CARBON, graph.target
    far = _hash(graph.element, graph.aromatic, graph.degree + graph.hydrogens)
    is_seen = is_hetero[target] | (graph.order > AROMATIC)
    beyond = _sum_edges(graph, _hash(far[target], graph.order) * is_seen)
    near = _hash(far, graph.charge, graph.hydrogens * is_hetero, graph.ring_bonds, beyond)
    around = _sum_edges(graph, _hash(near[target], graph.order))
    return _hash(near, graph.hydrogens, graph.ring_size, around)


def _hash(*parts: Ints | Bools) -> Ints:
    mixed = np.ones(len(parts[0]), dtype=np.uint64)
    for part in parts:
        mixed = (mixed + part.astype(np.uint64)) * _MIXER
        mixed ^= mixed >> np.uint64(32)
    return mixed.view(np.int64)


def _sum_edges(graph: Graph, values: Ints) -> Ints:
    """For each atom, the sum over its edges, which may wrap around."""
    running = np.concatenate([[0], values.cumsum()])
    return running[graph.first_edge + graph.degree] - running[graph.first_edge]

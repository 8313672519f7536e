"""The atoms that give or take a proton, by the rows of smarts/pka/sites.tsv.

Running every pattern on every molecule would cost more than all else in a batch. But a pattern
sees only a few bonds far, and such surroundings are few, so each is put to the patterns once.
"""

from __future__ import annotations

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from rdkit import Chem
from rdkit.Chem import rdMolDescriptors

from ...base.arrays import Bools, Floats, Ints
from ...base.tables import SMARTS
from ...base.threads import load_once
from ...chem import graph as searchable
from ...chem.patterns import Pattern, compile_cell, load_rules
from ..extended.batch_graph import AROMATIC, DOUBLE, BatchGraph

_NO_GROUP = -1
_BORON, _CARBON, _NITROGEN = 5, 6, 7
_POLAR = Chem.AtomFromSmarts("[!#6&!H0,#16&X1]")
_MIXERS = np.frombuffer(hashlib.sha384().digest(), np.int64) | 1  # six large odd numbers

# For each kind of surroundings, the place in the table of its acid and of its base.
_MATCHED: dict[int, tuple[int, int]] = {}


@dataclass(frozen=True, eq=False)
class SiteTable:
    """One entry for each ionisable group."""

    names: Sequence[str]
    families: Sequence[str]
    patterns: Sequence[Pattern]
    is_base: Bools
    examples: Sequence[str]  # SMILES
    typical_pka: Floats  # of the example


class Sites(NamedTuple):
    atom: Ints  # in the graph
    group: Ints  # the place in the table


@load_once
def site_table() -> SiteTable:
    columns = ("kind", "family", "example", "pka")
    rows = [rule.row for rule in load_rules(SMARTS / "pka" / "sites.tsv", columns)]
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
        [row["example"] for row in rows],
        np.array([row.number("pka") for row in rows]),
    )


def may_have_sites(mol: Chem.Mol) -> bool:
    """A quick way past hydrocarbons and their halides. RDKit counts N and O far quicker than it
    answers a query."""
    return bool(rdMolDescriptors.CalcNumLipinskiHBA(mol) or mol.GetAtomsMatchingQuery(_POLAR))


def find_sites(mols: Sequence[Chem.Mol], graph: BatchGraph) -> Sites:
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


def _candidates(graph: BatchGraph) -> Ints:
    """The atoms that may be sites, which leaves out ethers, most carbonyls and most CH."""
    element, target = graph.element, graph.target
    is_polarised = graph.count_edges((graph.order > AROMATIC) & (element[target] != _CARBON)) > 0
    # Two such neighbours activate a CH, or one nitro group.
    activation = graph.count_edges(is_polarised[target]) + graph.count_edges(
        graph.charge[target] > 0
    )
    is_activated = (activation > 1) | (is_polarised & (graph.degree == 1))
    may_give = (graph.hydrogens > 0) & ((element != _CARBON) | is_activated)
    is_on_ring = graph.count_edges((graph.order == DOUBLE) & graph.aromatic[target]) > 0
    is_free = ((element == _NITROGEN) | (element == _BORON)) & (graph.degree + graph.aromatic < 4)
    return (may_give | is_free | is_on_ring | (graph.charge < 0)).nonzero()[0]


def _surroundings(graph: BatchGraph) -> Ints:
    """For each atom, a hash of all that a pattern may ask about it."""
    is_hetero, target, order = graph.element != _CARBON, graph.target, graph.order

    def around(values: Ints, is_seen: Bools | bool = True) -> Ints:
        running = np.concatenate([[0], (_hash(values[target], order) * is_seen).cumsum()])
        return running[graph.first_edge + graph.degree] - running[graph.first_edge]

    far = _hash(graph.element, graph.aromatic, graph.degree + graph.hydrogens)
    beyond = around(far, is_hetero[target] | (order > AROMATIC))
    near = _hash(far, graph.charge, graph.hydrogens * is_hetero, graph.ring_bonds, beyond)
    # The N of an imine or an enamine looks across the double bond.
    has_double = graph.count_edges(order == DOUBLE) > 0
    is_alkene = graph.count_edges((order == DOUBLE) & ~is_hetero[target] & ~is_hetero[graph.source])
    looks_on = (graph.element == _NITROGEN) & (
        has_double | (graph.count_edges(is_alkene[target] > 0) > 0)
    )
    neighbours = around(near)
    further = around(around(neighbours)) * looks_on
    return _hash(near, graph.hydrogens, graph.ring_size == 5, neighbours, further)


def _hash(*parts: Ints | Bools) -> Ints:
    """The products wrap around. Without the shift, a sum of hashes would be that of the sums."""
    mixed = _MIXERS[: len(parts)] @ np.array(parts) + _MIXERS[-1]
    return (mixed ^ (mixed >> 29)) * _MIXERS[-1]

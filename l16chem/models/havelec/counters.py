"""The contributions that fit SMARTS badly: rings, products of counts and stereochemistry."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from functools import cached_property

from rdkit import Chem

from ...chem.graph import Graph, atom_query
from ...chem.patterns import Atoms, compile_smarts

_AROMATIC, _CARBON, _CHAIN_CARBON = atom_query("[a]"), atom_query("[#6]"), atom_query("[#6;X4;!R]")
_JUNCTION, _OXO = atom_query("[c;D3]"), atom_query("[O;X1]")
_PLAIN_RING_BOND = compile_smarts("a!:;@a")
_DISUBSTITUTED = compile_smarts("[CH1D2]=[CH1D2]")
_BRANCHED_BOND = compile_smarts("[CX4;D3,D4]-[CX4;D3,D4]")
_ALKYLENES = (
    "[CX4;H2,$([CH][CH3]),$([CH][CH2][CH3]),$(C([CH3])[CH3])]",
    "[CH2][CX4;H2,$([CH][CH3])]",
    "[CH2][CH2][CH2]",
)
_ESTER = compile_smarts("O=COC")
_DIESTERS = [compile_smarts(f"O=C[O:1]{chain}[O:2]C=O") for chain in _ALKYLENES]
_CIS = (Chem.BondStereo.STEREOZ, Chem.BondStereo.STEREOCIS)
_TRANS = (Chem.BondStereo.STEREOE, Chem.BondStereo.STEREOTRANS)


class Facts:
    """What several counters need to know of one molecule, each worked out once."""

    def __init__(self, mol: Chem.Mol) -> None:
        self.mol = mol
        self.graph = Graph(mol)
        self.carbons = self.graph.meeting[_CARBON]
        self.stand_ins: dict[object, set[int]] = {}  # the atoms of each term, once known

    @cached_property
    def rings(self) -> tuple[Atoms, ...]:
        return tuple(self.mol.GetRingInfo().AtomRings())

    @cached_property
    def aromatic_rings(self) -> list[Atoms]:
        """Those whose atoms are all aromatic, and whose bonds are, but for at most one."""
        rings = list(filter(self.graph.meeting[_AROMATIC].issuperset, self.rings))
        if _overlap(rings) and (plain := _PLAIN_RING_BOND.matches(self.graph)):
            bonds = set(map(frozenset, plain))
            return [ring for ring in rings if len(bonds.intersection(_bonds(ring))) < 2]
        return rings

    @cached_property
    def fusion_carbons(self) -> dict[int, int]:
        """The carbons in more than one aromatic ring, and in how many."""
        aromatic, bonds = self.graph.meeting[_AROMATIC], self.graph.bonds
        if not any(aromatic.issuperset(bonds[i]) for i in self.graph.meeting[_JUNCTION]):
            return {}
        shared = Counter(i for ring in self.aromatic_rings for i in ring)
        return {i: n for i, n in shared.items() if n > 1 and i in self.carbons}

    @cached_property
    def geometry(self) -> dict[Atoms, Chem.BondStereo]:
        """The stated geometry of each CH=CH that can be either E or Z."""
        bonds = {
            atoms: self.mol.GetBondBetweenAtoms(*atoms) for atoms in _DISUBSTITUTED.find(self.graph)
        }
        if not bonds:
            return {}
        smallest = self.mol.GetRingInfo().MinBondRingSize
        return {
            atoms: bond.GetStereo()
            for atoms, bond in bonds.items()
            if not 0 < smallest(bond.GetIdx()) < 8
        }


def unstated_double_bonds(facts: Facts) -> list[Atoms]:
    return [atoms for atoms, stereo in facts.geometry.items() if stereo not in _CIS + _TRANS]


def _cis_double_bonds(facts: Facts) -> list[Atoms]:
    return [atoms for atoms, stereo in facts.geometry.items() if stereo in _CIS]


def _overlap(rings: list[Atoms]) -> bool:
    return sum(map(len, rings)) > len(set().union(*rings))


def _bonds(ring: Atoms) -> map[frozenset[int]]:
    return map(frozenset, zip(ring, ring[1:] + ring[:1]))


def _rings(size: int, aromatic: bool) -> Callable[[Facts], list[Atoms]]:
    return lambda facts: [
        r for r in facts.rings if len(r) == size and (r in facts.aromatic_rings) == aromatic
    ]


def _fusion_carbons(rings: int) -> Callable[[Facts], list[Atoms]]:
    return lambda facts: [(i,) for i, n in facts.fusion_carbons.items() if n == rings]


def _aromatic_fusion_bonds(facts: Facts) -> list[Atoms]:
    if not facts.fusion_carbons:
        return []
    shared = Counter(bond for ring in facts.aromatic_rings for bond in _bonds(ring))
    return [tuple(b) for b, n in shared.items() if n > 1 and b.issubset(facts.fusion_carbons)]


def _adjacent_branches(facts: Facts) -> list[Atoms]:
    found = []
    for atoms in _BRANCHED_BOND.find(facts.graph):
        on_ring_bond = facts.mol.GetBondBetweenAtoms(*atoms).IsInRing()
        first, second = (_branches(facts, atom, on_ring_bond) for atom in atoms)
        found += [atoms] * (first * second)
    return found


def _branches(facts: Facts, atom: int, on_ring_bond: bool) -> int:
    neighbours = facts.graph.bonds[atom]
    if on_ring_bond:
        return len(facts.graph.meeting[_CHAIN_CARBON].intersection(neighbours))
    return max(len(facts.carbons.intersection(neighbours)) - 2, 0)


def _alkylene_diesters(facts: Facts) -> list[Atoms]:
    if len(facts.graph.meeting[_OXO]) < 2 or len(_ESTER.matches(facts.graph)) < 2:
        return []
    return [atoms for pattern in _DIESTERS for atoms in pattern.find(facts.graph)]


COUNTERS: dict[str, Callable[[Facts], list[Atoms]]] = {
    "carbons_in_two_aromatic_rings": _fusion_carbons(2),
    "carbons_in_three_aromatic_rings": _fusion_carbons(3),
    "nonaromatic_5_rings": _rings(5, aromatic=False),
    "nonaromatic_6_rings": _rings(6, aromatic=False),
    "aromatic_5_rings": _rings(5, aromatic=True),
    "aromatic_6_rings": _rings(6, aromatic=True),
    "aromatic_7_rings": _rings(7, aromatic=True),
    "aromatic_fusion_bonds": _aromatic_fusion_bonds,
    "cis_double_bonds": _cis_double_bonds,
    "adjacent_branches": _adjacent_branches,
    "alkylene_diesters": _alkylene_diesters,
}

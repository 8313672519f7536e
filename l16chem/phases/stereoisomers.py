"""What a structure states of its stereochemistry, and how much of that a prediction can use."""

from __future__ import annotations

from functools import cache

import numpy as np
from rdkit import Chem
from rdkit.Chem import rdqueries

from ..base.tables import SMARTS
from ..chem.graph import Graph, atoms_matching
from ..chem.patterns import Pattern, compile_cell, load_rules
from ..errors import Notice
from ..results.column import Remark
from ..results.solutes import Solutes

# An atom that may end a double bond with a geometry; a small ring allows only one.
_PLANAR = Chem.AtomFromSmarts("[C&X3,N&X2;!D1;!r5;!r6]")
_CENTRE = rdqueries.HasChiralTagQueryAtom()
_BRIDGEHEAD = rdqueries.IsBridgeheadQueryAtom()
_SAME = "{isomers} get the same {quantity} here, though they are known to differ"


def stated_double_bonds(mol: Chem.Mol) -> set[frozenset[int]]:
    """The atoms of each double bond that is drawn as cis or trans."""
    return {
        frozenset((bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()))
        for atom in atoms_matching(mol, _PLANAR)
        for bond in atom.GetBonds()
        if bond.GetStereo() > Chem.BondStereo.STEREOANY
    }


def geometry(mol: Chem.Mol) -> tuple[dict[int, int], bool]:
    """Cis less trans bonds, by the row of smarts/geometry.tsv, and whether any bond fits no row."""
    counts: dict[int, int] = {}
    left = stated_double_bonds(mol)
    if not left:
        return counts, False
    graph = Graph(mol)
    for row, (_, cis, trans) in enumerate(geometry_rules()):
        for sign, pattern in ((1, cis), (-1, trans)):
            for bond in map(frozenset, pattern.find(graph) if left else ()):
                if bond in left:
                    left.remove(bond)
                    counts[row] = counts.get(row, 0) + sign
    return counts, bool(left)


def is_stated_diastereomer(mol: Chem.Mol) -> bool:
    """Whether it draws two centres that can be inverted apart. Enantiomers behave alike."""
    centres = mol.GetAtomsMatchingQuery(_CENTRE)
    if len(centres) < 2:
        return False
    # The two ends of a bridge, or of a fused three-membered ring, only invert together.
    is_locked = [
        _BRIDGEHEAD.Match(atom) or (atom.IsInRingSize(3) and _ring_bonds(atom) > 2)
        for atom in centres
    ]
    return is_locked.count(False) + any(is_locked) > 1


def stereo_remarks(solutes: Solutes, quantity: str, knows_geometry: bool = False) -> list[Remark]:
    """Notes for structures that state more than the prediction of this `quantity` can tell."""
    mols = [structure and structure.mol for structure in solutes.structures]
    findings = {
        "diastereomers": is_stated_diastereomer,
        "cis and trans isomers of such a bond": (
            (lambda mol: geometry(mol)[1]) if knows_geometry else stated_double_bonds
        ),
    }
    return [
        Remark(
            np.array([bool(mol and applies(mol)) for mol in mols], dtype=bool),
            Notice("stereoisomers", _SAME, isomers=isomers, quantity=quantity),
            is_doubt=False,
        )
        for isomers, applies in findings.items()
    ]


@cache
def geometry_rules() -> list[tuple[str, Pattern, Pattern]]:
    """Each kind of bond, with its pattern when cis and when trans."""
    rules = load_rules(SMARTS / "geometry.tsv", ("opposite",))
    return [(r.id, r.pattern, compile_cell(r.row, "opposite")) for r in rules if r.pattern]


def _ring_bonds(atom: Chem.Atom) -> int:
    return sum(bond.IsInRing() for bond in atom.GetBonds())

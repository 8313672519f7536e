"""What a structure states of its stereochemistry, and how much of that a prediction can use."""

from __future__ import annotations

from collections import Counter
from itertools import combinations, starmap

import numpy as np
from rdkit import Chem
from rdkit.Chem import rdqueries

from ..chem.graph import atoms_matching
from ..chem.structure import Structure
from ..errors import Notice
from ..results.column import Remark
from ..results.solutes import Solutes

# The kinds of double bond whose geometry counts in GC. `_kind` tells them apart.
DOUBLE_BONDS = (
    "in a ring, with three substituents",
    "in a ring",
    "with a methyl branch",
    "beside an aromatic ring",
    "conjugated",
    "isolated",
)
_CIS = (Chem.BondStereo.STEREOZ, Chem.BondStereo.STEREOCIS)
_CARBON = 6
# An atom that may end a double bond with a geometry; a small ring allows only one.
_PLANAR = Chem.AtomFromSmarts("[C&X3,N&X2;!D1;!r5;!r6]")
_CENTRE = rdqueries.HasChiralTagQueryAtom()
_BRIDGEHEAD = rdqueries.IsBridgeheadQueryAtom()
_SAME = "{isomers} get the same {quantity} here, though they are known to differ"


def stated_double_bonds(structure: Structure) -> list[Chem.Bond]:
    """Those that are drawn as cis or trans."""
    given = structure.given
    if isinstance(given, str) and not any(mark in given for mark in "/\\\n"):
        return []  # most SMILES, and much quicker to see
    mol = structure.mol
    ends = [atom.GetIdx() for atom in atoms_matching(mol, _PLANAR)]
    bonds = filter(None, starmap(mol.GetBondBetweenAtoms, combinations(ends, 2)))
    return [bond for bond in bonds if bond.GetStereo() > Chem.BondStereo.STEREOANY]


def geometry(structure: Structure) -> dict[int, int]:
    """The bonds whose main chain is cis, less those where it is trans, by place in DOUBLE_BONDS."""
    counts: Counter[int] = Counter()
    for bond in stated_double_bonds(structure):
        if chain := _main_chain(bond):
            is_turned = len(set(chain) & set(bond.GetStereoAtoms())) == 1
            is_cis = (bond.GetStereo() in _CIS) != is_turned
            counts[DOUBLE_BONDS.index(_kind(bond, chain))] += 1 if is_cis else -1
    return counts


def _main_chain(bond: Chem.Bond) -> list[int]:
    """The carbons by which a chain or ring goes on from both ends of a C=C; empty if unclear."""
    ends, chain = (bond.GetBeginAtom(), bond.GetEndAtom()), []
    if min(end.GetDegree() for end in ends) > 2:
        return []
    for end, other in (ends, ends[::-1]):
        beyond = [atom for atom in end.GetNeighbors() if atom.GetIdx() != other.GetIdx()]
        if any(atom.GetAtomicNum() != _CARBON for atom in (end, *beyond)):
            return []
        if len(beyond) > 1:
            beyond = [a for a in beyond if (a.IsInRing() if bond.IsInRing() else a.GetDegree() > 1)]
        chain += [atom.GetIdx() for atom in beyond]
    return chain if len(chain) == len(ends) else []


def _kind(bond: Chem.Bond, chain: list[int]) -> str:
    is_branched = max(bond.GetBeginAtom().GetDegree(), bond.GetEndAtom().GetDegree()) > 2
    if bond.IsInRing():
        return "in a ring, with three substituents" if is_branched else "in a ring"
    if is_branched:
        return "with a methyl branch"
    if any(bond.GetOwningMol().GetAtomWithIdx(atom).GetIsAromatic() for atom in chain):
        return "beside an aromatic ring"
    return "conjugated" if bond.GetIsConjugated() else "isolated"


def is_stated_diastereomer(structure: Structure) -> bool:
    """Whether it draws two centres that can be inverted apart. Enantiomers behave alike."""
    centres = atoms_matching(structure.mol, _CENTRE)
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

    def has_unknown_bond(structure: Structure) -> bool:
        bonds = stated_double_bonds(structure)
        return any(not (knows_geometry and _main_chain(bond)) for bond in bonds)

    findings = {
        "diastereomers": is_stated_diastereomer,
        "cis and trans isomers of such a bond": has_unknown_bond,
    }
    return [
        Remark(
            np.array([bool(s and applies(s)) for s in solutes.structures], dtype=bool),
            Notice("stereoisomers", _SAME, isomers=isomers, quantity=quantity),
            is_doubt=False,
        )
        for isomers, applies in findings.items()
    ]


def _ring_bonds(atom: Chem.Atom) -> int:
    return sum(bond.IsInRing() for bond in atom.GetBonds())

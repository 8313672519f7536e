"""Might a hydrogen move between heteroatoms? Asked of every molecule, so it must be quick.

Alcohols, amines, amides, acids, phenols, anilines and indoles are settled as they are drawn.
"""

from __future__ import annotations

from rdkit import Chem

from ..graph import atoms_matching

_HYDRIDE = Chem.AtomFromSmarts("[!#6;h]")
_SATURATED = Chem.AtomFromSmarts("[CX4]")
_AZINE = Chem.AtomFromSmarts("[n;X2,+]")
_AZINE_OXIDE = Chem.AtomFromSmarts("[n+]")
_HETEROAROMATIC = Chem.AtomFromSmarts("[!#6;a]")


def may_move(mol: Chem.Mol) -> bool:
    for donor in atoms_matching(mol, _HYDRIDE):
        if donor.GetIsAromatic():
            if _azole_leads_on(mol, donor):
                return True
            continue
        for neighbour in donor.GetNeighbors():
            if not _SATURATED.Match(neighbour) and _leads_on(mol, donor, neighbour):
                return True
    return False


def _leads_on(mol: Chem.Mol, donor: Chem.Atom, neighbour: Chem.Atom) -> bool:
    """Is the donor that of an enamine, enol, amidine, hydroxyazine, thioacid or the like?"""
    is_amine = donor.GetAtomicNum() == 7
    if neighbour.GetIsAromatic():
        if is_amine:
            return bool(mol.GetAtomsMatchingQuery(_AZINE_OXIDE))
        return not _in_benzene(mol, neighbour)
    for bond in neighbour.GetBonds():
        if bond.GetBondTypeAsDouble() == 2:
            end = bond.GetOtherAtom(neighbour)
            leads = end.GetAtomicNum() in ((6, 7) if is_amine else (6, 7, 16))
            if leads and end.GetIdx() != donor.GetIdx():
                return True
    return not is_amine and neighbour.GetAtomicNum() == 15 and neighbour.GetTotalDegree() == 3


def _azole_leads_on(mol: Chem.Mol, donor: Chem.Atom) -> bool:
    """Do the rings fused with this NH hold another nitrogen, or a quinoid double bond?"""
    reached, seen = [donor], {donor.GetIdx()}
    for atom in reached:
        for bond in atom.GetBonds():
            other = bond.GetOtherAtom(atom)
            if other.GetIdx() in seen:
                continue
            if other.GetIsAromatic() and bond.IsInRing():
                if _AZINE.Match(other):
                    return True
                seen.add(other.GetIdx())
                reached.append(other)
            elif bond.GetBondTypeAsDouble() == 2 and (
                other.GetAtomicNum() in (6, 7) or _in_benzene(mol, atom)
            ):
                return True
    return False


def _in_benzene(mol: Chem.Mol, atom: Chem.Atom) -> bool:
    """For an aromatic atom that bears a substituent, and so is in one ring."""
    rings, index = mol.GetRingInfo(), atom.GetIdx()
    return rings.IsAtomInRingOfSize(index, 6) and not any(
        rings.AreAtomsInSameRing(index, hetero.GetIdx())
        for hetero in atoms_matching(mol, _HETEROAROMATIC)
    )

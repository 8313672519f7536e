"""Give a structure's double bonds the geometry that its name states."""

from __future__ import annotations

from rdkit import Chem
from rdkit.Chem import rdCIPLabeler

from ..patterns import compile_smarts

# Cis follows the main chain and Z the ranks of the substituents. On these bonds they agree.
_CIS_IS_Z = compile_smarts("[CH1D2]=[$([CH1D2]),$([CD3]([CH3])[#6;!H3])]")


def follow_geometry(mol: Chem.Mol, marks: list[str]) -> bool | None:
    """Edit the molecule to have these marks, which are "cis", "trans", "e" or "z".

    None if they are not about its double bonds, and False if they cannot be assigned to them.
    """
    bonds = _bonds_meant(mol, marks)
    if not marks or len(marks) != len(bonds):
        return None
    stated = sorted("Z" if mark in ("cis", "z") else "E" for mark in marks)
    if sorted(_labels(mol, bonds)) == stated:
        return True
    if len(set(stated)) > 1:
        return False
    for bond in bonds:
        ends = bond.GetBeginAtom(), bond.GetEndAtom()
        bond.SetStereoAtoms(_substituent(*ends), _substituent(*ends[::-1]))
        bond.SetStereo(Chem.BondStereo.STEREOCIS)
    for bond, label in zip(bonds, _labels(mol, bonds)):
        if label != stated[0]:
            bond.SetStereo(Chem.BondStereo.STEREOTRANS)
    for bond in mol.GetBonds():
        bond.SetBondDir(Chem.BondDir.NONE)
    Chem.SetDoubleBondNeighborDirections(mol)
    return True


def canonical(mol: Chem.Mol) -> str:
    """Through a second reading, which settles an edited geometry."""
    return str(Chem.CanonSmiles(Chem.MolToSmiles(mol)))


def _bonds_meant(mol: Chem.Mol, marks: list[str]) -> list[Chem.Bond]:
    if not marks:
        return []
    places: dict[Chem.StereoType, list[int]] = {}
    for element in Chem.FindPotentialStereo(Chem.Mol(mol)):
        places.setdefault(element.type, []).append(element.centeredOn)
    bonds = [mol.GetBondWithIdx(i) for i in places.get(Chem.StereoType.Bond_Double, ())]
    bonds = [b for b in bonds if min(b.GetBeginAtom().GetDegree(), b.GetEndAtom().GetDegree()) > 1]
    if set(marks) <= {"e", "z"}:
        return bonds
    centres = places.get(Chem.StereoType.Atom_Tetrahedral, ())
    if sum(mol.GetAtomWithIdx(i).IsInRing() for i in centres) > 1:  # cis may be about the ring
        return []
    plain = {mol.GetBondBetweenAtoms(*ends).GetIdx() for ends in _CIS_IS_Z.find(mol)}
    return [bond for bond in bonds if bond.GetIdx() in plain]


def _labels(mol: Chem.Mol, bonds: list[Chem.Bond]) -> list[str]:
    """E, Z or nothing for each bond."""
    copy = Chem.Mol(mol)  # since labelling changes the atoms that a bond's geometry refers to
    rdCIPLabeler.AssignCIPLabels(copy)
    labelled = (copy.GetBondWithIdx(bond.GetIdx()) for bond in bonds)
    return [bond.GetProp("_CIPCode") if bond.HasProp("_CIPCode") else "" for bond in labelled]


def _substituent(atom: Chem.Atom, partner: Chem.Atom) -> int:
    return int(next(n.GetIdx() for n in atom.GetNeighbors() if n.GetIdx() != partner.GetIdx()))

"""Kinds of atom that several modules look for."""

from rdkit import Chem

from .patterns import compile_smarts

CARBON = compile_smarts("[#6]")
NOT_SATURATED_CARBON = compile_smarts("[!C,!X4]")
AROMATIC = compile_smarts("a")
CHARGED = compile_smarts("[!+0]")
DONOR = compile_smarts("[#7,O,S;!H0;+0]")


def has_carbon(mol: Chem.Mol) -> bool:
    """Quicker than a search for CARBON, since the first atom mostly tells."""
    return any(mol.GetAtomWithIdx(i).GetAtomicNum() == 6 for i in range(mol.GetNumAtoms()))

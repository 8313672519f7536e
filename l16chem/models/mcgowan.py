"""McGowan's characteristic volume, which is exact from the formula and the number of bonds."""

from __future__ import annotations

import math

from rdkit import Chem

from ..chem.structure import Structure
from ..errors import NotApplicableError

# cm³/mol
_ATOMS = {
    "H": 8.71,
    "B": 18.32,
    "C": 16.35,
    "N": 14.39,
    "O": 12.43,
    "F": 10.48,
    "Si": 26.83,
    "P": 24.87,
    "S": 22.91,
    "Cl": 20.95,
    "Ge": 31.02,
    "As": 29.42,
    "Se": 27.81,
    "Br": 26.21,
    "Sn": 39.35,
    "Sb": 37.74,
    "Te": 36.14,
    "I": 34.53,
    "Hg": 34.0,
    "Pb": 43.44,
    "He": 6.8,
    "Ne": 8.5,
    "Ar": 19.0,
    "Kr": 24.6,
    "Xe": 32.9,
    "Rn": 38.4,
}
_BOND = 6.56


def atom_volume(element: int, hydrogens: int, degree: int) -> float:
    """An atom's share of V, with its hydrogens and half of its other bonds; NaN if it has none."""
    own = _ATOMS.get(Chem.GetPeriodicTable().GetElementSymbol(element), math.nan)
    return (own + (_ATOMS["H"] - _BOND) * hydrogens - _BOND / 2 * degree) / 100


def mcgowan_volume(structure: Structure) -> float:
    """V = (Σ atoms − 6.56 × bonds) / 100, every bond counting once whatever its order."""
    mol = structure.mol
    symbols = [mol.GetAtomWithIdx(i).GetSymbol() for i in range(mol.GetNumAtoms())]
    if unknown := [i for i, symbol in enumerate(symbols) if symbol not in _ATOMS]:
        raise NotApplicableError(
            f"there is no McGowan volume for {structure.name_atoms(unknown)}",
            structure.caller_atoms(unknown),
        )
    hydrogens = mol.GetNumAtoms(onlyExplicit=False) - len(symbols)
    atoms = sum(map(_ATOMS.__getitem__, symbols)) + hydrogens * _ATOMS["H"]
    return round(float(atoms - _BOND * (mol.GetNumBonds() + hydrogens)) / 100, 6)

"""Check a structure from the tables of compounds, which have their faults."""

from __future__ import annotations

from rdkit import Chem

from ...errors import Notice, StructureError
from ..patterns import compile_smarts
from .compounds import Compound
from .found import read_smiles
from .geometry import canonical, follow_geometry
from .nomenclature import stated_geometry

# The tables hold many phenols and oximes as a tautomer that hardly exists, and have lost the
# hydrogen of P-H and Si-H. A prediction for either would be for another molecule.
_MISDRAWN = [
    compile_smarts(smarts)
    for smarts in (
        "O=[#6]1[#6]=,:[#6][#6](=!@[#6,#7][#7;!H0])[#6]=,:[#6]1",  # azo and imino phenols
        "O=[#6]1[#6](=!@[#6,#7][#7;!H0])[#6]=,:[#6][#6]=,:[#6]1",
        "O=[#6;r6]1[#6;r6]~[#6;r6]~[#6;R2]~[#6;R2](~[#7;H1;R;X3;$(*:*),$(*C=C)])~[#6;X3;H1]1",
        "O=[NX2]C=,:[#6][#7;!H0]",  # oximes
        "O=[NX2]C=c1cc[nH]cc1",
        "[PX3+]=O",
        "[Si,Ge;v1,v2,v3]",
        "[B;v1,v2]",
        "[Se;v1;+0]",
        "[As;v1,v2]",
        "[OH][CH1;!R]([CH2,CH3])O[#6]",  # a glycol ether of unknown isomer, drawn as a hemiacetal
    )
]
_CARBON_RADICAL = compile_smarts("[#6;+0;v3]")
_ACID = compile_smarts("[C,S](=O)[OH,O-]")
_ESTER = compile_smarts("[C,S](=[O,S])[O,S][#6,Si]")


def is_radical(compound: Compound) -> bool:
    mol = read_smiles(compound.smiles)
    return mol is not None and _CARBON_RADICAL.occurs_in(mol)


def is_free_acid(smiles: str) -> bool:
    """A carboxylic or sulfonic acid or its anion, with no ester group."""
    mol = read_smiles(smiles)
    return mol is not None and _ACID.occurs_in(mol) and not _ESTER.occurs_in(mol)


def draw(compound: Compound, name: str, keep_stereo: bool = True) -> str:
    """The compound's canonical SMILES, if it is fit for a compound of this name."""
    mol = read_smiles(compound.smiles)
    if mol is None or _is_misdrawn(mol):
        template = "the structure listed for {name!r}, {smiles}, seems misdrawn; give a SMILES"
        raise StructureError(Notice("misdrawn", template, name=name, smiles=compound.smiles))
    if not keep_stereo:
        Chem.RemoveStereochemistry(mol)
    if follow_geometry(mol, stated_geometry(name)) is False:
        template = "the structure listed for {name!r} lacks its geometry; give a SMILES"
        raise StructureError(Notice("misdrawn", template, name=name))
    return canonical(mol)


def _is_misdrawn(mol: Chem.Mol) -> bool:
    # Some esters are listed as an alcohol beside an anion, which desalting would remove.
    unbalanced = len(Chem.GetMolFrags(mol)) > 1 and Chem.GetFormalCharge(mol) != 0
    return unbalanced or any(pattern.occurs_in(mol) for pattern in _MISDRAWN)

"""Check a listed structure, and give it the geometry that its name states."""

from __future__ import annotations

from rdkit import Chem, rdBase

from ...errors import Notice, StructureError
from ..patterns import compile_smarts
from .compounds import Compound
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
    )
]
_CARBON_RADICAL = compile_smarts("[#6;+0;v3]")
_CH_CH = compile_smarts("[!#1][CH1D2]=!@[CH1D2][!#1]")
_CIS = (Chem.BondStereo.STEREOZ, Chem.BondStereo.STEREOCIS)
_TRANS = (Chem.BondStereo.STEREOE, Chem.BondStereo.STEREOTRANS)


def read_smiles(smiles: str) -> Chem.Mol | None:
    with rdBase.BlockLogs():
        return Chem.MolFromSmiles(smiles)


def constitution(compound: Compound) -> str:
    """What stereoisomers share."""
    mol = read_smiles(compound.smiles)
    return str(Chem.MolToSmiles(mol, isomericSmiles=False)) if mol else compound.smiles


def is_radical(compound: Compound) -> bool:
    mol = read_smiles(compound.smiles)
    return mol is not None and _CARBON_RADICAL.occurs_in(mol)


def draw(compound: Compound, name: str, keep_stereo: bool = True) -> str:
    """The compound's canonical SMILES, if it is fit for a compound of this name."""
    mol = read_smiles(compound.smiles)
    if mol is None or _is_misdrawn(mol):
        raise StructureError(
            Notice(
                "misdrawn",
                "the structure listed for {name!r}, {smiles}, seems misdrawn; give a SMILES",
                name=name,
                smiles=compound.smiles,
            )
        )
    if not keep_stereo:
        Chem.RemoveStereochemistry(mol)
    _follow_geometry(name, mol)
    return str(
        Chem.MolToSmiles(read_smiles(Chem.MolToSmiles(mol)))
    )  # canonical in its new geometry


def _is_misdrawn(mol: Chem.Mol) -> bool:
    # Some esters are listed as an alcohol beside an anion, which desalting would remove.
    unbalanced = len(Chem.GetMolFrags(mol)) > 1 and Chem.GetFormalCharge(mol) != 0
    return unbalanced or any(pattern.occurs_in(mol) for pattern in _MISDRAWN)


def _follow_geometry(name: str, mol: Chem.Mol) -> None:
    """Only on CH=CH do cis and Z always agree, and only there does a model tell Z from E."""
    stated = stated_geometry(name)
    ends = {frozenset(atoms[1:3]): atoms for atoms in _CH_CH.matches(mol)}
    bonds = [mol.GetBondBetweenAtoms(*pair) for pair in ends]
    drawn = [bond.GetStereo() in _CIS for bond in bonds if bond.GetStereo() in _CIS + _TRANS]
    if len(stated) != len(bonds) or sorted(drawn) == sorted(stated):
        return
    if drawn or len(bonds) > 1:
        raise StructureError(
            Notice(
                "misdrawn",
                "the structure listed for {name!r} lacks its geometry; give a SMILES",
                name=name,
            )
        )
    (bond,), (atoms,) = bonds, ends.values()
    first, *_, last = atoms if atoms[1] == bond.GetBeginAtomIdx() else atoms[::-1]
    bond.SetStereoAtoms(first, last)
    bond.SetStereo(Chem.BondStereo.STEREOCIS if stated[0] else Chem.BondStereo.STEREOTRANS)
    Chem.SetDoubleBondNeighborDirections(mol)

"""However a molecule is redrawn, it is the same structure with the same value, or is refused."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rdkit import Chem, rdBase
from rdkit.Chem import rdAbbreviations

from l16chem import StructureError, predict_smiles
from l16chem.chem.structure import standardize

# Chained from left to right, with a group at each end.
LINKS = """
    C C(C) O N S C(=O) C(=O)N C(=O)O C#C S(=O) S(=O)(=O)N C(=S)N P(=O)(OC) [Si](C)(C) C(F)(F)
    c1ccc(cc1) c1ncc(cc1) c1[nH]c(nc1) c1n[nH]c(c1) c1oc(cc1) c1ccc2[nH]c(cc2c1) c1[nH]c(=O)c(cc1)
    c1c[n+]([O-])c(cc1) c1c[n+]([O-])c(c[n+]1[O-]) C1CCN(CC1) C(=N)N C(N)=N
"""
ENDS = """
    C CC C(C)(C)C O OC OC(C)=O N NC(C)=O F Cl C(F)(F)F C#N C=O C(=O)O C(=O)OCC [N+](=O)[O-]
    N=[N+]=[N-] C#[N+][O-] S(=O)(=O)O c1nnn[nH]1 n1ccnc1 C[NH3+].[Cl-] C(=O)[O-].[Na+]
"""
ABBREVIATIONS = rdAbbreviations.GetDefaultAbbreviations()

molecules = st.builds(
    lambda first, links, last: "C".join([f"C({first})", *links, last]),
    st.sampled_from([end for end in ENDS.split() if "." not in end]),
    st.lists(st.sampled_from(LINKS.split()), max_size=3),
    st.sampled_from(ENDS.split()),
)


def condensed(mol):
    return rdAbbreviations.CondenseMolAbbreviations(mol, ABBREVIATIONS, maxCoverage=1.0)


def with_aliases(mol):
    mol = condensed(mol)
    for atom in mol.GetAtoms():
        if atom.HasProp("atomLabel"):
            atom.SetProp("molFileAlias", atom.GetProp("atomLabel"))
            atom.SetAtomicNum(6)
    mol.UpdatePropertyCache(strict=False)
    return Chem.MolToMolBlock(mol)


def with_superatoms(mol):
    labelled = rdAbbreviations.LabelMolAbbreviations(mol, ABBREVIATIONS, maxCoverage=1.0)
    return Chem.MolToV3KMolBlock(labelled)


LOSSLESS = {
    "Mol": lambda mol: mol,
    "hydrogens": Chem.AddHs,
    "SMILES": lambda mol: Chem.MolToSmiles(mol, canonical=False),
    "V2000": Chem.MolToMolBlock,
    "V2000 with hydrogens": lambda mol: Chem.MolToMolBlock(Chem.AddHs(mol)),
    "V3000": Chem.MolToV3KMolBlock,
    "InChI": Chem.MolToInchi,
}
MAY_BE_REFUSED = {
    "aromatic bonds": lambda mol: Chem.MolToMolBlock(mol, kekulize=False),
    "labels": lambda mol: Chem.MolToCXSmiles(condensed(mol)),
    "condensed Mol": condensed,
    "aliases": with_aliases,
    "superatoms": with_superatoms,
}


def outcome(structure):
    return standardize(structure).key


@settings(max_examples=60, derandomize=True, deadline=None)
@given(molecules, st.integers(0, 10**6))
def test_redrawing_changes_nothing(smiles, seed):
    expected = outcome(smiles)
    mol = Chem.MolFromSmiles(smiles)
    size = mol.GetNumAtoms()
    mol = Chem.RenumberAtoms(mol, random.Random(seed).sample(range(size), size))
    assert predict_smiles(mol).log_l16 == pytest.approx(predict_smiles(smiles).log_l16)
    for name, redraw in {**LOSSLESS, **MAY_BE_REFUSED}.items():
        with rdBase.BlockLogs():
            drawing = redraw(Chem.Mol(mol))
        try:
            assert outcome(drawing) == expected, name
        except StructureError:
            assert name in MAY_BE_REFUSED


@settings(max_examples=15, derandomize=True, deadline=None)
@given(molecules)
def test_an_inchi_cut_anywhere_is_the_same_molecule_or_refused(smiles):
    with rdBase.BlockLogs():
        inchi = Chem.MolToInchi(Chem.MolFromSmiles(smiles))
    expected = outcome(smiles)
    for length in range(len("InChI="), len(inchi)):
        try:
            assert outcome(inchi[:length]) == expected, inchi[:length]
        except StructureError:
            continue

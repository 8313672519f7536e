"""Spelling changes nothing: one substance has one structure and one value."""

import random

import pytest
from conftest import checks
from hypothesis import given
from hypothesis import strategies as st
from rdkit import Chem

from l16chem import L16Error, NotApplicableError, StructureError, predict_smiles
from l16chem.chem.structure import standardize

MOLECULES = [
    "CCCCO",
    "Cc1ccccc1O",
    r"C/C=C\CCC",
    "CC(C)C(C)(C)C",
    "c1cc2ccc3cccc4ccc(c1)c2c34",
    "Cc1c[nH]cn1",
    "c1ccc2cccc2cc1",
    "CC(=O)OCCOC(C)=O",
    "O=[N+]([O-])c1ccccc1Cl",
    "FC(F)(F)C(Cl)Br",
    "Nc1nc2[nH]cnc2c(=O)[nH]1",
    "CC1(C)C2CCC1(C)C(=O)C2",
    "CN=C(N)NC#N",
    "O=c1[nH]c2ccccc2nc(C)c1=NNc1ccccc1",
    "c1cc2[nH]cnc2cc1-c1cc(C)n[nH]1",
    "CS(=O)(=O)NC(=O)C[NH3+].[Cl-]",
]


def outcome(structure, method):
    try:
        p = predict_smiles(structure, method)
    except NotApplicableError as error:
        return len(error.atoms)
    return p.log_l16, p.sd, p.in_domain, p.smiles, [(c.id, c.count) for c in p.contributions]


@pytest.mark.parametrize("method", ["auto", "havelec"])
@pytest.mark.parametrize("row", checks("inputs"), ids=lambda row: row["kind"])
def test_reference_inputs(row, method):
    if row["expect"] == "error":
        with pytest.raises(L16Error):
            predict_smiles(row["input"], method)
        return
    try:
        expected = predict_smiles(row["same_as"], method)
    except NotApplicableError:
        assert method == "havelec"
        with pytest.raises(NotApplicableError):
            predict_smiles(row["input"], method)
        return
    result = predict_smiles(row["input"], method)
    assert (result.log_l16, result.sd) == (expected.log_l16, expected.sd)
    changed = row["expect"] == "same with warning"
    assert (len(result.warnings) > len(expected.warnings)) == changed
    if changed:
        with pytest.raises(StructureError, match="strict"):
            predict_smiles(row["input"], method, strict=True)


@given(st.sampled_from(MOLECULES), st.integers(1, 10**6), st.booleans(), st.booleans())
def test_atom_order_hydrogens_and_kekule_forms_change_nothing(smiles, seed, hydrogens, kekule):
    mol = Chem.MolFromSmiles(smiles)
    mol = Chem.AddHs(mol) if hydrogens else mol
    mol = Chem.RenumberAtoms(
        mol, random.Random(seed).sample(range(mol.GetNumAtoms()), mol.GetNumAtoms())
    )
    if kekule:
        Chem.Kekulize(mol, clearAromaticFlags=True)
    text = Chem.MolToSmiles(mol, canonical=False, kekuleSmiles=kekule)
    for method in ("auto", "havelec"):
        assert outcome(mol, method) == outcome(text, method) == outcome(smiles, method)


@pytest.mark.parametrize(
    "spellings",
    [
        "O=c1cccc[nH]1 Oc1ccccn1",
        "O=c1cc[nH]cc1 Oc1ccncc1",
        "O=c1cc[nH]c(=O)[nH]1 Oc1ccnc(O)n1 Oc1cc[nH]c(=O)n1",
        "Nc1nc2[nH]cnc2c(=O)[nH]1 Nc1nc(O)c2[nH]cnc2n1 N=c1nc(O)c2nc[nH]c2[nH]1",
        "Nc1ccccn1 N=c1cccc[nH]1",
        "Cc1c[nH]cn1 Cc1cnc[nH]1",
        "Cc1cc[nH]n1 Cc1ccn[nH]1",
        "Cc1nn[nH]n1 Cc1nnn[nH]1",
        "c1ccc2[nH]ncc2c1 c1ccc2n[nH]cc2c1",
        "Clc1ccc2[nH]cnc2c1 Clc1ccc2nc[nH]c2c1",
        "CC(N)=S CC(S)=N",
        "NC(N)=O N=C(N)O",
        "O=C1CCCN1 OC1=NCCC1",
        "CN=C(N)N CNC(=N)N",
        "CC(=O)S CC(O)=S",
        "CO[PH](=O)OC COP(O)OC",
        "Oc1ccc(N=Nc2ccccc2)cc1 O=C1C=CC(=NNc2ccccc2)C=C1",
        "Oc1ccc2cccnc2c1 O=c1ccc2ccc[nH]c-2c1",
        "CS(C)(=O)=O C[S+2](C)([O-])[O-]",
        "CP(C)(C)=O C[P+](C)(C)[O-]",
        "C[N+](C)(C)[O-] CN(C)(C)=O CN(C)(C)->O",
        "[O-][n+]1ccccc1 O=n1ccccc1",
        "CN=[N+]=[N-] C[N-][N+]#N",
        "C[N+]#[C-] CN=[C]",
        "CN(C)C=O C[N+](C)=C[O-]",
        "N#[N+][O-] N#N=O [N-]=[N+]=O InChI=1S/N2O/c1-2-3",
        "CC#[N+][O-] C[C-]=[N+]=O CC#N=O C[C+]=N[O-]",
        "CC#[N+][N-]C C[C-]=[N+]=NC",
        "CC=[N+](C)[O-] C[CH-][N+](C)=O C[CH+]N(C)[O-] CC=N(C)=O",
        "CN=[N+](C)[O-] C[N-][N+](C)=O",
        "C=[N+]=[N-] [CH2-][N+]#N C=N#N [CH2+]N=[N-] [CH2-]N=[N+]",
        "CC(=O)C=[N+]=[N-] CC([O-])=C[N+]#N",
        "O=C1C=CC=CC1=[N+]=[N-] [O-]c1ccccc1[N+]#N",
        "C=CC=O [CH2+]C=C[O-] C=C[CH+][O-]",
        "Nc1ccc(cc1)[N+](=O)[O-] [NH2+]=C1C=CC(C=C1)=[N+]([O-])[O-]",
        "CN(C)C=C(C#N)C#N C[N+](C)=C[C-](C#N)C#N C[N+](C)=CC(C#N)=C=[N-]",
        "[O-][n+]1ccccc1 O=[N+]1C=C[CH-]C=C1",
        "[O-][n+]1cc[n+]([O-])cc1 [O-]N1C=C[N+](=O)C=C1",
        "[O-][n+]1cc[n+]([O-])c2ccccc12 InChI=1S/C8H6N2O2/c11-9-5-6-10(12)8-4-2-1-3-7(8)9/h1-6H",
        "Cc1c(C(=O)NCCO)[n+]([O-])c2ccccc2[n+]1[O-] CC1=C([N+](=O)C2=CC=CC=C2N1[O-])C(=O)NCCO",
        "[O-][n+]1ccc(cc1)-c1cc[n+]([O-])cc1 [O-]N1C=CC(C=C1)=C1C=C[N+](=O)C=C1",
        "[O-][n+]1ccccc1S On1ccccc1=S",
        "[O-][n+]1ccc(O)cc1 On1ccc(=O)cc1",
        "On1ccccc1=O [O-][n+]1ccccc1O",
        "Nc1cc(N2CCCCC2)nc(N)[n+]1[O-] N=c1cc(N2CCCCC2)nc(N)n1O Nc1cc(N2CCCCC2)nc(=N)n1O",
        "On1nnc2ccccc21 [O-][n+]1n[nH]c2ccccc21",
        "CC(=O)N(C)O CC(O)=[N+](C)[O-]",
    ],
)
def test_one_compound_in_several_spellings(spellings):
    results = [predict_smiles(smiles, strict=True) for smiles in spellings.split()]
    assert len({(p.smiles, p.log_l16, p.sd) for p in results}) == 1


@pytest.mark.parametrize(
    "smiles",
    [
        "CC(C)=O",
        "C=C(C)O",
        "CC(=O)CC(C)=O",
        "Oc1ccccc1C=O",
        "Oc1cccnc1",
        "O=c1cccc[nH]1",
        "Nc1ccncn1",
        "CN=Cc1ccc[nH]1",
        "[O-][n+]1ccccc1S",
        "On1ccccc1=O",
        "CC(=O)Nc1cccc[n+]1[O-]",
        "Oc1cccc2ccc[n+]([O-])c12",
        "COC(=O)NN=Cc1c[n+]([O-])c2ccccc2[n+]1[O-]",
    ],
)
def test_the_usual_form_stays(smiles):
    assert predict_smiles(smiles).smiles == Chem.CanonSmiles(smiles)


@pytest.mark.parametrize(
    ("oxime", "nitroso"),
    [
        ("ON=Cc1ccccn1", "O=NC=C1C=CC=CN1"),
        ("CC(=O)C(C)=NO", "CC(O)=C(C)N=O"),
        ("CC(=NO)C(C)=NO", "CC(N=O)=C(C)NO"),
    ],
)
def test_an_oxime_stays_an_oxime(oxime, nitroso):
    assert standardize(oxime).smiles == standardize(nitroso).smiles == Chem.CanonSmiles(oxime)

"""Spelling changes nothing, salts are undone with a warning, and the rest is refused."""

import logging
import pickle
import random

import pytest
from conftest import checks
from hypothesis import given
from hypothesis import strategies as st
from rdkit import Chem, rdBase

from l16chem import L16Error, NotApplicableError, StructureError, predict_mol, predict_smiles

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
    ],
)
def test_the_usual_form_stays(smiles):
    assert predict_smiles(smiles).smiles == Chem.CanonSmiles(smiles)


@pytest.mark.parametrize(
    ("smiles", "parent", "said"),
    [
        ("CC(=O)O[Na]", "CC(=O)O", "sodium"),
        ("c1cc[nH+]cc1.[Br-]", "c1ccncc1", "hydrogen bromide"),
        ("C[n+]1cc[nH]c1", "Cn1ccnc1", "neutralised"),
        ("C[N+](C)=C(N)N", "CN(C)C(=N)N", "neutralised"),
        ("C=[N+]([O-])[O-].[K+]", "C[N+](=O)[O-]", "potassium"),
        ("O[n+]1ccccc1", "[O-][n+]1ccccc1", "neutralised"),
        ("C[NH2+]C.[O-]C(=O)COc1ccccc1", "OC(=O)COc1ccccc1", "dimethylamine"),
        ("CN.Cc1ccc(cc1)S(=O)(=O)O", "CN", "toluenesulfonic"),
        ("CCO.c1ccc2c(c1)[nH]c1ccccc12", "c1ccc2c(c1)[nH]c1ccccc12", "ethanol"),
    ],
)
def test_salts_and_ions_become_their_parent(smiles, parent, said):
    result = predict_smiles(smiles)
    assert result.log_l16 == predict_smiles(parent).log_l16
    assert said in " ".join(result.warnings)


@pytest.mark.parametrize(
    ("structure", "cause"),
    [
        ("CCO.CCCCO", "mixture"),
        ("CC(=O)O.CCCCCCCC", "mixture"),
        ("[Na+].[Cl-]", "inorganic"),
        ("[Fe+2].c1cc[cH-]c1.c1cc[cH-]c1", "complex"),
        ("C[N+](C)(C)CC(=O)[O-]", "permanent ion"),
        ("C[n+]1ccccc1", "permanent ion"),
        ("C[CH+]C", "permanent ion"),
        ("[CH3]", "radical"),
        ("C~C", "order|query"),
        ("[H][H]", "hydrogen"),
        ("c1cccc1", "Kekulé"),
        ("CC(C", "brackets"),
        ("CC\nO", "space"),
        ("CC\x00O", "U\\+0000"),
        ("InChI=1S/nonsense", "InChI"),
        ("LRHPLDYGYMQRHN-UHFFFAOYSA-N", "InChIKey"),
        ("OB(O)c1ccccc1", r"no parameters for atom 1 \(B\)"),
        (None, "no structure"),
        (3.5, "not float"),
        (Chem.Mol(), "empty"),
        (Chem.MolFromSmarts("[C,N]C"), "query"),
        (Chem.MolFromSmiles("CC(C)(C)(C)C", sanitize=False), "valence at atom 1"),
    ],
)
def test_a_refusal_names_its_cause_and_rdkit_stays_quiet(structure, cause, capfd):
    with pytest.raises(L16Error, match=cause):
        predict_smiles(structure)
    assert capfd.readouterr().err == ""


def test_rdkit_logs_as_before_afterwards():
    before = rdBase.LogStatus(), logging.getLogger("rdkit").level
    with pytest.raises(L16Error):
        predict_smiles("C1CC")
    assert (rdBase.LogStatus(), logging.getLogger("rdkit").level) == before


@pytest.mark.parametrize("method", ["extended", "havelec", "methylene", "solubility-parameter"])
def test_atoms_are_those_of_the_callers_untouched_molecule(method):
    mol = Chem.MolFromSmiles("[Cl-].[H]C([H])([H])C[NH3+]", sanitize=False)
    Chem.SanitizeMol(mol)
    before = mol.ToBinary()
    p = predict_mol(mol, method)
    assert {i for c in p.contributions for atoms in c.atoms for i in atoms} == {2, 5, 6}
    shares = p.atom_contributions()
    assert [i for i, share in enumerate(shares) if share] == [2, 5, 6]
    assert sum(shares) == pytest.approx(p.log_l16)
    assert mol.ToBinary() == before
    assert pickle.loads(pickle.dumps(predict_mol(mol, method))).contributions == p.contributions


def test_geometry_is_read_from_a_mol_that_was_never_sanitised():
    mol = Chem.MolFromSmiles(r"C/C=C\CCC", sanitize=False)
    assert predict_mol(mol, "havelec").log_l16 == pytest.approx(2.804)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("C" * 2001, "2,001 heavy atoms"),
        ("C(" * 20_000 + "C" + ")" * 20_000, "heavy atoms"),
        ("C" * 300_000, "characters"),
        ("C1CC1" * 401, "401 rings"),
        ("InChI=1S/C90000H180002/c1-2", "heavy atoms"),
    ],
    ids=["chain", "nested", "text", "rings", "inchi"],
)
def test_limits(text, cause):
    with pytest.raises(StructureError, match=cause):
        predict_smiles(text)


def test_large_molecules_are_counted_in_full():
    chain = predict_smiles("C" * 1200, "havelec")
    assert chain.log_l16 == pytest.approx(2 * 0.340 + 1198 * 0.502)
    # The rule for ether oxygen is recursive, where RDKit has a second cap.
    ether = {c.id: c.count for c in predict_smiles("C" + "OC" * 999, "havelec").contributions}
    assert (ether["l20"], ether["n10"]) == (999, 998)
    fullerene = (
        "c12c3c4c5c1c1c6c7c2c2c8c3c3c9c4c4c%10c5c5c1c1c6c6c%11c7c2c2c7c8c3c3c8c9c4c4c9c%10c5c5c1c1"
        "c6c6c%11c2c2c7c3c3c8c4c4c9c5c1c1c6c2c3c41"
    )
    peptide = "N1CC(=O)" + "NC(C)C(=O)" * 30 + "NCC1=O"
    for smiles in (fullerene, peptide, "C" * 1200):
        p = predict_smiles(smiles)
        assert sum(c.count * c.value for c in p.contributions) == pytest.approx(p.log_l16)
        assert not p.in_domain


@given(st.text("CNOScn()[]=#1234+-.@/\\H*%: |", max_size=14))
def test_any_text_gives_a_value_or_our_error(text):
    try:
        assert predict_smiles(text).sd > 0
    except L16Error as error:
        assert "\n" not in str(error)

"""Derivatives, against the forms that metabolomics libraries list."""

import pytest
from rdkit import Chem
from rdkit.Chem import rdChemReactions

from l16chem import L16Error
from l16chem.base.tables import SMARTS, read_tsv
from l16chem.gc.derivatives import derivatives_of

ALANINE = "CC(N)C(=O)O"


def derivative(smiles, name="", reagent="tms"):
    return derivatives_of([smiles], reagent, names=[name])[0]


def drawn(smiles):
    return Chem.CanonSmiles(smiles.replace("*", "[Si](C)(C)C"))


@pytest.mark.parametrize("row", read_tsv(SMARTS / "derivatives.tsv").rows, ids=lambda r: r["id"])
def test_a_rule_needs_its_group(row):
    reaction = rdChemReactions.ReactionFromSmarts(row["reaction"])
    assert reaction.RunReactants((Chem.MolFromSmiles(row["example"]),))
    assert not reaction.RunReactants((Chem.MolFromSmiles("CCOC(=O)c1ccncc1N(C)C"),))


@pytest.mark.parametrize(
    ("parent", "expected", "is_several"),
    [
        ("CC(O)C(=O)[O-].[Na+]", "CC(O*)C(=O)O*", False),
        ("OC(=O)/C=C\\C(=O)O", "O(*)C(=O)/C=C\\C(=O)O*", False),
        ("OP(=O)(O)O", "O=P(O*)(O*)O*", False),
        ("C[C@H](N)C(=O)O", "C[C@H](N*)C(=O)O*", True),
        ("NCC(=O)O", "N(*)(*)CC(=O)O*", True),
        ("CC(=O)NCC(=O)O", "CC(=O)NCC(=O)O*", True),
        ("CC(=O)C(=O)O", "CC(=NOC)C(=O)O*", True),
        ("O=C1CCCCC1", "CON=C1CCCCC1", False),
        ("OCC1OC(O)C(O)C(O)C1O", "CON=CC(O*)C(O*)C(O*)C(O*)CO*", True),
        ("COC1OCC(O)C(O)C1O", "COC1OCC(O*)C(O*)C1O*", False),
        ("O=c1cc[nH]c(=O)[nH]1", "n1ccc(O*)nc1O*", False),
        ("CCCCCC(=O)OC", "CCCCCC(=O)OC", False),
    ],
)
def test_the_main_derivative(parent, expected, is_several):
    result = derivative(parent)
    assert result.smiles == drawn(expected)
    assert ("several_derivatives" in [w.kind for w in result.warnings]) == is_several
    assert derivative(result.smiles).smiles == result.smiles


def test_uric_acid_stays_a_purine():
    mol = derivative("O=c1[nH]c(=O)c2[nH]c(=O)[nH]c2[nH]1").mol
    assert len(mol.GetSubstructMatches(Chem.MolFromSmarts("cO[Si]"))) == 3
    assert mol.HasSubstructMatch(Chem.MolFromSmarts("c1ncc2ncnc2n1"))


@pytest.mark.parametrize(
    ("name", "expected"),
    [("Alanine (1TMS)", "CC(N)C(=O)O*"), ("Alanine, 3 TMS derivative", "CC(N(*)*)C(=O)O*")],
)
def test_a_name_chooses_the_form(name, expected):
    assert derivative(ALANINE, name).smiles == drawn(expected)


@pytest.mark.parametrize(
    ("name", "reagent"),
    [
        ("Alanine, 2TMS derivative", None),
        ("alanine_2tms", None),
        ("L-Alanine, N-(trimethylsilyl)-, trimethylsilyl ester", None),
        ("2-Aminopropanoic acid, methyl ester", None),
        ("Alanine 2TBDMS", "tms"),
        ("Alanine 7TMS", "tms"),
    ],
)
def test_a_derivative_that_is_named_and_not_drawn(name, reagent):
    assert derivative(ALANINE, name, reagent).kind == "derivative_not_drawn"


def test_other_names_and_drawn_derivatives_pass():
    for name in ("alanine", "TMSOH-free", "amoxicillin", "Tris buffer", None, 7):
        assert derivative(ALANINE, name, None) == ALANINE
    both = drawn("CC(N*)C(=O)O*")
    assert derivative(both, "Alanine 2TMS", None) == both


def test_limits():
    assert derivative("C" + "C(O)" * 61).kind == "too_many_groups"
    with pytest.raises(L16Error, match="'tms' or None"):
        derivative(ALANINE, reagent="tbdms")

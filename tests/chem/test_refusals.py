"""What is not one neutral molecule is refused with its cause, and RDKit stays quiet."""

import logging

import pytest
from hypothesis import given
from hypothesis import strategies as st
from rdkit import Chem, rdBase

from l16chem import L16Error, StructureError, predict_smiles


@pytest.mark.parametrize(
    ("structure", "cause"),
    [
        ("CCO.CCCCO", "mixture"),
        ("OC(=O)c1ccccc1O.OCCN(CCO)CCO", "either may be meant"),
        ("CC[NH+](CC)CC.CC(=O)[O-]", "either may be meant"),
        ("C1COCCN1.OC(=O)c1ccccc1O", "either may be meant"),
        ("InChI=1S/C2H8N2/c3-1-2-4", "do not match its formula"),
        ("InChI=1S/C6H6/c1-2-4-6-5-3-1", "do not match its formula"),
        ("C[NH+]C", "radical|ion"),
        ("C[C@H]O", "radical"),
        ("CN(C)C1=[S+][Zn]2(S1)SC(=[S+]2)N(C)C", "permanent ion"),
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


@given(st.text("CNOScn()[]=#1234+-.@/\\H*%: |", max_size=14))
def test_any_text_gives_a_value_or_our_error(text):
    try:
        assert predict_smiles(text).sd > 0
    except L16Error as error:
        assert "\n" not in str(error)

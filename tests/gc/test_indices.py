"""The retention index as a property."""

import numpy as np
import pandas as pd
import pytest
from rdkit import Chem

from l16chem import Descriptors, predict_chromatogram, predict_many
from l16chem.chem.structure import standardize
from l16chem.gc.oven_text import parse_oven
from l16chem.phases.gc_method import USUAL_METHOD, USUAL_OVEN
from l16chem.phases.indices import INDEX_PHASES, index_column, linearised_index
from l16chem.phases.stereoisomers import DOUBLE_BONDS, geometry, stereo_remarks
from l16chem.predict.items import describe_many
from l16chem.predict.options import make_options

MIXTURE = ["CCO", "CC(C)=CCC/C(C)=C/CO", "C" * 14, "c1ccc2ccccc2c1", "CCCCCC(=O)O[Si](C)(C)C"]


def solutes(items):
    return describe_many(items, make_options())[0]


@pytest.mark.parametrize("phase", INDEX_PHASES.values())
def test_it_is_the_index_of_the_default_chromatogram(phase):
    column, peaks = index_column(solutes(MIXTURE), phase), predict_chromatogram(MIXTURE, phase)
    assert column.value == pytest.approx(peaks["retention_index"].to_numpy())
    assert column.sd == pytest.approx(peaks["retention_index_sd"].to_numpy())
    assert column.in_domain.tolist() == peaks["in_domain"].tolist()
    assert parse_oven(USUAL_OVEN) == USUAL_METHOD.oven


def test_a_measured_index_is_kept_and_moves_the_others():
    given = pd.DataFrame({"smiles": ["CC(=O)OCCc1ccco1"], "ri_5_phenyl": [1130.0]})
    before, after = (
        predict_many(given["smiles"], properties=["ri_5_phenyl", "ri_methyl"], measured=measured)
        for measured in (None, given)
    )
    assert after[["ri_5_phenyl", "ri_5_phenyl_sd"]].iloc[0].tolist() == pytest.approx([1130, 10])
    moved = (after[["ri_5_phenyl", "ri_methyl"]] - before[["ri_5_phenyl", "ri_methyl"]]).iloc[0]
    assert 0.3 < moved["ri_methyl"] / moved["ri_5_phenyl"] < 1.1
    peak = predict_chromatogram(given["smiles"], measured=given).iloc[0]
    assert peak["retention_index"] == pytest.approx(1130)


def test_n_alkanes_are_exact_and_giants_are_flagged():
    column = index_column(solutes(["CCC", "C" * 20, "C" * 45, "C" * 70]), "5-phenyl")
    assert column.value[:-1] == pytest.approx([300, 2000, 4500])
    assert column.value[-1] == pytest.approx(7000, rel=0.01)  # beyond the ladder
    assert not column.sd.any()
    assert not column.in_domain[-1]


def test_the_slopes_are_those_of_the_index():
    start = np.array([0.6, 0.8, 0.3, 0.4, 1.3, 6.1])
    moved = [Descriptors(*values) for values in (start, *(start + 0.002 * np.eye(6)))]
    value, slopes, _ = linearised_index(solutes(moved), "wax")
    assert (value[1:] - value[0]) / 0.002 == pytest.approx(slopes[0], rel=0.04)


@pytest.mark.parametrize(
    ("kind", "cis"),
    [
        ("in a ring, with three substituents", "C1/C=C(/C)CCCCCC1"),
        ("in a ring", "C1/C=C\\CCCCCC1"),
        ("with a methyl branch", "CC(C)=CCC/C(C)=C\\CO"),  # nerol
        ("with a methyl branch", "CC/C=C(/C)CO"),
        ("beside an aromatic ring", "C/C=C\\c1ccccc1"),
        ("conjugated", "CCC/C=C\\C=O"),
        ("isolated", "CC/C=C\\CCO"),
    ],
)
def test_each_kind_of_double_bond_in_any_spelling(kind, cis):
    for smiles, sign in ((cis, 1), (cis.replace("/", "\\", 1), -1)):
        mol = Chem.MolFromSmiles(smiles)
        inchi, drawn = Chem.MolToInchi(mol), Chem.MolToRandomSmilesVect(mol, 8, randomSeed=1)
        # RDKit 2024.03 writes the other isomer where the double bond closes the ring.
        spellings = [text for text in drawn if Chem.MolToInchi(Chem.MolFromSmiles(text)) == inchi]
        assert len(spellings) >= 7
        for given in (mol, Chem.MolToMolBlock(mol), inchi, *spellings):
            assert geometry(standardize(given)) == {DOUBLE_BONDS.index(kind): sign}
    assert not geometry(standardize(cis.replace("/", "")))


def test_nerol_elutes_before_geraniol():
    """Adams's library has them at 1229 and 1252 on DB-5."""
    pair = solutes(["CC(C)=CCC/C(C)=C\\CO", "CC(C)=CCC/C(C)=C/CO"])
    nerol, geraniol = index_column(pair, "5-phenyl").value
    assert (nerol, geraniol) == pytest.approx((1229, 1252), abs=20)
    assert 10 < geraniol - nerol < 35


@pytest.mark.parametrize(
    ("smiles", "in_gc", "for_melting"),
    [
        ("Cl[C@H]1[C@H](Cl)[C@@H](Cl)[C@H](Cl)[C@@H](Cl)[C@@H]1Cl", True, True),
        ("ClC1C(Cl)C(Cl)C(Cl)C(Cl)C1Cl", False, False),
        ("C=C(C)[C@H]1CC=C(C)CC1", False, False),  # limonene and α-pinene have enantiomers only
        ("CC1=CC[C@H]2C[C@@H]1C2(C)C", False, False),
        ("CC1(C)[C@@H]2CC[C@@]1(C)[C@@H](O)C2", True, True),
        ("OC(=O)/C=C\\C(=O)O", False, True),
        ("Cl/C=C/Cl", True, True),
    ],
)
def test_a_note_on_stereoisomers(smiles, in_gc, for_melting):
    found = solutes([smiles])
    warnings = index_column(found, "5-phenyl").at(0).warnings
    assert ("stereoisomers" in [getattr(w, "kind", "") for w in warnings]) == in_gc
    assert any(remark.rows[0] for remark in stereo_remarks(found, "melting point")) == for_melting

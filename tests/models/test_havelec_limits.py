"""The thresholds and the error bar of Havelec and Ševčík's model."""

import pytest
from conftest import checks
from rdkit import Chem

from l16chem import predict_smiles
from l16chem.models.error_bars import calibrated_variance
from l16chem.models.havelec.counters import Facts

SD = {row["id"]: float(row["sd"]) for row in checks("havelec_contributions")}


def counts(smiles, **options):
    return {c.id: c.count for c in predict_smiles(smiles, "havelec", **options).contributions}


@pytest.fixture
def own(tmp_path):
    """A pattern file from its rows of id, SMARTS, value and sd."""

    def write(*rows):
        lines = ["\t".join(map(str, row)) for row in [("id", "smarts", "value", "sd"), *rows]]
        (tmp_path / "own.tsv").write_text("\n".join(lines))
        return tmp_path / "own.tsv"

    return write


@pytest.mark.parametrize(
    ("smiles", "total", "in_domain"),
    [
        ("CC", -0.801, False),
        ("CC", -0.8, True),
        ("CC", 29.973, True),
        ("CC", 29.974, False),
        ("c1ccccc1", 1.829, False),
        ("c1ccccc1", 1.83, True),
        ("c1ccccc1", 14.712, True),
        ("c1ccccc1", 14.713, False),
    ],
)
def test_the_papers_range_of_values(own, smiles, total, in_domain):
    rest = predict_smiles(smiles, patterns=own(("whole", smiles, 0))).log_l16
    p = predict_smiles(smiles, patterns=own(("whole", smiles, total - rest)))
    assert (p.log_l16, p.in_domain) == (total, in_domain)


def test_three_compounds_are_too_few_and_four_are_enough():
    assert "n8 (>CFBr) was fitted on only 3 compounds" in predict_smiles("FCBr", "havelec").warnings
    assert "n13" in counts("CCNC")  # fitted on 4
    assert predict_smiles("CCNC", "havelec").warnings == ()


@pytest.mark.parametrize(
    ("smiles", "cis"), [("C1=CCCCCC1", 0), ("C1=C\\CCCCCC/1", 1), ("C1=C/CCCCCC/1", 0)]
)
def test_a_double_bond_has_a_geometry_from_a_ring_of_eight(smiles, cis):
    assert counts(smiles).get("m3", 0) == cis
    assert predict_smiles(smiles, "havelec").warnings == ()


def test_a_ring_with_two_plain_bonds_is_not_aromatic():
    biphenylene = Facts(Chem.MolFromSmiles("c1ccc2c(c1)-c1ccccc1-2"))
    assert list(map(len, biphenylene.aromatic_rings)) == [6, 6]
    azulene = Facts(Chem.MolFromSmiles("c1ccc2cccc2cc1"))
    assert sorted(map(len, azulene.aromatic_rings)) == [5, 7]


def test_a_bond_to_a_bridgehead_nitrogen_is_no_fusion_bond():
    indolizine = Facts(Chem.MolFromSmiles("c1ccn2cccc2c1"))
    assert indolizine.fusion_carbons == {7: 2}


@pytest.mark.parametrize(
    ("smiles", "atoms", "polar", "halogens", "rings", "stand_ins"),
    [
        ("CCC", 3, 0, 0, 0, 0),
        ("CCO", 3, 1, 0, 0, 0),
        ("OCC(O)C(O)CO", 8, 4, 0, 0, 0),
        ("COC(=O)CC(=O)OCCO", 11, 3, 0, 0, 0),  # an ester is one polar group, of two oxygens
        ("ClC(Cl)Cl", 4, 0, 3, 0, 0),
        ("c1ccc2cc3ccccc3cc2c1", 14, 0, 0, 3, 0),
        ("C#Cc1ccccc1", 8, 0, 0, 1, 1),
    ],
)
def test_the_terms_of_the_error_bar(smiles, atoms, polar, halogens, rings, stand_ins):
    expected = {
        "constant": 1,
        "atoms²": atoms * atoms,
        "polar groups²": {0: 0, 1: 0, 3: 4, 4: 9}[polar],  # one group has none to interact with
        "halogens²": halogens * halogens,
        "rings²": rings * rings,
        "stand-ins": stand_ins,
        "published variance": sum((SD[id] * n) ** 2 for id, n in counts(smiles).items()),
    }
    sd = predict_smiles(smiles, "havelec").sd
    assert sd**2 == pytest.approx(calibrated_variance("havelec", expected))


def test_the_sd_of_an_own_group_adds_up_over_its_occurrences(own):
    exact = predict_smiles("OCCO", patterns=own(("mine", "[OH]", 1)))
    uncertain = predict_smiles("OCCO", patterns=own(("mine", "[OH]", 1, 0.3)))
    assert uncertain.sd**2 - exact.sd**2 == pytest.approx(0.6**2)
    assert [c.label for c in exact.contributions if c.id == "mine"] == ["mine"]


def test_only_the_matches_that_overlap_are_left_to_other_groups(own):
    found = counts("CCCOCC", patterns=own(("pair", "CC", 1)))
    assert (found["pair"], found["l1"], found["l2"]) == (1, 1, 2)


def test_contributions_come_in_the_papers_order():
    order = list(counts("CC(C)C(C)c1ccccc1C#N"))
    assert order == [id for id in SD if id in order]
    order = list(counts("ClC(Cl)C1CC1OC"))
    assert order == [id for id in SD if id in order]

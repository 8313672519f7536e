"""Which molecules belong to a homologous series."""

from dataclasses import replace

import pytest
from conftest import checks
from rdkit import Chem

from l16chem import L16Error, find_series, series_members
from l16chem.chem.series import all_series, series_named


def names(smiles):
    return [found.series for found in find_series(smiles)]


@pytest.mark.parametrize("series", all_series())
def test_members_are_found_again_and_near_misses_are_not(series):
    members = series_members(series, 1, 30)
    assert len(set(members)) == len(members) >= 15
    for smiles in members:
        mol = Chem.MolFromSmiles(smiles)
        carbons = [atom for atom in mol.GetAtoms() if atom.GetSymbol() == "C"]
        methylenes = sum(a.GetTotalNumHs() == 2 and a.GetDegree() == 2 for a in carbons)
        (found,) = [m for m in find_series(smiles) if m.series == series]
        assert (found.carbons, found.methylenes) == (len(carbons), methylenes)
    long = members[-1] if series == "monomethylalkanes" else members[13]
    for change in ("CCC(F)CC", "CCC(CC)(CC)CC", "CCC=CC", "C1CCCC1", "CCSCC"):
        assert "CCCCCC" in long
        assert series not in names(long.replace("CCCCCC", "C" + change.replace("1", "9"), 1))


def test_the_series_of_the_papers_are_all_there():
    rows = [series.row for series in all_series().values()]
    assert sum(bool(row["class"]) for row in rows) == 25
    assert sum(bool(row["eq17_slope"]) for row in rows) == 13
    slopes = sorted(row["ch2_slope"] for row in rows if row["ch2_slope"])
    assert slopes == sorted(row["slope"] for row in checks("havelec_series_slopes"))


@pytest.mark.parametrize(
    ("smiles", "expected"),
    [
        ("CCCCO", ["alkan-1-ols"]),
        ("ClCCCCO", []),
        ("CCCCC(CC)CO", []),
        ("OC1CCCCC1", []),
        ("CCOCCC", []),
        ("CCOC(C)=O", ["alkyl-acetates", "ethyl-alkanoates"]),
        ("CCC(C)CC", ["3-methylalkanes", "monomethylalkanes"]),
        ("CC[C@H]1CC[C@H](NC(C)=O)CC1", ["trans-4-alkylcyclohexylacetamides"]),
        ("CCC1CCC(NC(C)=O)CC1", []),
    ],
)
def test_membership(smiles, expected):
    assert names(smiles) == expected


def test_members_are_listed_within_both_ends_of_the_range():
    assert series_members("n-alkanes") == ["C" * n for n in range(1, 21)]
    assert series_members("alkan-1-ols", 2, 3) == ["CCO", "CCCO"]
    assert series_members("dialkyl-ethers", 1, 5) == ["COC", "CCOCC"]
    assert series_members("n-alkanes", 2000, 2000) == ["C" * 2000]


@pytest.mark.parametrize("ends", [(0, 5), (5, 4), (2001, 2001)])
def test_an_impossible_range_of_members(ends):
    with pytest.raises(L16Error, match="carbon range"):
        series_members("n-alkanes", *ends)


def test_a_range_in_the_table_must_have_two_ends():
    alkanes = series_named("n-alkanes")
    broken = replace(alkanes, row=replace(alkanes.row, cells={"range": "4-"}))
    with pytest.raises(L16Error, match="must read like 4-16"):
        broken.carbon_range("range")


def test_a_ring_closed_between_two_chains_is_no_member():
    assert names("C1CCOCC1") == names("CC1CCCC1") == []

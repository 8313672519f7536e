import math

import pytest
from conftest import checks
from rdkit import Chem

import l16chem
from l16chem import L16Error, NotApplicableError, find_series, predict_smiles, series_members
from l16chem.chem.series import all_series

METHODS = ("solubility-parameter", "carbon-number", "methylene", "retention-index")


def names(smiles):
    return [found.series for found in find_series(smiles)]


@pytest.mark.parametrize("row", [r for r in checks("published_values") if r["quantity"] in METHODS])
def test_published_values(row):
    p = predict_smiles(row["smiles"], row["quantity"])
    assert p.log_l16 == pytest.approx(float(row["value"]), abs=float(row["tolerance"]))
    assert sum(c.count * c.value for c in p.contributions) == pytest.approx(p.log_l16)
    assert p.in_domain


def test_all_tabulated_alkanes():
    rows = checks("liu_retention_indices")
    assert len(rows) == 223
    for row in rows:
        p = predict_smiles(row["smiles"])
        assert (p.method, p.details["retention_index"]) == (
            "retention-index",
            float(row["retention_index"]),
        )
        if row["published_L"]:
            assert p.log_l16 == pytest.approx(float(row["published_L"]), abs=1e-3)
        positions = [m.methyl_position for m in find_series(row["smiles"]) if m.methyl_position]
        assert positions == ([int(row["methyl_position"])] if row["methyl_position"] else [])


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


def test_lines_by_hand():
    assert predict_smiles("CCCCOC(C)=O", "carbon-number").log_l16 == pytest.approx(
        0.499 * 4 + 1.356
    )
    assert predict_smiles("CCOC=O", "methylene").log_l16 == pytest.approx(0.531 * 2 + 0.850)
    assert predict_smiles("C=CCCCC", "carbon-number").log_l16 == pytest.approx(0.541 * 6 - 0.709)


@pytest.mark.parametrize(
    "series", [s for s in all_series().values() if s.row["ch2_slope"]], ids=lambda s: s.id
)
def test_each_methylene_slope(series):
    first, second = series_members(series.id, 12, 16)[:2]
    steps = find_series(second)[0].carbons - find_series(first)[0].carbons
    p = predict_smiles(second, anchor=(first, 7.0))
    assert p.log_l16 == pytest.approx(7.0 + steps * float(series.row["ch2_slope"]))
    assert sum(c.count * c.value for c in p.contributions) == pytest.approx(p.log_l16)
    alone = predict_smiles(second, "methylene")
    assert alone.log_l16 == pytest.approx(predict_smiles(second, "havelec").log_l16, abs=0.7)
    said = any("fitted here" in w or "anchored on" in w for w in alone.warnings)
    assert said == (not series.row["eq16_slope"])


def test_solubility_parameter_shows_its_steps_and_takes_measurements():
    details = predict_smiles("CCCCCCCC", "solubility-parameter").details
    dhvap, volume = 4.967 * 8 + 1.756, 15.917 * 8 + 36.854
    assert (details["dhvap"], details["volume"]) == pytest.approx((dhvap, volume))
    assert details["delta"] == pytest.approx(math.sqrt((1000 * dhvap - 2479) / volume), abs=1e-3)
    assert math.log10(details["gamma"]) == pytest.approx(
        details["Hex"] + details["Sex"] + details["Sco"]
    )
    # The paper's Table 7 has 3.886 for o-xylene, from inputs that it does not print.
    xylene = predict_smiles("Cc1ccccc1C", dhvap=43.43, volume=121.2)
    assert (xylene.method, xylene.log_l16) == (
        "solubility-parameter",
        pytest.approx(3.886, abs=0.05),
    )


def test_a_measured_index_serves_any_alkane():
    p = predict_smiles("CC(C)CC(C)(C)C", retention_index=690)
    assert (p.log_l16, p.in_domain) == (pytest.approx(0.00506 * 690 - 0.381), True)
    assert not predict_smiles("CCCC", retention_index=1500).in_domain


@pytest.mark.parametrize("method", METHODS)
def test_beyond_the_papers_range(method):
    p = predict_smiles("C" * 70, method)
    assert not p.in_domain
    assert "outside the paper's range" in p.warnings[0]


def test_the_error_bar_shows_where_a_line_is_poor():
    methanol = predict_smiles("CO", "solubility-parameter")
    assert methanol.interval[0] < 0.97 < methanol.interval[1]  # the literature value
    assert methanol.sd > 3 * predict_smiles("CCCCCCCC", "solubility-parameter").sd


@pytest.mark.parametrize(
    ("smiles", "options", "message"),
    [
        (
            "ClCCCCO",
            {"method": "methylene"},
            "homologous series; methods that apply: extended, havelec",
        ),
        ("CCCCN", {"method": "carbon-number"}, "no constants for alkylamines"),
        ("Cc1ccccc1C", {"dhvap": 43.4}, "measured dhvap and volume"),
        ("OCCO", {"dhvap": 66, "volume": 56}, "15 monofunctional classes"),
        ("CCCCO", {"retention_index": 650}, "alkanes only"),
        ("CC(C)(C)C", {"method": "retention-index"}, "pass a measured one"),
        ("CCCCO", {"anchor": ("CCC", 1.05)}, "not in the molecule's series"),
    ],
)
def test_a_method_says_why_it_does_not_apply(smiles, options, message):
    with pytest.raises(NotApplicableError, match=message):
        predict_smiles(smiles, **options)


@pytest.mark.parametrize(
    "options",
    [
        {"volume": 0},
        {"dhvap": 2.4},
        {"dhvap": math.nan},
        {"dhvap": 1e300},
        {"volume": "91"},
        {"retention_index": -5},
        {"anchor": ("CCC", math.inf)},
        {"anchor": "CCC"},
        {"method": "havelec", "dhvap": 40},
        {"method": "havelek"},
    ],
)
def test_impossible_arguments(options):
    with pytest.raises(L16Error, match=next(reversed(options))):
        predict_smiles("CCCC", **options)


def test_compare_methods():
    frame = l16chem.compare_methods("CCCCO", anchor=("CCCO", 2.031))
    assert frame.loc["havelec", "log_l16"] == 2.598
    assert frame.loc["methylene", "log_l16"] == pytest.approx(2.031 + 0.512)
    assert "alkanes only" in frame.loc["retention-index", "l16_error"]
    assert frame["log_l16"].isna().sum() == 1

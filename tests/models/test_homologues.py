"""What the series methods share: published values, ranges, error bars and refusals."""

import math

import pytest
from conftest import checks

import l16chem
from l16chem import L16Error, NotApplicableError, predict_smiles
from l16chem.models.error_bars import calibrated_variance

METHODS = ("solubility-parameter", "carbon-number", "methylene", "retention-index")


@pytest.mark.parametrize("row", [r for r in checks("published_values") if r["quantity"] in METHODS])
def test_published_values(row):
    p = predict_smiles(row["smiles"], row["quantity"])
    assert p.log_l16 == pytest.approx(float(row["value"]), abs=float(row["tolerance"]))
    assert sum(c.count * c.value for c in p.contributions) == pytest.approx(p.log_l16)
    assert p.in_domain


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


@pytest.mark.parametrize(("carbons", "in_domain"), [(1, False), (2, True), (31, True), (32, False)])
def test_both_ends_of_the_papers_range_are_in_it(carbons, in_domain):
    p = predict_smiles("C" * carbons + "S", "carbon-number")
    warning = f"C{carbons} is outside the paper's range for alkane-1-thiols, C2 to C31"
    assert (p.in_domain, p.warnings) == (in_domain, () if in_domain else (warning,))


def test_of_two_series_the_one_whose_range_holds_the_molecule_answers():
    # Ethyl acetate is an acetate (from C3) and an ethyl alkanoate (from C5).
    p = predict_smiles("CCOC(C)=O", "solubility-parameter")
    assert (p.details["dhvap"], p.in_domain) == (pytest.approx(4.085 * 4 + 19.603), True)


@pytest.mark.parametrize("method", METHODS[:3])
def test_the_error_bar_follows_the_distance_from_the_extended_model(method):
    p, reference = predict_smiles("CO", method), predict_smiles("CO", "extended")
    gap = p.log_l16 - reference.log_l16
    terms = {"disagreement²": gap * gap, "reference sd²": reference.sd * reference.sd}
    assert p.sd**2 == pytest.approx(calibrated_variance(method, terms))

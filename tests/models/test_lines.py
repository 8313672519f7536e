"""`carbon-number` and `methylene`: straight lines along a series."""

import pytest
from conftest import checks

from l16chem import L16Error, find_series, predict_smiles, series_members
from l16chem.chem.series import all_series
from l16chem.models.error_bars import calibrated_variance

# The paper's lines in its order, each by its member with n = 8.
MEMBERS = [
    "CCCCCCCC",
    "C=CCCCCCC",
    "CCCCCCCCCl",
    "CCCCOCCCC",
    "CCCCCCCC=O",
    "CCCCCCC(C)=O",
    "CCCCCCCCOC=O",
    "CCCCCCCCOC(C)=O",
    "CCCCCCCC(=O)O",
    "CCCCCCCCO",
    "CCCCCCC(C)O",
    "CCCCCCCCS",
    "CCc1ccccc1",
]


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


@pytest.mark.parametrize(("method", "equation"), [("carbon-number", "eq17"), ("methylene", "eq16")])
def test_every_line_of_the_paper(method, equation):
    for smiles, row in zip(MEMBERS, checks("nasehzadeh_lines"), strict=True):
        expected = 8 * float(row[f"{equation}_slope"]) + float(row[f"{equation}_intercept"])
        assert predict_smiles(smiles, method).log_l16 == pytest.approx(expected), row["series"]


def test_the_carbonyl_of_a_ketone_is_counted_and_that_of_an_acetate_is_not():
    assert predict_smiles("CCCC(C)=O", "carbon-number").details["n"] == 5
    assert predict_smiles("CCCOC(C)=O", "carbon-number").details["n"] == 3


def test_a_series_without_data_is_anchored_on_its_first_member():
    # The paper's range for these sulfides starts at C4; its CH2 slope is 0.515.
    first = predict_smiles("CCSCCCl", "havelec").log_l16
    p = predict_smiles("CCCCCSCCCl", "methylene")
    assert p.log_l16 == pytest.approx(first + 3 * 0.515)
    assert "havelec value of CCSCCCl" in p.warnings[0]


@pytest.mark.parametrize(
    ("smiles", "anchor", "steps", "first"),
    [("CCCCCO", "CCO", 3, 0), ("CCCCO", "CO", 3, 1), ("CO", "CCO", 1, 1), ("CO", "CO", 0, 0)],
)
def test_an_anchored_error_bar_grows_with_distance_and_at_the_first_member(
    smiles, anchor, steps, first
):
    terms = {"constant": 1, "steps²": steps * steps, "first member": first}
    sd = predict_smiles(smiles, anchor=(anchor, 2.0)).sd
    assert sd**2 == pytest.approx(calibrated_variance("anchored", terms))


@pytest.mark.parametrize("anchor", [("CCO", 1.5, 0.1), "CO", 1.5])
def test_an_anchor_is_a_pair(anchor):
    with pytest.raises(L16Error, match="pair"):
        predict_smiles("CCCO", anchor=anchor)

"""Eq. 2 to 14 of Nasehzadeh et al. (2003)."""

import math

import pytest
from conftest import checks

from l16chem import L16Error, predict_smiles

METHOD = "solubility-parameter"
RT = 8.314462618 * 298.15
CLASSES = {row["class"]: row for row in checks("nasehzadeh_classes")}
# The paper's series in its order, each by its member with 8 carbons.
MEMBERS = [
    "CCCCCCCC",
    "CCCCCC(C)C",
    "CCCCC(C)CC",
    "C=CCCCCCC",
    "C#CCCCCCC",
    "CCCCCCCCCl",
    "CCCCCCCCBr",
    "CCCCOCCCC",
    "CCCCCCCC=O",
    "CCCCCCC(C)=O",
    "CCCCCC(=O)CC",
    "CCCCCCCOC=O",
    "CCCCCCOC(C)=O",
    "CCCCCCC(=O)OC",
    "CCCCCC(=O)OCC",
    "CCCCCCCC(=O)O",
    "CCCCCCCC[N+](=O)[O-]",
    "CCCCCCCCN",
    "CCCCCCCCO",
    "CCCCCC(C)CO",
    "CCCCC(C)CCO",
    "CCCCCCC(C)O",
    "CCCCCC(C)(C)O",
    "CCCCCCCCS",
    "CCc1ccccc1",
]


def by_hand(dhvap, volume, constants):
    """log L16 and p*."""
    a, b, c1, c2, x = (float(constants[name]) for name in ("a", "b", "c1", "c2", "X"))
    d, ds = math.sqrt((1000 * dhvap - RT) / volume), math.sqrt((81350 - RT) / 294.1)
    enthalpy = volume / RT * (d * d + ds * ds - 2 * d * ds * c1 * (c2 * ds + d) / (ds + c2 * d))
    log_gamma = enthalpy + x + math.log10(volume / 294.1) - volume / 294.1 + 1
    log_p = a - b * 1000 * dhvap / RT
    return -log_p - math.log10(294.1e-6 / RT) - log_gamma, 10**log_p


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


@pytest.mark.parametrize(
    ("smiles", "row"), list(zip(MEMBERS, checks("nasehzadeh_series"), strict=True)), ids=MEMBERS
)
def test_every_series_and_class_of_the_paper(smiles, row):
    dhvap, volume = (
        8 * float(row[f"{q}_slope"]) + float(row[f"{q}_intercept"]) for q in ("dhvap", "volume")
    )
    log_l16, pressure = by_hand(dhvap, volume, CLASSES[row["class"]])
    for p in predict_smiles(smiles, METHOD), predict_smiles(smiles, dhvap=dhvap, volume=volume):
        assert p.log_l16 == pytest.approx(log_l16, abs=1e-3)
        assert p.details["vapor_pressure"] == pytest.approx(pressure, rel=1e-3)


@pytest.mark.parametrize(("carbons", "in_domain"), [(1, False), (2, True), (61, True), (62, False)])
def test_a_class_spans_the_ranges_of_all_its_series(carbons, in_domain):
    assert predict_smiles("C" * carbons, dhvap=40, volume=160).in_domain == in_domain


def test_the_enthalpy_must_exceed_rt():
    assert predict_smiles("CCCC", dhvap=2.480).details["delta"] < 0.2
    with pytest.raises(L16Error, match=r"above 2\.479"):
        predict_smiles("CCCC", dhvap=2.478)


@pytest.mark.parametrize(("dhvap", "volume"), [(100_001, 100), (40, 0.001), (40, 100_000)])
def test_numbers_that_no_molecule_has(dhvap, volume):
    with pytest.raises(L16Error, match="is no molecule"):
        predict_smiles("CCCC", dhvap=dhvap, volume=volume)


def test_an_activity_coefficient_too_large_for_a_float_is_infinite():
    assert predict_smiles("CCCC", dhvap=100_000, volume=0.00101).details["gamma"] == math.inf

"""Which of the handbook's values are taken. The expected ones are textbook values."""

import pytest

from l16chem.chem.structure import standardize
from l16chem.measurements import handbook
from l16chem.measurements.handbook import HANDBOOK_NAMES, consult_handbook
from l16chem.measurements.handbook_compounds import leaves_isomers_open
from l16chem.measurements.handbook_tables import YAWS, ListedValue

pytest.importorskip("chemicals")


def consult(smiles, **predicted):
    vague = dict.fromkeys(HANDBOOK_NAMES, (0, 1000))
    return consult_handbook(standardize(smiles), vague | predicted)


@pytest.mark.parametrize(
    ("smiles", "name", "expected", "within"),
    [
        ("CO", "boiling_point", 64.7, 0.5),
        ("c1ccccc1", "melting_point", 5.5, 0.2),  # and not benzene-d6's 6.8
        ("c1ccccc1", "log_kow", 2.13, 0.02),
        ("c1ccccc1", "log_vapor_pressure", 4.10, 0.01),  # 12.7 kPa
        ("c1ccc2ccccc2c1", "log_vp", 1.04, 0.05),  # 11 Pa, over the solid
        ("Oc1ccccn1", "melting_point", 107, 2),  # listed as the pyridone
        ("OC(=O)/C=C/C(=O)O", "melting_point", 287, 3),
        ("OC(=O)/C=C\\C(=O)O", "melting_point", 135, 6),
        ("Cl/C=C/Cl", "boiling_point", 48, 1),
        ("Cl/C=C\\Cl", "boiling_point", 60, 1),
        ("CC(C)Cc1ccc(cc1)C(C)C(=O)O", "melting_point", 76, 2),
        ("CC(C)Cc1ccc(cc1)[C@H](C)C(=O)O", "melting_point", 53, 3),
        ("CC(C)Cc1ccc(cc1)[C@@H](C)C(=O)O", "melting_point", 53, 3),
    ],
)
def test_values(smiles, name, expected, within):
    assert consult(smiles).values[name] == pytest.approx(expected, abs=within)


def test_a_lone_misprint_is_passed_over():
    entry = consult("CCCCCC(C)O", melting_point=(-35, 25))
    assert "melting_point" not in entry.values and "boiling_point" in entry.values
    assert entry.notices["melting_point"].kind == "handbook_passed_over"


def test_a_boiling_point_under_vacuum_is_passed_over():
    """DDT is widely listed as boiling at 260 °C. Cyanogen does boil at −21 °C."""
    ddt = "Clc1ccc(cc1)C(c1ccc(Cl)cc1)C(Cl)(Cl)Cl"
    assert "boiling_point" not in consult(ddt, boiling_point=(380, 15), log_vp=(-4.5, 0.6)).values
    cyanogen = consult("N#CC#N", boiling_point=(160, 18), log_vapor_pressure=(2.6, 0.5))
    assert cyanogen.values["boiling_point"] == pytest.approx(-21, abs=1)


def test_many_sources_outweigh_a_poor_prediction():
    entry = consult("c1ccccc1", melting_point=(-90, 10))
    assert entry.values["melting_point"] == pytest.approx(5.5, abs=0.2)
    assert "CRC Handbook" in entry.sources["melting_point"]
    assert "-90.0 °C" in entry.sources["melting_point"]


@pytest.mark.parametrize("smiles", ["OC(=O)C=CC(=O)O", "C1CCC2CCCCC2C1", "ClC=CCl"])
def test_an_open_structure_does_not_get_one_isomers_value(smiles):
    entry = consult(smiles)
    assert "melting_point" not in entry.values and "melting_point" in entry.notices


@pytest.mark.parametrize(
    ("readings", "expected"),
    [
        ([(YAWS, 100)], None),
        ([(YAWS, 100), ("a", 101)], 100.5),
        ([("a", 100), ("b", 110)], None),
        ([("a", 100), ("b", 200)], 100),
        ([("a", 100), ("b", 110), ("c", 111)], 110.5),
        ([("a", 200), ("b", 200)], None),
    ],
)
def test_votes(monkeypatch, readings, expected):
    listed = {"boiling_point": [ListedValue(*reading) for reading in readings]}
    monkeypatch.setattr(handbook, "readings_of", lambda cas: listed)
    entry = consult("CCC#N", boiling_point=(100, 10))
    assert entry.values.get("boiling_point") == expected
    assert expected or entry.notices["boiling_point"].kind == "handbook_passed_over"


def test_an_unlisted_compound():
    assert consult("CCCCCCCOCCSCCC(F)CC#N") == handbook.HandbookEntry()


@pytest.mark.parametrize(
    ("smiles", "is_open"),
    [
        ("CC=CC", True),
        ("CC1CCC(C)CC1", True),
        ("CCC(C)O", False),
        ("C1C2CC3CC1CC(C2)C3", False),
        ("CC1=CCC2CC1C2(C)C", False),
    ],
)
def test_open_stereochemistry(smiles, is_open):
    assert leaves_isomers_open(standardize(smiles)) == is_open

"""Partitioning between named phases."""

from itertools import permutations

import pytest

import l16chem
from l16chem import Descriptors, predict_partition

BUTANOL = Descriptors(E=0.224, S=0.42, A=0.37, B=0.48, V=0.7309, L=2.601)
FLUORINATED = Descriptors(E=-0.9, S=-0.5, A=0, B=0.1, V=1.3, L=1.2)


def test_hexadecane_is_l_itself():
    result = predict_partition(Descriptors(0.2, 0.4, 0.3, 0.4, 0.7, 2.6, L_sd=0.07), "hexadecane")
    assert (result.value, result.sd, result.source) == (2.6, pytest.approx(0.07), "L itself")
    to_water = predict_partition(BUTANOL, "water").value
    assert predict_partition(BUTANOL, "air", "water").value == -to_water
    from_water = predict_partition(BUTANOL, "hexadecane", "water").value
    assert from_water == pytest.approx(2.601 - to_water)


@pytest.mark.parametrize(
    ("phase", "expected", "unit"),
    [  # worked from the papers' constants
        ("storage lipid", 0.1266, "mol/L per mol/L"),
        ("phospholipid membrane", 0.8636, "mol/L per mol/L"),
        ("serum albumin", 0.7591, "L/kg"),
        ("muscle protein", -0.0242, "L/kg"),
    ],
)
def test_the_phases_of_a_body(phase, expected, unit):
    result = predict_partition(BUTANOL, phase, "water")
    assert result.value == pytest.approx(expected, abs=1e-3)
    assert unit in result.unit and "37 °C" in result.source and "Endo" in result.source
    assert result.in_domain and not result.warnings and 0.28 <= result.sd < 0.5
    assert result == predict_partition(BUTANOL, phase, "water", temperature=37)
    into_water = predict_partition(BUTANOL, "water", temperature=37)
    assert predict_partition(BUTANOL, phase).value == pytest.approx(result.value + into_water.value)


@pytest.mark.parametrize("solute", [BUTANOL, FLUORINATED, "CC(=O)Nc1ccccc1"])
@pytest.mark.parametrize("celsius", [5, 25, 70])
def test_cycles_close(solute, celsius):
    phases = ["water", "toluene", "DMSO", "CCCCOCC#N", "wet octanol", "soil", "albumin"]
    for first, second in permutations(phases, 2):
        legs = [
            predict_partition(solute, end, start, temperature=celsius)
            for start, end in (("air", first), (first, second), (second, "air"))
        ]
        assert abs(sum(leg.value for leg in legs)) < 1e-8


@pytest.mark.parametrize(("start", "letters"), [("air", "cesabl"), ("water", "cesabv")])
@pytest.mark.parametrize("solvent", ["toluene", "acetonitrile", "CCCCOCC#N"])
def test_a_system_has_the_usual_form_and_the_same_value(start, letters, solvent):
    system = l16chem.solvent_system(solvent, start)
    assert "".join(system.constants) == letters
    expected = predict_partition(BUTANOL, solvent, start).value
    # From water, L is put in as the other descriptors give it, which is good to about 0.2.
    tolerance = (
        0.2 * abs(l16chem.solvent_system(solvent).constants["l"]) if start == "water" else 1e-8
    )
    assert system.predict(BUTANOL).value == pytest.approx(expected, abs=tolerance)


def test_waters_system_has_the_usual_form_too():
    system = l16chem.solvent_system("water")
    assert "".join(system.constants) == "cesabl"
    assert system.predict(BUTANOL).value == pytest.approx(3.27, abs=0.1)  # by Abraham's constants


@pytest.mark.parametrize(("solvent", "a"), [("benzene", 0.57), ("DMSO", 5.55), ("cyclohexane", 0)])
def test_the_constant_for_donors_agrees_with_others_fits(solvent, a):
    assert l16chem.solvent_system(solvent).constants["a"] == pytest.approx(a, abs=0.5)


def test_a_solute_far_beyond_the_measured_ones_is_flagged():
    result = predict_partition(Descriptors(0, 0, 0, 0, 8, 30), "toluene")
    assert not result.in_domain and "outside the fitted range" in result.warnings[0]

"""Properties away from 25 °C. Measured values are from handbooks, and tested loosely."""

import math
from itertools import pairwise

import pytest

from l16chem import Descriptors, L16Error, predict_many, predict_partition, predict_properties
from l16chem.errors import kind_of

TOLUENE, NAPHTHALENE, BUTANE = "Cc1ccccc1", "c1ccc2ccccc2c1", "CCCC"
BUTANOL = Descriptors(E=0.224, S=0.42, A=0.37, B=0.48, V=0.731, L=2.601)
CARRIED = ("log_vp", "log_vapor_pressure", "log_kaw", "log_henry", "log_koa", "log_kow")
ATMOSPHERE = math.log10(101325)


def at(solute, celsius, name="log_vp", **keywords):
    return predict_properties(solute, temperature=celsius, **keywords)[name]


@pytest.mark.parametrize(
    ("solute", "celsius", "pascal"),
    [(TOLUENE, 0, 900), (TOLUENE, 60, 18_500), ("CCCCCCCCCC", 100, 9_600), (BUTANOL, 80, 21_800)],
)
def test_measured_pressures(solute, celsius, pascal):
    low, high = at(solute, celsius).interval
    assert low < math.log10(pascal) < high < low + 3


@pytest.mark.parametrize("solute", [TOLUENE, NAPHTHALENE, BUTANE, "OCCO", "CCCCCC", "CCOCC"])
def test_the_liquid_boils_at_its_boiling_point(solute):
    boils = predict_properties(solute)["boiling_point"].value
    assert at(solute, boils, "log_vapor_pressure").value == pytest.approx(ATMOSPHERE, abs=0.1)


def test_the_solid_meets_the_liquid_where_it_melts():
    def below_liquid(celsius):
        found = predict_properties(NAPHTHALENE, temperature=celsius, melting_point=80.2)
        return found["log_vapor_pressure"].value - found["log_vp"].value

    # Walden: 56.5 J/(mol·K) · (Tm/T − 1) / (R ln 10)
    assert below_liquid(40) == pytest.approx(2.951 * (353.35 / 313.15 - 1), abs=0.01)
    assert below_liquid(80.2) < 0.01 and below_liquid(120) < 1e-6


@pytest.mark.parametrize("solute", [TOLUENE, NAPHTHALENE, BUTANE, BUTANOL])
def test_curves_rise_and_bars_grow_from_25(solute):
    found = {c: predict_properties(solute, temperature=c) for c in (-20, 10, 25, 25.001, 40, 90)}
    pressures = [each["log_vp"].value for each in found.values()]
    assert all(low < high for low, high in pairwise(pressures))
    for name in CARRIED:
        usual, near = found[25][name], found[25.001][name]
        assert (near.value, near.sd) == pytest.approx((usual.value, usual.sd), abs=1e-3)
        assert all(found[celsius][name].sd > usual.sd for celsius in (-20, 10, 40, 90))


@pytest.mark.parametrize("celsius", [None, 10, 60])
def test_they_agree_with_predict_partition(celsius):
    found = predict_properties("Oc1ccccc1Cl", temperature=celsius)
    pairs = {"log_kaw": ("air", "water"), "log_koa": ("1-octanol", "air")}
    for name, phases in (pairs | {"log_kow": ("wet octanol", "water")}).items():
        assert found[name] == predict_partition("Oc1ccccc1Cl", *phases, temperature=celsius)
    rt = 8.314462618 * (273.15 + (celsius or 25))
    assert found["log_henry"].value == pytest.approx(found["log_kaw"].value + math.log10(rt))


def test_the_others_say_that_they_stay_at_25():
    usual, warm = predict_properties(TOLUENE), predict_properties(TOLUENE, temperature=60)
    for name in ("log_sw", "dhvap", "log_koc"):
        assert warm[name].value == usual[name].value
        assert kind_of(warm[name].warnings[-1]) == "only_at_25"
    assert warm["boiling_point"] == usual["boiling_point"]


def test_limits():
    assert "supercritical" in map(kind_of, at(BUTANE, 190).warnings)
    assert "maybe_kelvin" in map(kind_of, at(NAPHTHALENE, 298).warnings)
    for celsius in (298.15, -300, 1e4, math.nan, "60"):
        with pytest.raises(L16Error, match="temperature"):
            at(TOLUENE, celsius)


def test_in_a_table():
    table = predict_many([TOLUENE], properties=["log_vp@60", "log_kaw@-2.5", "log_vp@60.0"])
    assert table["log_vp_at_60c"][0] == pytest.approx(at(TOLUENE, 60).value)
    assert table["log_kaw_at_minus_2_5c_sd"][0] == pytest.approx(at(TOLUENE, -2.5, "log_kaw").sd)
    for name, message in (
        ("log_sw@60", "only at 25"),
        ("log_vp@333K", "in °C"),
        ("L@60", "no temp"),
    ):
        with pytest.raises(L16Error, match=message):
            predict_many([TOLUENE], properties=[name])

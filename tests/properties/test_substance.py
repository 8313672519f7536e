"""Solids, gases and miscible liquids, and what a user has measured."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import l16chem
from l16chem import Descriptors, L16Error, predict_properties
from l16chem.models.extended.columns import additive_boiling, boiling_point
from l16chem.models.extended.format2.adjustment import ADJUSTMENT, adjust
from l16chem.phases.fugacity import compression, fusion
from l16chem.results.descriptors import values_of

ANTHRACENE = "c1ccc2cc3ccccc3cc2c1"
NAPHTHALENE = Descriptors(E=1.34, S=0.92, A=0, B=0.2, V=1.0854, L=5.161)
PAIRS = (("log_vp", "log_vapor_pressure"), ("log_sw", "log_solubility"))


@pytest.mark.parametrize(
    ("name", "handbook"),
    [
        ("log_vp", math.log10(11)),
        ("log_sw", math.log10(0.031 / 128.2)),
        ("boiling_point", 218),
        ("melting_point", 80),
        ("log_koc", 3),
    ],
)
@pytest.mark.parametrize("solute", ["c1ccc2ccccc2c1", NAPHTHALENE], ids=["structure", "bare"])
def test_naphthalene(solute, name, handbook, request):
    found = predict_properties(solute)[name]
    assert found.in_domain
    assert abs(found.value - handbook) < 2.2 * found.sd
    if name == "melting_point" and isinstance(solute, str):
        request.applymarker(pytest.mark.xfail(reason="the model knows no symmetry", strict=True))
    assert found.interval[0] < handbook < found.interval[1]


def test_bare_descriptors_give_wider_bars_for_melting_and_boiling():
    d = l16chem.predict_descriptors(ANTHRACENE)
    whole, bare = (
        predict_properties(d),
        predict_properties(Descriptors(*values_of(d).values(), *d.sd.values())),
    )
    assert repr(dict(whole)) == repr(dict(predict_properties(ANTHRACENE)))
    for name in ("melting_point", "boiling_point"):
        assert bare[name].sd > whole[name].sd
        assert bare[name].source == "fitted on the descriptors"


def test_descriptors_that_you_have_edited_go_through_the_equations():
    edited = replace(l16chem.predict_descriptors(ANTHRACENE), **values_of(NAPHTHALENE))
    found, bare = predict_properties(edited), predict_properties(NAPHTHALENE)
    for name in ("log_kow", "log_kaw", "log_koa", "log_koc", "log_vapor_pressure"):
        assert found[name].value == pytest.approx(bare[name].value)


@pytest.mark.parametrize(("solid", "liquid"), PAIRS)
@pytest.mark.parametrize(("celsius", "drop"), [(216, 1.91), (125, 1), (-20, 0)])
def test_a_measured_melting_point_follows_waldens_rule(solid, liquid, celsius, drop):
    found = predict_properties(ANTHRACENE, melting_point=celsius)
    assert found[liquid].value - found[solid].value == pytest.approx(drop, abs=1e-6)
    assert found[solid].sd < predict_properties(ANTHRACENE)[solid].sd
    assert (found["melting_point"].value, found["melting_point"].sd) == (celsius, 2)
    assert "measured melting point" in found[solid].source


def test_a_melting_point_as_a_column_and_as_a_flag(cli):
    table = pd.DataFrame({"smiles": [ANTHRACENE], "melting_point": [216]})
    frame = l16chem.predict_many([ANTHRACENE, "CCO"], properties="log_sw", measured=table)
    expected = predict_properties(ANTHRACENE, melting_point=216)["log_sw"]
    assert frame["log_sw"].tolist() == [expected.value, predict_properties("CCO")["log_sw"].value]
    assert f"{expected.value:.3f}" in cli("properties", ANTHRACENE, "--melting-point", 216).stdout


@pytest.mark.parametrize("celsius", [-274, math.nan, "80"])
def test_an_impossible_melting_point(celsius):
    with pytest.raises(L16Error, match=r"melting_point (must|cannot) be"):
        predict_properties(ANTHRACENE, melting_point=celsius)


def test_an_uncertain_melting_point_rounds_the_corner():
    width = 40 * math.sqrt(3) / math.pi  # of a logistic distribution with an sd of 40
    drop, slope, variance = fusion(np.array([25.0, 525, -475]), 40)
    np.testing.assert_allclose(drop, [0.01 * width * math.log(2), 5, 0], atol=1e-9)
    np.testing.assert_allclose(variance + (40 * slope) ** 2, [0.08, 0.16, 0], atol=1e-9)


def test_a_gas_dissolves_as_at_one_atmosphere():
    np.testing.assert_allclose(compression(np.log10([1e3, 1_013_250])), [0, 1], atol=1e-4)
    propane = predict_properties("CCC", melting_point=-188)
    ratio = 10 ** (propane["log_solubility"].value - propane["log_sw"].value)
    assert ratio == pytest.approx(10 ** propane["log_vapor_pressure"].value / 101325, rel=1e-3)


@pytest.mark.parametrize(
    ("smiles", "molarity"),
    [
        ("CO", 24.6),
        ("CCO", 17.1),
        ("CCCO", 13.3),
        ("CC(C)=O", 13.5),
        ("CS(C)=O", 14),
        ("OCCO", 17.9),
    ],
)
def test_a_miscible_liquid_is_called_so_and_stays_within_its_molarity(smiles, molarity):
    found = predict_properties(smiles)["log_solubility"]
    assert molarity / 10 < 10**found.value <= molarity
    assert "miscible" in found.warnings[0]


@pytest.mark.parametrize("smiles", ["CCCCO", "CCOCC", "CCOC(C)=O", "c1ccccc1"])
def test_other_liquids_are_not(smiles):
    found = predict_properties(smiles)
    assert found["log_sw"].warnings == found["log_solubility"].warnings == ()


def test_a_property_has_a_domain_of_its_own():
    found = predict_properties("CC[Sn](CC)(CC)CC")  # tin is in some tables and not in others
    assert found["E"].in_domain
    assert not found["dhsub"].in_domain
    assert found["dhsub"].warnings[0].kind == "unchecked_atoms"


@pytest.mark.parametrize("smiles", ["N#N", "O=S=O", "II", "O"])
def test_the_fragments_are_not_trusted_without_carbon(smiles):
    found = predict_properties(smiles)
    for name in ("boiling_point", "melting_point", "log_vp", "log_sw", "log_kaw", "log_kow"):
        assert not found[name].in_domain
        assert any("no carbon" in warning for warning in found[name].warnings)


def test_the_boiling_scale_by_hand():
    assert additive_boiling(np.array(1600 - 273.15)) == pytest.approx(32)
    celsius, slope = boiling_point(np.array(32.0), np.array(0.8))
    assert (celsius, slope) == pytest.approx((1600 - 273.15, 1600 / 32 / 2.5))


def test_the_adjustment_of_format_2_by_hand():
    given = {
        "mean": 0.2,
        "spread": 4,
        "pull": 0.5,
        "z(1)*z(1)": 1,
        "z(1)*z(L)": 3,
        "z(own)*z(A)": 5,
        "z(1)*z(E)": 0.1,
        "z(1)*z(S)": 0.2,
        "z(1)*z(B)": 0.4,
    }
    constants = np.array([[given.get(name, 0.0)] for name in ADJUSTMENT])
    descriptors = np.array([[1.5, 1.7, 0.55, 1.15, 2.7]])  # one spread above the usual; L below
    tempered = 10 - 0.5 * 9 / 25 * 10  # two spreads above the mean
    one, two = 2 * math.tanh(0.5), 2 * math.tanh(1)
    found = adjust(np.array([[10.0]]), np.array([[3.0]]), descriptors, constants)
    assert found.item() == pytest.approx(tempered + 1 + (0.7 - 3) * one + 5 * two * one)

"""Acids and bases through the public calls. Shifts are from Henderson and Hasselbalch."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import l16chem
from l16chem import L16Error, predict_many, predict_partition, predict_properties
from l16chem.errors import kind_of
from l16chem.partition.speciation import forms_at

IBUPROFEN = "CC(C)Cc1ccc(cc1)C(C)C(=O)O"
PROPRANOLOL = "CC(C)NCC(O)COc1cccc2ccccc12"
PFOA = "OC(=O)" + "C(F)(F)" * 7 + "F"
GLYCINE, LEUCINE = "NCC(=O)O", "CC(C)CC(N)C(=O)O"
AT_A_PH = ("log_kaw", "log_henry", "log_koc", "log_solubility", "log_sw")
IN_WATER = (*AT_A_PH, "log_kow", "ln_gamma_water")


def kinds(result):
    return set(map(kind_of, result.warnings))


@given(st.floats(0, 14), st.floats(-15, 50), st.floats(-15, 50))
def test_the_shares_add_up(ph, acid, base):
    assert sum(forms_at(ph, np.array(acid), np.array(base))) == pytest.approx(1)


@pytest.mark.parametrize("smiles", [IBUPROFEN, PROPRANOLOL, PFOA])
def test_without_a_ph_each_value_in_water_warns_and_no_other(smiles):
    found = predict_properties(smiles, strict=True)
    assert {name for name, result in found.items() if "ionized" in kinds(result)} == set(IN_WATER)
    assert "ionized" in kinds(predict_partition(smiles, "ethyl acetate", "water"))
    assert "ionized" in kinds(predict_partition(smiles, "water", "air"))
    assert "ionized" not in kinds(predict_partition(smiles, "ethyl acetate", "air"))
    assert "ionized" not in kinds(l16chem.predict_smiles(smiles))


@pytest.mark.parametrize(
    ("given", "warns"),
    [
        ({"pka_acid": 8.9}, True),
        ({"pka_acid": 9.1}, False),
        ({"pka_base": 5.1}, True),
        ({"pka_base": 4.9}, False),
    ],
)
def test_the_warning_is_for_an_ion_between_ph_5_and_9(given, warns):
    log_kow = predict_properties("Nc1ccc(O)cc1", **{"pka_acid": 12, "pka_base": 2, **given})[
        "log_kow"
    ]
    assert ("ionized" in kinds(log_kow)) == warns
    assert log_kow.in_domain


@pytest.mark.parametrize("ph", [0, 7, 14])
def test_the_ph_changes_nothing_without_an_acid_or_a_base(ph):
    plain, at_ph = predict_properties("Cc1ccccc1"), predict_properties("Cc1ccccc1", ph=ph)
    for name in IN_WATER:
        assert (at_ph[name].value, at_ph[name].sd) == (plain[name].value, plain[name].sd)
        assert at_ph[name].warnings == plain[name].warnings == ()
    assert at_ph["log_d"].interval == plain["log_kow"].interval
    assert math.isnan(plain["pka_acid"].value)
    assert math.isnan(plain["pka_base"].value)


@pytest.mark.parametrize(("smiles", "neutral", "ion"), [(IBUPROFEN, 0, 14), (PROPRANOLOL, 11.8, 0)])
def test_the_limits_of_log_d(smiles, neutral, ion):
    log_kow = predict_properties(smiles)["log_kow"].value
    log_d = [predict_properties(smiles, ph=ph)["log_d"].value for ph in (neutral, ion)]
    assert log_d == pytest.approx([log_kow, log_kow - 3.3], abs=0.02)


@pytest.mark.parametrize(
    ("smiles", "given", "ph"),
    [(IBUPROFEN, {"pka_acid": 4.4}, 5.4), ("Cc1ccc(N)cc1", {"pka_base": 5.1}, 4.1)],
)
def test_one_unit_from_the_pka_an_eleventh_is_neutral(smiles, given, ph):
    plain, at_ph = predict_properties(smiles, **given), predict_properties(smiles, ph=ph, **given)
    eleven = math.log10(11)
    for name in ("log_kaw", "log_henry", "log_koc"):
        assert at_ph[name].value - plain[name].value == pytest.approx(-eleven, abs=0.005)
    assert at_ph["log_sw"].value - plain["log_sw"].value == pytest.approx(eleven)
    assert at_ph["log_d"].value - plain["log_kow"].value == pytest.approx(-eleven, abs=0.005)
    assert at_ph["log_kow"].value == plain["log_kow"].value
    assert "9.09 % is neutral" in at_ph["log_d"].source


def test_log_d_is_at_7_4_unless_told_and_is_the_partition_into_wet_octanol():
    log_d = predict_properties(PROPRANOLOL)["log_d"]
    assert log_d.value == pytest.approx(1.2, abs=0.7)
    same = predict_partition(PROPRANOLOL, "wet octanol", "water", ph=7.4)
    assert same.interval == pytest.approx(log_d.interval)


def test_cycles_close_at_a_ph():
    def log_k(start, end):
        return predict_partition(IBUPROFEN, end, start, ph=7).value

    assert log_k("water", "toluene") == pytest.approx(-log_k("toluene", "water"))
    assert log_k("air", "water") + log_k("water", "toluene") == pytest.approx(
        log_k("air", "toluene")
    )


def test_the_error_of_the_pka_is_in_the_error_bar_only_where_it_matters():
    found = predict_properties(PROPRANOLOL)
    neutral, pka_sd = found["log_kaw"].sd, found["pka_base"].sd
    cation = predict_properties(PROPRANOLOL, ph=4)["log_kaw"]
    assert cation.sd == pytest.approx(math.hypot(neutral, pka_sd), abs=1e-3)
    assert predict_properties(IBUPROFEN, ph=0)["log_kaw"].sd == pytest.approx(
        predict_properties(IBUPROFEN)["log_kaw"].sd, abs=1e-3
    )
    assert predict_properties(PROPRANOLOL, ph=4, pka_base=9.5)["log_kaw"].sd < cation.sd


def test_a_measured_pka_from_a_table(tmp_path):
    path = tmp_path / "own.csv"
    path.write_text(f"smiles,pka_acid,pka_acid_sd\n{IBUPROFEN},4.9,0.03\n")
    found = predict_properties(IBUPROFEN, measured=path)["pka_acid"]
    assert (found.value, found.sd) == (4.9, 0.03)
    frame = predict_many([IBUPROFEN, "CC(=O)O"], properties=["pka_acid"], measured=path)
    assert list(frame["pka_acid"]) == pytest.approx([4.9, 4.76], abs=0.2)


def test_a_measured_pka_that_is_far_off_is_used_with_a_warning():
    found = predict_properties(IBUPROFEN, pka_acid=9.6)["pka_acid"]
    assert found.value == 9.6
    assert "far_from_prediction" in kinds(found)


@pytest.mark.parametrize(("smiles", "measured"), [(GLYCINE, -3.2), (LEUCINE, -1.5)])
def test_a_zwitterion_is_flagged_but_for_its_log_d(smiles, measured):
    plain, at_ph = predict_properties(smiles), predict_properties(smiles, ph=6)
    for result in (*(plain[name] for name in IN_WATER), *(at_ph[name] for name in IN_WATER)):
        assert not result.in_domain
        assert "zwitterion" in kinds(result)
    assert at_ph["log_d"].value == pytest.approx(measured, abs=0.8)


@pytest.mark.parametrize("name", ["melting_point", "boiling_point", "log_vp", "dhvap", "dhsub"])
def test_the_crystal_of_a_zwitterion_is_flagged(name):
    taurine, glyphosate, benzoic = "NCCS(=O)(=O)O", "OC(=O)CNCP(=O)(O)O", "OC(=O)c1ccccc1"
    for smiles in (GLYCINE, taurine, glyphosate):
        found = predict_properties(smiles)[name]
        assert not found.in_domain
        assert "zwitterion" in kinds(found)
    frame = predict_many([benzoic, "not a structure", GLYCINE, "CCCCN"], properties=[name])
    assert frame[f"{name}_in_domain"][[0, 2, 3]].tolist() == [True, False, True]


def test_the_measured_melting_point_of_a_zwitterion_is_not_flagged():
    found = predict_properties(GLYCINE, melting_point=233)
    assert found["melting_point"].in_domain
    assert not found["log_vp"].in_domain


@pytest.mark.parametrize("phase", ["soil", "phospholipid membrane", "serum albumin"])
def test_the_sorption_of_an_ion_is_flagged(phase):
    assert "ion_sorption" in kinds(ion := predict_partition(IBUPROFEN, phase, "water", ph=7))
    assert not ion.in_domain
    assert predict_partition(IBUPROFEN, phase, "water", ph=2).in_domain


def test_a_solvent_is_flagged_once_ion_pairs_might_outweigh_the_acid():
    low, high = (
        predict_partition(IBUPROFEN, "ethyl acetate", "water", ph=ph, pka_acid=4.4)
        for ph in (7.4, 8)
    )
    assert low.in_domain
    assert "ion_pairs" in kinds(high)
    assert not high.in_domain


def test_the_solubility_of_a_salt_is_flagged_and_bounded():
    neutral = predict_properties(PFOA)["log_sw"].value
    salt = predict_properties(PFOA, ph=7)["log_sw"]
    assert neutral + 2 < salt.value <= neutral + 4 + 1e-9
    assert "salt" in kinds(salt)
    assert not salt.in_domain
    assert predict_properties(IBUPROFEN, ph=5)["log_sw"].in_domain


def test_descriptors_alone_need_a_pka():
    solute = l16chem.Descriptors(E=0.73, S=0.7, A=0.57, B=0.79, V=1.777, L=7.18)
    unknown = predict_partition(solute, "toluene", "water", ph=5.4)
    assert "no_pka" in kinds(unknown)
    assert not unknown.in_domain
    known = predict_partition(solute, "toluene", "water", ph=5.4, pka_acid=4.4)
    assert known.value - unknown.value == pytest.approx(-math.log10(11))
    assert known.in_domain


def test_a_system_of_constants_does_not_pretend_to_know_the_ph():
    system = l16chem.System("mine", {"c": 0.1, "b": -3, "v": 3})
    frame = predict_many([IBUPROFEN, "Cc1ccccc1"], phases=[system], ph=7)
    assert list(frame["log_k_mine_in_domain"]) == [False, True]


def test_a_batch_agrees_with_single_calls():
    smiles = [IBUPROFEN, "CCCCCC", "not a structure", PROPRANOLOL, GLYCINE]
    names = ["pka_acid", "pka_base", "log_d", *AT_A_PH]
    frame = predict_many(smiles, properties=names, ph=6.5)
    for row in (0, 1, 3, 4):
        single = predict_properties(smiles[row], ph=6.5)
        for name in names:
            expected = single[name].value, single[name].sd
            cells = frame.loc[row, name], frame.loc[row, f"{name}_sd"]
            assert cells == pytest.approx(expected, nan_ok=True)
            assert frame.loc[row, f"{name}_in_domain"] == single[name].in_domain


@pytest.mark.parametrize("ph", [-0.1, 14.1, math.nan, "7", True])
def test_a_ph_outside_the_scale_is_an_error(ph):
    for call in (
        lambda: predict_properties("CCO", ph=ph),
        lambda: predict_partition("CCO", "toluene", "water", ph=ph),
        lambda: l16chem.rank_solvents("CCO", from_phase="water", ph=ph),
        lambda: predict_many([], properties=["log_d"], ph=ph),
    ):
        with pytest.raises(L16Error, match=r"(?i)ph must"):
            call()


def test_the_measured_log_kow_of_a_zwitterion_is_its_log_d(tmp_path):
    path = tmp_path / "own.csv"
    path.write_text(f"smiles,log_kow\n{LEUCINE},-1.52\n")
    found = predict_properties(LEUCINE, ph=6, measured=path)
    assert found["log_d"].value == pytest.approx(found["log_kow"].value, abs=0.01)


def test_a_pka_is_less_sure_away_from_25_degrees():
    def added_variance(celsius):
        at = {"temperature": celsius, "pka_base": 9.5}
        ion, neutral = (
            predict_partition(PROPRANOLOL, "air", "water", ph=ph, **at) for ph in (6, None)
        )
        return ion.sd**2 - neutral.sd**2

    assert added_variance(25) == pytest.approx(0.1**2, abs=1e-3)
    assert added_variance(60) > 0.4**2

"""Each quantity is one number from every call, and the cycles close, over all of ToxCast."""

import math

import numpy as np
import pandas as pd
import pytest

import l16chem

LOG_RT = math.log10(8314.46 * 298.15)  # Pa·L/mol
TRIPHENYL_PHOSPHATE = "O=P(Oc1ccccc1)(Oc1ccccc1)Oc1ccccc1"
# A property, and the pair of phases that it is log K of.
SAME = {
    "L": ("air", "hexadecane", "log_k_air_hexadecane"),
    "log_kaw": ("water", "air", "log_k_water_air"),
    "log_koa": ("air", "1-octanol", "log_k_air_1_octanol"),
    "log_kow": ("water", "wet octanol", "log_k_water_wet_octanol"),
    "log_koc": ("water", "soil", "log_k_water_soil_organic_carbon"),
}
OTHERS = ["air/toluene", "water/toluene", "toluene/DMSO", "air/DMSO", "air/wet octanol"]


@pytest.fixture(scope="module")
def toxcast(shared):
    lines = (shared / "structures" / "toxcast_explicit_H.smi").read_text().splitlines()
    smiles = [line.split()[0] for line in lines]
    properties = [*SAME, "log_vapor_pressure", "log_solubility", "log_henry", "V"]
    phases = [f"{start}/{end}" for start, end, _ in SAME.values()] + OTHERS
    frame = l16chem.predict_many(smiles, properties=properties, phases=phases)
    return frame.assign(smiles=smiles).dropna(subset="log_kow")


@pytest.mark.parametrize("name", SAME)
def test_a_property_is_its_pair_of_phases(toxcast, name):
    assert len(toxcast) > 7000
    for ending in ("", "_sd", "_in_domain"):
        ours, theirs = (toxcast[x + ending].astype(float) for x in (name, SAME[name][-1]))
        np.testing.assert_allclose(ours, theirs, rtol=0, atol=1e-8)


def test_l_is_log_l16(toxcast):
    for ours, theirs in (("L", "log_l16"), ("L_sd", "l16_sd"), ("L_in_domain", "l16_in_domain")):
        np.testing.assert_allclose(*(toxcast[x].astype(float) for x in (ours, theirs)), atol=1e-8)


@pytest.mark.parametrize(
    ("cycle", "total"),
    [
        ("log_k_water_air + log_k_air_toluene - log_k_water_toluene", 0),
        ("log_k_air_toluene + log_k_toluene_dimethyl_sulfoxide - log_k_air_dimethyl_sulfoxide", 0),
        ("log_kaw + log_k_air_wet_octanol - log_kow", 0),
        ("log_henry - log_kaw", LOG_RT - 3),
    ],
)
def test_cycles_close(toxcast, cycle, total):
    np.testing.assert_allclose(toxcast.eval(cycle), total, rtol=0, atol=1e-6)


def test_henrys_law_holds_until_a_liquid_is_miscible(toxcast):
    rows = toxcast[10 ** toxcast["log_solubility"] < 0.99 * 10 / (1.4 * toxcast["V"])]
    assert len(rows) > 7000
    cycle = rows.eval("log_vapor_pressure - log_solubility - log_kaw")
    np.testing.assert_allclose(cycle, LOG_RT, rtol=0, atol=1e-6)


def test_single_calls_give_the_same(toxcast):
    for _, row in toxcast[::150].iterrows():
        smiles, found = row["smiles"], l16chem.predict_properties(row["smiles"])
        prediction, solute = l16chem.predict_smiles(smiles), l16chem.predict_descriptors(smiles)
        assert (prediction.log_l16, prediction.sd) == pytest.approx((solute.L, solute.L_sd))
        for name, (start, end, _) in SAME.items():
            expected = pytest.approx([row[name + x] for x in ("", "_sd", "_in_domain")])
            for result in (found[name], l16chem.predict_partition(smiles, end, start)):
                assert [result.value, result.sd, result.in_domain] == expected


def test_wet_and_dry_octanol_differ_little(toxcast):
    names = ["log_koa", "log_kaw", "log_kow"]
    rows = toxcast[toxcast[[f"{name}_in_domain" for name in names]].all(axis=1)]
    assert rows[names].sum(axis=1).sub(2 * rows["log_kow"]).abs().median() < 0.4


@pytest.mark.parametrize(
    ("smiles", "name", "measured"),
    [
        (TRIPHENYL_PHOSPHATE, "log_kaw", -4),
        ("O=C=O", "log_kaw", 0.1),
        ("C[Si](C)(C)O[Si](C)(C)O[Si](C)(C)O[Si](C)(C)C", "log_kow", 8),
        ("C#CCCCCCCCC", "log_vp", 2.2),
        ("N#CC#N", "boiling_point", -21),
        ("NCC(=O)O", "log_kow", -3.2),
    ],
)
def test_a_known_value_is_in_its_interval_or_flagged(smiles, name, measured):
    found = l16chem.predict_properties(smiles)[name]
    assert found.interval[0] <= measured <= found.interval[1] or not found.in_domain


def test_values_in_water_are_flagged_where_wet_and_dry_octanol_disagree():
    siloxane = "C[Si](C)(C)O[Si](C)(C)O[Si](C)(C)O[Si](C)(C)C"
    found = l16chem.predict_properties(siloxane)
    assert found["log_koa"].value + found["log_kaw"].value > found["log_kow"].value + 1
    flagged = {name for name in found if "discordant" in [w.kind for w in found[name].warnings]}
    assert flagged >= {"log_kow", "log_d", "log_kaw", "log_koc", "log_sw", "ln_gamma_water"}
    assert flagged.isdisjoint({"L", "log_koa", "log_vp", "boiling_point"})
    assert not l16chem.predict_partition(siloxane, "toluene", "water").in_domain
    measured = pd.DataFrame({"smiles": [siloxane], "log_kow": [5.4]})
    assert l16chem.predict_properties(siloxane, measured=measured)["log_kow"].in_domain


def test_a_pigment_is_flagged():
    found = l16chem.predict_properties("O=c1c2ccccc2[nH]c2cc3c(=O)c4ccccc4[nH]c3cc12")
    assert not found["log_vp"].in_domain and not found["log_sw"].in_domain


def test_the_acidity_of_caffeine_is_no_surer_than_that_of_its_relatives():
    caffeine, *relatives = map(
        l16chem.predict_descriptors,
        ["Cn1cnc2c1c(=O)n(C)c(=O)n2C", "Cn1ccc(=O)n(C)c1=O", "Cc1cc(=O)n(-c2ccccc2)n1C"],
    )
    assert caffeine.A_sd > 0.5 * min(relative.A_sd for relative in relatives)
    assert 1.96 * caffeine.A_sd > caffeine.A  # it has no donor

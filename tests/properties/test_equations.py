import math
import re
from dataclasses import replace

import pytest
from conftest import checks

import l16chem
from l16chem import Descriptors, L16Error, predict_partition, predict_properties
from l16chem.chem.structure import standardize
from l16chem.properties.enthalpies import count_groups, equation_2, equation_3
from l16chem.properties.selection import ALL
from l16chem.results.solutes import stack

PUBLISHED = checks("published_values")
BUTANOL = Descriptors(E=0.224, S=0.42, A=0.37, B=0.48, V=0.7309, L=2.601)


@pytest.mark.parametrize("row", [r for r in PUBLISHED if r["quantity"].startswith("dh")])
def test_published_enthalpies(row):
    name, _, authors = row["quantity"].partition(", ")
    name += "_naef_acree" if authors else "_liu"
    value = predict_properties(row["smiles"])[name].value
    assert value == pytest.approx(float(row["value"]), abs=float(row["tolerance"]))


@pytest.mark.parametrize("row", [r for r in PUBLISHED if r["quantity"] == "ln_gamma_water"])
def test_published_activity_coefficients(row):
    given = {name: float(x) for name, x in re.findall(r"(\w+)=([\d.]+)", row["given"])}
    result = l16chem.predict_activity(
        row["smiles"],
        vapor_pressure=given["pL"],
        refractive_index=given["n"],
        **{name: given[name] for name in ("pi", "alpha", "beta")},
    )
    ln_gamma = result.ln_gamma.value
    assert ln_gamma == pytest.approx(float(row["value"]), abs=float(row["tolerance"]))
    assert result.inputs["Vx"] == pytest.approx(given["Vx"], abs=0.05)
    assert result.inputs["vapor_pressure"] == pytest.approx(given["pL"])
    assert result.excess_free_energy.sd == pytest.approx(2.479 * result.ln_gamma.sd, rel=1e-4)
    assert sum(result.terms.values()) == pytest.approx(ln_gamma)
    assert result.excess_free_energy.value == pytest.approx(2.479 * ln_gamma, rel=1e-4)
    assert 10**result.log_solubility.value == pytest.approx(1 / (math.exp(ln_gamma) * 0.018))
    assert "liquid" in result.log_solubility.unit


def test_estimated_inputs():
    assert l16chem.predict_activity("CCCCCCCC").inputs["refractive_index"] == pytest.approx(
        1.397, abs=1e-3
    )
    general = 7.134 - 1.55 * 0.42 - 0.92 * 0.37 - 0.63 * 0.48 - 1.6 * math.sqrt(0.37 * 0.48)
    expected = general - 1.3 * 0.7309 - 0.51 * 2.601
    assert predict_properties(BUTANOL)["log_vapor_pressure"].value == pytest.approx(expected)
    series = 7.57994 - 0.258467 * (4.967 * 8 + 1.756) / 2.47896
    assert predict_properties("CCCCCCCC")["log_vp_nasehzadeh"].value == pytest.approx(
        series, abs=1e-4
    )


@pytest.mark.parametrize(
    ("smiles", "dhvap", "dhsub"),
    [
        ("CCCCO", 0, 0),
        ("CCCCN", -5.781, 7.37),
        ("CCNCC", -5.781, 7.37),
        ("CCN(CC)CC", -5.781, 0),
        ("Nc1ccccc1", 0, 0),
        ("CNC(C)=O", 0, 0),
        ("OCCO", -17.873, -9.09),
        ("OCCCCO", -17.873, 17.26),
        ("CC(O)CO", -14.783, -9.09),
        ("CC(O)CCO", -14.783, 17.26),
        ("Oc1ccccc1O", 0, 0),
    ],
)
def test_indicators(smiles, dhvap, dhsub):
    solutes = stack([replace(BUTANOL, _structure=standardize(smiles)), BUTANOL])
    for equation, offset in ((equation_2, dhvap), (equation_3, dhsub)):
        found, bare = equation(solutes, count_groups(solutes)).value
        assert found - bare == pytest.approx(offset)


def test_equations_2_and_3_by_hand():
    e, s, a, b, l16 = 0.805, 0.89, 0.6, 0.3, 3.766  # phenol
    found = predict_properties(Descriptors(e, s, a, b, 0.775, l16))
    linear = 6.1 - 7.363 * e + 9.733 * s + 4.025 * a + 2.123 * b + 9.537 * l16
    assert float(found["dhvap"]) == pytest.approx(linear - 1.18 * s**2 + 77.871 * a * b)
    linear = 13.93 - 16.9 * e + 9.66 * s + 10.02 * a + 1.82 * b + 13.57 * l16
    curved = -0.3 * s**2 + 35.43 * a * b - 0.05 * l16**2
    assert float(found["dhsub"]) == pytest.approx(linear + curved)
    assert [found[name].source[-5:] for name in ("dhvap", "dhsub")] == ["Eq. 2", "Eq. 3"]


@pytest.mark.parametrize(
    ("change", "is_published"),
    [
        ({"A": 0.3, "B": 2.99}, True),
        ({"A": 0.3, "B": 3.01}, False),
        ({"L": 19.9}, True),
        ({"L": 20.1}, False),
        ({"L": 0.05}, True),
        ({"L": -0.05}, False),
    ],
)
def test_liu_answers_exactly_where_it_is_in_range(change, is_published):
    solute = replace(Descriptors(E=0, S=0.5, A=0, B=0, V=2, L=12), **change)
    assert predict_properties(solute)["dhsub"].source.startswith("Liu") == is_published


def test_the_model_answers_where_liu_runs_away():
    glycerol = predict_properties("OCC(O)CO")["dhvap"]
    assert (glycerol.source, glycerol.in_domain) == ("fitted on the fragments", True)
    assert glycerol.value == pytest.approx(91.7, abs=8)  # the handbook value
    assert not predict_properties("OCC(O)CO")["dhvap_liu"].in_domain
    assert predict_properties("CC(O)CCCCCO")["dhvap_liu"].in_domain


def test_values_outside_an_equation_are_flagged_not_clipped():
    glycerol = l16chem.predict_activity("OCC(O)CO").log_solubility  # pure, it is 13.7 mol/L
    assert (glycerol.value > math.log10(13.7), glycerol.in_domain) == (True, False)
    assert "outside the fitted range" in predict_partition("C" * 60, "toluene").warnings[0]
    assert "L = 14.80 is outside 0 to 12" in l16chem.predict_activity("C" * 30).ln_gamma.warnings[0]


def test_the_descriptors_errors_widen_every_property():
    vague = Descriptors(0.224, 0.42, 0.37, 0.48, 0.7309, 2.601, S_sd=0.2, B_sd=0.2, L_sd=0.5)
    exact, wide = predict_properties(BUTANOL), predict_properties(vague)
    names = [name for name in list(exact)[5:] if name != "L" and not name.startswith("pka")]
    assert [name for name in names if not wide[name].sd > exact[name].sd > 0] == []


def test_columns_agree_with_single_calls():
    frame = l16chem.predict_many(["Oc1ccccc1", "nonsense"], properties="all")
    for name in ALL:
        result = predict_properties("Oc1ccccc1")[name]
        expected = pytest.approx((result.value, result.sd), rel=1e-12, nan_ok=True)
        assert (frame[name][0], frame[f"{name}_sd"][0]) == expected
        assert frame[f"{name}_in_domain"].tolist() == [result.in_domain, False]
        assert math.isnan(frame[name][1])


@pytest.mark.parametrize(
    ("smiles", "name", "known"),
    [
        ("c1ccccc1", "log_kow", 2.13),
        ("CCCCO", "log_kow", 0.88),
        ("c1ccccc1", "log_kaw", -0.63),
        ("c1ccccc1", "log_koa", 2.78),
    ],
)
def test_textbook_partition_coefficients(smiles, name, known):
    assert predict_properties(smiles)[name].value == pytest.approx(known, abs=0.3)


@pytest.mark.parametrize(
    "change", [{"V": 0}, {"A": -0.1}, {"L": math.nan}, {"S": "1"}, {"L_sd": -1}]
)
def test_impossible_descriptors(change):
    with pytest.raises(L16Error, match=next(iter(change))):
        Descriptors(**{"E": 0, "S": 0, "A": 0, "B": 0, "V": 1, "L": 3, **change})

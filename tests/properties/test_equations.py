import math
import re

import numpy as np
import pandas as pd
import pytest
from conftest import checks

import l16chem
from l16chem import Descriptors, L16Error, System, predict_partition, predict_properties

PUBLISHED = checks("published_values")
BUTANOL = Descriptors(E=0.224, S=0.42, A=0.37, B=0.48, V=0.7309, L=2.601)


@pytest.mark.parametrize("row", [r for r in PUBLISHED if r["quantity"].startswith("dh")])
def test_published_enthalpies(row):
    name = row["quantity"].replace(", Naef-Acree", "_naef_acree")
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
    assert predict_properties("CCCCCCCC")["log_vapor_pressure"].value == pytest.approx(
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
    d = l16chem.predict_descriptors(smiles)
    found, bare = (
        predict_properties(d),
        predict_properties(Descriptors(d.E, d.S, d.A, d.B, d.V, d.L)),
    )
    assert found["dhvap"].value - bare["dhvap"].value == pytest.approx(dhvap)
    assert found["dhsub"].value - bare["dhsub"].value == pytest.approx(dhsub)


def test_equation_2_by_hand():
    linear = 6.1 - 7.363 * 0.224 + 9.733 * 0.42 + 4.025 * 0.37 + 2.123 * 0.48 + 9.537 * 2.601
    expected = linear - 1.18 * 0.42**2 + 77.871 * 0.37 * 0.48
    assert float(predict_properties(BUTANOL)["dhvap"]) == pytest.approx(expected)


def test_values_outside_an_equation_are_flagged_not_clipped():
    glycerol = predict_properties("OCC(O)CO")
    assert not glycerol["dhvap"].in_domain
    assert "polyols" in glycerol["dhvap"].warnings[0]
    assert glycerol["log_solubility"].value > 2
    assert not glycerol["log_solubility"].in_domain
    assert "outside the fitted range" in predict_partition("C" * 60, "toluene").warnings[0]
    row = l16chem.predict_many(["OCC(O)CO"], properties=["dhvap"]).iloc[0]
    assert "dhvap: the A·B term" in row["l16_warnings"]


def test_the_descriptors_errors_widen_every_property():
    vague = Descriptors(0.224, 0.42, 0.37, 0.48, 0.7309, 2.601, S_sd=0.2, B_sd=0.2, L_sd=0.5)
    exact, wide = predict_properties(BUTANOL), predict_properties(vague)
    assert all(wide[name].sd > exact[name].sd > 0 for name in list(exact)[5:])


def test_columns_agree_with_single_calls():
    frame = l16chem.predict_many(["Oc1ccccc1", "nonsense"], properties="all")
    for name, result in predict_properties("Oc1ccccc1").items():
        assert (frame[name][0], frame[f"{name}_sd"][0]) == (result.value, result.sd)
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


def test_solvents_by_any_name():
    names = ["trichloromethane", "Chloroform", " CHCl3", "C(Cl)(Cl)Cl"]
    assert len({predict_partition(BUTANOL, name).value for name in names}) == 1
    assert l16chem.solvent_system("HEXANE") == l16chem.solvent_system("n-hexane")
    assert predict_partition(BUTANOL, "hexadecane").value == 2.601
    to_water = predict_partition(BUTANOL, "water").value
    assert to_water == -predict_properties(BUTANOL)["log_kaw"].value
    assert predict_partition(BUTANOL, "hexadecane", "water").value == pytest.approx(
        2.601 - to_water
    )
    for solvent in l16chem.list_solvents("water")[:10]:
        cycle = predict_partition(BUTANOL, solvent).value - to_water
        assert predict_partition(BUTANOL, solvent, "water").value == pytest.approx(cycle, abs=0.3)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("tolune",), "did you mean toluene"),
        (("water", "water"), "only from air"),
        (("THF", "soil"), "air or water"),
    ],
)
def test_unknown_systems(arguments, message):
    with pytest.raises(L16Error, match=message):
        predict_partition("CCO", *arguments)


@pytest.mark.parametrize(
    "change", [{"V": 0}, {"A": -0.1}, {"L": math.nan}, {"S": "1"}, {"L_sd": -1}]
)
def test_impossible_descriptors(change):
    with pytest.raises(L16Error, match=next(iter(change))):
        Descriptors(**{"E": 0, "S": 0, "A": 0, "B": 0, "V": 1, "L": 3, **change})


TRUE = {"c": -0.3, "e": 0.1, "s": 0.5, "a": 1.2, "b": -0.2, "l": 0.6}


@pytest.fixture
def experiment():
    rng = np.random.default_rng(1)
    values = rng.uniform(0.1, 1, (25, 6)) * [1, 1, 1, 1, 2, 8]
    design = np.column_stack([np.ones(25), values[:, [0, 1, 2, 3, 5]]])
    log_k = design @ list(TRUE.values()) + rng.normal(0, 0.02, 25)
    return [Descriptors(*row) for row in values.tolist()], design, log_k


def test_a_systems_constants_and_its_file(experiment, tmp_path):
    solutes, design, log_k = experiment
    system = l16chem.fit_system(solutes, log_k)
    expected, (squares,), *_ = np.linalg.lstsq(design, log_k, rcond=None)
    errors = np.sqrt(np.diag(np.linalg.inv(design.T @ design)) * squares / 19)
    assert list(system.constants.values()) == pytest.approx(expected)
    assert list(system.standard_errors.values()) == pytest.approx(errors)
    assert (system.n, system.sd) == (25, pytest.approx(math.sqrt(squares / 19)))
    system.save(tmp_path / "s.json")
    assert l16chem.load_system(tmp_path / "s.json") == system
    assert system.predict(solutes[0]).value == pytest.approx(design[0] @ expected)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"format": 2}', "upgrade"),
        ("[]", "not a saved system"),
        ("{", "not a saved"),
        ('{"format": 1, "name": "x", "constants": {"l": "1"}}', "finite"),
    ],
)
def test_a_bad_system_file(tmp_path, text, message):
    (tmp_path / "s.json").write_text(text)
    with pytest.raises(L16Error, match=message):
        l16chem.load_system(tmp_path / "s.json")


def test_regressions_name_what_they_cannot_resolve(experiment):
    solutes, _, log_k = experiment
    with pytest.raises(L16Error, match=r"6 measurements cannot resolve.*at least 7"):
        l16chem.fit_system(solutes[:6], log_k[:6])
    with pytest.raises(L16Error, match=r"cannot resolve a \(A\)"):
        l16chem.fit_system([Descriptors(d.E, d.S, 0, d.B, d.V, d.L) for d in solutes], log_k)
    with pytest.raises(L16Error, match=r"cannot tell apart e \(E\), s \(S\):"):
        l16chem.fit_system([Descriptors(d.S / 2, d.S, d.A, d.B, d.V, d.L) for d in solutes], log_k)
    with pytest.raises(L16Error, match="collinear"):
        l16chem.fit_system(l16chem.series_members("alkan-1-ols", 4, 14), range(11))
    with pytest.raises(L16Error, match="cannot tell apart"):
        l16chem.fit_solute(["toluene"] * 7, [3.0] * 7)


def test_a_solutes_descriptors():
    systems = [
        "hexadecane",
        "air to water",
        "methanol",
        "DMF",
        "water to toluene",
        "water to chloroform",
    ]
    pairs = [
        (name.split(" to ")[-1], "water" if name.startswith("water") else "air") for name in systems
    ]
    values = [predict_partition(BUTANOL, *pair).value for pair in pairs]
    fit = l16chem.fit_solute(systems, values, known={"E": 0.224}, structure="CCCCO")
    assert fit.values == pytest.approx({"S": 0.42, "A": 0.37, "B": 0.48, "L": 2.601}, abs=1e-4)
    assert all(0 < error < 0.3 for error in fit.standard_errors.values())
    alone = l16chem.fit_solute([System("mine", {"c": 1, "l": 0.5}, sd=0.1)], [3])
    assert (alone.values["L"], alone.standard_errors["L"]) == pytest.approx((4, 0.2))


def test_size_relations():
    alkanes, ln_gamma = l16chem.series_members("n-alkanes", 5, 8), [11.5, 13, 14.5, 16]
    fit = l16chem.fit_size_relation(alkanes, ln_gamma=ln_gamma, size="carbons")
    assert fit.values == pytest.approx({"a": 1.5, "b": 4, "c": 1.5, "d": -4 - math.log(0.018)})
    solubility = [1 / (math.exp(x) * 0.018) for x in ln_gamma]
    assert l16chem.fit_size_relation(alkanes, solubility=solubility).values["a"] == pytest.approx(
        1.5 / 14.09
    )


@pytest.mark.parametrize("phase", ["methyl", "5-phenyl", "DB-17", "WAX"])
def test_n_alkanes_define_the_kovats_scale(phase):
    peaks = l16chem.predict_retention(["C" * 12, "C" * 10, "bad", "C" * 11], phase, 80)
    assert peaks["kovats"].dropna().tolist() == pytest.approx([1200, 1000, 1100])
    assert peaks["elution_order"].tolist() == [3, 1, pd.NA, 2]
    assert peaks["relative_retention"][0] == pytest.approx(
        10 ** (peaks["log_k"][0] - peaks["log_k"][1])
    )
    assert "not a SMILES" in peaks["error"][2]


def test_polarity_and_temperature():
    def phenol(phase, temperature=100):
        return l16chem.predict_retention(["Oc1ccccc1"], phase, temperature).iloc[0]

    assert phenol("5-phenyl")["kovats"] == pytest.approx(980, abs=40)
    assert phenol("5-phenyl")["kovats"] < phenol("50-phenyl")["kovats"] < phenol("wax")["kovats"]
    assert phenol("5-phenyl", 60)["log_k"] > phenol("5-phenyl", 120)["log_k"] + 0.5
    assert "outside the fitted" in phenol("5-phenyl", 400)["warnings"]
    column = System("mine", {"c": -2, "a": 0.253, "l": 0.5})
    own = l16chem.predict_retention([BUTANOL], column, reference="CCCCCC").iloc[0]
    assert own["kovats"] == pytest.approx((2.601 + 0.381) / 0.00506 + 37)
    assert own["relative_retention"] == pytest.approx(10 ** (0.253 * 0.37 + 0.5 * (2.601 - 2.655)))

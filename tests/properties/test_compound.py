"""One compound's properties: as a table, in the usual units, and with the handbook."""

import json
import pickle

import pytest

from l16chem import Descriptors, L16Error, predict_partition, predict_properties, predict_smiles

BENZENE = "c1ccccc1"


def test_a_dict_that_shows_as_a_table():
    found = predict_properties(BENZENE, temperature=60)
    assert isinstance(found, dict) and found["L"].value == predict_smiles(BENZENE).log_l16
    frame = pickle.loads(pickle.dumps(found)).to_frame()
    assert list(frame.index) == list(found)
    assert tuple(frame.loc["log_vp", ["low", "high"]]) == found["log_vp"].interval
    assert list(frame.loc[["log_vp", "log_sw"], "temperature"]) == [60, 25]
    assert frame["meaning"].is_unique and "<table" in found._repr_html_()


def test_a_users_text_stays_text():
    solute = Descriptors(E=0.61, S=0.52, A=0, B=0.14, V=0.72, L=2.79, warnings=("<script>",))
    assert "<script>" not in predict_properties(solute)._repr_html_()


@pytest.mark.parametrize(
    ("unit", "name", "converted", "convert"),
    [
        ("mg/L", "log_sw", "sw_mg_per_l", lambda x: 10**x * 78_114),
        ("g/l", "log_solubility", "liquid_sw_g_per_l", lambda x: 10**x * 78.114),
        ("Pa", "log_vp", "vp_pa", lambda x: 10**x),
        ("mm Hg", "log_vp", "vp_mmhg", lambda x: 10**x / 133.3224),
        ("atm", "log_vp", "vp_atm", lambda x: 10**x / 101_325),
        ("Pa·m³/mol", "log_henry", "henry_pa_m3_per_mol", lambda x: 10**x),
        ("atm m^3/mol", "log_henry", "henry_atm_m3_per_mol", lambda x: 10**x / 101_325),
        ("K", "boiling_point", "boiling_point_k", lambda x: x + 273.15),
    ],
)
def test_units(unit, name, converted, convert):
    found = predict_properties(BENZENE, temperature=10, units=[unit])
    expected = [convert(x) for x in (found[name].value, *found[name].interval)]
    assert [found[converted].value, *found[converted].interval] == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("units", ["furlong", "mPa", 3, ["mg/L", 3]])
def test_unknown_units(units):
    with pytest.raises(L16Error, match="unit"):
        predict_properties(BENZENE, units=units)


def test_a_mass_needs_a_structure():
    with pytest.raises(L16Error, match="molar mass"):
        predict_properties(Descriptors(0.61, 0.52, 0, 0.14, 0.72, 2.79), units="mg/L")


def test_the_handbook():
    pytest.importorskip("chemicals")
    found = predict_properties("CO", handbook=True, temperature=64.7)
    assert found["boiling_point"].value == pytest.approx(64.7, abs=0.3)
    assert "CRC Handbook" in found["boiling_point"].source
    assert found["log_vp"].value == pytest.approx(5.006, abs=0.03)
    octanol = predict_partition(BENZENE, "wet octanol", "water", handbook=True)
    assert octanol.value == pytest.approx(2.13, abs=0.01)
    own = predict_properties(BENZENE, handbook=True, melting_point=7)
    assert own["melting_point"].value == 7
    misprinted = predict_properties("CCCCCC(C)O", handbook=True)["melting_point"]
    assert misprinted.value < 25 and misprinted.warnings[-1].kind == "handbook_passed_over"


def test_several_compounds(cli):
    result = cli("properties", BENZENE, "nonsense", "CCO", "-p", "L,log_vp@60", "--json")
    first, refused, last = json.loads(result.stdout)
    assert result.exit_code == 1 and refused["error"] and last["solute"] == "CCO"
    expected = predict_properties(BENZENE, temperature=60)["log_vp"].value
    assert first["properties"]["log_vp_at_60c"]["value"] == expected
    assert cli("properties", BENZENE, "CCO", "--melting-point", 5).exit_code == 2


def test_command(cli):
    shown = cli("properties", BENZENE, "-t", 10, "--units", "mg/L").stdout
    assert "sw_mg_per_l" in shown and "air over water" in shown
    assert "(subcooled) liquid" in cli("properties", "--help").stdout
    assert cli("properties", BENZENE, "--melting-point", 5000).exit_code == 1

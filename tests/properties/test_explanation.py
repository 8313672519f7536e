"""Properties and phases as sums over groups."""

import json
from xml.etree import ElementTree

import pandas as pd
import pytest
from conftest import ROOT

import l16chem
from l16chem import L16Error, explain_property

IBUPROFEN = "CC(C)Cc1ccc(cc1)C(C)C(=O)O"


def lines(explanation):
    return {group.label: group.total for group in explanation.groups}


def assert_adds_up(found):
    value = pytest.approx(found.result.value, abs=1e-6)
    assert sum(group.total for group in found.groups) == value
    assert sum(term.count * term.value for term in found.contributions) == value
    assert sum(found.atom_contributions()) == value


@pytest.mark.parametrize("name", ["log_kow", "log_kaw", "log_kaw@60", "log_solubility", "S", "V"])
def test_a_property_adds_up_to_its_value(name):
    found = explain_property(IBUPROFEN, name)
    assert_adds_up(found)
    assert found.result.value == l16chem.predict_many([IBUPROFEN], properties=name)[found.name][0]
    assert "adjustment" not in [group.id for group in found.groups]


@pytest.mark.parametrize("phase", ["toluene", "water/hexane", "water/PDMS", "DMSO/heptane"])
def test_a_phase_adds_up_to_its_value(phase):
    found = explain_property("Clc1ccccc1O", phase=phase, temperature=40)
    assert_adds_up(found)
    start, _, end = phase.rpartition("/")
    expected = l16chem.predict_partition("Clc1ccccc1O", end, start or "air", temperature=40)
    assert found.result == expected


def test_groups_have_the_signs_of_hanschs_constants():
    found = lines(explain_property("OCCCCCCCl", "log_kow"))
    assert found["OH"] < -0.5 and 0.3 < found["CH2"] / 6 < 0.6


def test_hexadecane_has_the_groups_of_log_l16():
    expected = {group.label: group.total for group in l16chem.predict_smiles(IBUPROFEN).groups}
    assert lines(explain_property(IBUPROFEN, phase="hexadecane")) == pytest.approx(expected)


def test_a_measurement_is_a_line_of_its_own():
    before = explain_property("CCCCO", "log_kow")
    table = pd.DataFrame({"smiles": ["CCCCO"], "log_kow": [before.result.value + 0.2]})
    after = explain_property("CCCCO", "log_kow", measured=table)
    assert [g.total for g in after.groups if g.id == "adjustment"] == [pytest.approx(0.2)]


@pytest.mark.parametrize("model", ["model_format_1.tsv", "1.1.0/model_cut.tsv"])
def test_an_older_model_adds_up_too(model):
    assert_adds_up(explain_property("CCCCO", "log_kow", model=ROOT / "tests" / "stored" / model))


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({}, "either a property or a phase"),
        ({"property": "log_kow", "phase": "hexane"}, "either a property or a phase"),
        ({"property": "log_kow,log_kaw"}, "one property or phase"),
        ({"property": "boiling_point"}, "not a sum over groups"),
        ({"property": "log_kwo"}, "no property"),
    ],
)
def test_what_cannot_be_explained(given, message):
    with pytest.raises(L16Error, match=message):
        explain_property("CCO", **given)


def test_the_command(cli, tmp_path):
    printed = cli("explain", IBUPROFEN, "-p", "log_kow", "-o", tmp_path / "a.svg").stdout
    value = f"{l16chem.predict_properties(IBUPROFEN)['log_kow'].value:.3f}"
    assert value in printed and "COOH" in printed and "carboxylic acid" in printed
    assert value in "".join(ElementTree.parse(tmp_path / "a.svg").getroot().itertext())
    written = json.loads(cli("explain", IBUPROFEN, "--phase", "water/toluene", "--json").stdout)
    assert sum(g["count"] * g["value"] for g in written["groups"]) == pytest.approx(
        written["value"]
    )
    assert [(site["quantity"], site["atom"]) for site in written["sites"]] == [("pka_acid", 14)]
    assert "carboxylic acid" in cli("explain", IBUPROFEN, "-p", "pka_acid").stdout
    assert "no group" in cli("explain", IBUPROFEN, "-p", "pka_base").stderr
    assert "only for log L16" in cli("explain", "CCO", "-p", "log_kow", "-m", "havelec").stderr

"""The commands that list things and give properties."""

import json

import pytest


def test_listings(cli):
    assert len(json.loads(cli("methods", "--json").stdout)) == 7
    assert "Havelec" in cli("methods").stdout
    assert len(json.loads(cli("series", "--json").stdout)) == 38
    assert cli("series", "alkan-1-ols", "-c", "2-4").stdout == "CCO\nCCCO\nCCCCO\n"
    assert json.loads(cli("series", "CCC(C)CCCC", "--json").stdout)[1]["methyl_position"] == 3
    assert "toluene" in cli("partition", "--list").stdout
    assert "50-phenyl" in cli("gc", "--list").stdout
    assert "fit-solute" in cli("--help").stdout


def test_property_commands(cli):
    def value(*arguments):
        return json.loads(cli(*arguments, "--json").stdout)

    assert value("descriptors", "CCCCCCCC")["L"]["value"] == pytest.approx(3.667)
    alkane = "E=0,S=0,A=0,B=0,V=1,L=4"
    assert value("properties", alkane)["dhvap"]["value"] == pytest.approx(6.1 + 4 * 9.537)
    assert value("partition", alkane, "cetane")["n-hexadecane"]["value"] == 4
    ranked = [entry["value"] for entry in value("partition", "CCO", "--from", "water").values()]
    assert ranked == sorted(ranked, reverse=True)
    octane = value("activity", "CCCCCCCC", "--vapor-pressure", 1826)
    assert octane["ln_gamma"]["value"] == pytest.approx(15.9, abs=0.03)
    assert [peak["kovats"] for peak in value("gc", "C" * 10, "C" * 9)] == pytest.approx([900, 1000])
    for command in ("descriptors", "properties", "partition", "activity", "gc"):
        assert "in_domain" in cli(command, "CCCCO").stdout

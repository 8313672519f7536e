"""Ladders as instruments export them."""

import json

import pytest

from l16chem.gc.ladders import alkane_carbons, read_times

EXPECTED = [("C8", 4.35), ("C10", 7.62), ("C12", 10.74)]


@pytest.fixture
def ladder(tmp_path):
    def write(text):
        (tmp_path / "ladder.csv").write_text(text, encoding="utf-8")
        return tmp_path / "ladder.csv"

    return write


@pytest.mark.parametrize(
    "text",
    [
        "Compound_Name,Carbon_Number,RT\nOctane,8,4.35\nDecane,10,7.62\nDodecane,12,10.74\n",
        "alkane,rt\nC8,4.35\nC10,7.62\nC12,10.74\n",
        "Name,RT (s)\nC8,261\nC10,457.2\nC12,644.4\n",
        "Num\tRT(min)\n8\t4.35\n10\t7.62\n12\t10.74\n",
        "Carbon number;Ret. Time [min]\n8;4,35\n10;7,62\n12;10,74\n",
        "Peak#,R.Time,Area,Name\n1,4.35,90,n-Octane (C8)\n2,7.62,80,DECANE\n3,10.74,70,n-C12\n",
        "RI,retention time\n800,4.35\n1000,7.62\n1200,10.74\n",
        "smiles,time\nCCCCCCCC,261 s\nCCCCCCCCCC,7.62 min\nCCCCCCCCCCCC,10.74\nCCO,\n",
    ],
    ids=range(8),
)
def test_spellings_of_a_ladder(ladder, text):
    timed, _ = read_times(ladder(text))
    assert [(name, round(minutes, 4)) for name, minutes in timed] == EXPECTED


def test_names_of_alkanes():
    names = {"undecane": 11, "Eicosane": 20, "tricosane": 23, "hentriacontane": 31, "C10H22": 10}
    others = ("C10H16", "2-methyldecane", "Decane, 2-methyl-", "C16:0", "decane (C12)", "")
    assert {name: alkane_carbons(name) for name in names} == names
    assert not any(map(alkane_carbons, others))


def test_a_carbon_number_beside_another_compound_is_no_alkane(ladder):
    timed, _ = read_times(ladder("name,carbons,rt\nC16:0,16,19.1\noctanol,8,8.4\n"), ["octanol"])
    assert isinstance(timed[0].solute, Exception)
    assert timed[1].solute == "octanol"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,rt,rt\nC8,4.15,4.55\nC12,10.20,10.9\n", "rt"),
        ("name,carbons,rt\noctane,9,4.35\n", "different alkanes"),
        ("name,rt\nC8,261\nC10,457.2\nC12,644.4\n", "no anchor of"),
        ("name,rt\nnonesuch,4.35\n", "no anchor of"),
    ],
)
def test_a_file_that_cannot_be_used(cli, ladder, text, message):
    result = cli("gc", "CCCCCCO", "--anchor", "C14=13.2", "--anchor", ladder(text))
    assert result.exit_code == 1 and message in result.stderr


def test_predicted_times_are_no_anchors(cli, tmp_path):
    assert cli("gc", "CCCCCCO", "--flow", 1, "-o", tmp_path / "peaks.csv").exit_code == 0
    assert "own predictions" in cli("gc", "CCO", "--anchor", tmp_path / "peaks.csv").stderr


def test_a_ladder_anchors_the_run(cli, ladder):
    path = ladder("Name,RT (s)\nC8,261\nC10,457.2\nC12,644.4\n")
    run = json.loads(cli("gc", "C" * 10, "--anchor", path, "--json").stdout)
    assert run["anchors"] == 3
    assert run["peaks"][0]["retention_time"] == pytest.approx(7.62, abs=0.01)

"""`predict` and `explain`, and their pictures."""

import json
from xml.etree import ElementTree

import l16chem


def test_predict(cli):
    assert "2.598" in cli("predict", "CCCCO", "-m", "havelec").stdout
    salt = cli("predict", "CCCCN.Cl", "--json")
    assert json.loads(salt.stdout)["warnings"] == ["removed hydrogen chloride"]
    assert "Warning: removed" in cli("predict", "CCCCN.Cl").stderr
    every = cli("predict", "--all", "CCCCO", "--anchor", "CCCO", 2.031).stdout
    assert "2.543" in every
    assert "alkanes only" in every
    mixed = cli("predict", "CCO", "C1", "--json")
    assert (mixed.exit_code, ["error" in entry for entry in json.loads(mixed.stdout)]) == (
        1,
        [False, True],
    )


def test_explain_and_its_pictures(cli, tmp_path):
    table = cli("explain", "Cc1ccccc1O", "-m", "havelec", "-o", tmp_path / "a.svg").stdout
    assert ["n32", "-CH3,", "-OH", "1", "-0.057", "-0.057", "7-0"] in map(
        str.split, table.splitlines()
    )
    words = "".join(ElementTree.parse(tmp_path / "a.svg").getroot().itertext())
    assert "4.342" in words
    assert "-0.057  (ortho)" in words
    assert "delta" in cli("explain", "CCCCO", "-m", "solubility-parameter").stdout
    assert cli("explain", "CCCC[SiH2]N=S=O", "--by-atom", "-o", tmp_path / "b.png").exit_code == 0
    assert (tmp_path / "b.png").read_bytes().startswith(b"\x89PNG")
    assert cli("explain", "CC(N)=O", "-m", "havelec", "-o", tmp_path / "c.svg").exit_code == 1
    assert (tmp_path / "c.svg").read_text().count("fill:#FF7272") == 4  # three atoms and the key


def test_a_notebook_shows_the_picture_and_no_users_markup():
    svg = l16chem.predict_smiles("CCO |$<script>;;$|")._repr_svg_()
    assert ElementTree.fromstring(svg).tag.endswith("svg")
    assert "script" not in svg
    assert "unfamiliar" in l16chem.predict_smiles("CCCC[SiH2]N=S=O").to_svg()

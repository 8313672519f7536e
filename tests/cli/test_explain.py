"""`predict` and `explain`, and their pictures."""

import json
from xml.etree import ElementTree

import pytest

import l16chem

ATORVASTATIN_SODIUM = (
    "CC(C)c1c(C(=O)Nc2ccccc2)c(-c2ccccc2)c(-c2ccc(F)cc2)n1CCC(O)CC(O)CC(=O)[O-].[Na+]"
)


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
    svg = l16chem.predict_smiles("CCO |atomProp:0.atomNote.<script>|")._repr_svg_()
    assert ElementTree.fromstring(svg).tag.endswith("svg")
    assert "script" not in svg
    assert "unfamiliar" in l16chem.predict_smiles("CCCC[SiH2]N=S=O").to_svg()


@pytest.mark.parametrize(
    "arguments",
    [
        "CC(C)Cc1ccc(cc1)C(C)C(=O)O",
        ATORVASTATIN_SODIUM,
        f"{ATORVASTATIN_SODIUM} -m havelec",
        "CCC1OC(=O)C(C)C(OC2CC(C)(OC)C(O)C(C)O2)C(C)C(OC2OC(C)CC(N(C)C)C2O)C(C)(O)CC(C)C(=O)C(C)C(O)C1(C)O",
        "CCCCO -m solubility-parameter",
    ],
)
def test_an_explanation_fits_one_screen_and_adds_up(cli, arguments):
    result = cli("explain", *arguments.split())
    assert len((result.stdout + result.stderr).splitlines()) <= 25
    (header, *rows), *_, (_, total) = (part.splitlines() for part in result.stdout.split("\n\n"))
    sums = [float(row[: header.index("sum") + 3].split()[-1]) for row in rows]
    assert sum(sums) == pytest.approx(float(total.split()[1]), abs=0.0005 * (len(sums) + 1))
    assert max(map(len, rows)) <= 100


def test_flags_give_every_term_and_every_group(cli):
    prediction = l16chem.predict_smiles(ATORVASTATIN_SODIUM)
    header, *rows = cli("explain", ATORVASTATIN_SODIUM, "--all").stdout.split("\n\n")[0].split("\n")
    assert header.split() == ["id", "label", "count", "value", "sum", "atoms"]
    assert [row.split()[0] for row in rows] == [term.id for term in prediction.contributions]
    written = json.loads(cli("explain", ATORVASTATIN_SODIUM, "--json").stdout)
    assert [group["label"] for group in written["groups"]] == [g.label for g in prediction.groups]
    assert len(written["contributions"]) == len(rows)


def test_the_picture_has_the_groups_of_the_table():
    prediction = l16chem.predict_smiles("CC(=O)Oc1ccccc1C(=O)O")
    legend = ElementTree.fromstring(prediction._repr_svg_()).find("{*}desc").text.splitlines()
    assert [line.split(":")[0] for line in legend] == [group.label for group in prediction.groups]

"""`l16chem gc`."""

import csv
import json

import pytest
from rdkit import Chem

import l16chem

OVEN = "50 (2) > 10/min > 250"


@pytest.fixture(autouse=True)
def mixture(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mix.csv").write_text(
        "name,smiles\noctanol,CCCCCCCCO\nslip,C(\n=ester,CCCC(=O)OC\n"
    )
    return tmp_path / "mix.csv"


def test_the_command_gives_what_the_call_gives(cli):
    method = {"length": 15, "diameter": 0.32, "film": 1, "gas": "H2", "pressure": 140, "outlet": 99}
    flags = [x for name, value in method.items() for x in (f"--{name}", value)]
    result = cli("gc", "mix.csv", "CCCCCC", "--oven", OVEN, "--phase", "DB-1", *flags, "--json")
    printed = json.loads(result.stdout)
    assert result.exit_code == 0
    assert printed["method"] == {"phase": "methyl", "oven": OVEN, "flow": None, **method}
    assert [peak["solute"] for peak in printed["peaks"]] == ["CCCCCC", "=ester", "octanol", "slip"]
    expected = l16chem.predict_chromatogram("CCCCCCCCO", "methyl", OVEN, **method)
    assert printed["peaks"][2]["retention_time"] == pytest.approx(expected["retention_time"][0])


def test_the_table_repeats_the_method_and_keeps_a_failed_row(cli):
    result = cli("gc", "CCCCO", "C(", "--oven", OVEN)
    assert result.exit_code == 1
    assert f"30 m × 0.25 mm × 0.25 µm; He, 1 mL/min into vacuum; oven {OVEN}" in result.stdout
    assert result.stdout.splitlines()[-1].split() == ["C(", "no"]


def test_an_sdf_keeps_its_names_also_isothermally(cli, tmp_path):
    mol = Chem.MolFromSmiles("C" * 10)
    mol.SetProp("_Name", "decane")
    (tmp_path / "one.sdf").write_text(Chem.MolToMolBlock(mol) + "$$$$\n")
    (peak,) = json.loads(cli("gc", "one.sdf", "--json").stdout)
    assert (peak["solute"], peak["kovats"]) == ("decane", pytest.approx(1000))


def test_names_and_cas_numbers(cli):
    pytest.importorskip("chemicals")
    result = cli(
        "gc", "decane", "108-88-3", "nonesuchol", "--names", "--anchor", "dodecane=10.2", "--json"
    )
    peaks = json.loads(result.stdout)["peaks"]
    assert [peak["smiles"] for peak in peaks] == ["Cc1ccccc1", "C" * 10, ""]
    assert "anchored on 1 peak" in result.stdout


@pytest.mark.parametrize(
    "table",
    [
        "name,smiles,RT (min)\nx,CCCCCCCCO,8.4\ny,CCCCCCCCCCCC,10.3\nz,CCO,\n",
        "name;time\noctanol;8,4\nC12;10,3\n",
    ],
)
def test_anchors_from_arguments_or_a_table(cli, tmp_path, table):
    (tmp_path / "known.csv").write_text(table)
    typed = cli("gc", "mix.csv", "--anchor", "octanol=8.4", "--anchor", "C12=10.3")
    assert "anchored on 2 peaks" in typed.stdout
    assert cli("gc", "mix.csv", "--anchor", "known.csv").stdout == typed.stdout


def test_own_column_from_files(cli):
    for celsius, slope in ((60, 0.7), (140, 0.45)):
        l16chem.System("mine", {"c": -2.3, "l": slope}).save(f"{celsius}.json")
    phase = ("--phase", "60=60.json", "--phase", "140=140.json")
    assert cli("gc", "C" * 10, *phase, "--oven", OVEN).stdout.startswith("mine; 30 m")
    (peak,) = json.loads(cli("gc", "E=0,S=0,A=0,B=0,V=1,L=4", *phase, "-t", 140, "--json").stdout)
    assert peak["log_k"] == pytest.approx(-0.5)


def test_saving_spares_the_input(cli, mixture):
    before = mixture.read_text()
    for arguments in (["mix.csv"], ["CCO", "--anchor", "mix.csv"]):
        assert cli("gc", *arguments, "-o", "./mix.csv").exit_code == 1
    assert mixture.read_text() == before
    assert cli("gc", "mix.csv", "--oven", OVEN, "-o", "peaks.csv").exit_code == 0
    rows = list(csv.DictReader(mixture.with_name("peaks.csv").read_text("utf-8").splitlines()))
    assert [row["solute"] for row in rows] == ["'=ester", "octanol", "slip"]
    assert rows[0]["method"].endswith(OVEN)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["-t", "80", "--oven", OVEN], "not both"),
        (["--reference", "CCCC", "--oven", OVEN], "--anchor"),
        (["--anchor", "C10"], "SOLUTE=MINUTES"),
        (["--anchor", "mix.csv"], "no times"),
        (["--phase", "wax", "--phase", "DB-1"], "one --phase"),
        (["-o", "run.png"], "--plot"),
        (["absent.smi"], "cannot read absent.smi"),
    ],
)
def test_usage_faults(cli, arguments, message):
    result = cli("gc", "CCO", *arguments)
    assert result.exit_code and message in result.stderr


def test_saving_keeps_the_users_columns(cli, tmp_path):
    (tmp_path / "own.csv").write_text("lot,smiles,width\n007,CCCCCCCCO,=1\n008,CCCCO,1.50\n")
    assert cli("gc", "own.csv", "CCCCCCO", "--flow", 1, "-o", "peaks.csv").exit_code == 0
    rows = list(csv.DictReader((tmp_path / "peaks.csv").read_text("utf-8").splitlines()))
    own = [list(row.values())[-3:] for row in rows]
    assert own == [["008", "CCCCO", "1.50"], ["", "", ""], ["007", "CCCCCCCCO", "'=1"]]
    assert float(rows[0]["width"]) < 0.1


def test_a_method_as_a_paper_gives_it(cli):
    result = cli(
        *("gc", "OC(=O)CCC(=O)O", "--derivatize", "tms", "--pressure", "10 psig"),
        *("--phase", "HP-5MS (60 m x 0.25 mm x 0.5 um)", "--detector", "FID"),
        *("--oven", "70 °C for 2 min, then 5 °C/min to 300 °C"),
    )
    assert "60 m × 0.25 mm × 0.5 µm; He, 170.273 kPa absolute into 101.325 kPa" in result.stdout
    assert "scored as the derivative with 2 TMS" in result.stderr
    assert "gauge" in cli("gc", "CCCCO", "--pressure", 53).stderr

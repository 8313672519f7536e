"""No output takes the place of an input."""

import shutil
from pathlib import Path

import pytest
from conftest import ROOT

import l16chem

STORED = {
    "model.tsv": "model_format_1.tsv",
    "model.svg": "model_format_1.tsv",
    "groups.tsv": "patterns_format_1.tsv",
    "column.json": "system_format_1.json",
}


@pytest.fixture(autouse=True)
def inputs_stay(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, stored in STORED.items():
        shutil.copy(ROOT / "tests" / "stored" / stored, name)
    for name in ("own.csv", "own.svg", "runs.csv"):
        Path(name).write_text("smiles,L,log_k\nCCO,1,0\nCCCO,2,1\nCCCCO,3,2.1\nCCCCCO,4,3\n")
    Path("link.csv").symlink_to("own.csv")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    yield
    assert {path: path.read_bytes() for path in before} == before


@pytest.mark.parametrize(
    "arguments",
    [
        "annotate runs.csv --measured own.csv -o own.csv",
        "annotate runs.csv --measured own.csv -o ./link.csv",
        "annotate own.csv --measured own.csv -o own.csv",
        "annotate runs.csv --patterns groups.tsv -o groups.tsv",
        "annotate runs.csv --model model.tsv -o model.tsv",
        "annotate runs.csv --phases toluene,column.json --output-format csv -o column.json",
        "annotate runs.csv --output-format sdf -o runs.csv",
        "fit own.csv -o link.csv",
        "fit-system runs.csv --descriptors L -o runs.csv",
        "fit-system runs.csv --descriptors L --measured own.csv -o own.csv",
        "fit-system runs.csv --descriptors L --model model.tsv -o model.tsv",
        "validate own.svg --plot own.svg",
        "explain CCO --model model.svg -o model.svg",
    ],
)
def test_any_command_refuses(cli, arguments):
    result = cli(*arguments.split())
    assert (result.exit_code, "writing over" in result.stderr) == (1, True)


@pytest.mark.parametrize(
    ("keyword", "name"),
    [
        ("measured", "own.csv"),
        ("model", "model.tsv"),
        ("patterns", "groups.tsv"),
        ("phases", "column.json"),
    ],
)
def test_annotate_file_refuses(keyword, name):
    with pytest.raises(l16chem.L16Error, match="writing over"):
        l16chem.annotate_file("runs.csv", name, output_format="csv", **{keyword: Path(name)})


def test_an_earlier_output_is_no_input(cli):
    for _ in range(2):
        arguments = "fit-system runs.csv --descriptors L --name mine -o mine"
        assert cli(*arguments.split()).exit_code == 0

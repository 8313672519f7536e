import json
import subprocess
import sys
from pathlib import Path

import pytest

COMMAND = [sys.executable, "-m", "l16chem"]


@pytest.mark.parametrize(
    "arguments",
    [
        "predict C1CC",
        "predict CC(C)(C)(C)C",
        "predict CCCCN.Cl --strict",
        "predict CC --model absent",
        "explain CSSC -m havelec",
        "explain CC -o x.gif",
        "series alkanols",
        "series alkan-1-ols -c 9-3",
        "partition CCO tolune",
        "properties E=1,S=2",
        "activity CCO --vapor-pressure 0",
        "gc CCO --phase chiral",
        "annotate absent.sdf",
        "validate absent.csv",
    ],
)
def test_an_error_is_one_line(cli, arguments, capfd):
    result = cli(*arguments.split())
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (1, "", 1)
    assert capfd.readouterr().err == ""


@pytest.mark.parametrize(
    ("delimiter", "point", "encoding"),
    [(",", ".", "utf-8"), (";", ",", "cp1252"), ("\t", ",", "utf-16")],
)
def test_regression_commands(cli, tmp_path, delimiter, point, encoding):
    def fit(command, text, *options):
        content = "Mesuré en été\n\n" + text.replace(" ", delimiter).replace(".", point).replace(
            "#", "."
        )
        (tmp_path / "t.csv").write_text(content, encoding=encoding)
        return json.loads(cli(command, tmp_path / "t.csv", "--json", *options).stdout)["values"]

    saved = tmp_path / "column.json"
    table = "S L log_k\n0 2 0\n0.5 3 1.0\n1 2 1\n0 4 1.0\n"
    assert fit("fit-system", table, "--descriptors", "SL", "-o", saved) == pytest.approx(
        {"c": -1, "s": 1, "l": 0.5}
    )
    table = "system value\ncolumn#json 1.25\nhexadecane 3.5\nhexadecane 3.5\n"
    assert fit("fit-solute", table) == pytest.approx({"S": 0.5, "L": 3.5})
    table = "smiles ln_gamma\nCCCCC 11.5\nCCCCCC 13\nCCCCCCC 14.5\n"
    assert fit("fit-size", table, "--size", "carbons")["a"] == pytest.approx(1.5)
    assert "800.00" in cli("gc", "CCCCCCCC", "--phase", saved).stdout
    assert "1.087" in cli("partition", "E=0,S=0,A=0,B=0,V=1,L=4.174", "--system", saved).stdout


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("smiles,L\nCCO,1,5\n", "row 2: the row has more cells"),
        ("smiles,L\nCCO,high\n", "row 2: L must be a number"),
        ("smiles,x\nCCO,1\n", "no values"),
    ],
)
def test_a_bad_table_of_measurements(cli, tmp_path, table, message):
    (tmp_path / "t.csv").write_text(table)
    assert message in cli("validate", tmp_path / "t.csv").stderr


@pytest.mark.parametrize(
    ("text", "strict", "code"),
    [("CCO\nC1\n", False, 0), ("CCO\nC1\n", True, 1), ("C1\nC2\n", False, 1)],
)
def test_exit_codes_of_annotate(cli, text, strict, code):
    result = cli("annotate", "-", *["--strict"] * strict, input=text)
    assert (result.exit_code, result.stdout.count("\n"), result.stderr.count("\n")) == (code, 3, 1)


def test_a_skipped_measurement_is_one_line(cli, tmp_path):
    (tmp_path / "m.csv").write_text("smiles,L\nCCO,1.555\nC1,1\n")
    result = cli("predict", "CCO", "--measured", tmp_path / "m.csv")
    assert "1.555" in result.stdout
    assert [line[:16] for line in result.stderr.splitlines()] == [
        "Warning: skipped",
        "Note: in " + str(tmp_path)[:7],
    ]


def test_standard_input_is_known_by_its_content(cli):
    sdf = cli("annotate", "-", "--output-format", "sdf", input="id;smiles\n1;CCCCO\n").stdout
    table = cli(
        "annotate", "-", "-m", "havelec", "--output-format", "csv", "-p", "V", input=sdf
    ).stdout
    assert ",2.5980," in table
    assert table.endswith(",0.7309,0.0000,True\n")


def test_import_is_light():
    code = "import sys, l16chem; l16chem.predict_smiles('CCO'); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"pandas", "scipy", "sklearn", "matplotlib", "pyarrow", "dask", "openpyxl"} & set(
        loaded
    )


@pytest.mark.parametrize(
    ("module", "extra", "arguments"),
    [
        ("scipy.sparse", "fit", "fit t.csv -o m.tsv"),
        ("matplotlib", "plot", "validate t.csv --plot p.png"),
        ("pyarrow", "parquet", "annotate t.csv -o t.parquet"),
        ("distributed", "dask", "annotate t.csv --scheduler 127.0.0.1:1"),
    ],
)
def test_a_missing_extra_names_its_install_command(
    cli, tmp_path, monkeypatch, module, extra, arguments
):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(sys.modules, module, None)
    Path("t.csv").write_text("smiles,L\nCCO,1.5\n")
    assert f'pip install ".[{extra}]"' in cli(*arguments.split()).stderr

"""From any format to any other, with the user's fields intact."""

import openpyxl
import pandas as pd
import pytest
from rdkit import Chem

from l16chem.batch.request import COLUMNS

from .samples import FORMATS, NAMES, TABLE, VALUES, block, column


@pytest.mark.parametrize("second", FORMATS)
@pytest.mark.parametrize("first", FORMATS)
def test_any_format_converts_to_any_other(run, first, second):
    run("in.csv", TABLE + "broken,C1CC,x\nnothing,,y\n", f"a.{first}")
    run(f"a.{first}", None, f"b.{second}")
    rows = run(f"b.{second}", None)
    assert column(rows) == [*VALUES, "", ""]
    assert column(rows, "name") == [*NAMES, "broken", "nothing"]
    assert column(rows, "code") == ["007", "NA", "71-36-3", "x", "y"]
    assert tuple(rows[0])[-len(COLUMNS) :] == COLUMNS
    assert not any(name.endswith("_input") for name in rows[0])


def test_a_users_column_under_our_name_is_kept(run):
    once = run(
        "in.csv", "smiles,log_kow,log_l16\nCCCCO,0.88,2.601\n", "a.csv", properties=["log_kow"]
    )
    assert (once[0]["log_kow_input"], once[0]["log_l16_input"]) == ("0.88", "2.601")
    assert run("a.csv", None, properties=["log_kow"]) == once
    assert list(run("a.csv", None)[0]) == ["smiles", "log_kow_input", "log_l16_input", *COLUMNS]


FORGERY = "x\n\n> <log_l16>\n99\n\n$$$$\nM  END"


def test_users_text_stays_text(run, tmp_path):
    cells = {
        "smiles": ["CCCCO"],
        "name": ["$$$$"],
        "a>\n<b": [FORGERY],
        "=f": ["=1+1"],
        "n": ["-1.5"],
    }
    content = pd.DataFrame(cells).to_csv(index=False)
    assert run("in.csv", content)[0]["=f"] == "=1+1"

    run("in.csv", content, "out.sdf")
    (mol,) = Chem.SDMolSupplier(str(tmp_path / "out.sdf"))
    assert mol.GetProp("log_l16") == VALUES[0]
    assert len(mol.GetPropNames()) == len(cells) + len(COLUMNS)
    (row,) = run("out.sdf", None)
    assert (row["'=f"], row["n"]) == ("'=1+1", "-1.5")

    run("in.csv", content + "CC,\x01,,,\n", "out.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx").active
    assert [(cell.value, cell.data_type) for cell in sheet["D"][:2]] == [("=f", "s"), ("=1+1", "s")]


def test_only_an_earlier_annotation_is_dropped(run):
    own = "smiles,l16_sd,V,V_input,pka,pka_sd,pka_in_domain\nCCCCO,1,2,3,4,5,6\n"
    run("in.csv", own, "a.csv", properties=["V"], phases="toluene")
    (row,) = run("a.csv", None)
    assert list(row.values())[: -len(COLUMNS)] == ["CCCCO", *"123456"]
    assert list(row)[:4] == ["smiles", "l16_sd_input", "V_input_input", "V_input"]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("in.sdf", block("CCO |Sg:n:1:n:ht|")),
        ("in.sdf", block("Cc1ccccc1").replace("M  END", "A    1\nR\nM  END")),
        ("in.smi", "Cc1ccccc1 |$R;;;;;;$|"),
        ("in.smi", "OCCCO |LN:2:1.3|"),
    ],
    ids=lambda value: value[:8],
)
@pytest.mark.parametrize("output", ["a.sdf", "a.csv", "a.smi"])
def test_another_notation_does_not_make_a_refused_structure_acceptable(run, name, content, output):
    assert column(run(name, content)) == [""]
    run(name, None, output)
    assert column(run(output, None)) == [""]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("in.sdf", block("Cc1ccccc1").replace("M  END", "A    1\nOMe\nM  END")),
        ("in.smi", "*c1ccccc1 |$OMe;;;;;;$|"),
    ],
    ids=["alias", "label"],
)
@pytest.mark.parametrize("output", ["a.sdf", "a.csv"])
def test_an_abbreviation_means_the_same_in_another_notation(run, name, content, output):
    run(name, content, output)
    assert column(run(output, None)) == column(run("anisole.smi", "COc1ccccc1")) != [""]

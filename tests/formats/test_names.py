"""Tables of names and CAS numbers."""

import datetime

import openpyxl
import pandas as pd
import polars as pl
import pytest
from rdkit import Chem

from l16chem import L16Error, annotate_frame
from l16chem.formats.records import Reading
from l16chem.formats.structures import read_structures

from .samples import SDF, VALUES, column

pytest.importorskip("chemicals")

DIOXANE, BENZENE = "C1COCCO1", "c1ccccc1"


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("in.txt", "1,4-dioxane\nbenzene\n"),
        ("in.smi", "1,4-dioxane\n71-43-2\n"),
        ("in.csv", "name\n1,4-dioxane\nbenzene\n"),
        ("in.csv", 'My list\n\nCompound,mg\n"1,4-dioxane",1\nbenzene,2\n'),
        ("in.csv", "mg;Chemical name\n1,5;1,4-dioxane\n2,5;benzene\n"),
        ("in.csv", "name,CAS No.\nfirst,123-91-1\nsecond,71-43-2\n"),
        ("in.csv", 'name,cas\n"1,4-dioxane",\nbenzene,71-43-2\n'),
        ("in.csv", "1,123-91-1\n2,71-43-2\n"),
        ("in.tsv", "name\tsmiles\n1,4-dioxane\tCCCC\nbenzene\tCCCC\n"),
    ],
)
def test_the_structure_that_was_found_is_shown(run, name, content):
    rows = run(name, content, names=True)
    assert column(rows, "found_smiles") == [DIOXANE, BENZENE]
    assert column(rows)[1] == VALUES[2]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("solvent_cas,solute_cas\n123-91-1,71-43-2\n", "choose one with --column"),
        ("solute,solvent_cas\nbenzene,123-91-1\n", "choose one with --column"),
        ("Stoff,Menge\nbenzene,1\n", "choose one with --column"),
        (SDF, "it holds structures"),
    ],
    ids=range(4),
)
def test_a_doubt_is_a_question(run, content, message):
    with pytest.raises(L16Error, match=message):
        run("in.txt", content, names=True)


def test_a_smiles_is_no_name_and_a_name_no_smiles(run):
    content = "x,n\nbenzene,1\nCCCCCCCC,2\nCO,3\n,4\nN,N-dimethylformamide,5\n"
    assert column(run("in.csv", content, column="x", names=True)) == [VALUES[2], "", "", "", ""]
    assert column(run("in.csv", content, column="x"))[:2] == ["", VALUES[1]]
    with pytest.raises(L16Error, match="give --names"):
        run("in.csv", "name\nbenzene\n")


def test_a_cas_number_that_became_a_date(run, tmp_path):
    book = openpyxl.Workbook()
    for cell in ("CAS", datetime.datetime(1975, 9, 2)):
        book.active.append([cell])
    book.save(tmp_path / "in.xlsx")
    (row,) = run("in.xlsx", None, names=True)
    assert row["found_smiles"] == "ClCCl"
    assert "75-09-2" in row["l16_warnings"]


@pytest.mark.parametrize("output", ["a.csv", "a.sdf", "a.smi", "a.xlsx", "a.parquet"])
def test_the_output_is_a_file_of_structures(run, tmp_path, output):
    run("in.txt", "benzene\n", output, names=True)
    assert column(run(output, None)) == VALUES[2:]
    if output == "a.sdf":
        assert next(Chem.SDMolSupplier(str(tmp_path / output))).GetProp("_Name") == "benzene"
    else:
        run(output, None, f"b{output}", names=True)
        assert run(f"b{output}", None) == run(output, None)


@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame])
def test_a_frame(make):
    once = annotate_frame(make({"name": ["benzene", None]}), method="havelec", names=True)
    twice = annotate_frame(once, method="havelec", names=True)
    assert list(twice.columns) == list(once.columns)
    assert (list(twice["found_smiles"]), twice["log_l16"][0]) == ([BENZENE, ""], 2.861)
    assert "no name" in twice["l16_error"][1]


def test_as_a_list_of_solutes(tmp_path):
    (tmp_path / "in.txt").write_text("benzene\nnonesuch\n")
    found, (name, error) = read_structures(tmp_path / "in.txt", Reading(names=True))
    assert (found, name, isinstance(error, L16Error)) == (("benzene", BENZENE), "nonesuch", True)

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
        ("Solute name,Solvent CAS\nphenol,108-88-3\n", "choose one with --column"),
        ("name,name\nphenol,benzene\n", "choose one with --column"),
        ("Stoff,Menge\nbenzene,1\n", "choose one with --column"),
        (SDF, "it holds structures"),
    ],
    ids=range(6),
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


TOLUENE, PHENOL = "Cc1ccccc1", "Oc1ccccc1"


@pytest.mark.parametrize(
    ("content", "found"),
    [
        ("Name\nbenzene\nphenol\nName\ntoluene\n", [BENZENE, PHENOL, "", TOLUENE]),
        ("benzene\nphenol\nName\ntoluene\n", [BENZENE, PHENOL, "", TOLUENE]),
        ("Name\nbenzene\nCAS\n108-88-3\n", [BENZENE, "", TOLUENE]),
        ("Name\nbenzene\nCompound,CAS\ntoluene\n", [BENZENE, "", TOLUENE]),
        ("benzene,1\nName,mg\ntoluene,2\n", [BENZENE, "", TOLUENE]),
        ("Name,Type\nbenzene,Compound\ntoluene,Compound\n", [BENZENE, TOLUENE]),
        ("Name,Solvent\nbenzene,water\nSolvent,Name\nwater,toluene\n", [BENZENE, "", ""]),
        ("My list\nName\nbenzene\n", [BENZENE]),
        ("Run,12\nSolvent,hexane\nCompound,CAS\nbenzene,71-43-2\n", [BENZENE]),
        ("Name,CAS\nbenzene,\n,108-88-3\nphenol,n/a\n", [BENZENE, TOLUENE, PHENOL]),
        ("benzene,\n,108-88-3\nphenol,108-95-2\n", [BENZENE, TOLUENE, PHENOL]),
        ("Sample name,Compound Name*\nwater,benzene\n", [BENZENE]),
        ("Solvent name,Solute CAS\nwater,71-43-2\n", [BENZENE]),
        ("Solvent name\nbenzene\n", [BENZENE]),
    ],
)
def test_no_compound_loses_its_row_or_gets_anothers(run, content, found):
    assert column(run("in.csv", content, names=True), "found_smiles") == found


@pytest.mark.parametrize(
    "name",
    [
        *("(2E,4E)-deca-2,4-dienal", "(1R,2S,5R)-menthol", "dibenz[a,h]anthracene"),
        *("alpha,alpha,alpha-trifluorotoluene", "trans,trans-2,4-decadienal", "p,p'-DDT"),
    ],
)
def test_the_commas_of_a_name_part_nothing(run, name):
    assert column(run("in.txt", f"{name}\n{name}\n", names=True), "name") == [name] * 2


def test_a_name_is_checked_against_its_cas_number(run):
    wrong, right = run("in.csv", "Name,CAS\ntoluene,71-43-2\nbenzene,71-43-2\n", names=True)
    assert "toluene" in wrong["l16_warnings"] + wrong["l16_error"]
    assert right["l16_warnings"] + right["l16_error"] == ""


def test_a_list_is_not_a_spreadsheet(run):
    assert column(run("in.txt", "benzene\n=1+1\n", names=True), "name") == ["benzene", "'=1+1"]


def test_ones_own_table_of_names(run, tmp_path):
    (tmp_path / "own.csv").write_text("ID,Name,Synonyms,SMILES\nX-1,mine,a; b,Cc1ccccc1\n")
    rows = run("in.txt", "X-1\nmine\nb\nbenzene\n", names=tmp_path / "own.csv")
    assert column(rows, "found_smiles") == [TOLUENE] * 3 + [BENZENE]

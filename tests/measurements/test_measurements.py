"""Which column of a table holds a measurement."""

import io

import pandas as pd
import pytest

import l16chem
from l16chem import L16Error
from l16chem.measurements.reader import read_measured, read_solutes

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


@pytest.fixture(params=["file", "frame"])
def read(request, tmp_path):
    """The values that a table gives for butanol."""

    def values(header, cells):
        text = f"smiles,{header}\nCCCCO,{cells}\n"
        (tmp_path / "t.csv").write_text(text, encoding="utf-8")
        table = tmp_path / "t.csv" if request.param == "file" else pd.read_csv(io.StringIO(text))
        return read_measured(table).solutes["CCCCO"].values

    return values


@pytest.mark.parametrize(
    "name",
    ["%B", "B%", "B (%)", "[S]", "(s)", "E°", "ΔS", "S*", "A-", "ESD", "e.s.d.", "As", "mean (s)"],
)
def test_other_columns_are_no_descriptors(read, name):
    assert read(f"L,{name}", "2.6,0.4") == {"L": 2.6}


@pytest.mark.parametrize("name", ["L", " L ", "l", "log_l16", "Log L16", "log(L16)", "logL", "L16"])
def test_the_spellings_of_l(read, name):
    assert read(f"{name},L sd", "2.6,0.1") == {"L": 2.6, "L_sd": 0.1}


def test_small_letters(read):
    assert read("e,s,l", "0.2,0.4,2.6") == {"E": 0.2, "S": 0.4, "L": 2.6}
    assert read("s,S", "95,0.4") == {"S": 0.4}
    with pytest.warns(UserWarning, match="'s' is read as the descriptor S"):
        read("L,s", "2.6,0.4")


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *(("s", 95), ("Vx", 73.1), ("V", 0), ("B", 40), ("A", -0.1), ("E", 12), ("L", 650)),
        *(("log_l16", -999), ("melting_point", -999)),
    ],
)
def test_an_impossible_value_names_its_column(read, name, value):
    with pytest.raises(L16Error, match=f"row .: the column '{name}' .* cannot be {value}"):
        read(name, value)


def test_an_sd_cannot_be_negative(read):
    with pytest.raises(L16Error, match=r"row .: the column 'L_sd' .* cannot be -1"):
        read("L,L_sd", "2.6,-1")


def test_a_repeated_column_is_a_question(tmp_path):
    (tmp_path / "t.csv").write_text("smiles,B,B\nCCCCO,0.48,0.9\n")
    with pytest.raises(L16Error, match="2 columns are named B"):
        read_measured(tmp_path / "t.csv")


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("melting_point", "-90"),
        ("Melting point (°C)", "-90"),
        ("m.p.", "-91 to -89"),
        ("mp_K", "183.15"),
        ("melting point / °F", "-130"),
    ],
)
def test_a_melting_point(read, header, cells):
    assert read(header, cells) == pytest.approx({"melting_point": -90})


def test_what_is_no_melting_point_of_the_solute(read, tmp_path):
    for remark in (">300", "dec.", "122-4"):
        with pytest.warns(UserWarning, match="is no number"):
            assert read("L,mp", f"2.6,{remark}") == {"L": 2.6}
    table = pd.DataFrame({"smiles": ["CC(=O)O", "CC(=O)[O-].[Na+]"], "melting_point": [17, 324]})
    with pytest.warns(UserWarning, match="melting point of a salt"):
        assert read_measured(table).solutes["CC(=O)O"].values == {"melting_point": 17}
    with pytest.raises(L16Error, match="no values"):
        read_solutes(table)


@pytest.mark.parametrize("kind", ["csv", "sdf", "xlsx", "parquet", "smi"])
def test_our_fields_are_never_measurements(tmp_path, kind):
    source, done = tmp_path / "own.csv", tmp_path / f"done.{kind}"
    source.write_text("smiles,log_l16,A,A_sd\nCCCCO,3.5,0.9,0.01\n")
    for start in (source, done):
        l16chem.annotate_file(start, tmp_path / f"next.{kind}", properties="all")
        (tmp_path / f"next.{kind}").replace(done)
        assert read_measured(done).solutes["CCCCO"].values == {"L": 3.5, "A": 0.9, "A_sd": 0.01}
    source.write_text("smiles\nCCCCO\n")
    l16chem.annotate_file(source, done, properties="all")
    with pytest.raises(L16Error, match="own predictions"):
        read_measured(done)


def test_nor_are_they_once_sorted_or_cut_down():
    done = l16chem.annotate_frame(pd.DataFrame({"smiles": ["CCCCO"]}), properties="all")
    released = done.loc[:, :"log_kow_sd"]
    part = done[["smiles", "log_l16", "l16_sd"]]
    for table in (done.sort_index(axis=1), released, part, l16chem.annotate_frame(part)):
        with pytest.raises(L16Error, match="own predictions"):
            read_measured(table)
    assert read_measured(done.assign(L=3.5)).solutes["CCCCO"].values == {"L": 3.5}


@pytest.mark.parametrize(
    "command",
    ["validate", "fit -o m.tsv", "fit-system --value log_kow", "fit-size", "predict C --measured"],
)
def test_no_command_takes_them(cli, tmp_path, monkeypatch, command):
    monkeypatch.chdir(tmp_path)
    cli("annotate", "-", "-p", "all", "-o", "done.csv", input="CCO\nCCCO\nCCCCO\n")
    assert "own predictions" in cli(*command.split(), "done.csv").stderr

"""SDF and MOL files, whole and damaged."""

import codecs
import csv
import gzip
import io

import pytest
from rdkit import Chem
from rdkit.Chem import AllChem

from l16chem.formats import sdf_split

from .samples import (
    NAMES,
    RECORDS,
    SDF,
    VALUES,
    block,
    column,
)


def chain_block(atoms):
    mol = Chem.MolFromSmiles("C" * atoms)
    mol.AddConformer(Chem.Conformer(atoms))  # laying it out would take long
    return Chem.MolToMolBlock(mol)


@pytest.mark.parametrize(
    "content",
    [
        SDF.replace("\n", "\r\n"),
        SDF.replace("\n", "\r"),
        SDF.encode("latin-1"),
        SDF.encode("utf-16"),
        codecs.BOM_UTF8 + SDF.encode(),
        SDF.replace("\n\n$$$$", "\n$$$$"),
        SDF.removesuffix("$$$$\n"),
        SDF.removesuffix("\n\n$$$$\n"),
        SDF.replace("$$$$\n", "", 1),
        SDF + "\n\n",
        SDF.replace("\n", "  \n"),
        gzip.compress(SDF.encode(), mtime=0),
    ],
)
def test_messy_sdf_gives_the_clean_result_directly_and_by_way_of_sdf(run, content):
    clean = run("clean.sdf", SDF)
    assert (column(clean), column(clean, "name"), column(clean, "code")) == (
        VALUES,
        NAMES,
        ["000", "001", "002"],
    )
    assert run("in.sdf", content) == clean
    once = run("in.sdf", content, "once.sdf")
    assert run("once.sdf", None, "twice.sdf") == once
    assert run("once.sdf", None) == clean


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_sdf_keeps_its_bytes(run, tmp_path, newline):
    mol = Chem.AddHs(Chem.MolFromSmiles("C[C@H](O)CC"))
    AllChem.EmbedMolecule(mol, randomSeed=1)
    fields = "\n\n> <note> (7)\ncafé\n> not a header\n\n> <note>\nagain\n\n"
    records = [Chem.MolToMolBlock(mol) + fields, block("CCCCO", v3000=True)]
    records = [record.replace("\n", newline).encode("latin-1") for record in records]
    end = f"$$$${newline}".encode()
    written = run("in.sdf", end.join([*records, b""]), "out.sdf")
    assert all(out.startswith(record) for out, record in zip(written.split(end), records))
    assert written.count(b"\n") == written.count(newline.encode())
    mols = Chem.SDMolSupplier(str(tmp_path / "out.sdf"))
    assert [m.GetProp("log_l16") for m in mols] == ["2.3590", "2.5980"]
    first = run("in.sdf", None)[0]
    assert (first["note"], first["note_2"]) == ("café\n> not a header", "again")


@pytest.mark.parametrize(
    ("middle", "message"),
    [
        ("$$$$\n", "cut off or damaged"),
        ("junk\n$$$$\n", "cut off or damaged"),
        (RECORDS[1][:200] + "\n$$$$\n", "cut off or damaged"),
        (RECORDS[1][:200] + "\n", "cut off or damaged"),
        (RECORDS[1].replace("  8  7", " 18 17"), "cannot read"),
        (block("") + "> <code>\nx\n\n$$$$\n", "no atoms"),
        (block("CC(C)(C)C").replace("  2  3  1", "  2  3  2") + "$$$$\n", "valence at atom 1"),
        (block("*CC") + "$$$$\n", "wildcard"),
        (block("CCO |Sg:n:1:n:ht|") + "$$$$\n", "polymer"),
        (chain_block(2001) + "$$$$\n", "2,001 heavy atoms"),
        (block("CC") + "> <big>\n" + "x" * 1_100_000 + "\n\n$$$$\n", "a line of more than"),
        (block("CC") + "> <big>\n" + ("x" * 99_999 + "\n") * 101 + "\n$$$$\n", "longer than"),
    ],
    ids=lambda value: value[:20] if len(value) < 30 else "",
)
def test_a_broken_record_shifts_no_neighbour(run, middle, message):
    run("in.sdf", RECORDS[0] + middle + RECORDS[2], "out.sdf")
    csv.field_size_limit(10**8)
    rows = run("in.sdf", None)
    assert column(rows) == [VALUES[0], "", VALUES[2]]
    again = column(run("out.sdf", None))
    assert (len(again), again[0], again[2]) == (3, VALUES[0], VALUES[2])
    assert message in rows[1]["l16_error"]
    assert (rows[2]["name"], rows[2]["code"]) == ("benzene", "002")


def test_a_cut_off_sdf_and_an_overlong_line(run):
    assert column(run("in.sdf", SDF[:-150])) == [*VALUES[:2], ""]
    rows = run("in.smi", f"CCCCO\n{'C' * 3_000_000}\nc1ccccc1\n")
    assert column(rows) == [VALUES[0], "", VALUES[2]]
    assert "longer than 1,000,000" in rows[1]["l16_error"]


METHANE = block("C", "methane")


@pytest.mark.parametrize(
    "value",
    [
        METHANE,
        METHANE.replace("\n\n", "\ncomment\n"),
        block("C"),
        block("C", v3000=True),
        "as drawn:\n" + METHANE.replace("\n\n", "\ncomment\n"),
        f"$RXN\n\n\n\n  1  1\n$MOL\n{METHANE}$MOL\n{METHANE}",
    ],
    ids=range(6),
)
def test_a_mol_block_in_a_field_is_no_record(run, value):
    first = RECORDS[0].replace(">  <code>", f">  <parent>\n{value}\n>  <code>")
    for content in (first + RECORDS[1], first.removesuffix("$$$$\n") + RECORDS[1]):
        rows = run("in.sdf", content)
        assert (column(rows), column(rows, "code")) == (VALUES[:2], ["000", "001"])
        assert rows[0]["parent"] == value.rstrip()


def test_a_lost_end_after_an_empty_field_is_mended(run):
    assert column(run("in.sdf", block("CCCCO") + "> <note>\n\n" + RECORDS[1])) == VALUES[:2]


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("size", [1, 7, 65_536])
def test_records_end_alike_however_the_bytes_arrive(monkeypatch, newline, size):
    monkeypatch.setattr(sdf_split, "_READ", size)
    texts = [record.replace("00", "a$$$$", 1).replace("\n", newline) for record in RECORDS]
    found = sdf_split.split_stream(io.BytesIO("".join(texts).encode("latin-1")))
    assert list(found) == [(text.removesuffix(f"$$$${newline}"), "") for text in texts]

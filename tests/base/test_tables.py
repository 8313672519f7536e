"""Pattern files and models, after a spreadsheet has saved them."""

import csv
import io
import re

import pytest
from conftest import ROOT

from l16chem import L16Error, predict_descriptors, predict_smiles

GROUPS = "# mine, all mine\nid\tsmarts\tlabel\tvalue\namide\t[#6][CX3:1](=[O,S:2])[NH2:3]\té\t2.5\n"
MODEL = ROOT / "tests" / "stored" / "model_format_1_full.tsv"
WAYS = [
    {},
    {"quoting": csv.QUOTE_ALL},
    {"encoding": "utf-16"},
    {"encoding": "cp1252"},
    {"lineterminator": "\r"},
    {"point": ","},
    {"delimiter": ","},
    {"delimiter": ";", "point": ",", "encoding": "utf-8-sig"},
]


def save(path, text, encoding="utf-8", point=".", delimiter="\t", **dialect):
    """Padded to one width, and with quotes round any cell that has a comma, as Excel does."""
    rows = [line.split("\t") for line in text.splitlines()]
    rows = [[re.sub(r"^(-?\d+)\.(?=\d+$)", rf"\1{point}", cell) for cell in row] for row in rows]
    width, out = max(map(len, rows)), io.StringIO()
    for row in rows:
        quoting = {"quoting": csv.QUOTE_ALL} if "," in "".join(row) else {}
        writer = csv.writer(out, delimiter=delimiter, **{**quoting, **dialect})
        writer.writerow(row + [""] * (width - len(row)))
    path.write_bytes(out.getvalue().encode(encoding, "replace"))
    return path


@pytest.mark.parametrize("way", WAYS)
def test_a_pattern_file(tmp_path, way):
    patterns = save(tmp_path / "groups.tsv", GROUPS, **way)
    assert predict_smiles("CC(N)=O", patterns=patterns).log_l16 == pytest.approx(0.340 + 2.5)


def test_headings_in_capitals(tmp_path):
    patterns = save(tmp_path / "groups.tsv", GROUPS.replace("id\tsmarts", "ID\tSMARTS"))
    assert predict_smiles("CC(N)=O", patterns=patterns).log_l16 == pytest.approx(0.340 + 2.5)


@pytest.mark.parametrize("way", WAYS)
def test_a_model(tmp_path, way):
    model = save(tmp_path / "model.tsv", MODEL.read_text(encoding="utf-8"), **way)
    assert predict_descriptors("CCCCO", model=model) == predict_descriptors("CCCCO", model=MODEL)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (GROUPS.replace("amide", "#NAME?"), "line 3: a spreadsheet took"),
        (GROUPS.replace("2.5", "02. Mai"), "line 3: value must be a number"),
        ("PK\x03\x04...", "is a workbook"),
    ],
)
def test_what_a_spreadsheet_spoilt_is_named(tmp_path, content, message):
    (tmp_path / "groups.tsv").write_text(content, encoding="utf-8")
    with pytest.raises(L16Error, match=message):
        predict_smiles("CC(N)=O", patterns=tmp_path / "groups.tsv")

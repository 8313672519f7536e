"""Excel workbooks."""

import datetime
import zipfile

import openpyxl
import pytest

from l16chem import L16Error, annotate_file

from .samples import SMILES, VALUES, column


def test_workbooks(run, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    sheet = book.create_sheet("data")
    day = datetime.datetime(2026, 1, 2)
    for row in (["My solvents"], [], ["SMILES", "n", "day", "id"], ["CCCCO", 1.5, day, 7]):
        sheet.append(row)
    sheet["D4"].number_format = "000"
    book.save(tmp_path / "in.xlsx")
    run("in.xlsx", None, "out.xlsx")
    values = list(openpyxl.load_workbook(tmp_path / "out.xlsx").active.values)
    assert values[1][:5] == ("CCCCO", 1.5, day, "007", 2.598)
    assert run("in.xlsx", None, sheet="data")[0]["day"] == "2026-01-02"


def test_a_workbook_that_unpacks_too_far(run, tmp_path, monkeypatch):
    monkeypatch.setattr("l16chem.formats.workbook.MAX_UNPACKED", 10**6)
    with zipfile.ZipFile(tmp_path / "in.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", " " * 2 * 10**6)
    with pytest.raises(L16Error, match="unpacks to 2,000,000 bytes"):
        run("in.xlsx", None)


@pytest.mark.parametrize("state", ["hidden", "veryHidden"])
@pytest.mark.parametrize("heading", ["smiles", "Struktur"])
def test_a_visible_sheet_comes_before_a_hidden_one(run, tmp_path, state, heading):
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    for title, cells in (("old", ["smiles", SMILES[1]]), ("current", [heading, SMILES[0]])):
        sheet = book.create_sheet(title)
        for cell in cells:
            sheet.append([cell])
    book["old"].sheet_state = state
    book.save(tmp_path / "in.xlsx")
    assert column(run("in.xlsx", None)) == VALUES[:1]
    assert column(run("in.xlsx", None, sheet="old")) == VALUES[1:2]
    del book["current"]
    book.save(tmp_path / "in.xlsx")
    (note,) = annotate_file(tmp_path / "in.xlsx", tmp_path / "out.csv").notes
    assert "hidden sheet 'old'" in note

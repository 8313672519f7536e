"""SMILES files."""

import pytest

from l16chem import L16Error

from .samples import VALUES, column


@pytest.mark.parametrize(
    "content",
    [
        "CCCCO butyl alcohol\nCCCCCCCC octane\nc1ccccc1\n",
        "SMILES Name\nCCCCO butyl alcohol\nCCCCCCCC octane\nc1ccccc1\n",
        "smiles\tname\nCCCCO\tbutyl alcohol\nCCCCCCCC\toctane\nc1ccccc1\t\n",
        "name\tsmiles\nbutyl alcohol\tCCCCO\noctane\tCCCCCCCC\n\tc1ccccc1\n",
        "# my set\n\n  CCCCO |$;;;;$|  butyl alcohol\r\n# more\nCCCCCCCC\toctane\nc1ccccc1",
    ],
)
@pytest.mark.parametrize("name", ["in.smi", "in.txt"])
def test_smiles_files(run, name, content):
    rows = [{key.lower(): value for key, value in row.items()} for row in run(name, content)]
    assert (column(rows), column(rows, "name")) == (VALUES, ["butyl alcohol", "octane", ""])


@pytest.mark.parametrize(
    "first", ["C1CC broken", "butanol x", "ClCCl smiles", "Cc1ccccc1 my_smiles"]
)
def test_the_first_molecule_is_never_a_header(run, first):
    assert len(run("in.smi", f"{first}\nCCCCO\n")) == 2


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("in.txt", "NO name\n1 butanol\n2 hexane\n", "formulas or flags"),
        ("in.txt", "formula\nCO\nNO\n", "formulas or flags"),
        ("in.txt", "CCO CCCCO\nCCO c1ccccc1\n", "columns 1 and 2 both"),
        ("in.smi", "solvent solute\nCCO CCCCO\nCCO c1ccccc1\n", "'solvent' and 'solute' both"),
        ("in.smi", "solvent_smiles solute_smiles\nO CCCCO\n", "both hold"),
    ],
)
def test_some_other_table_is_not_taken_for_one(run, name, content, message):
    with pytest.raises(L16Error, match=message):
        run(name, content)


@pytest.mark.parametrize("content", ["CO\n", "CO methanol\n", "CO\tmethanol\n"])
@pytest.mark.parametrize("name", ["in.smi", "in.txt"])
def test_a_short_smiles_needs_no_evidence_here(run, name, content):
    assert column(run(name, content), "smiles") == ["CO"]

"""Fitting, editing and validating a model of one's own."""

import json
import math

import numpy as np
import pandas as pd
import pytest

import l16chem
from l16chem import L16Error, predict_descriptors, predict_smiles, series_members


@pytest.fixture(scope="module")
def own_table():
    """Made-up values that follow a rule of their own: 0.7 per carbon and 2 per oxygen."""
    smiles = [
        s
        for name in ("n-alkanes", "alkan-1-ols", "alkan-2-ols")
        for s in series_members(name, 3, 16)
    ]
    return pd.DataFrame(
        {"smiles": smiles, "L": [0.7 * s.count("C") + 2 * s.count("O") for s in smiles]}
    )


def test_a_model_of_ones_own(own_table, tmp_path, cli):
    table, file = tmp_path / "own.csv", tmp_path / "own.tsv"
    own_table.to_csv(table, index=False)
    assert cli("fit", table, "-o", file).exit_code == 0
    for model in (file, l16chem.load_model(file), l16chem.fit_model(own_table)):
        assert predict_smiles("C" * 20 + "O", model=model).log_l16 == pytest.approx(16, abs=0.02)
        assert predict_smiles("CCCCCC", model=model).log_l16 == pytest.approx(4.2, abs=0.02)
    assert l16chem.predict_many(["CCCCO"], model=file)["log_l16"][0] == pytest.approx(4.8, abs=0.02)
    with pytest.raises(L16Error, match=r"no parameters for atom 2 \(N\)"):
        predict_smiles("CCN", model=file)
    d = predict_descriptors("CCCCO", model=file)
    assert (pytest.approx(4.8, abs=0.02), predict_descriptors("CCCCO").A) == (d.L, d.A)
    assert "your model lacks E, S, A, B" in d.warnings[0]

    l16chem.fit_model(own_table.sample(frac=1, random_state=1)).save(tmp_path / "shuffled.tsv")
    assert (tmp_path / "shuffled.tsv").read_bytes() == file.read_bytes()


def test_one_wrong_value_does_not_spoil_a_fit(own_table):
    spoiled = own_table.assign(L=own_table["L"] + 3 * (own_table["smiles"] == "CCCCCCCCO"))
    model = l16chem.fit_model(spoiled)
    assert predict_smiles("CCCCCCCCCO", model=model).log_l16 == pytest.approx(8.3, abs=0.05)


def test_a_model_file_can_be_edited_but_not_in_silence(own_table, tmp_path):
    file = tmp_path / "own.tsv"
    l16chem.fit_model(own_table).save(file)
    text, before = file.read_text(encoding="utf-8"), predict_smiles("OCCO", model=file).log_l16
    file.write_text(text + "diol\town\t[OH:1]CC[OH:2]\tmy diol\t\t0.25\n", encoding="utf-8")
    edited = predict_smiles("OCCO", model=file)
    assert edited.log_l16 == pytest.approx(before + 0.25)
    assert [term.atoms for term in edited.contributions if term.id == "diol"] == [((0, 3),)]
    for old, new, message in [
        ("[#8:1]", "[O:1]", "respelled"),
        ("\tk", "\tk1", "respelled"),
        ("\tany molecule\t", "\tany molecule\tx", r"line \d+: compounds must be a number"),
        ("# format: 3", "# format: 9", "upgrade"),
        ("\telement\t", "\telements\t", r"line \d+: there is no family"),
    ]:
        file.write_text(text.replace(old, new), encoding="utf-8")
        with pytest.raises(L16Error, match=message):
            l16chem.load_model(file)


def test_a_descriptor_that_misses_an_element_is_left_to_the_shipped_model(own_table):
    extra = pd.DataFrame({"smiles": ["CCCBr", "CCCI"], "L": [5, np.nan], "E": [np.nan, 0.6]})
    model = l16chem.fit_model(pd.concat([own_table.assign(E=0.2), extra]))
    assert model.descriptors == ("L",)
    with pytest.raises(L16Error, match="no parameters"):
        predict_smiles("CCCI", model=model)


def test_too_small_a_table_is_refused(own_table):
    with pytest.raises(L16Error, match="at least 10"):
        l16chem.fit_model(own_table.head(9))


def test_validate(own_table, tmp_path, cli):
    table = tmp_path / "t.csv"
    table.write_text("smiles,L\nCCCCO,2.498\nCCCCCCCC,3.992\nCS(C)=O,3.4\nC1,1\n")
    result = cli("validate", table, "-m", "havelec", "--json", "--plot", tmp_path / "p.png")
    (report,) = json.loads(result.stdout)
    assert (report["rows"], report["answered"], report["mae"]) == (4, 2, pytest.approx(0.2))
    assert report["rmse"] == pytest.approx(math.sqrt((0.1**2 + 0.3**2) / 2))
    assert report["worst"][0]["smiles"] == "CCCCCCCC"
    assert report["families"]["alcohols"]["mae"] == pytest.approx(0.1)
    assert (tmp_path / "p.png").read_bytes().startswith(b"\x89PNG")
    assert "row 5" in result.stderr

    own_table.to_csv(table, index=False)
    lines = cli("validate", table, "-m", "extended", "--folds", 3).stdout.splitlines()
    assert float(dict(zip(lines[0].split(), lines[1].split()))["rmse"]) < 0.1

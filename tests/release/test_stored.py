"""What users stored with a release opens in every later one. Never regenerate tests/stored."""

import pandas as pd
import pytest
from conftest import ROOT

import l16chem

STORED = ROOT / "tests" / "stored"


def test_model():
    # It was fitted on made-up values: 0.7 per carbon and 2 per oxygen.
    p = l16chem.predict_smiles("CCCCCO", model=STORED / "model_format_1.tsv")
    assert (p.log_l16, p.in_domain) == (pytest.approx(5.5, abs=0.01), True)


def test_patterns():
    p = l16chem.predict_smiles("CS(C)=O", patterns=STORED / "patterns_format_1.tsv")
    assert p.log_l16 == pytest.approx(2 * 0.340 + 2.75)


def test_system():
    system = l16chem.load_system(STORED / "system_format_1.json")
    assert system.predict(l16chem.Descriptors(0, 0, 0, 0, 1, 4)).value == 1
    assert (system.n, system.standard_errors["c"]) == (8, pytest.approx(0.1))


def test_annotated_file(tmp_path):
    l16chem.annotate_file(STORED / "annotated_format_1.sdf", tmp_path / "o.csv", "havelec", ["V"])
    table = pd.read_csv(tmp_path / "o.csv")
    assert (table.shape, table["name"][0], table["log_l16"][0]) == ((1, 12), "butanol", 2.598)

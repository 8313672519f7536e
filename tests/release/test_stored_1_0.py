"""What users stored with release 1.0.0 opens in every later one. Never regenerate tests/stored."""

import json
import pickle
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT

import l16chem

STORED = ROOT / "tests" / "stored"


@pytest.mark.parametrize("version", [1, 2, 3])
def test_model(version):
    # It was fitted on made-up values: 0.7 per carbon and 2 per oxygen.
    p = l16chem.predict_smiles("CCCCCO", model=STORED / f"model_format_{version}.tsv")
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
    assert (len(table), table["name"][0], table["log_l16"][0]) == (1, "butanol", 2.598)
    assert list(table)[10:] == ["V", "V_sd", "V_in_domain"]


def test_annotated_table(tmp_path):
    before = pd.read_csv(STORED / "annotated_format_1.csv")
    l16chem.annotate_file(
        STORED / "annotated_format_1.csv", tmp_path / "o.csv", properties="log_kow,dhvap"
    )
    after = pd.read_csv(tmp_path / "o.csv")
    assert list(after)[: before.shape[1]] == list(before)
    assert not [name for name in after if name.endswith("_input")]
    own = list(before)[: list(before).index("log_l16")]
    pd.testing.assert_frame_equal(after[own], before[own])


# What release 1.0.0 gave with this model, which has all five descriptors and a row of its own.
RELEASED = json.loads((STORED / "model_format_1_full.json").read_text())


@pytest.mark.parametrize("smiles", RELEASED)
def test_a_format_1_model_gives_the_values_and_error_bars_that_it_gave(smiles, tmp_path):
    l16chem.load_model(STORED / "model_format_1_full.tsv").save(tmp_path / "again.tsv")
    for model in (STORED / "model_format_1_full.tsv", tmp_path / "again.tsv"):
        found = l16chem.predict_descriptors(smiles, model=model)
        assert {k: getattr(found, k) for k in RELEASED[smiles]} == pytest.approx(RELEASED[smiles])


def unpickle(name):
    return pickle.loads((STORED / f"{name}_format_1.pickle").read_bytes())


@pytest.mark.filterwarnings("ignore:Trying to unpickle")
def test_pickled_transformers():
    expected = [[row[x + end] for x in "LESAB" for end in ("", "_sd")] for row in RELEASED.values()]
    np.testing.assert_allclose(unpickle("transformer").transform(list(RELEASED)), expected)
    assert unpickle("pipeline").transform(["CCO"]).shape == (1, 14)


def test_pickled_functions_and_classes():
    found = unpickle("names")
    assert found.pop("a system").predict(found.pop("some descriptors")).value == 1
    assert found == {name: getattr(l16chem, name) for name in found}


@pytest.mark.parametrize("name", ["names", "transformer"])
def test_a_pickle_opens_before_anything_is_imported(name):
    script = "import pickle, sys; pickle.load(open(sys.argv[1], 'rb'))"
    path = STORED / f"{name}_format_1.pickle"
    assert subprocess.run([sys.executable, "-W", "ignore", "-c", script, path]).returncode == 0


@pytest.mark.parametrize(
    ("name", "read"),
    [
        ("model_format_1.tsv", l16chem.load_model),
        ("system_format_1.json", l16chem.load_system),
        ("patterns_format_1.tsv", lambda path: l16chem.predict_smiles("CC", patterns=path)),
    ],
)
def test_a_later_format_says_so(tmp_path, name, read):
    text = (STORED / name).read_text(encoding="utf-8")
    later = text.replace("format: 1", "format: 9").replace('"format": 1', '"format": 9')
    (tmp_path / name).write_text(later, encoding="utf-8")
    with pytest.raises(l16chem.L16Error, match=r"format 9.*upgrade l16chem"):
        read(tmp_path / name)

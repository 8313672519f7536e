"""What users stored with release 1.1.0 opens in every later one. `store.py` made these files."""

import json
import pickle
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT

import l16chem

from .store import SOLUTES, plain

STORED = ROOT / "tests" / "stored"
FOLDER = STORED / "1.1.0"
pytestmark = pytest.mark.filterwarnings("ignore:Trying to unpickle")  # scikit-learn's own versions


def recorded(version="1.1.0"):
    return json.loads((STORED / version / "values.json").read_text())


def unpickle(name, version="1.1.0"):
    return pickle.loads((STORED / version / f"{name}.pickle").read_bytes())


def assert_holds(found, expected):
    """Whatever was recorded is still there, to rounding. A later release may add more."""
    if isinstance(expected, dict):
        for key in expected:
            assert_holds(found[key], expected[key])
    elif isinstance(expected, list) and expected:
        assert len(found) == len(expected)
        for pair in zip(found, expected):
            assert_holds(*pair)
    else:
        assert found == pytest.approx(expected, abs=1e-6)


@pytest.fixture(autouse=True)
def beside_the_files(monkeypatch):
    monkeypatch.chdir(FOLDER)  # some transformers name a file


@pytest.mark.parametrize("name", ["cut", "fitted"])
def test_a_format_2_model_gives_the_values_and_error_bars_that_it_gave(name, tmp_path):
    path, pickled = f"model_{name}.tsv", unpickle("models")[name]
    l16chem.load_model(path).save(tmp_path / "loaded.tsv")
    pickled.save(tmp_path / "unpickled.tsv")
    for model in (path, pickled, tmp_path / "loaded.tsv", tmp_path / "unpickled.tsv"):
        for smiles, expected in recorded()["models"][name].items():
            found = plain(l16chem.predict_descriptors(smiles, model=model))
            assert_holds(found, {key: expected[key] for key in expected if key != "warnings"})


@pytest.mark.parametrize(
    ("version", "name"), [(v, name) for v in ("1.0.0", "1.1.0") for name in recorded(v)["results"]]
)
def test_a_pickled_result_keeps_its_numbers_and_still_works(version, name):
    result, expected = unpickle("results", version)[name], recorded(version)["results"][name]
    if version == "1.0.0":
        expected.pop("groups", None)  # which it did not have
    for copy in (pickle.loads(pickle.dumps(result)), result):
        assert_holds(plain(copy), expected)
    assert repr(result).startswith(type(result).__name__)
    if isinstance(result, l16chem.Prediction):
        assert sum(group.total for group in result.groups) == pytest.approx(result.log_l16)
        assert "<svg" in result.to_svg()
    elif isinstance(result, l16chem.Descriptors):
        assert l16chem.predict_partition(result, "hexadecane").value == pytest.approx(
            result.L, abs=0.05
        )
        assert np.isfinite(l16chem.predict_properties(result)["log_sw"].interval).all()
    else:
        assert result.interval[1] == pytest.approx(expected["value"] + 1.96 * expected["sd"])


def test_pickled_descriptors_keep_their_measured_melting_point():
    found = l16chem.predict_properties(unpickle("results")["measured descriptors"])
    assert found["melting_point"].value == pytest.approx(-89.8, abs=0.5)


def test_other_pickled_objects():
    found = unpickle("others")
    assert {name: type(item) for name, item in found.items()} == {
        name: getattr(l16chem, name) for name in found
    }
    assert all(map(repr, found.values()))
    assert (found["Summary"].predicted, found["Summary"].failed) == (1, 1)
    assert (found["NotApplicableError"].atoms, found["Membership"].carbons) == ((1, 2), 4)
    assert found["System"].predict("CCCCO").value == pytest.approx(3.3, abs=0.4)


def test_pickled_functions_and_classes():
    found = unpickle("names")
    assert found == {name: getattr(l16chem, name) for name in found}


@pytest.mark.parametrize("name", recorded()["features"])
def test_a_pickled_transformer_keeps_its_columns(name):
    transformer = unpickle("pipelines")[name]
    assert list(transformer.get_feature_names_out()) == recorded()["features"][name]
    assert repr(transformer) and transformer.get_params()["method"] == "auto"
    found, expected = transformer.transform(SOLUTES), np.array(recorded()["transformed"][name])
    np.testing.assert_array_equal(np.isfinite(found), np.isfinite(expected))
    if name in ("model", "system"):  # which the shipped model has no part in
        np.testing.assert_allclose(found, expected, atol=1e-6)


def test_a_pickled_pipeline_predicts_what_it_did():
    found = unpickle("pipelines")["pipeline"].predict(SOLUTES)
    np.testing.assert_allclose(found, recorded()["pipeline"], atol=1e-6)


def test_each_pickle_opens_before_anything_is_imported():
    script = "import pickle, sys; [pickle.load(open(path, 'rb')) for path in sys.argv[1:]]"
    paths = [FOLDER / f"{name}.pickle" for name in ("results", "others", "names", "pipelines")]
    assert subprocess.run([sys.executable, "-W", "ignore", "-c", script, *paths]).returncode == 0


def test_system():
    found = l16chem.load_system("system.json").predict(l16chem.Descriptors(0, 0.2, 0, 0, 1, 4))
    expected = recorded()["system"]
    assert (found.value, found.in_domain) == (pytest.approx(expected["value"]), True)
    assert found.sd == pytest.approx(expected["sd"], rel=0.5)  # its weight is calibrated anew


@pytest.mark.parametrize("kind", ["csv", "tsv", "sdf", "smi", "xlsx", "parquet"])
def test_annotating_again_replaces_our_fields_and_keeps_the_users(kind, tmp_path):
    summary = l16chem.annotate_file(f"annotated.{kind}", tmp_path / "o.csv", "havelec", ["V"])
    table = pd.read_csv(tmp_path / "o.csv")
    assert (summary.predicted, summary.failed, table["log_l16"][0]) == (1, 1, 2.598)
    own = [name for name in table if not name.startswith(("l16_", "log_l16", "V", "smiles"))]
    assert own == ["name", "log_kow_input"] and table["log_kow_input"][0] == 0.88


def test_an_annotated_table_keeps_the_places_of_its_columns(tmp_path):
    phases, before = ["water/toluene", "system.json"], list(pd.read_csv("annotated.csv"))
    properties = [name for name in before[11:] if f"{name}_sd" in before and "log_k_" not in name]
    output = tmp_path / "o.csv"
    l16chem.annotate_file(
        "annotated.csv", output, "auto", properties, phases=phases, temperature=40
    )
    assert list(pd.read_csv(output))[: len(before)] == before

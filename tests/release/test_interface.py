"""A program written against a release keeps working: nothing public goes or moves."""

import json

import pytest
from conftest import ROOT
from rdkit import Chem

import l16chem

from .interface import describe

RELEASES = {
    path.stem.removeprefix("interface_"): json.loads(path.read_text())
    for path in sorted((ROOT / "tests" / "stored").glob("interface_*.json"))
}
SOLUTE = ["strict", "model", "measured"]
INPUTS = ["patterns", "dhvap", "volume", "anchor", "retention_index"]
# What each `**options` of release 1.0.0 passed on.
KEYWORDS = {
    "predict_mol": SOLUTE + INPUTS,
    "compare_methods": SOLUTE + INPUTS,
    "annotate_mols": SOLUTE + INPUTS,
    "annotate_frame": [*SOLUTE, "method", "properties", "jobs", "patterns", "scheduler"],
}


@pytest.fixture(scope="module")
def now():
    return describe()


def each(part):
    return [(version, name) for version, release in RELEASES.items() for name in release[part]]


@pytest.mark.parametrize(("version", "name"), each("calls"))
def test_parameters(now, version, name):
    before, after = RELEASES[version]["calls"][name], now["calls"][name]
    positional = [p for p in before if p[1].startswith("POSITIONAL")]
    assert [p[:2] for p in after[: len(positional)]] == [p[:2] for p in positional]
    defaults = {key: default for key, _, default in after}
    for key, kind, default in before:
        if kind == "VAR_KEYWORD":
            assert set(KEYWORDS.get(name, SOLUTE)) <= set(defaults)
        else:
            assert key in defaults and default in (None, defaults[key])
    required = {key for key, _, default in after if default is None}
    if name != "Model":  # which always needed private arguments, so that no program could call it
        assert required <= {key for key, _, default in before if default is None}


def test_no_call_swallows_a_misspelt_keyword(now):
    kinds = {name: [kind for _, kind, _ in found] for name, found in now["calls"].items()}
    # The keywords of a `Notice` are its data.
    assert [name for name in kinds if "VAR_KEYWORD" in kinds[name]] == ["Notice"]
    with pytest.raises(TypeError, match="strcit"):
        l16chem.annotate_mols([Chem.MolFromSmiles("CCO")], strcit=True)
    with pytest.raises(TypeError, match="from_phse"):
        l16chem.predict_partition(l16chem.Descriptors(0, 0, 0, 0, 1, 4), "hexane", from_phse="air")


@pytest.mark.parametrize("part", ["members", "flags", "solvents"])
@pytest.mark.parametrize("version", RELEASES)
def test_names_stay(now, version, part):
    for owner, names in RELEASES[version][part].items():
        assert set(names) - set(now[part][owner]) == set(), owner


@pytest.mark.parametrize(("version", "table"), each("columns"))
def test_columns_keep_their_places(now, version, table):
    before = RELEASES[version]["columns"][table]
    assert now["columns"][table][: len(before)] == before


@pytest.mark.parametrize("version", RELEASES)
def test_the_transformer_keeps_its_width(now, version):
    assert now["transformer"] == RELEASES[version]["transformer"]

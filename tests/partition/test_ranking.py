"""Ranking solvents, in Python, as a picture and on the command line."""

import json
from xml.etree import ElementTree

import pytest

import l16chem
from l16chem import Descriptors, L16Error, draw_ranking, predict_partition, rank_solvents

BENZENE = Descriptors(E=0.61, S=0.52, A=0, B=0.14, V=0.7164, L=2.786)
CYCLOHEXANE = Descriptors(E=0.305, S=0.1, A=0, B=0, V=0.8454, L=2.964)


def test_all_solvents_best_first():
    ranking = rank_solvents("Oc1ccccc1", from_phase="water", temperature=30)
    assert set(ranking.index) == set(l16chem.list_solvents("water"))
    assert ranking["log_k"].is_monotonic_decreasing
    one = predict_partition("Oc1ccccc1", "toluene", "water", temperature=30)
    assert list(ranking.loc["toluene", ["log_k", "log_k_sd"]]) == pytest.approx([one.value, one.sd])


def test_immiscible():
    names = set(rank_solvents(BENZENE, from_phase="water", immiscible=True).index)
    assert {"toluene", "ethyl acetate"} <= names and not {"acetone", "air", "methanol"} & names
    with pytest.raises(L16Error, match="mixes with water is not known"):
        rank_solvents(BENZENE, ["CCCCOCC#N"], immiscible=True)
    with pytest.raises(L16Error, match="no solvent"):
        rank_solvents(BENZENE, ["acetone"], immiscible=True)


def test_selectivity():
    """Sulfolane is what refineries use to part aromatics from alkanes."""
    ranking = rank_solvents(BENZENE, "heptane, sulfolane, 1,4-dioxane", versus=CYCLOHEXANE)
    assert list(ranking.index) == ["sulfolane", "1,4-dioxane", "n-heptane"]
    difference = ranking["log_k"] - ranking["log_k_versus"]
    assert list(ranking["log_selectivity"]) == pytest.approx(list(difference))
    independent = (ranking["log_k_sd"] ** 2 + ranking["log_k_versus_sd"] ** 2) ** 0.5
    assert (ranking["log_selectivity_sd"] < independent).all()


def test_either_solute_can_put_a_selectivity_out_of_domain():
    (row,) = rank_solvents(BENZENE, ["toluene"], versus=Descriptors(0, 0, 0, 0, 8, 30)).itertuples()
    assert not row.in_domain and row.warnings.startswith("second solute: ")


def test_picture(tmp_path):
    pytest.importorskip("matplotlib")
    ranking = rank_solvents("CCCCO", ["DMSO", "DCM", "hexane", "toluene"], temperature=45)
    draw_ranking(ranking, tmp_path / "r.svg", top=3, title="<b>$x$ & y")
    texts = list(ElementTree.parse(tmp_path / "r.svg").getroot().itertext())
    assert {"<b>$x$ & y", "dichloromethane *", "log K from air at 45 °C"} <= set(texts)
    assert "n-hexane" not in texts
    for frame, name, message in ((ranking, "r.doc", ".svg"), (ranking[[]], "r.png", "expected")):
        with pytest.raises(L16Error, match=message):
            draw_ranking(frame, tmp_path / name)


def test_command(cli, tmp_path):
    def run(*arguments):
        return json.loads(cli("partition", *arguments, "--json").stdout)

    found = run("CCCCO", "hexane", "DMSO", "--from", "MeCN", "-t", 40)
    assert list(found) == ["n-hexane", "dimethyl sulfoxide"]
    expected = predict_partition("CCCCO", "hexane", "MeCN", temperature=40).value
    assert found["n-hexane"]["value"] == pytest.approx(expected)
    ranking = rank_solvents("c1ccccc1", versus="C1CCCCC1", immiscible=True)
    arguments = "c1ccccc1", "--versus", "C1CCCCC1", "--immiscible", "--top", 3
    assert list(run(*arguments)) == list(ranking.index[:3])
    listed = {row["solvent"]: row for row in run("--list", "--from", "water")}
    assert (listed["serum albumin"]["b"], listed["toluene"]["basis"]) == (-3.23, "measured")
    pytest.importorskip("matplotlib")
    run(*arguments, "--plot", tmp_path / "r.png")
    assert (tmp_path / "r.png").read_bytes().startswith(b"\x89PNG")

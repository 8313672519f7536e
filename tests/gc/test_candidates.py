"""Candidates for a peak."""

import csv
import json

import pytest

from l16chem import L16Error
from l16chem.gc.candidates import rank_candidates

# Isomers of C10H16 and C10H18O, whose indices on DB-5 are 1029, 939 and 1253 in Adams's library.
LIMONENE, PINENE, GERANIOL = "C=C(C)C1CC=C(C)CC1", "CC1=CCC2CC1C2(C)C", "CC(C)=CCC/C(C)=C/CO"


def test_the_true_compound_ranks_first_and_rows_keep_their_order():
    given = {"pinene": PINENE, "slip": "C(", "limonene": LIMONENE, "geraniol": GERANIOL}
    frame = rank_candidates(given, 1032, "Agilent DB-5ms")
    assert list(frame.index) == list(given)
    assert frame["rank"].dropna().tolist() == [2, 1, 3]
    assert frame["probability"].sum() == pytest.approx(1)
    assert frame["probability"]["limonene"] > 0.8
    assert frame["fits"]["limonene"] and not frame["fits"]["geraniol"]
    assert frame["error"]["slip"]
    assert [note.kind for note in frame.attrs["warnings"]] == ["candidates_left_out"]


def test_none_fits():
    frame = rank_candidates([PINENE, LIMONENE], 1600)
    assert not frame["fits"].any()
    assert frame["warnings"].str.contains("none of the candidates fits").all()


def test_an_alkane_is_judged_by_the_observed_error():
    assert rank_candidates(["C" * 10], 1004)["fits"][0]
    assert not rank_candidates(["C" * 10], 1010)["fits"][0]
    assert rank_candidates(["C" * 10, "C" * 11], 1050)["probability"].tolist() == [0.5, 0.5]
    assert rank_candidates([], 1000).empty


@pytest.mark.parametrize("index", [10.3, 1e308, float("nan"), "1032", None])
def test_an_impossible_index(index):
    with pytest.raises(L16Error, match="index"):
        rank_candidates([PINENE], index)


def test_a_peak_table_with_times(cli, tmp_path):
    (tmp_path / "ladder.csv").write_text("carbons,rt\n9,6\n10,8\n13,14\n")
    rows = [
        f"a,8.6,pinene,{PINENE},91",
        f"a,,limonene,{LIMONENE},88",
        f"b,13,geraniol,{GERANIOL},95",
        f"c,20,late,{PINENE},=1",
    ]
    (tmp_path / "hits.csv").write_text("\n".join(["Peak,RT (min),name,SMILES,match", *rows]))
    paths = [tmp_path / name for name in ("hits.csv", "ladder.csv", "out.csv")]
    result = cli("rank-candidates", paths[0], "--ladder", paths[1], "-o", paths[2])
    assert result.exit_code == 0
    saved = list(csv.DictReader(paths[2].read_text("utf-8").splitlines()))
    assert [(r["solute"], r["observed_index"], r["rank"], r["match"]) for r in saved] == [
        ("limonene", "1030", "1", "88"),
        ("pinene", "1030", "2", "91"),
        ("geraniol", "1250", "1", "95"),
        ("late", "", "", "'=1"),
    ]
    assert "outside the ladder" in saved[-1]["error"]


def test_a_peak_table_with_indices(cli, tmp_path):
    (tmp_path / "hits.csv").write_text(f"RI,smiles\n935,{PINENE}\n935,{LIMONENE}\n2000,{PINENE}\n")
    result = cli("rank-candidates", tmp_path / "hits.csv")
    assert "peak 2000: none of the candidates fits" in result.stderr
    assert "peak 935" not in result.stderr


def test_one_peak(cli):
    ladder = ("--ladder", "C10=8", "--ladder", "C11=10")
    by_time = cli("rank-candidates", PINENE, LIMONENE, "--time", 8.5, *ladder, "--json").stdout
    by_index = cli("rank-candidates", PINENE, LIMONENE, "--index", 1025, "--json").stdout
    assert json.loads(by_time) == json.loads(by_index)
    backwards = cli("rank-candidates", PINENE, "--time", 9, *ladder, "--ladder", "C12=9")
    assert "C12 does not come after C11" in backwards.stderr
    assert cli("rank-candidates", PINENE).exit_code == 2

"""Anchoring, on a column whose film and flow are not what its owner thinks."""

import numpy as np
import pytest

from l16chem import predict_chromatogram

SOLUTES = {"ketone": "CCCCCCCC(C)=O", "ester": "CCCCCCCCCCCC(=O)OC", "alkane": "C" * 13}


def times(solutes, **method):
    return predict_chromatogram(solutes, **method)["retention_time"]


def ladder(**method):
    return times({f"C{n}": "C" * n for n in (8, 10, 12, 14, 16, 20)}, **method).to_dict()


@pytest.mark.parametrize(
    ("method", "is_far"), [({"film": 0.3, "flow": 0.95}, False), ({"film": 1, "flow": 0.7}, True)]
)
def test_alkanes_correct_the_rest_and_narrow_their_bars(method, is_far):
    before, truth = predict_chromatogram(SOLUTES), times(SOLUTES, **method)
    after = predict_chromatogram(SOLUTES, anchors=ladder(**method))
    assert (
        abs(after["retention_time"] - truth) < 0.15 * abs(before["retention_time"] - truth)
    ).all()
    assert (after["retention_time_sd"] < before["retention_time_sd"]).all()
    assert after["retention_time_sd"]["alkane"] < before["retention_time_sd"]["alkane"] / 4
    assert "anchored on 6 peaks" in after.attrs["description"]
    assert ("check its column and flow" in after["warnings"]["ester"]) == is_far


@pytest.mark.parametrize(
    "bad",
    [
        ("C11", 10.1),
        ("CCCCO", 25),
        ("C6", 0.2),
        ("C(", 5),
        ("C11", -1),
        ("C11", np.nan),
        ("C12", 11.5),
    ],
)
def test_one_bad_anchor_spoils_nothing(bad):
    good = list(ladder(film=0.3).items())
    peaks = predict_chromatogram(SOLUTES, anchors=[bad, *good])
    assert peaks["retention_time"].tolist() == pytest.approx(
        times(SOLUTES, anchors=good).tolist(), abs=0.005
    )
    assert peaks["warnings"].str.contains(f"the anchor {bad[0]} is set aside", regex=False).all()
    assert "anchored on 6 peaks" in peaks.attrs["description"]


def test_an_anchored_solute_comes_at_its_time():
    measured = times(SOLUTES)["ester"] + 0.3
    for key in ("ester", "COC(=O)CCCCCCCCCCC"):
        peak = predict_chromatogram(SOLUTES, anchors={key: measured}).loc["ester"]
        assert peak["retention_time"] == pytest.approx(measured, abs=0.005)
        assert peak["retention_time_sd"] < 0.02


def test_a_lone_wild_anchor_is_set_aside():
    assert times(SOLUTES, anchors={"C12": 600}).tolist() == pytest.approx(times(SOLUTES).tolist())


def test_methane_gives_the_hold_up_time():
    peaks = predict_chromatogram(SOLUTES, anchors=ladder(flow=0.9) | {"C": 83.4657 / 60 / 0.9**0.5})
    assert peaks.attrs["hold_up_time"] == pytest.approx(83.4657 / 60 / 0.9**0.5, rel=0.01)

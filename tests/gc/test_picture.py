"""The picture of a chromatogram."""

from itertools import pairwise
from xml.etree import ElementTree

import numpy as np
import pytest

import l16chem
from l16chem.gc.label_places import lanes, spread
from l16chem.gc.picture import draw_peaks, render_chromatogram

MARKUP = "<script>$a_$ & b</script>"


def test_labels_move_no_more_than_they_must():
    assert spread(np.array([1.0, 5, 5, 5, 9.9]), 1, 0, 9.5).tolist() == [1, 4, 5, 6, 9.5]
    assert lanes([(0, 2), (1, 3), (2.5, 4), (2.6, 5)]) == [0, 1, 0, 2]


@pytest.mark.parametrize("count", [5, 50])
def test_labels_neither_collide_nor_leave_the_picture(count):
    solutes = ["C" * (5 + i % 3) + "O" for i in range(count)]
    peaks = l16chem.predict_chromatogram(solutes).sort_values("retention_time")
    figure = pytest.importorskip("matplotlib.figure").Figure()
    draw_peaks(peaks.assign(name=[f"Wg {'M' * i}" for i in range(count)]), (3, 9), figure)
    figure.draw_without_rendering()
    boxes = [text.get_window_extent() for text in figure.axes[0].texts]
    assert len(boxes) == count
    assert all(first.x1 <= second.x0 for first, second in pairwise(boxes))
    title = figure.texts[0].get_window_extent()
    assert all(box.x0 > 0 and box.x1 < figure.bbox.x1 and box.y1 < title.y0 for box in boxes)


def test_three_formats_in_which_names_stay_text(tmp_path):
    pytest.importorskip("matplotlib")
    solutes = {MARKUP: "CCCCO", "heavy\x00": "C" * 30, "broken": "C("}
    peaks = l16chem.predict_chromatogram(solutes, oven="40 > 10/min > 100")
    for kind in ("svg", "png", "html"):
        l16chem.draw_chromatogram(peaks, tmp_path / f"run.{kind}")
    assert (tmp_path / "run.png").read_bytes().startswith(b"\x89PNG")
    texts = "".join(ElementTree.parse(tmp_path / "run.svg").getroot().itertext())
    assert MARKUP in texts
    assert "Still on the column: heavy . Not predicted: broken." in texts
    page = (tmp_path / "run.html").read_text(encoding="utf-8")
    assert "<script" not in page
    assert page.count("<tr class") == 3
    l16chem.draw_chromatogram(peaks.iloc[1:], tmp_path / "empty.svg")
    assert MARKUP not in "".join(ElementTree.parse(tmp_path / "empty.svg").getroot().itertext())


def texts_of(peaks, time_range=None):
    svg = ElementTree.fromstring(render_chromatogram(peaks, "svg", time_range))
    ticks = [g for g in svg.iter() if g.get("id", "").startswith("xtick")]
    labels = ["".join(tick.itertext()).strip() for tick in ticks]
    return "".join(svg.itertext()), [float(label) for label in labels if label]


def test_the_peaks_fill_the_frame_or_a_range_of_time():
    pytest.importorskip("matplotlib")
    peaks = l16chem.predict_chromatogram({"sixteen": "C" * 16, "twenty": "C" * 20})
    early, late = peaks["retention_time"]
    ticks = texts_of(peaks)[1]
    assert early - 2 < min(ticks) < max(ticks) < late + 2
    text, ticks = texts_of(peaks, (0, early + 1))
    assert ("sixteen" in text, "twenty" in text, min(ticks)) == (True, False, 0)
    assert "outside this range of time: 1" in text
    assert "sixteen" not in texts_of(peaks, (early + 1, None))[0]
    for bad in ((9, 3), (-1, 5), 7, (1, np.nan)):
        with pytest.raises(l16chem.L16Error, match="time range"):
            render_chromatogram(peaks, "svg", bad)
    with pytest.raises(l16chem.L16Error, match="limit of 2000 peaks"):
        render_chromatogram(peaks.iloc[[0] * 2001], "svg")


def test_what_cannot_be_drawn(tmp_path):
    with pytest.raises(l16chem.L16Error, match=r"\.svg, \.png or \.html"):
        l16chem.draw_chromatogram(l16chem.predict_chromatogram("CCCCO"), tmp_path / "run.bmp")
    with pytest.raises(l16chem.L16Error, match="predict_chromatogram returned"):
        l16chem.draw_chromatogram(l16chem.predict_retention("CCCCO"), tmp_path / "run.svg")

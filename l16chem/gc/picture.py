"""A chromatogram as a picture: named peaks, the interval of each, and the oven's trace."""

from __future__ import annotations

import textwrap
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from ..base.arrays import Floats
from ..base.atomic import open_output
from ..base.plotting import render
from ..base.tables import DATA, PathLike
from ..errors import L16Error, Notice, check_number
from ..results.prediction import Z95
from .chromatogram import HALF_HEIGHT
from .label_places import lanes, spread
from .oven_text import parse_oven

if TYPE_CHECKING:
    import pandas as pd

TimeRange: TypeAlias = "tuple[float | None, float | None] | None"  # in minutes

MOST_PEAKS = 2000
_KINDS = {".svg": "svg", ".png": "png", ".html": "html", ".htm": "html"}
_COLOURS = ("#1f5fa8", "#1b7f5c", "#8a3fa0", "#8c6510", "#4a5560")
_INK, _OVEN = "#1c2530", "#c8553d"
_LABEL_PITCH, _MARGIN = 0.17, 0.75  # inches
_LONGEST_NAME, _MOST_LABELS = 36, 300
_PADDING, _PEAK_REACH = 0.04, 6  # beside the outer peaks: a share of the range, and in widths
_NEEDED = {"retention_time", "retention_time_sd", "width", "in_domain", "error", "smiles"}


def draw_chromatogram(peaks: pd.DataFrame, path: PathLike, *, time_range: TimeRange = None) -> None:
    """Draw the result of `predict_chromatogram`, or some of its rows, as .svg, .png or .html.

    Peaks are named by the frame's index, or else by their SMILES, and all have the same area. They
    fill the frame, unless `time_range` gives its start or end in minutes. The page also has the
    table of peaks. It needs the extra `plot`.
    """
    picture = render_chromatogram(peaks, picture_kind(path), time_range)
    with open_output(path) as stream:
        stream.write(picture)


def render_chromatogram(peaks: pd.DataFrame, kind: str, time_range: TimeRange = None) -> bytes:
    """`kind` is svg, png or html."""
    if "method" not in getattr(peaks, "attrs", ()) or not set(peaks.columns) >= _NEEDED:
        template = "expected the frame that predict_chromatogram returned, with its attrs"
        raise L16Error(Notice("not_a_chromatogram", template))
    table = peaks.assign(name=_names(peaks)).reset_index(drop=True)
    table = table.sort_values("retention_time", kind="stable")
    limits = _limits(table.dropna(subset="retention_time"), time_range)
    if (shown := int(table["retention_time"].between(*limits).sum())) > MOST_PEAKS:
        template = "a picture has a limit of {limit} peaks, not {shown}; choose a range of time"
        raise L16Error(Notice("limit", template, field="time_range", limit=MOST_PEAKS, shown=shown))
    picture = render(partial(draw_peaks, table, limits), "png" if kind == "png" else "svg")
    return _page(table, picture) if kind == "html" else picture


def picture_kind(path: PathLike) -> str:
    if (kind := _KINDS.get(Path(path).suffix.lower())) is None:
        template = "a chromatogram is drawn as .svg, .png or .html, not as {path}"
        raise L16Error(Notice("unknown_format", template, path=str(path)))
    return kind


def _limits(eluted: pd.DataFrame, time_range: TimeRange) -> tuple[float, float]:
    """The frame's first and last minute."""
    try:
        start, end = (None, None) if time_range is None else time_range
    except (TypeError, ValueError):
        template = "the time range is a start and an end in minutes, not {given!r}"
        raise L16Error(
            Notice("bad_range", template, field="time_range", given=time_range)
        ) from None
    start, end = (x if x is None else check_number("the time range", x) for x in (start, end))
    time = eluted["retention_time"]
    eluted = eluted[time.between(start or 0, np.inf if end is None else end)]
    if len(eluted):
        reach = np.maximum(Z95 * eluted["retention_time_sd"], _PEAK_REACH * eluted["width"])
        first, last = (time - reach).min(), (time + reach).max()
        first, last = max(first - _PADDING * (last - first), 0), last + _PADDING * (last - first)
    else:
        oven = parse_oven(eluted.attrs["method"]["oven"])
        first, last = 0, max(oven.minutes[-1], (start or 0) + eluted.attrs["hold_up_time"])
    start, end = first if start is None else start, last if end is None else end
    if not 0 <= start < end:
        template = "the time range must rise from 0 or more, and {start:g} to {end:g} min does not"
        raise L16Error(Notice("bad_range", template, field="time_range", start=start, end=end))
    return start, end


def draw_peaks(table: pd.DataFrame, limits: tuple[float, float], figure: Any) -> None:
    """`table` has a `name` for each peak, and is in the order of time."""
    (start, end), shown = limits, table[table["retention_time"].between(*limits)]
    time, reach = shown["retention_time"].to_numpy(), Z95 * shown["retention_time_sd"].to_numpy()
    oven = parse_oven(table.attrs["method"]["oven"])
    labels = [_short(n) + " *" * (not ok) for n, ok in zip(shown["name"], shown["in_domain"])]
    labels = labels if len(labels) <= _MOST_LABELS else []
    colours = [_COLOURS[i % len(_COLOURS)] for i in range(len(time))]
    lane = lanes(zip(time - reach - (end - start) / 200, time + reach))

    width = max(8.5, 1.15 * _LABEL_PITCH * len(labels))
    caption = textwrap.wrap(_caption(table, shown, labels), int(15 * width))
    title = textwrap.wrap(_printable(table.attrs["description"]), int(14 * width))
    names = 0.4 + _longest(labels)
    bars = min(0.2 + 0.07 * (max(lane, default=0) + 1), 2)
    below, above = 0.6 + 0.15 * len(caption), 0.2 + 0.18 * len(title)
    height = above + names + 2.4 + bars + below
    figure.set_size_inches(width + 2 * _MARGIN, height)
    left, top = _MARGIN / (width + 2 * _MARGIN), 1 - above / height
    area = {"left": left, "right": 1 - left, "top": top, "bottom": below / height, "hspace": 0}
    head, trace, foot = figure.subplots(
        3, sharex=True, height_ratios=(names, 2.4, bars), gridspec_kw=area
    )
    figure.text(left, 1 - 0.1 / height, "\n".join(title), size=9.5, va="top", color=_INK)
    figure.text(left, 0.08 / height, "\n".join(caption), size=8, va="bottom", color=_COLOURS[-1])

    _draw_trace(trace, time, shown["width"].to_numpy() / HALF_HEIGHT, colours, limits)
    heat = trace.twinx()
    knots = np.append(oven.minutes, max(end, oven.minutes[-1]))
    heat.plot(knots, oven.at(knots), color=_OVEN, linewidth=1, linestyle="--")
    heat.set_ylabel("Oven, °C", color=_OVEN)
    heat.tick_params(colors=_OVEN, labelsize=9)
    heat.set_ylim(min(0, *oven.celsius), 1.08 * max(10, *oven.celsius))

    gap = _LABEL_PITCH / width * (end - start)
    places = spread(time[: len(labels)], gap, start + gap / 2, end - gap / 2)
    for label, peak, place, colour in zip(labels, time, places, colours):
        head.plot([peak, place, place], [0, 0.3, 0.35], color=colour, linewidth=0.5)
        head.text(place, 0.38, label, rotation=90, size=8.5, ha="center", va="bottom", color=colour)
    head.set_ylim(0, names)
    head.axis("off")

    foot.vlines(time, -1, lane, colors=colours, linewidth=0.4, alpha=0.45)
    foot.hlines(lane, time - reach, time + reach, colors=colours, linewidth=2, alpha=0.6)
    foot.scatter(time, lane, c=colours, s=9, zorder=3)
    foot.set(xlim=limits, ylim=(max(lane, default=0) + 1.2, -1), yticks=[], xlabel="Time, min")
    foot.set_ylabel("95 %\ninterval", rotation=0, ha="right", va="center", size=9)
    for axes in (trace, heat, foot):
        axes.spines[["top", "left"]].set_visible(False)
    foot.spines["right"].set_visible(False)


def _draw_trace(
    axes: Any, time: Floats, sigma: Floats, colours: list[str], limits: tuple[float, float]
) -> None:
    around = time[:, None] + sigma[:, None] * np.linspace(-4.5, 4.5, 25)
    x = np.unique(np.append(around, limits))
    signal = np.zeros(len(x))
    for centre, spread_, (first, last) in zip(time, sigma, np.searchsorted(x, around[:, [0, -1]])):
        signal[first:last] += np.exp(-(((x[first:last] - centre) / spread_) ** 2) / 2) / spread_
    top = 1.08 * (signal.max() or 1)
    axes.vlines(time, np.interp(time, x, signal), top, colors=colours, linewidth=0.4, alpha=0.45)
    axes.plot(x, signal, color=_INK, linewidth=0.8)
    axes.set(ylim=(0, top), yticks=[], ylabel="Signal, for equal areas")
    axes.tick_params(bottom=False)


def _caption(table: pd.DataFrame, shown: pd.DataFrame, labels: list[str]) -> str:
    absent = table[table["retention_time"].isna()]
    parts = ["Predicted by l16chem."]
    if len(labels) < len(shown):
        parts.append(f"More than {_MOST_LABELS} peaks are not named.")
    elif not shown["in_domain"].all():
        parts.append("* Outside the model's domain.")
    if outside := len(table) - len(absent) - len(shown):
        parts.append(f"Peaks outside this range of time: {outside}.")
    failed = absent["error"] != ""
    for heading, rows in (("Still on the column", ~failed), ("Not predicted", failed)):
        if names := [_short(name) for name in absent["name"][rows]]:
            more = f" and {len(names) - 8} more" if len(names) > 8 else ""
            parts.append(f"{heading}: {', '.join(names[:8])}{more}.")
    return " ".join(parts)


def _names(peaks: pd.DataFrame) -> list[str]:
    if peaks.index.dtype.kind in "iu":
        return [smiles or f"row {row}" for row, smiles in peaks["smiles"].items()]
    return [_printable(str(name)) for name in peaks.index]


def _printable(text: str) -> str:
    return "".join(c if c.isprintable() else " " for c in text)


def _short(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…"


def _longest(labels: list[str]) -> float:
    """In inches."""
    from matplotlib.font_manager import FontProperties
    from matplotlib.textpath import text_to_path

    measure, font = text_to_path.get_text_width_height_descent, FontProperties(size=8.5)
    return max((measure(label, font, False)[0] / 72 for label in labels), default=0)


def _page(table: pd.DataFrame, svg: bytes) -> bytes:
    import jinja2

    text = (DATA / "chromatogram.html").read_text(encoding="utf-8")
    cells = table.astype(object)
    page = jinja2.Template(text, autoescape=True).render(
        description=table.attrs["description"],
        picture=svg[svg.index(b"<svg") :].decode(),
        peaks=cells.where(cells.notna(), None).to_dict("records"),
    )
    return page.encode("utf-8", "replace")

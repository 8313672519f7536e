"""A ranking of solvents as a picture."""

from __future__ import annotations

import textwrap
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from ..base.atomic import open_output
from ..base.tables import PathLike
from ..errors import L16Error, import_extra
from ..phases.transfer import FROM_STRUCTURE
from ..results.prediction import Z95

if TYPE_CHECKING:
    import pandas as pd

_INSIDE, _OUTSIDE, _FAINT = "#1f5fa8", "#c8553d", "#4a5560"
_STYLE = {"svg.fonttype": "none", "svg.hashsalt": "l16chem", "text.parse_math": False}
_UNDATED = {"svg": {"Date": None}, "pdf": {"CreationDate": None}, "png": {}}


def draw_ranking(
    ranking: pd.DataFrame, path: PathLike, *, top: int | None = 25, title: str | None = None
) -> None:
    """Draw the first `top` rows of what `rank_solvents` returned, with their 95 % intervals.

    The file is .svg, .png or .pdf. It needs the extra `plot`.
    """
    kind = picture_kind(path)
    if not {"log_k", "log_k_sd", "in_domain", "source"} <= set(getattr(ranking, "columns", ())):
        raise L16Error("expected the frame that rank_solvents returned")
    if top is not None and (not isinstance(top, int) or top < 1):
        raise L16Error(f"top must be a whole number above 0, or None for all, not {top!r}")
    if ranking.empty:
        raise L16Error("the ranking has no row to draw")
    with import_extra("matplotlib", "plot").rc_context(_STYLE):
        figure = _make_figure(ranking, top, title)
        with open_output(path) as stream:
            figure.savefig(stream, format=kind, dpi=150, metadata=_UNDATED[kind])


def picture_kind(path: PathLike) -> str:
    if (kind := Path(path).suffix[1:].lower()) not in _UNDATED:
        raise L16Error(f"a ranking is drawn as .svg, .png or .pdf, not as {path}")
    return kind


def _make_figure(ranking: pd.DataFrame, top: int | None, title: str | None) -> Any:
    shown = ranking.iloc[:top]
    quantity = "log_selectivity" if "log_selectivity" in shown else "log_k"
    value, reach = shown[quantity].to_numpy(), Z95 * shown[f"{quantity}_sd"].to_numpy()
    inside = shown["in_domain"].to_numpy(bool)
    predicted = shown["source"].str.contains(FROM_STRUCTURE).to_numpy(bool)
    rows, colours = np.arange(len(shown)), np.where(inside, _INSIDE, _OUTSIDE)

    caption = ["Predicted by l16chem, with 95 % intervals."]
    caption += [f"The first {len(shown)} of {len(ranking)}."] * (len(shown) < len(ranking))
    caption += ["Open circle: a solvent predicted from its structure."] * bool(predicted.any())
    caption += ["* Out of domain."] * (not inside.all())
    figure = import_extra("matplotlib.figure", "plot").Figure(
        (7, 1.6 + 0.22 * len(shown)), layout="constrained", facecolor="white"
    )
    figure.suptitle(_wrap(_title(ranking) if title is None else title, 75), size=10.5)
    figure.supxlabel("\n".join([caption[0], " ".join(caption[1:])]).strip(), size=8, color=_FAINT)

    axes = figure.subplots()
    axes.hlines(rows, value - reach, value + reach, colors=colours, linewidth=2.5, alpha=0.4)
    faces = np.where(predicted, "#ffffff", colours)
    axes.scatter(value, rows, s=28, c=faces, edgecolors=colours, zorder=3)
    names = [_short(str(name)) + " *" * (not ok) for name, ok in zip(shown.index, inside)]
    axes.set_yticks(rows, names, size=9)
    axes.set(ylim=(len(shown) - 0.3, -0.7), xlabel=_axis(ranking, quantity))
    axes.secondary_yaxis("right").set_yticks(rows, [f"{x:.2f}" for x in value], size=9)
    axes.grid(axis="x", linewidth=0.4, alpha=0.5)
    for drawn in (axes, *axes.child_axes):
        drawn.tick_params(axis="y", length=0)
        drawn.spines[["top", "left", "right"]].set_visible(False)
    return figure


def _title(ranking: pd.DataFrame) -> str:
    return " over ".join(_short(name, 70) for name in ranking.attrs.get("solutes", ()))


def _axis(ranking: pd.DataFrame, quantity: str) -> str:
    start, celsius = ranking.attrs.get("from_phase"), ranking.attrs.get("temperature")
    label = "log K" if quantity == "log_k" else "log selectivity"
    label += f" from {_short(start)}" if start else ""
    return label if celsius is None else f"{label} at {celsius:g} °C"


def _short(text: str, longest: int = 40) -> str:
    text = "".join(letter if letter.isprintable() else " " for letter in text)
    return text if len(text) <= longest else f"{text[: longest - 1]}…"


def _wrap(text: str, width: int) -> str:
    return textwrap.fill(_short(text, 300), width)

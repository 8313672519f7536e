"""A ranking of solvents as a picture."""

from __future__ import annotations

import textwrap
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from ..base.arrays import Bools
from ..base.atomic import open_output
from ..base.plotting import render
from ..base.tables import PathLike
from ..errors import L16Error, kind_of
from ..results.prediction import Z95

if TYPE_CHECKING:
    import pandas as pd

_INSIDE, _OUTSIDE, _FAINT = "#1f5fa8", "#c8553d", "#4a5560"
_KINDS = ("svg", "png", "pdf")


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
    picture = render(lambda figure: _draw(figure, ranking, top, title), kind)
    with open_output(path) as stream:
        stream.write(picture)


def picture_kind(path: PathLike) -> str:
    if (kind := Path(path).suffix[1:].lower()) not in _KINDS:
        raise L16Error(f"a ranking is drawn as .svg, .png or .pdf, not as {path}")
    return kind


def _draw(figure: Any, ranking: pd.DataFrame, top: int | None, title: str | None) -> None:
    shown = ranking.iloc[:top]
    quantity = "log_selectivity" if "log_selectivity" in shown else "log_k"
    value, reach = shown[quantity].to_numpy(), Z95 * shown[f"{quantity}_sd"].to_numpy()
    inside = shown["in_domain"].to_numpy(bool)
    predicted = _cells_equal(shown, "basis", "structure")
    from_water = ranking.attrs.get("from_phase") == "water"
    mixes = _cells_equal(shown, "forms_layer", False) & from_water
    rows, colours = np.arange(len(shown)), np.where(inside, _INSIDE, _OUTSIDE)

    caption = "Predicted by l16chem, with 95 % intervals."
    caption += " Solvents are dry." * from_water
    caption += f" The first {len(shown)} of {len(ranking)}." * (len(shown) < len(ranking))
    key = ["Open circle: a solvent predicted from its structure."] * bool(predicted.any())
    key += ["† Forms no layer on water."] * bool(mixes.any())
    key += ["* Out of domain."] * (not inside.all())
    figure.set_size_inches(7, 1.6 + 0.22 * len(shown))
    figure.set_layout_engine("constrained")
    figure.suptitle(_wrap(_title(ranking) if title is None else title, 75), size=10.5)
    figure.supxlabel("\n".join([caption, " ".join(key)]).strip(), size=8, color=_FAINT)

    axes = figure.subplots()
    axes.hlines(rows, value - reach, value + reach, colors=colours, linewidth=2.5, alpha=0.4)
    faces = np.where(predicted, "#ffffff", colours)
    axes.scatter(value, rows, s=28, c=faces, edgecolors=colours, zorder=3)
    names = [
        _short(str(name)) + " †" * bool(mixed) + " *" * (not ok)
        for name, mixed, ok in zip(shown.index, mixes, inside)
    ]
    axes.set_yticks(rows, names, size=9)
    axes.set(ylim=(len(shown) - 0.3, -0.7), xlabel=_axis(ranking, quantity))
    axes.secondary_yaxis("right").set_yticks(rows, _numbers(shown, quantity), size=9)
    axes.grid(axis="x", linewidth=0.4, alpha=0.5)
    for drawn in (axes, *axes.child_axes):
        drawn.tick_params(axis="y", length=0)
        drawn.spines[["top", "left", "right"]].set_visible(False)


def _cells_equal(shown: pd.DataFrame, column: str, value: object) -> Bools:
    return np.array([cell == value for cell in shown.get(column, [None] * len(shown))], dtype=bool)


def _numbers(shown: pd.DataFrame, quantity: str) -> list[str]:
    shares = shown.get("extracted", [np.nan] * len(shown))
    return [
        f"{value:.2f}" + f" ({100 * share:.0f} % extracted)" * bool(np.isfinite(share))
        for value, share in zip(shown[quantity], shares)
    ]


def _title(ranking: pd.DataFrame) -> str:
    return " over ".join(_short(name, 70) for name in ranking.attrs.get("solutes", ()))


def _axis(ranking: pd.DataFrame, quantity: str) -> str:
    start, celsius = ranking.attrs.get("from_phase"), ranking.attrs.get("temperature")
    label = "log K" if quantity == "log_k" else "log selectivity"
    label += f" from {_short(start)}" if start else ""
    label += "" if celsius is None else f" at {celsius:g} °C"
    label += "" if (ph := ranking.attrs.get("ph")) is None else f" at pH {ph:g}"
    return label + "".join(f"\n{note}" for note in _extraction(ranking))


def _extraction(ranking: pd.DataFrame) -> list[str]:
    return [note for note in ranking.attrs.get("notes", ()) if kind_of(note) == "extraction"]


def _short(text: str, longest: int = 40) -> str:
    text = "".join(letter if letter.isprintable() else " " for letter in text)
    return text if len(text) <= longest else f"{text[: longest - 1]}…"


def _wrap(text: str, width: int) -> str:
    return textwrap.fill(_short(text, 300), width)

"""The parity plot of a validation."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from ..base.atomic import open_output
from ..base.plotting import render
from ..base.tables import PathLike
from ..errors import L16Error, import_extra
from .validation import Case, score_cases


def check_plot(path: PathLike) -> str:
    """The format of the plot. This runs before the validation, which can take minutes."""
    import_extra("matplotlib", "plot")
    kind = Path(path).suffix[1:].lower()
    if kind not in ("png", "svg", "pdf"):
        raise L16Error(f"the name of a plot must end in .png, .svg or .pdf, unlike {path}")
    return kind


def plot_parity(panels: Mapping[str, Sequence[Case]], path: PathLike) -> None:
    picture = render(partial(_draw, panels), check_plot(path), dpi=110)
    with open_output(path) as stream:
        stream.write(picture)


def _draw(panels: Mapping[str, Sequence[Case]], figure: Any) -> None:
    panels = {title: cases for title, cases in panels.items() if score_cases(cases)["answered"]}
    columns = max(min(len(panels), 4), 1)
    rows = max(math.ceil(len(panels) / columns), 1)
    figure.set_size_inches(3.6 * columns, 3.6 * rows)
    figure.set_layout_engine("constrained")
    for place, (title, cases) in enumerate(panels.items(), 1):
        axes = figure.add_subplot(rows, columns, place)
        for inside, colour, label in ((True, "C0", "in domain"), (False, "C1", "outside")):
            shown = [
                case for case in cases if case.in_domain == inside and math.isfinite(case.predicted)
            ]
            measured = [case.solute.values[case.descriptor] for case in shown]
            axes.scatter(
                measured, [c.predicted for c in shown], 7, colour, alpha=0.5, lw=0, label=label
            )
        start = next(case.predicted for case in cases if math.isfinite(case.predicted))
        axes.axline((start, start), slope=1, color="0.4", lw=0.6)
        result = score_cases(cases)
        axes.set(xlabel="measured", ylabel="predicted")
        axes.set_title(f"{title}\nn = {result['answered']}, RMSE {result['rmse']:.3f}", size=10)
        if place == 1:
            axes.legend(frameon=False, markerscale=2)

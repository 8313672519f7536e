"""Gas chromatography: a mixture's chromatogram, and candidates for an observed index."""

from __future__ import annotations

from collections.abc import Mapping

from flask import Blueprint, render_template

import l16chem

from ..chem.names import Found
from ..gc.column_text import ShippedColumn, parse_column
from ..gc.oven_text import parse_oven
from . import form
from .shown import as_command, as_python, csv_address

blueprint = Blueprint("gc", __name__)
_CONTROLS = ("flow", "pressure", "velocity")


@blueprint.post("/gc")
def chromatogram() -> str:
    mixture = form.compounds("mixture")
    control = form.text("control") if form.text("control") in _CONTROLS else "flow"
    method = form.filled(
        **{name: form.text(name) for name in ("oven", "length", "diameter", "film", "gas")},
        outlet=form.text("outlet"),
        **{control: form.text(control)},
        derivatize=form.text("derivatize"),
    )
    solutes = {typed: found.smiles for typed, found in mixture.items()}
    peaks = form.call(l16chem.predict_chromatogram, solutes, phase=_column(), **method)
    method = {"phase": form.text("phase")} | method
    in_order = peaks.sort_values("retention_time", kind="stable")
    eluted = in_order.dropna(subset="retention_time")
    oven = parse_oven(peaks.attrs["method"]["oven"])
    drawn = eluted[["retention_time", "retention_time_sd", "width", "in_domain"]]
    return render_template(
        "gc_result.html",
        description=peaks.attrs["description"],
        warnings=[*peaks.attrs["warnings"], *_warnings(mixture)],
        chart={
            "peaks": drawn.rename_axis("name").reset_index().to_dict("records"),
            "oven": list(zip(oven.minutes, oven.celsius)),
        },
        rows=in_order.to_dict("index"),
        csv=csv_address(peaks),
        commands=[as_command(["gc", *solutes.values()], method)],
        python=[as_python("predict_chromatogram", [solutes], method)],
    )


@blueprint.post("/candidates")
def candidates() -> str:
    named = form.compounds("candidates")
    if (index := form.number("index")) is None:
        raise form.FieldError("index", "give the retention index that you observed")
    keywords = form.filled(index_sd=form.number("index_sd"), derivatize=form.text("derivatize"))
    structures = {typed: found.smiles for typed, found in named.items()}
    with form.blaming("index"):
        ranked = form.call(l16chem.rank_candidates, structures, index, phase=_column(), **keywords)
    keywords = {"phase": form.text("phase")} | keywords
    return render_template(
        "candidate_result.html",
        index=index,
        warnings=[*ranked.attrs["warnings"], *_warnings(named)],
        rows=ranked.sort_values("probability", ascending=False, kind="stable").to_dict("index"),
        csv=csv_address(ranked),
        commands=[
            as_command(["rank-candidates", *structures.values()], {"index": index} | keywords)
        ],
        python=[as_python("rank_candidates", [structures, index], keywords)],
    )


def _column() -> ShippedColumn:
    """Given as text, a phase could also be the path of a saved system."""
    with form.blaming("phase"):
        return parse_column(form.text("phase"))


def _warnings(compounds: Mapping[str, Found]) -> list[str]:
    return [f"{typed}: {text}" for typed, found in compounds.items() for text in found.warnings]

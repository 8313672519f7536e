"""Solvents: a ranking, or an extraction."""

from __future__ import annotations

import tempfile
from pathlib import Path

from flask import Blueprint, render_template

import l16chem

from ..phases.named import named_phases, split_list
from . import form
from .shown import as_command, as_python, csv_address, svg_address

blueprint = Blueprint("solvents", __name__)
_DRAWN = 15


@blueprint.app_template_global()
def phase_names() -> list[str]:
    return sorted((phase.name for phase in named_phases()), key=str.casefold)


@blueprint.post("/solvents")
def solvents() -> str:
    solute = form.compound("compound")
    versus = form.compound("versus") if form.text("versus") else None
    is_extraction = form.text("task") == "extraction"
    keywords = form.filled(
        from_phase="water" if is_extraction else form.text("from_phase"),
        solvents=form.text("solvents"),
        versus=versus and versus.smiles,
        temperature=form.number("temperature"),
        ph=form.number("ph"),
        immiscible=is_extraction and not form.text("solvents"),
        common=form.ticked("common") and not form.text("solvents"),
        volume_ratio=form.number("volume_ratio") if is_extraction else None,
        extractions=form.number("extractions") if is_extraction else None,
    )
    highest = form.filled(max_boiling_point=form.number("boiling_range"))
    limits = {"boiling_range": (None, *highest.values())} if highest else {}
    with form.blaming("compound"):
        ranking = form.call(l16chem.rank_solvents, solute.smiles, **keywords, **limits)
    title = " over ".join(filter(None, map(form.text, ("compound", "versus"))))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "ranking.svg"
        l16chem.draw_ranking(ranking, path, top=_DRAWN, title=title)
        picture = svg_address(path.read_bytes())
    first, *others = ranking.attrs["notices"].values()
    shared = [text for text in first if others and all(text in notices for notices in others)]
    flags = {name: value for name, value in keywords.items() if name != "solvents"} | highest
    chosen = [*split_list(keywords["solvents"]), "--rank"] if "solvents" in keywords else []
    return render_template(
        "solvent_result.html",
        title=title,
        warnings=[*solute.warnings, *(versus.warnings if versus else ()), *shared],
        said=[*ranking.attrs["notes"], *shared],
        picture=picture,
        ranking=ranking,
        rows=ranking.to_dict("index"),
        csv=csv_address(ranking),
        commands=[as_command(["partition", solute.smiles, *chosen], flags)],
        python=[as_python("rank_solvents", [solute.smiles], keywords | limits)],
    )

"""One compound: log L16 with its groups, and its properties."""

from __future__ import annotations

import math
from collections import defaultdict
from contextlib import suppress

from flask import Blueprint, render_template
from rdkit import Chem

import l16chem

from ..chem.structure.parse import parse_text
from ..results.descriptors import NAMES
from . import form
from .shown import as_command, as_python, csv_address, svg_address

blueprint = Blueprint("compound", __name__)


@blueprint.post("/compound")
def compound() -> str:
    found = form.compound("compound")
    conditions = form.filled(
        temperature=form.number("temperature"),
        ph=form.number("ph"),
        units=form.text("units"),
        melting_point=form.number("melting_point"),
        pka_acid=form.number("pka_acid"),
        pka_base=form.number("pka_base"),
        handbook=form.ticked("handbook"),
    )
    with form.blaming("compound"):
        prediction = l16chem.predict_smiles(found.smiles)
        properties = form.call(l16chem.predict_properties, found.smiles, **conditions)
    picture = ""
    with suppress(l16chem.L16Error):  # too large to draw
        picture = svg_address(prediction.to_svg().encode())
    by_meaning = defaultdict(list)  # a property and its values in other units
    for name, result in properties.items():
        if name not in NAMES and not math.isnan(result.value):
            by_meaning[properties.caption(name)].append((name, result))
    return render_template(
        "compound_result.html",
        typed=form.text("compound"),
        smiles=found.smiles,
        prediction=prediction,
        picture=picture,
        warnings=[*found.warnings, *prediction.warnings],
        descriptors={name: properties[name] for name in NAMES if name in properties},
        caption=properties.caption,
        by_meaning=by_meaning,
        csv=csv_address(properties.to_frame()),
        commands=[
            as_command(["explain", found.smiles], {}),
            as_command(["properties", found.smiles], conditions),
        ],
        python=[
            as_python("predict_smiles", [found.smiles], {}),
            as_python("predict_properties", [found.smiles], conditions),
        ],
    )


@blueprint.post("/compound/drawing")
def drawing() -> str:
    """The compound as a mol block, for the editor to start from."""
    return str(Chem.MolToMolBlock(parse_text(form.compound("compound").smiles)))

"""One compound: log L16 with its groups, and its properties."""

from __future__ import annotations

import math
from contextlib import suppress
from typing import NamedTuple

from flask import Blueprint, render_template
from rdkit import Chem

import l16chem

from ..chem.structure.parse import parse_text
from ..errors import kind_of
from ..properties.catalogue import PROPERTIES
from ..properties.property_dict import Properties
from . import form
from .shown import as_command, as_python, csv_address, svg_address
from .topics import DESCRIPTORS, TOPICS

blueprint = Blueprint("compound", __name__)


class PropertyRow(NamedTuple):
    name: str
    title: str
    celsius: float | None
    unit: str
    result: l16chem.Property
    converted: list[l16chem.Property]  # the same in other units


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
    topics = {
        topic: [_row(properties, name) for name in names if _has_value(properties, name)]
        for topic, names in TOPICS.items()
    }
    warnings = [*found.warnings, *prediction.warnings]
    said = [text for rows in topics.values() for row in rows for text in row.result.warnings]
    # Each row tells its temperature.
    footnotes = [text for text in said if text not in warnings and kind_of(text) != "only_at_25"]
    return render_template(
        "compound_result.html",
        typed=form.text("compound"),
        smiles=found.smiles,
        prediction=prediction,
        picture=picture,
        warnings=warnings,
        descriptors=topics.pop(DESCRIPTORS),
        topics=topics,
        footnotes=list(dict.fromkeys(footnotes)),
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


def _has_value(properties: Properties, name: str) -> bool:
    return name in properties and not math.isnan(properties[name].value)


def _row(properties: Properties, name: str) -> PropertyRow:
    caption = properties.caption(name)
    converted = [
        result
        for other, result in properties.items()
        if other not in PROPERTIES and properties.caption(other) == caption
    ]
    unit = PROPERTIES[name].unit
    return PropertyRow(
        name, caption.meaning, caption.temperature, unit, properties[name], converted
    )

"""A column as a paper gives it: Agilent J&W DB-5ms (30 m × 0.25 mm i.d., 0.25 µm film)."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

from ..errors import L16Error, Notice
from ..phases.trade_names import find_phase, phase_id

_NUMBER = r"(?<![\d.-])(\d+(?:[.,]\d+)?|\.\d+)"
_SIZE = re.compile(rf"{_NUMBER}[ -]?(mm|[μu][mM]|microns?|m|met(?:er|re)s?)(?![a-wyzA-WYZ])")
_BARE = re.compile(rf"(?<![^ (,]){_NUMBER} ?[x×*] ?{_NUMBER} ?[x×*] ?{_NUMBER}\b(?! ?[mμu])")
_LABELS = re.compile(
    r"\b(?:i\.? ?d|d\.?f|f\.?t|(?:inner|internal) diameter|diameter|film|thick(?:ness)?|length|long"
    r"|with|and|of|an?|x)\b\.?|×",
    re.IGNORECASE,
)
_THICKEST_FILM = 20  # µm; a larger size in that unit is the diameter
_LONGEST = 500  # characters


class ShippedColumn(NamedTuple):
    phase: str  # its id
    dimensions: dict[str, float]  # those of length (m), diameter (mm) and film (µm) that are stated


def parse_column(text: str) -> ShippedColumn:
    if len(text) > _LONGEST:
        template = "a column is described in at most {limit} characters"
        raise L16Error(Notice("bad_method", template, field="phase", limit=_LONGEST))
    if found := find_phase(text):
        return ShippedColumn(found, {})
    spelt = _BARE.sub(r"\1 m \2 mm \3 μm", unicodedata.normalize("NFKC", " ".join(text.split())))
    sizes: dict[str, float] = {}
    for number, unit in _SIZE.findall(spelt):
        value = float(number.replace(",", "."))
        if unit == "mm":
            name = "diameter"
        elif unit == "m" or unit.startswith("met"):
            name = "length"
        else:
            name, value = ("diameter", value / 1000) if value > _THICKEST_FILM else ("film", value)
        if name in sizes:
            template = "{text!r} gives the {name} twice; a column is m × mm × µm"
            raise L16Error(Notice("bad_method", template, field="phase", text=text, name=name))
        sizes[name] = value
    name = _LABELS.sub(" ", _SIZE.sub(" ", spelt))
    return ShippedColumn(find_phase(name) or phase_id(text), sizes)

"""Solutes as arguments."""

from __future__ import annotations

import re
from typing import Any

from ..errors import L16Error, Notice
from ..measurements.limits import check_measurement
from ..results.descriptors import NAMES, Descriptors
from .common import (
    parse_values,
)

SOLUTE_HELP = (
    "A solute is a SMILES, an InChI, or descriptors: E=0.22,S=0.42,A=0.37,B=0.48,V=0.731,L=2.6"
)


def parse_solute(text: str) -> str | Descriptors:
    if not re.match(r"\s*[ESABVL](_sd)?=[-+.\d]", text):
        return text
    values: dict[str, Any] = parse_values(text)
    if set(values).difference(f"{name}_sd" for name in NAMES) != set(NAMES):
        template = "descriptors need a value for each of {names}, and nothing else but an sd"
        raise L16Error(Notice("missing", template, names=", ".join(NAMES)))
    for name, value in values.items():
        check_measurement(name, value)
    return Descriptors(**values)

"""Solutes as arguments, and properties as output."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from ..errors import L16Error
from ..results.descriptors import NAMES, Descriptors
from ..results.property import Property
from .common import (
    echo_json,
    echo_table,
    echo_warnings,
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
        raise L16Error(
            f"descriptors need a value for each of {', '.join(NAMES)}, and nothing else but an sd"
        )
    return Descriptors(**values)


def as_plain(result: Property) -> dict[str, Any]:
    fields = ("value", "sd", "interval", "unit", "source", "in_domain", "warnings")
    return {name: getattr(result, name) for name in fields}


def echo_properties(results: Mapping[str, Property], heading: str, as_json: bool) -> None:
    if as_json:
        echo_json({name: as_plain(result) for name, result in results.items()})
        return
    rows = [(name, r.value, r.sd, r.unit, r.in_domain, r.source) for name, r in results.items()]
    echo_table((heading, "value", "sd", "unit", "in_domain", "source"), rows)
    concerned: dict[str, list[str]] = {}
    for name, result in results.items():
        for warning in result.warnings:
            concerned.setdefault(warning, []).append(name)
    echo_warnings(
        warning if len(names) == len(results) else f"{', '.join(names)}: {warning}"
        for warning, names in concerned.items()
    )

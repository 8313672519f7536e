"""Calibrated error bars: a variance is a weighted sum of named terms."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from typing import Any

from ..base.tables import DATA, read_tsv


def calibrated_variance(quantity: str, terms: Mapping[str, Any]) -> Any:
    """The terms are numbers or arrays, and so is the result."""
    weights = _weights()[quantity]
    return sum(weights[name] * value for name, value in terms.items())


@cache
def _weights() -> dict[str, dict[str, float]]:
    weights: dict[str, dict[str, float]] = {}
    for path in (DATA / "error_bars").glob("*.tsv"):
        for row in read_tsv(path, ("quantity", "term", "weight")).rows:
            weights.setdefault(row["quantity"], {})[row["term"]] = row.number("weight")
    return weights

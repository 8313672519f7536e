"""Error bars of the published methods: a variance that is a weighted sum of named terms."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache

from ..base.tables import DATA, read_tsv


def calibrated_variance(quantity: str, terms: Mapping[str, float]) -> float:
    weights = _weights()[quantity]
    return sum(weights[name] * value for name, value in terms.items())


@cache
def _weights() -> dict[str, dict[str, float]]:
    weights: dict[str, dict[str, float]] = {}
    for row in read_tsv(DATA / "error_bars.tsv", ("quantity", "term", "weight")).rows:
        weights.setdefault(row["quantity"], {})[row["term"]] = row.number("weight")
    return weights

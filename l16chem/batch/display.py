"""Values and headings as the report and the page show them."""

from __future__ import annotations

import math

_COARSE_WIDTH = 20  # of an interval; from here on, as for a boiling point, decimals mean nothing


def rounded(value: float, low: float, high: float, digits: int | None = None) -> tuple[str, str]:
    """The value and "low to high". An uneven interval is that of a power of ten, as in mg/L."""
    if math.isnan(value):
        return "", ""
    if digits is None and not math.isclose(value - low, high - value, rel_tol=1e-3):
        texts = [f"{float(f'{x:.2g}'):g}" for x in (value, low, high)]
    else:
        decimals = (2 if high - low < _COARSE_WIDTH else 0) if digits is None else digits
        texts = [f"{round(x, decimals) + 0:.{decimals}f}" for x in (value, low, high)]
    return texts[0], "exact" if low == high else f"{texts[1]} to {texts[2]}"


def capitalised(title: str) -> str:
    """Symbols such as log K and pKa keep their case."""
    return title if title.startswith(("log ", "pK")) else title[:1].upper() + title[1:]

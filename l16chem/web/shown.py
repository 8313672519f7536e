"""What every view shows beside its result: pictures, a download, and how to repeat it."""

from __future__ import annotations

import base64
import math
import shlex
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ..batch.display import rounded
from ..formats.row_writer import without_formula
from ..results.prediction import Z95

if TYPE_CHECKING:
    import pandas as pd


def estimate(value: float, sd: float, digits: int) -> tuple[str, str]:
    return rounded(value, value - Z95 * sd, value + Z95 * sd, digits)


def fixed(value: float | None, digits: int) -> str:
    return "" if value is None or math.isnan(value) else f"{round(value, digits) + 0:.{digits}f}"


def percent(share: float) -> str:
    """Never quite 0 or 100, which would claim certainty."""
    if math.isnan(share):
        return ""
    return "< 1 %" if share < 0.01 else "> 99 %" if share > 0.99 else f"{100 * share:.0f} %"


def svg_address(svg: bytes) -> str:
    """As an image, an SVG can neither run a script nor load anything."""
    return f"data:image/svg+xml;base64,{base64.b64encode(svg).decode()}"


def csv_address(frame: pd.DataFrame) -> str:
    table = frame.rename(index=without_formula).to_csv(float_format="%.6g")
    return f"data:text/csv;base64,{base64.b64encode(table.encode('utf-8-sig')).decode()}"


def as_python(function: str, arguments: Sequence[Any], keywords: Mapping[str, Any]) -> str:
    written = [*map(repr, arguments), *(f"{name}={value!r}" for name, value in keywords.items())]
    return f"l16chem.{function}({', '.join(written)})"


def as_command(words: Sequence[str], keywords: Mapping[str, Any]) -> str:
    """Each keyword has a flag of its own name, which is repeated for the items of a list."""
    line = ["l16chem", *words]
    for name, value in keywords.items():
        flag = "--from" if name == "from_phase" else f"--{name.replace('_', '-')}"
        for item in value if isinstance(value, list) else [value]:
            line += [flag] if item is True else [flag, str(item)]
    return shlex.join(line)

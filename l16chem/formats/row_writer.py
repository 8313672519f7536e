"""Write a row of a CSV, TSV or SMILES file so that its text stays text."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from .records import NUMBER, as_text

_FORMULA = re.compile(r"\s*[=+\-@].|[\t\r]", re.DOTALL)


def without_formula(value: Any) -> str:
    text = as_text(value)
    return "'" + text if _FORMULA.match(text) and not NUMBER.fullmatch(text) else text


def format_line(cells: Sequence[str], kind: str) -> bytes:
    if kind == "smi":  # which has no quoting, and where # would start a comment
        text = "\t".join(re.sub(r"[\t\r\n]", " ", cell) for cell in cells)
        text = "?" * text.lstrip(" ").startswith(("#", "//")) + text
    else:
        delimiter = "," if kind == "csv" else "\t"
        text = delimiter.join([_quoted(cell, delimiter) for cell in cells])
    return (text + "\n").encode("utf-8", "replace")


def _quoted(cell: str, delimiter: str) -> str:
    # Before Python 3.13, the csv module leaves a lone CR unquoted when lines end in LF.
    if delimiter in cell or '"' in cell or "\n" in cell or "\r" in cell:
        return '"' + cell.replace('"', '""') + '"'
    return cell

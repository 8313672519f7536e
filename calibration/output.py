"""Write the fitted files under l16chem/data."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

from l16chem.base.atomic import write_text
from l16chem.base.tables import DATA, format_tsv

DOCS = DATA.parent.parent / "docs"
_MADE_BY = "Written by `python -m calibration`."


def write_table(name: str, comment: str, header: Sequence[str], rows: Sequence[Any]) -> None:
    write_text(DATA / f"{name}.tsv", format_tsv(f"{comment}\n{_MADE_BY}", header, rows))


def write_json(name: str, items: Sequence[Any]) -> None:
    """One line per item, with six digits per number."""
    lines = [
        json.dumps(
            json.loads(json.dumps(asdict(item)), parse_float=lambda x: float(f"{float(x):.6g}"))
        )
        for item in items
    ]
    body = ",\n".join(lines)
    write_text(
        DATA / f"{name}.json", f'{{"format": 1, "note": "{_MADE_BY}", "{name}": [\n{body}\n]}}\n'
    )


def write_error_bars(step: str, weights: Mapping[str, Mapping[str, float]]) -> None:
    rows = [(name, *pair) for name, terms in weights.items() for pair in terms.items()]
    comment = "The variance of a quantity is the sum of weight × term."
    write_table(f"error_bars/{step}", comment, ("quantity", "term", "weight"), rows)

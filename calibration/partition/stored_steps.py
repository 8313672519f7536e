"""Write steps.json and liquids.json."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from l16chem.base.atomic import write_text
from l16chem.base.tables import DATA
from l16chem.phases import liquids, steps

_HEAD = '{"format": 1, "note": "Written by `python -m calibration partition`.",\n'


def write(
    fitted: Mapping[str, steps.Step], estimates: Mapping[str, Any], model: liquids.LiquidModel
) -> None:
    by_id = _lines({name: steps.as_stored(step) for name, step in fitted.items()}, 6)
    estimated = _lines(estimates, 6)
    write_text(DATA / "steps.json", f'{_HEAD}"estimates": {estimated},\n"steps": {by_id}}}\n')
    # The process's weights cancel one another, so they need more digits.
    write_text(DATA / "liquids.json", f'{_HEAD}"model": {_lines(asdict(model), 8)}}}\n')


def _lines(items: Mapping[str, Any], digits: int) -> str:
    def line(value: Any) -> str:
        text = json.dumps(value, default=lambda array: array.tolist())
        rounded = json.loads(text, parse_float=lambda x: float(f"{float(x):.{digits}g}") or 0)
        return json.dumps(rounded, separators=(",", ":"))

    return "{\n" + ",\n".join(f'"{name}": {line(value)}' for name, value in items.items()) + "\n}"

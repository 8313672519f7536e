"""The tables that `gc` prints and saves."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import click

from ..base.atomic import open_output
from ..formats.row_writer import format_line, without_formula
from ..formats.sources import format_of
from ..phases.stationary import shipped_phases
from ..phases.trade_names import TRADE_NAMES
from .common import echo_json, echo_table, echo_warnings

if TYPE_CHECKING:
    import pandas as pd

Peak = Mapping[str, Any]
# A run has too many columns for a terminal, so they get short headings there, and their digits.
_BRIEF = {
    "elution_order": ("order", None),
    "solute": ("solute", None),
    "retention_time": ("min", 2),
    "retention_time_sd": ("sd", 2),
    "elution_temperature": ("°C", 0),
    "width": ("width", 3),
    "retention_index": ("index", 0),
    "retention_index_sd": ("sd", 0),
    "resolution": ("resolution", 1),
    "p_before_next": ("p_before_next", 2),
    "p_overlap": ("p_overlap", 2),
    "in_domain": ("in_domain", None),
}


def peak_records(frame: pd.DataFrame) -> list[Any]:
    table = frame.reset_index(names="solute").sort_values("elution_order", kind="stable")
    table = table.astype(object)
    return table.where(table.notna(), None).to_dict("records")


def echo_phases(as_json: bool) -> None:
    header = ["phase", "solutes", "sd", "lowest_celsius", "highest_celsius", "also_called", "name"]
    phases = shipped_phases().values()
    rows = [(p.id, p.n, p.sd, *p.temperatures, TRADE_NAMES[p.id], p.name) for p in phases]
    if as_json:
        echo_json([dict(zip(header, row)) for row in rows])
        return
    echo_table([*header[:5], "name"], [(*row[:5], row[-1]) for row in rows])
    for id_, boxes in TRADE_NAMES.items():
        click.echo("\n" + click.wrap_text(f"{id_} is also called {boxes}", subsequent_indent="  "))
    click.echo("\nEndings such as ms, Sil MS, UI and HT may be added.")


def echo_isothermal(peaks: Sequence[Peak]) -> None:
    header = [name for name in peaks[0] if name not in ("elution_order", "warnings", "error")]
    header.insert(0, "elution_order")
    echo_table(header, [[peak[name] for name in header] for peak in peaks], digits=2)


def echo_run(peaks: Sequence[Peak], run: Mapping[Any, Any]) -> None:
    click.echo(f"{run['description']}; hold-up {run['hold_up_time']:.2f} min")
    columns = []
    for name, (_, digits) in _BRIEF.items():
        cells = [peak[name] for peak in peaks]
        if digits is not None:
            cells = ["" if cell is None else f"{cell:.{digits}f}" for cell in cells]
            width = max(map(len, [*cells, _BRIEF[name][0]]))
            cells = [cell.rjust(width) for cell in cells]
        columns.append(cells)
    echo_table([heading for heading, _ in _BRIEF.values()], zip(*columns))


def echo_peak_warnings(peaks: Sequence[Peak]) -> None:
    """What concerns every peak is said once."""
    each = {i: p["warnings"].split("; ") for i, p in enumerate(peaks) if not p["error"]}
    general = [w for w in next(iter(each.values()), []) if all(w in ws for ws in each.values())]
    general = general if len(each) > 1 else []
    echo_warnings(filter(None, general))
    for place, warnings in each.items():
        if own := "; ".join(warning for warning in warnings if warning not in general):
            echo_warnings([f"{peaks[place]['solute']}: {own}"])


def save_peaks(peaks: Sequence[Peak], method: str | None, path: str) -> None:
    kind = "tsv" if format_of(path) == "tsv" else "csv"
    rows = [{**peak, "method": method} if method else peak for peak in peaks]
    lines = [list(rows[0]), *(list(map(_cell, row.values())) for row in rows)]
    with open_output(path) as stream:
        stream.writelines(format_line(cells, kind) for cells in lines)


def _cell(value: Any) -> str:
    return f"{value:.6g}" if isinstance(value, float) else without_formula(value)

"""The tables of peaks that `gc` and `rank-candidates` print and save."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import click

from ..base.atomic import open_output
from ..errors import L16Error, Notice
from ..formats.predicted import OWN_ENDING
from ..formats.records import distinct_names
from ..formats.row_writer import format_line, without_formula
from ..formats.sources import format_of
from ..gc.derivatives import REAGENTS
from ..phases.stationary import shipped_phases
from ..phases.trade_names import TRADE_NAMES
from .common import echo_json, echo_table, echo_warnings
from .gc_inputs import GivenSolute

if TYPE_CHECKING:
    import pandas as pd

derivatize_option = click.option(
    "--derivatize",
    type=click.Choice(REAGENTS),
    help="Score the derivatives: tms methoximates and silylates.",
)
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


class PeakRow(NamedTuple):
    values: Mapping[str, Any]
    given: GivenSolute
    general: Sequence[str]  # the warnings on the whole run, with which its own end


def peak_records(frame: pd.DataFrame, given: Sequence[GivenSolute], order: str) -> list[PeakRow]:
    table = frame.reset_index(names="solute").sort_values(order, kind="stable").astype(object)
    rows: Any = table.where(table.notna(), None).to_dict("index")
    general = frame.attrs.get("warnings", ())
    return [PeakRow(values, given[place], general) for place, values in rows.items()]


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
    click.echo("\nEndings such as ms, Sil MS, UI and HT may be added, and maker and dimensions.")


def echo_isothermal(peaks: Sequence[PeakRow]) -> None:
    hidden = ("elution_order", "derivative", "warnings", "error")
    header = ["elution_order", *(name for name in peaks[0].values if name not in hidden)]
    echo_table(header, [[peak.values[name] for name in header] for peak in peaks], digits=2)


def echo_run(peaks: Sequence[PeakRow], run: Mapping[Any, Any]) -> None:
    click.echo(f"{run['description']}; hold-up {run['hold_up_time']:.2f} min")
    echo_brief(peaks, _BRIEF)


def echo_brief(peaks: Sequence[PeakRow], brief: Mapping[str, tuple[str, int | None]]) -> None:
    """`brief` has the heading and the digits of each column to be shown."""
    columns = []
    for name, (heading, digits) in brief.items():
        cells = [peak.values[name] for peak in peaks]
        if digits is not None:
            cells = ["" if cell is None else f"{cell:.{digits}f}" for cell in cells]
            width = max(map(len, [*cells, heading]))
            cells = [cell.rjust(width) for cell in cells]
        columns.append(cells)
    echo_table([heading for heading, _ in brief.values()], zip(*columns))


def echo_peak_warnings(peaks: Sequence[PeakRow], prefix: str = "") -> None:
    """What concerns every peak is said once."""
    echo_warnings(prefix + warning for warning in peaks[0].general)
    for values, given, general in peaks:
        if own := values["warnings"].removesuffix("; ".join(general)).removesuffix("; "):
            echo_warnings([f"{prefix}{given.name}: {own}"])


def report_failures(peaks: Sequence[PeakRow], strict: bool) -> None:
    """A bad row of a file is a warning, unless all are bad. A bad argument is an error."""
    failed = [peak for peak in peaks if peak.values["error"]]
    messages = [f"{peak.given.name}: {peak.values['error']}" for peak in failed]
    if failed and (strict or len(failed) == len(peaks) or any(p.given.is_argument for p in failed)):
        raise L16Error(Notice("failed", "{causes}", causes="; ".join(messages)))
    echo_warnings(messages)


def check_table_path(path: str | None) -> None:
    if path and path != "-" and format_of(path) not in ("csv", "tsv"):
        template = "the peaks are saved as .csv or .tsv, not as {path}; `gc --plot` draws them"
        raise L16Error(Notice("unknown_format", template, path=path))


def save_peaks(peaks: Sequence[PeakRow], method: str | None, path: str) -> None:
    """The user's own columns follow ours, and give way where a name is the same."""
    kind = "tsv" if format_of(path) == "tsv" else "csv"
    ours = [{**peak.values, "method": method} if method else peak.values for peak in peaks]
    theirs = [
        dict(zip(distinct_names(name for name, _ in fields), (cell for _, cell in fields)))
        for fields in (peak.given.fields for peak in peaks)
    ]
    names = list(dict.fromkeys(name for fields in theirs for name in fields))
    taken = {name.casefold() for name in ours[0]}
    header = distinct_names([*ours[0], *(x + OWN_ENDING * (x.casefold() in taken) for x in names)])
    lines = [list(map(without_formula, header))]
    for values, fields in zip(ours, theirs):
        own = (without_formula(fields.get(name)) for name in names)
        lines.append([*map(_cell, values.values()), *own])
    with open_output(path) as stream:
        stream.writelines(format_line(cells, kind) for cells in lines)


def _cell(value: Any) -> str:
    return f"{value:.6g}" if isinstance(value, float) else without_formula(value)

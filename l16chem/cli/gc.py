"""`gc`."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import click

from ..base.atomic import refuse_overwrite, write_text
from ..errors import L16Error
from ..formats.records import Reading
from ..formats.sources import INPUT_FORMATS, format_of
from ..gc.chromatogram import predict_chromatogram
from ..gc.oven import USUAL_OVEN
from ..gc.phases import shipped_phases
from ..gc.picture import draw_chromatogram, picture_kind
from ..gc.retention import predict_retention
from ..gc.trade_names import TRADE_NAMES
from . import common
from .common import echo_json, echo_table, echo_warnings
from .gc_inputs import is_file, read_anchors, read_phase, read_solutes, solute_of
from .names import names_option
from .solutes import SOLUTE_HELP

if TYPE_CHECKING:
    import pandas as pd

Peak = Mapping[str, Any]
_METHOD = ("oven", "length", "diameter", "film", "gas", "flow", "pressure", "outlet")
_READING = ("column", "delimiter", "encoding", "header", "skip_rows", "sheet")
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


@click.command(epilog=f"{SOLUTE_HELP}; or a file of solutes, as `annotate` reads them.")
@click.argument("solutes", nargs=-1)
@click.option(
    "--phase",
    multiple=True,
    default=["5-phenyl"],
    show_default=True,
    help="A phase, a name on the box, a file from `l16chem fit-system`, or CELSIUS=FILE repeated.",
)
@click.option("-t", "--temperature", type=float, help="Isothermal, in °C.  [default: 100]")
@click.option("--reference", metavar="SOLUTE", help="Of relative retention.  [default: first peak]")
@click.option("--oven", help=f"°C (hold in min) and rates, such as '{USUAL_OVEN}'.")
@click.option("--length", type=float, help="Of the column, in m.  [default: 30]")
@click.option("--diameter", type=float, help="In mm.  [default: 0.25]")
@click.option("--film", type=float, help="In µm.  [default: 0.25]")
@click.option("--gas", metavar="He|H2|N2", help="[default: He]")
@click.option("--flow", type=float, help="Constant, in mL/min.  [default: 1]")
@click.option("--pressure", type=float, help="Constant and absolute, in kPa, in place of a flow.")
@click.option("--outlet", metavar="vacuum|atmosphere|KPA", help="[default: vacuum]")
@click.option(
    "--anchor",
    "--anchors",
    "anchors",
    multiple=True,
    metavar="SOLUTE=MIN|FILE",
    help="A time from your own run, such as C12=9.41, or a table of them. Repeat it.",
)
@click.option("--plot", metavar="FILE", help="Draw the chromatogram, as .svg, .png or .html.")
@click.option("-o", "--output", metavar="FILE", help="Save the peaks, as .csv or .tsv.")
@click.option("--list", "listing", is_flag=True, help="List the phases.")
@names_option
@click.option("--input-format", type=click.Choice(INPUT_FORMATS))
@common.table_options
@common.descriptor_options
@common.json_option
def gc(
    solutes: tuple[str, ...],
    phase: tuple[str, ...],
    temperature: float | None,
    reference: str | None,
    anchors: tuple[str, ...],
    plot: str | None,
    output: str | None,
    listing: bool,
    names: bool,
    input_format: str | None,
    as_json: bool,
    **options: Any,
) -> None:
    """Predict a mixture's chromatogram, or its isothermal elution order and Kovats indices.

    --oven, or any other part of a method, gives the times of a run.
    """
    if listing:
        _list_phases(as_json)
        return
    if not solutes:
        raise click.UsageError("give some SOLUTES, or --list")
    method = {name: value for name in _METHOD if (value := options.pop(name)) is not None}
    reading = Reading(input_format, names=names, **{name: options.pop(name) for name in _READING})
    is_run = bool(method or anchors or plot)
    if temperature is not None and "oven" in method:
        raise click.UsageError("give --temperature or --oven, not both")
    if reference and is_run:
        raise click.UsageError("--reference is for isothermal retention; a run takes --anchor")
    column = read_phase(phase)
    systems = column.values() if isinstance(column, dict) else [column]
    _check_outputs(plot, output, [*filter(is_file, solutes + anchors), *systems])

    given = list(read_solutes(solutes, reading))
    labels = [solute.name for solute in given]
    items = _series([solute.item for solute in given], labels)
    if is_run:
        if temperature is not None:
            method["oven"] = temperature
        if re.fullmatch(r"\d+\.?\d*", method.get("outlet", "")):
            method["outlet"] = float(method["outlet"])
        known = list(read_anchors(anchors, labels, names))
        frame = predict_chromatogram(items, column, anchors=known, **method, **options)
    else:
        standard = solute_of(reference, names) if reference else None
        frame = predict_retention(items, column, temperature, standard, **options)

    peaks = _records(frame)
    if plot:
        draw_chromatogram(frame, plot)
    if output:
        _save(peaks, frame.attrs.get("description"), output)
    if as_json:
        echo_json({**frame.attrs, "peaks": peaks} if is_run else peaks)
    elif not output:
        _echo_run(peaks, frame.attrs) if is_run else _echo_isothermal(peaks)
    if not as_json:
        _echo_warnings(peaks)
    if failed := [f"{peak['solute']}: {peak['error']}" for peak in peaks if peak["error"]]:
        typed = any(s.is_argument and error for s, error in zip(given, frame["error"]))
        if typed or options["strict"] or len(failed) == len(peaks):
            raise L16Error("; ".join(failed))
        echo_warnings(failed)


def _check_outputs(plot: str | None, output: str | None, inputs: Sequence[str]) -> None:
    if plot:
        picture_kind(plot)
    if output and output != "-" and format_of(output) not in ("csv", "tsv"):
        raise L16Error(f"the peaks are saved as .csv or .tsv, not as {output}; to draw, use --plot")
    for source in inputs:
        for destination in filter(None, (plot, output)):
            refuse_overwrite(source, destination)


def _series(items: Sequence[Any], labels: Sequence[str]) -> pd.Series:
    import pandas as pd

    if not items:
        raise L16Error("there are no solutes in the input")
    return pd.Series(items, index=labels, dtype=object)


def _records(frame: pd.DataFrame) -> list[Any]:
    table = frame.reset_index(names="solute").sort_values("elution_order", kind="stable")
    table = table.astype(object)
    return table.where(table.notna(), None).to_dict("records")


def _list_phases(as_json: bool) -> None:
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


def _echo_isothermal(peaks: Sequence[Peak]) -> None:
    header = [name for name in peaks[0] if name not in ("elution_order", "warnings", "error")]
    header.insert(0, "elution_order")
    echo_table(header, [[peak[name] for name in header] for peak in peaks], digits=2)


def _echo_run(peaks: Sequence[Peak], run: Mapping[Any, Any]) -> None:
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


def _echo_warnings(peaks: Sequence[Peak]) -> None:
    """What concerns every peak is said once."""
    each = {i: p["warnings"].split("; ") for i, p in enumerate(peaks) if not p["error"]}
    general = [w for w in next(iter(each.values()), []) if all(w in ws for ws in each.values())]
    general = general if len(each) > 1 else []
    echo_warnings(filter(None, general))
    for place, warnings in each.items():
        if own := "; ".join(warning for warning in warnings if warning not in general):
            echo_warnings([f"{peaks[place]['solute']}: {own}"])


def _save(peaks: Sequence[Peak], method: str | None, path: str) -> None:
    text = io.StringIO()
    writer = csv.writer(
        text, "excel-tab" if format_of(path) == "tsv" else "excel", lineterminator="\n"
    )
    rows = [{**peak, "method": method} if method else peak for peak in peaks]
    writer.writerow(rows[0])
    writer.writerows(map(_cell, row.values()) for row in rows)
    write_text(path, text.getvalue())


def _cell(value: Any) -> Any:
    if isinstance(value, float):
        return f"{value:.6g}"
    return f"'{value}" if isinstance(value, str) and re.match(r"\s*[-=+@]", value) else value

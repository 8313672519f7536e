"""`gc`."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Any

import click

from ..base.overwrite import refuse_overwriting
from ..errors import L16Error
from ..formats.records import Reading
from ..formats.sources import INPUT_FORMATS, format_of
from ..gc.chromatogram import predict_chromatogram
from ..gc.picture import draw_chromatogram, picture_kind
from ..gc.retention import predict_retention
from ..phases.gc_method import USUAL_OVEN
from . import common
from .common import echo_json, echo_warnings
from .gc_inputs import read_anchors, read_phase, read_solutes, solute_of
from .gc_outputs import (
    echo_isothermal,
    echo_peak_warnings,
    echo_phases,
    echo_run,
    peak_records,
    save_peaks,
)
from .names import names_option
from .solutes import SOLUTE_HELP

if TYPE_CHECKING:
    import pandas as pd

_METHOD = ("oven", "length", "diameter", "film", "gas", "flow", "pressure", "outlet")
_READING = ("column", "delimiter", "encoding", "header", "skip_rows", "sheet")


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
        echo_phases(as_json)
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
    _check_outputs(plot, output, list(column.values()) if isinstance(column, dict) else [])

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

    peaks = peak_records(frame)
    if plot:
        draw_chromatogram(frame, plot)
    if output:
        save_peaks(peaks, frame.attrs.get("description"), output)
    if as_json:
        echo_json({**frame.attrs, "peaks": peaks} if is_run else peaks)
    elif not output:
        echo_run(peaks, frame.attrs) if is_run else echo_isothermal(peaks)
    if not as_json:
        echo_peak_warnings(peaks)
    if failed := [f"{peak['solute']}: {peak['error']}" for peak in peaks if peak["error"]]:
        typed = any(s.is_argument and error for s, error in zip(given, frame["error"]))
        if typed or options["strict"] or len(failed) == len(peaks):
            raise L16Error("; ".join(failed))
        echo_warnings(failed)


def _check_outputs(plot: str | None, output: str | None, systems: list[str]) -> None:
    if plot:
        picture_kind(plot)
    if output and output != "-" and format_of(output) not in ("csv", "tsv"):
        raise L16Error(f"the peaks are saved as .csv or .tsv, not as {output}; to draw, use --plot")
    # Other inputs are plain arguments, which every command spares.
    for destination in filter(None, (plot, output)):
        refuse_overwriting(systems, destination)


def _series(items: list[Any], labels: list[str]) -> pd.Series:
    import pandas as pd

    if not items:
        raise L16Error("there are no solutes in the input")
    return pd.Series(items, index=labels, dtype=object)

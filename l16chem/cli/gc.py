"""`gc`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import click

from ..base.overwrite import refuse_overwriting
from ..errors import L16Error, Notice
from ..formats.records import Reading
from ..formats.sources import INPUT_FORMATS
from ..gc.chromatogram import predict_chromatogram
from ..gc.column_lookup import find_column
from ..gc.picture import draw_chromatogram, picture_kind
from ..gc.retention import predict_retention
from ..phases.gc_method import USUAL_OVEN
from . import common
from .common import echo_json
from .gc_inputs import (
    READING_OPTIONS,
    by_name,
    is_file,
    read_anchors,
    read_phase,
    read_solutes,
    solute_of,
)
from .gc_outputs import (
    check_table_path,
    derivatize_option,
    echo_isothermal,
    echo_peak_warnings,
    echo_phases,
    echo_run,
    peak_records,
    report_failures,
    save_peaks,
)
from .names import names_option
from .solutes import SOLUTE_HELP

_METHOD = ("oven", "length", "diameter", "film", "gas", "flow", "pressure", "velocity", "outlet")


@click.command(epilog=f"{SOLUTE_HELP}; or a file of solutes, as `annotate` reads them.")
@click.argument("solutes", nargs=-1)
@click.option(
    "--phase",
    multiple=True,
    default=["5-phenyl"],
    show_default=True,
    help="A phase or a column, such as 'DB-5ms, 30 m x 0.25 mm x 0.25 um'; or a file from "
    "`l16chem fit-system`, or CELSIUS=FILE repeated.",
)
@click.option("-t", "--temperature", type=float, help="Isothermal, in °C.  [default: 100]")
@click.option("--reference", metavar="SOLUTE", help="Of relative retention.  [default: first peak]")
@click.option(
    "--oven", help=f"Such as '40 °C for 2 min, then 5 °C/min to 250 °C', or '{USUAL_OVEN}'."
)
@click.option("--length", metavar="M", help="Of the column.  [default: 30]")
@click.option("--diameter", metavar="MM", help="[default: 0.25]")
@click.option("--film", metavar="µM", help="In µm.  [default: 0.25]")
@click.option("--gas", metavar="He|H2|N2", help="[default: He]")
@click.option("--flow", metavar="ML/MIN", help="Constant.  [default: 1]")
@click.option("--pressure", help="Constant, in place of a flow: '10 psig', or kPa absolute.")
@click.option("--velocity", metavar="CM/S", help="Constant linear velocity, in place of a flow.")
@click.option(
    "--outlet", "--detector", metavar="MS|FID|vacuum|atmosphere|KPA", help="[default: MS]"
)
@derivatize_option
@click.option(
    "--anchor",
    "--anchors",
    "anchors",
    multiple=True,
    metavar="SOLUTE=MIN|FILE",
    help="A time from your own run, such as C12=9.41, or a table of them. Repeat it.",
)
@click.option("--plot", metavar="FILE", help="Draw the chromatogram, as .svg, .png or .html.")
@click.option("--time-range", nargs=2, type=float, metavar="START END", help="Of the plot, in min.")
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
    time_range: tuple[float, float] | None,
    output: str | None,
    listing: bool,
    names: Any,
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
    reading = Reading(input_format, names=names, **{x: options.pop(x) for x in READING_OPTIONS})
    column = read_phase(phase)
    has_dimensions = temperature is None and not reference and bool(find_column(column)[1])
    is_run = bool(method or anchors or plot or has_dimensions)
    if time_range and not plot:
        raise click.UsageError("--time-range limits the picture, so it needs --plot")
    if temperature is not None and "oven" in method:
        raise click.UsageError("give --temperature or --oven, not both")
    if reference and is_run:
        raise click.UsageError("--reference is for isothermal retention; a run takes --anchor")
    _check_outputs(plot, output, list(column.values()) if isinstance(column, dict) else [])

    given = list(read_solutes(solutes, reading))
    items = by_name(given)
    if is_run:
        if temperature is not None:
            method["oven"] = temperature
        known = [read_anchors(argument, set(items.index), names) for argument in anchors]
        pairs = [pair for each in known for pair in each]
        frame = predict_chromatogram(items, column, anchors=pairs, **method, **options)
        _check_files_are_used(anchors, known, frame.attrs["warnings"])
    else:
        standard = solute_of(reference, names) if reference else None
        frame = predict_retention(items, column, temperature, standard, **options)

    peaks = peak_records(frame, given, "elution_order")
    if plot:
        draw_chromatogram(frame, plot, time_range=time_range)
    if output:
        save_peaks(peaks, frame.attrs.get("description"), output)
    if as_json:
        records = [peak.values for peak in peaks]
        echo_json({**frame.attrs, "peaks": records} if is_run else records)
    elif not output:
        echo_run(peaks, frame.attrs) if is_run else echo_isothermal(peaks)
    if not as_json:
        echo_peak_warnings(peaks)
    report_failures(peaks, options["strict"])


def _check_files_are_used(
    arguments: Sequence[str], anchors: Sequence[Sequence[Any]], notes: Sequence[Notice]
) -> None:
    set_aside = {note.data["place"]: note for note in notes if note.kind == "anchor_set_aside"}
    start = 0
    for argument, each in zip(arguments, anchors):
        if is_file(argument) and set(range(start, start + len(each))) <= set(set_aside):
            template = (
                "no anchor of {path} can be used ({first}); check the method, "
                "and that the times are in minutes or have a heading such as RT (s)"
            )
            raise L16Error(Notice("no_anchor", template, path=argument, first=set_aside[start]))
        start += len(each)


def _check_outputs(plot: str | None, output: str | None, systems: list[str]) -> None:
    if plot:
        picture_kind(plot)
    check_table_path(output)
    # Other inputs are plain arguments, which every command spares.
    for destination in filter(None, (plot, output)):
        refuse_overwriting(systems, destination)

"""`annotate`."""

from __future__ import annotations

import signal
import sys
import threading
from typing import Any

import click

from ..batch.annotate import annotate_file
from ..errors import L16Error, Notice
from ..formats.sources import INPUT_FORMATS, OUTPUT_FORMATS
from ..gc.derivatives import REAGENTS
from ..phases.indices import INDEX_PHASES
from ..properties.catalogue import PROPERTIES
from ..properties.conversions import UNITS
from . import common
from .conditions import handbook_option, ph_option
from .names import names_option

_TERMINATED = 128 + signal.SIGTERM  # the status that a shell gives


@click.command()
@click.argument("source")
@click.option("-o", "--output", default="-", help="The output file.  [default: standard output]")
@common.method_option
@click.option(
    "-p",
    "--properties",
    multiple=True,
    metavar="NAMES",
    help=f"`all`, or some of {', '.join(PROPERTIES)}. `log_vp@60` is log_vp at 60 °C, and "
    "`l16chem properties --help` says what each name means.",
)
@click.option(
    "--phases",
    multiple=True,
    metavar="PHASES",
    help="Add log K for each: `toluene` (from air), `water/toluene`, or a saved system's file.",
)
@click.option("--temperature", type=float, metavar="°C", help="For --phases.  [default: 25]")
@ph_option
@click.option(
    "--units",
    multiple=True,
    metavar="UNITS",
    help=f"Also give the properties in these: {', '.join(UNITS)}.",
)
@click.option(
    "--derivatize", type=click.Choice(REAGENTS), help="Score each structure's derivative for GC."
)
@click.option(
    "--fill-index",
    type=click.Choice(list(INDEX_PHASES)),
    help="Write this into an MSP library's own index field, where that is empty.",
)
@click.option(
    "--kinds", is_flag=True, help="Add the kinds of the warnings and errors, for scripts."
)
@names_option
@click.option(
    "--strict", is_flag=True, help="Refuse salts and charged forms, and exit 1 if any record fails."
)
@common.model_option
@common.measured_option
@handbook_option
@common.patterns_option
@click.option("-j", "--jobs", default=1, help="Worker processes; -1 for one per core.")
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
@click.option("--input-format", type=click.Choice(INPUT_FORMATS))
@click.option("--output-format", type=click.Choice(OUTPUT_FORMATS))
@common.table_options
@click.option("-q", "--quiet", is_flag=True, help="Print nothing but errors.")
def annotate(
    source: str, output: str, properties: tuple[str, ...], quiet: bool, **options: Any
) -> None:
    """Add log L16 to every record of a file, or of standard input if SOURCE is -.

    It reads SDF, MOL, SMILES, CSV, TSV, Excel, Parquet and MSP, and also writes an HTML
    report. A record that fails keeps its place and says why.
    """
    if threading.current_thread() is threading.main_thread():
        # Leave by an exception, so that the temporary output is removed.
        previous = signal.signal(signal.SIGTERM, lambda *_: sys.exit(_TERMINATED))
        click.get_current_context().call_on_close(lambda: signal.signal(signal.SIGTERM, previous))
    progress = sys.stderr.isatty() and not quiet
    summary = annotate_file(
        source, output, properties=",".join(properties), progress=progress, **options
    )
    counts = (
        f"{summary.predicted} predicted ({summary.warned} with warnings), {summary.failed} failed"
    )
    if not quiet:
        common.echo_notes(summary.notes)
    if summary.failed and (options["strict"] or not summary.predicted):
        template = "{counts}; the first is {first}"
        raise L16Error(
            Notice("failed_records", template, counts=counts, first=summary.first_failure)
        )
    if not quiet:
        click.echo(counts, err=True)

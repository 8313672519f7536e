"""`rank-candidates`."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import click

from ..errors import L16Error, Notice
from ..formats.headings import Quantity
from ..formats.records import Reading
from ..formats.sources import INPUT_FORMATS
from ..formats.structures import read_structure
from ..formats.user_tables import UserRow, read_table
from ..gc import candidates
from ..gc.ladders import (
    RETENTION_INDEX,
    RETENTION_TIME,
    as_ladder,
    index_on_ladder,
    refuse_predictions,
)
from . import common
from .common import echo_json, echo_notes, echo_warnings
from .gc_inputs import READING_OPTIONS, GivenSolute, by_name, is_file, read_anchors, read_solutes
from .gc_outputs import (
    check_table_path,
    derivatize_option,
    echo_brief,
    echo_peak_warnings,
    peak_records,
    report_failures,
    save_peaks,
)
from .names import names_option

_PEAK = Quantity("peak", "the peak", "(peak|feature|unknown)(id|no|nr|number|name|label)?")
_BRIEF = {
    "peak": ("peak", None),
    "observed_index": ("observed", 0),
    "rank": ("rank", None),
    "solute": ("candidate", None),
    "retention_index": ("index", 0),
    "retention_index_sd": ("sd", 0),
    "difference": ("difference", 0),
    "probability": ("probability", 2),
    "fits": ("fits", None),
    "in_domain": ("in_domain", None),
}


@dataclass
class _Peak:
    label: str
    observed: float | None  # an index, or minutes where there is a ladder
    candidates: list[GivenSolute] = field(default_factory=list)


@click.command()
@click.argument("solutes", nargs=-1, required=True, metavar="CANDIDATES...")
@click.option("--index", "--ri", type=float, help="The peak's observed linear retention index.")
@click.option("--time", type=float, help="Or its time in minutes, with --ladder.")
@click.option(
    "--ladder",
    multiple=True,
    metavar="FILE|C12=MIN",
    help="The times of n-alkanes under the same method.",
)
@click.option("--phase", default="5-phenyl", show_default=True, help="A phase or a trade name.")
@click.option(
    "--index-sd",
    type=float,
    default=candidates.INDEX_SD,
    show_default=True,
    help="Of the observed index.",
)
@derivatize_option
@click.option("-o", "--output", metavar="FILE", help="Save the result, as .csv or .tsv.")
@names_option
@click.option("--input-format", type=click.Choice(INPUT_FORMATS))
@common.table_options
@common.descriptor_options
@common.json_option
def rank_candidates(
    solutes: tuple[str, ...],
    index: float | None,
    time: float | None,
    ladder: tuple[str, ...],
    output: str | None,
    names: Any,
    input_format: str | None,
    as_json: bool,
    **options: Any,
) -> None:
    """Weigh candidate structures for a GC peak against its observed retention index.

    CANDIDATES are structures or files of them. Without --index or --time they are a peak table,
    with a row for each candidate, its peak's RI (or RT, with --ladder), and perhaps a column peak.
    """
    if index is not None and (time is not None or ladder):
        raise click.UsageError("give --index, or a time with --ladder, not both")
    if time is not None and not ladder:
        raise click.UsageError("--time needs --ladder, the times of n-alkanes")
    check_table_path(output)
    reading = Reading(input_format, names=names, **{x: options.pop(x) for x in READING_OPTIONS})
    timed = [anchor for argument in ladder for anchor in read_anchors(argument, (), names)]
    echo_warnings(solute.message for solute, _ in timed if isinstance(solute, L16Error))
    alkanes = as_ladder(timed) if ladder else None
    if (observed := time if index is None else index) is not None:
        peaks = [_Peak("", observed, list(read_solutes(solutes, reading)))]
    elif len(solutes) == 1 and is_file(solutes[0]):
        peaks = _read_peaks(solutes[0], RETENTION_TIME if ladder else RETENTION_INDEX, reading)
    else:
        raise click.UsageError("give --index, or --time with --ladder, or one peak table")

    results = [list(_ranked(peak, alkanes, options, len(peaks) == 1)) for peak in peaks]
    rows = [row for result in results for row in result]
    if output:
        save_peaks(rows, None, output)
    if as_json:
        echo_json([row.values for row in rows])
    elif not output:
        has_labels = any(peak.label for peak in peaks)
        echo_brief(rows, {name: x for name, x in _BRIEF.items() if has_labels or name != "peak"})
    for peak, result in zip(peaks, results):
        if not as_json:
            echo_peak_warnings(result, f"peak {peak.label}: " if peak.label else "")
    report_failures(rows, options["strict"])


def _ranked(
    peak: _Peak, ladder: dict[int, float] | None, options: dict[str, Any], is_only: bool
) -> Iterator[Any]:
    """A peak whose index cannot be used keeps its rows, with the error."""
    items, index = by_name(peak.candidates), None
    try:
        if peak.observed is None:
            raise L16Error(Notice("missing", "its peak has no index or time"))
        index = index_on_ladder(peak.observed, ladder) if ladder else peak.observed
        candidates.check_index("index", index)
    except L16Error as error:
        if is_only:
            raise
        items[:], index = error, None
    frame = candidates.rank_candidates(items, index or candidates.INDEX_LIMITS[0], **options)
    frame = frame.assign(peak=peak.label, observed_index=index)
    yield from peak_records(frame, peak.candidates, "rank")


def _read_peaks(path: str, quantity: Quantity, reading: Reading) -> list[_Peak]:
    """Rows belong together by their column `peak`, or else by their index or time."""
    table = read_table(path, [quantity, _PEAK], reading)
    refuse_predictions(table)
    if not table.has(quantity):
        template = (
            "{title} has no column of observed indices (RI), or of times (RT) with --ladder; "
            "for a single peak, give --index"
        )
        raise L16Error(Notice("no_values", template, title=table.title))
    echo_notes(table.notes)
    peaks: dict[Any, _Peak] = {}
    for row in table.rows:
        observed, label = row.number(quantity), row.text(_PEAK)
        key = label or (row.place if observed is None else observed)
        peak = peaks.setdefault(key, _Peak(label or row.text(quantity), observed))
        if peak.observed is None:
            peak.observed = observed
        elif observed not in (None, peak.observed):
            template = "the peak {peak} has two values of {label}, {first:g} and {second:g}"
            data = {"peak": label, "first": peak.observed, "second": observed}
            raise row.error(Notice("two_values", template, label=quantity.label, **data))
        peak.candidates.append(_candidate(row))
    return list(peaks.values())


def _candidate(row: UserRow) -> GivenSolute:
    record = row.record
    echo_warnings(f"{row.place}: {warning}" for warning in row.warnings())
    try:
        is_drawn = row.given is not None
        item = (
            read_structure(row.given, record.is_block, record.error)
            if is_drawn
            else row.structure()
        )
    except L16Error as error:
        item = error
    return GivenSolute(
        row.name or (item if isinstance(item, str) else row.place), item, False, record.fields
    )

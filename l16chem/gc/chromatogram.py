"""A temperature-programmed run, from structures."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ..base.arrays import Floats
from ..base.constants import ZERO_CELSIUS
from ..chem.structure import StructureLike
from ..errors import L16Error, Notice, check_number
from ..measurements.measured import TableLike
from ..phases.analytes import CARBONS, alkane_design
from ..phases.gc_method import USUAL_OVEN, GcMethod
from ..phases.migration import LN10
from ..phases.stationary import RAMP_SLACK
from ..predict.options import ModelLike, make_options
from ..results.column import Remark
from ..results.descriptors import Descriptors
from ..results.prediction import Z95
from .anchors import MISSTATED, MOST_ANCHORS
from .column_lookup import GcColumn, PhaseLike, column_remarks, describe_analytes, find_column
from .derivatives import derivatives_of
from .ladders import alkane_carbons
from .method_text import DIAMETER, FILM, LENGTH, describe_method, method_arguments, read_method
from .own_column import OwnColumn
from .peak_errors import alkane_index, probability_below
from .peak_table import items_and_index, names_in, peak_table, placed, smiles_of, with_derivatives
from .run import Run, simulate

if TYPE_CHECKING:
    import pandas as pd

HALF_HEIGHT = math.sqrt(8 * math.log(2))  # a peak's width there, in σ
_HARDLY_RETAINED = 0.1  # of its time in the film


def predict_chromatogram(
    solutes: Iterable[StructureLike | Descriptors],
    phase: PhaseLike = "5-phenyl",
    oven: str | float = USUAL_OVEN,
    *,
    length: float | str = LENGTH,
    diameter: float | str = DIAMETER,
    film: float | str = FILM,
    gas: str = "He",
    flow: float | str | None = None,
    pressure: float | str | None = None,
    velocity: float | str | None = None,
    outlet: str | float = "vacuum",
    anchors: Mapping[Any, float] | Iterable[tuple[Any, float]] | None = None,
    derivatize: str | None = None,
    strict: bool = False,
    model: ModelLike = None,
    measured: TableLike | None = None,
) -> pd.DataFrame:
    """The peaks of a run, one row per solute in the order given. Times are in minutes.

    phase      a trade name, perhaps with maker and dimensions, or your own systems by temperature
    oven       "40 °C for 1 min, then 10 °C/min to 300 °C", or "40 (1) > 10/min > 300"
    length, diameter, film   in m, mm and µm, or with a unit
    gas        He, H2 or N2, at a constant `flow` (mL/min; 1 by default), `velocity` (cm/s)
               or `pressure` (kPa absolute, or as in "10 psig")
    outlet     "vacuum", "atmosphere", a detector such as "MS" or "FID", or kPa
    derivatize "tms" scores the derivatives of solutes and anchors
    anchors    times from your own run, by structure, by a solute's name or as "C12"

    A failed solute says why in `error`, and one that is still on the column when the run ends has
    `eluted` False and no time. `attrs` repeats the method. The other keywords are those of
    `predict_descriptors`.
    """
    column, dimensions = find_column(phase)
    method, notes = read_method(
        oven, length, diameter, film, gas, flow, pressure, outlet, velocity, dimensions
    )
    options = make_options(strict=strict, model=model, measured=measured)
    if isinstance(column, OwnColumn):
        _check_own(column, method)
    items, index = items_and_index(solutes)
    items = derivatives_of(items, derivatize, strict, names_in(index))
    analytes, described, failed = describe_analytes(items, options, column)
    size = len(analytes)

    labels, structures, minutes = _anchors(anchors, items, index)
    structures = derivatives_of(structures, derivatize, strict)
    known, _, unread = describe_analytes(structures, options, column)
    usable = [place for place in range(len(labels)) if place not in unread]
    run = simulate(column, method, analytes + known, minutes[usable])
    template = "the anchor {anchor} is set aside: {why}"
    notes += [
        Notice("anchor_set_aside", template, anchor=labels[place], place=place, why=error.message)
        for place, error in unread.items()
    ]
    notes += _anchor_notes(run, labels, minutes, usable, size)

    values = _values(run, method, size) | {"smiles": smiles_of(described)}
    remarks = [
        *column_remarks(column, described, run.peaks.kelvin[:size] - ZERO_CELSIUS, RAMP_SLACK),
        *_timing_remarks(run, method, values),
        *(Remark(np.ones(size, dtype=bool), note, is_doubt=False) for note in notes),
    ]
    frame = peak_table(values, described, remarks, failed, index)
    frame = with_derivatives(frame, items) if derivatize else frame
    frame.attrs = _record(column, method, run) | {"warnings": notes}
    return frame


def _anchor_notes(
    run: Run, labels: Sequence[str], minutes: Floats, usable: Sequence[int], first_row: int
) -> list[Notice]:
    template = (
        "the anchor {anchor} is set aside: it is expected at {expected:.4g} min, not {given:g}"
    )
    notes = []
    for place, is_kept, expected in zip(usable, run.anchoring.kept, run.peaks.time[first_row:]):
        if not is_kept:
            times = {"expected": float(expected), "given": float(minutes[place])}
            notes.append(
                Notice("anchor_set_aside", template, anchor=labels[place], place=place, **times)
            )
    if run.anchoring.leeway is MISSTATED:
        template = "the anchors are far from this method's times: check its column and flow"
        notes.append(Notice("anchors_far", template))
    return notes


def _values(run: Run, method: GcMethod, size: int) -> dict[str, Any]:
    time, sigma, rows = run.peaks.time, run.peaks.sigma, np.arange(size)
    eluted = time[:size] <= method.oven.end
    index, index_sd = alkane_index(time, run.errors, rows)
    off_scale = ~np.isclose(index, np.clip(index, 100 * CARBONS.min(), 100 * CARBONS.max()))
    index[off_scale] = index_sd[off_scale] = np.nan
    each = {
        "retention_time": time[:size],
        "retention_time_sd": run.errors.sd((1, rows)),
        "elution_temperature": method.oven.at(time[:size]),
        "width": HALF_HEIGHT * sigma[:size],
        "retention_index": index,
        "retention_index_sd": index_sd,
    }
    order = np.argsort(time[:size], kind="stable")[: eluted.sum()]
    first, second = order[:-1], order[1:]
    gap, gap_sd = time[second] - time[first], run.errors.sd((1, first), (-1, second))
    touching = 2 * (sigma[first] + sigma[second])  # the gap at a resolution of 1
    overlap = probability_below(touching, gap, gap_sd) - probability_below(-touching, gap, gap_sd)
    return {
        **{name: np.where(eluted, value, np.nan) for name, value in each.items()},
        "elution_order": placed(np.arange(len(order)) + 1, order, size),
        "resolution": placed(gap / touching, first, size),
        "p_before_next": placed(probability_below(time[second], time[first], gap_sd), first, size),
        "p_overlap": placed(overlap, first, size),
        "eluted": eluted,
    }


def _timing_remarks(run: Run, method: GcMethod, values: Mapping[str, Any]) -> list[Remark]:
    end, size = method.oven.end, len(values["eluted"])
    time, peaks = values["retention_time"], run.peaks

    def left_behind(row: int) -> str:
        more = peaks.time[row] - end
        wait = f"about {max(float(f'{more:.2g}'), 0.1):g} min more" if more < 600 else "many hours"
        template = (
            "still on the column when the run ends at {end:.4g} min; it needs {wait} at {last:g} °C"
        )
        return Notice("not_eluted", template, end=end, wait=wait, last=method.oven.celsius[-1])

    late = time + Z95 * values["retention_time_sd"] > end
    in_film = (peaks.per_log_k / peaks.per_hold_up)[:size] / LN10  # share of its time
    early = values["eluted"] & (in_film < _HARDLY_RETAINED)
    return [
        Remark(~values["eluted"], left_behind, is_doubt=False),
        Remark(
            late,
            Notice("may_not_elute", "may still be on the column when the run ends"),
            is_doubt=False,
        ),
        Remark(
            early,
            Notice("unretained", "hardly retained, so it comes with the solvent"),
            is_doubt=False,
        ),
    ]


def _anchors(anchors: Any, items: Sequence[Any], index: Any) -> tuple[list[str], list[Any], Floats]:
    """Each anchor's label, structure and time. A solute's name stands for its structure."""
    named = {} if index is None else dict(zip(index, items))
    pairs = anchors.items() if hasattr(anchors, "items") else () if anchors is None else anchors
    try:
        given = [(solute, minutes) for solute, minutes in pairs]
    except (TypeError, ValueError):
        template = "anchors are pairs of a solute and its time in minutes"
        raise L16Error(Notice("bad_method", template, field="anchors")) from None
    if len(given) > MOST_ANCHORS:
        template = "there are {given} anchors, and the limit is {limit}"
        data = {"field": "anchors", "given": len(given), "limit": MOST_ANCHORS}
        raise L16Error(Notice("limit", template, **data))
    labels, structures, times = [], [], []
    for place, (solute, minutes) in enumerate(given, 1):
        labels.append(solute if isinstance(solute, str) else f"number {place}")
        if isinstance(solute, str | int) and solute in named:
            solute = named[solute]
        elif isinstance(solute, str) and (carbons := alkane_carbons(solute)):
            solute = "C" * carbons
        try:
            times.append(check_number("its time", minutes, 0, "min"))
        except L16Error as error:
            times.append(math.nan)
            solute = error
        structures.append(solute)
    return labels, structures, np.array(times)


def _check_own(column: OwnColumn, method: GcMethod) -> None:
    if len(column.celsius) < 2 and set(method.oven.celsius) != set(column.celsius):
        template = (
            "for an oven programme your own column needs systems at two or more temperatures, "
            'such as phase={{60: "cold.json", 140: "hot.json"}} or --phase 60=cold.json --phase …'
        )
        raise L16Error(Notice("bad_method", template, field="phase"))
    decane = alkane_design(np.array(10))
    log_k = column.constants(np.add(column.celsius, ZERO_CELSIUS)) @ decane
    for place in np.flatnonzero(np.diff(log_k) >= 0).tolist():
        cold, hot = column.celsius[place : place + 2]
        template = (
            "your column retains decane no less at {hot:g} °C than at {cold:g} °C; "
            "check the systems' temperatures, and that all are for log k"
        )
        raise L16Error(Notice("bad_method", template, field="phase", hot=hot, cold=cold))


def _record(column: GcColumn, method: GcMethod, run: Run) -> dict[Any, Any]:
    """Plain values, so that the frame can be saved with them."""
    phase = column.name if isinstance(column, OwnColumn) else column.id
    anchors = int(run.anchoring.kept.sum())
    anchored = f"; anchored on {anchors} peak{'s' * (anchors > 1)}" if anchors else ""
    start = np.array(method.oven.celsius[0] + ZERO_CELSIUS)
    return {
        "method": {"phase": phase, **method_arguments(method)},
        "description": f"{column.name}; {describe_method(method)}{anchored}",
        "anchors": anchors,
        "hold_up_time": float(method.hold_up(start)) / 60 * run.anchoring.hold_up_factor,
    }

"""A temperature-programmed run, from structures."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ..base.arrays import Floats
from ..base.constants import ZERO_CELSIUS
from ..chem.structure import StructureLike
from ..errors import L16Error, check_number
from ..measurements.measured import TableLike
from ..predict.options import ModelLike, make_options
from ..results.column import Remark
from ..results.descriptors import Descriptors
from ..results.prediction import Z95
from .analytes import CARBONS, describe_analytes
from .anchors import MISSTATED, alkane_named
from .columns import PhaseLike, Stationary, column_remarks, find_column
from .method import Method, make_method
from .oven import USUAL_OVEN
from .own_column import OwnColumn
from .run import Run, simulate
from .table import items_and_index, peak_table, placed
from .uncertainty import alkane_index, probability_below

if TYPE_CHECKING:
    import pandas as pd

HALF_HEIGHT = math.sqrt(8 * math.log(2))  # a peak's width there, in σ
_SLACK = 15  # °C beyond the fitted temperatures, for the mean along a band's way


def predict_chromatogram(
    solutes: Iterable[StructureLike | Descriptors],
    phase: PhaseLike = "5-phenyl",
    oven: str | float = USUAL_OVEN,
    *,
    length: float = 30,
    diameter: float = 0.25,
    film: float = 0.25,
    gas: str = "He",
    flow: float | None = None,
    pressure: float | None = None,
    outlet: str | float = "vacuum",
    anchors: Mapping[Any, float] | Iterable[tuple[Any, float]] | None = None,
    strict: bool = False,
    model: ModelLike = None,
    measured: TableLike | None = None,
) -> pd.DataFrame:
    """The peaks of a run, one row per solute in the order given. Times are in minutes.

    phase      a shipped phase or a name on the box, or your own systems by their temperatures
    oven       °C with holds in minutes, and rates between them: "40 (1) > 10/min > 300 (3)"
    length, diameter, film   in m, mm and µm
    gas        He, H2 or N2, at a constant `flow` (mL/min; 1 by default)
               or `pressure` (kPa, absolute)
    outlet     "vacuum", "atmosphere", or kPa
    anchors    times from your own run, by structure, by a solute's name or as "C12"

    A failed solute says why in `error`, and one that is still on the column when the run ends has
    `eluted` False and no time. `attrs` repeats the method. The other keywords are those of
    `predict_descriptors`.
    """
    method = make_method(oven, length, diameter, film, gas, flow, pressure, outlet)
    options = make_options(strict=strict, model=model, measured=measured)
    column = find_column(phase)
    if isinstance(column, OwnColumn):
        _check_own(column, method)
    items, index = items_and_index(solutes)
    analytes, described, failed = describe_analytes(items, options, column.corrections)
    size = len(analytes)

    labels, structures, minutes = _anchors(anchors, items, index)
    known, _, unread = describe_analytes(structures, options, column.corrections)
    usable = [place for place in range(len(labels)) if place not in unread]
    run = simulate(column, method, analytes + known, minutes[usable])
    notes = [f"the anchor {labels[place]} is set aside: {why}" for place, why in unread.items()]
    for place, kept, expected in zip(usable, run.lesson.kept, run.peaks.time[size:]):
        if not kept:
            why = f"it is expected at {expected:.4g} min, not {minutes[place]:g}"
            notes.append(f"the anchor {labels[place]} is set aside: {why}")
    if run.lesson.trust is MISSTATED:
        notes.append("the anchors are far from this method's times: check its column and flow")

    values = _values(run, method, size)
    values["smiles"] = np.array([s.smiles if s else "" for s in described.structures], dtype=object)
    remarks = [
        *column_remarks(column, described, run.peaks.kelvin[:size] - ZERO_CELSIUS, _SLACK),
        *_timing_remarks(run, method, values),
        *(Remark(np.ones(size, dtype=bool), note, is_doubt=False) for note in notes),
    ]
    frame = peak_table(values, described, remarks, failed, index)
    frame.attrs = _record(column, method, run)
    return frame


def _values(run: Run, method: Method, size: int) -> dict[str, Floats]:
    time, sigma, rows = run.peaks.time, run.peaks.sigma, np.arange(size)
    eluted = time[:size] <= method.oven.end
    index, index_sd = alkane_index(time, run.errors, rows)
    off_scale = ~(np.abs(index - 100 * CARBONS.mean()) <= 50 * np.ptp(CARBONS) + 1e-6)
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


def _timing_remarks(run: Run, method: Method, values: Mapping[str, Floats]) -> list[Remark]:
    end, size = method.oven.end, len(values["eluted"])
    time, peaks = values["retention_time"], run.peaks

    def left_behind(row: int) -> str:
        more = peaks.time[row] - end
        wait = f"about {max(float(f'{more:.2g}'), 0.1):g} min more" if more < 600 else "many hours"
        return (
            f"still on the column when the run ends at {end:.4g} min; "
            f"it needs {wait} at {method.oven.celsius[-1]:g} °C"
        )

    late = time + Z95 * values["retention_time_sd"] > end
    in_film = (peaks.per_log_k / peaks.per_hold_up)[:size] / math.log(10)  # share of its time
    early = values["eluted"] & (in_film < 0.1)
    return [
        Remark(~values["eluted"], left_behind, is_doubt=False),
        Remark(late, "may still be on the column when the run ends", is_doubt=False),
        Remark(early, "hardly retained, so it comes with the solvent", is_doubt=False),
    ]


def _anchors(anchors: Any, items: Sequence[Any], index: Any) -> tuple[list[str], list[Any], Floats]:
    """Each anchor's label, structure and time. A solute's name stands for its structure."""
    named = {} if index is None else dict(zip(index, items))
    pairs = anchors.items() if hasattr(anchors, "items") else () if anchors is None else anchors
    try:
        given = [(solute, minutes) for solute, minutes in pairs]
    except (TypeError, ValueError):
        raise L16Error("anchors are pairs of a solute and its time in minutes") from None
    labels, structures, times = [], [], []
    for place, (solute, minutes) in enumerate(given, 1):
        labels.append(solute if isinstance(solute, str) else f"number {place}")
        if isinstance(solute, str | int) and solute in named:
            solute = named[solute]
        elif isinstance(solute, str):
            solute = alkane_named(solute) or solute
        try:
            times.append(check_number("its time", minutes, 0, "min"))
        except L16Error as error:
            times.append(math.nan)
            solute = error
        structures.append(solute)
    return labels, structures, np.array(times)


def _check_own(column: OwnColumn, method: Method) -> None:
    if len(column.celsius) < 2 and set(method.oven.celsius) != set(column.celsius):
        raise L16Error(
            "for an oven programme your own column needs systems at two or more temperatures, "
            'such as phase={60: "cold.json", 140: "hot.json"} or --phase 60=cold.json --phase …'
        )
    decane = [1, 0, 0, 0, 0, 1.5176, 4.686]
    log_k = column.constants(np.add(column.celsius, ZERO_CELSIUS)) @ decane
    for place in np.flatnonzero(np.diff(log_k) >= 0).tolist():
        cold, hot = column.celsius[place : place + 2]
        raise L16Error(
            f"your column retains decane no less at {hot:g} °C than at {cold:g} °C; "
            "check the systems' temperatures, and that all are for log k"
        )


def _record(column: Stationary, method: Method, run: Run) -> dict[Any, Any]:
    """Plain values, so that the frame can be saved with them."""
    phase = column.name if isinstance(column, OwnColumn) else column.id
    anchors = int(run.lesson.kept.sum())
    anchored = f"; anchored on {anchors} peak{'s' * (anchors > 1)}" if anchors else ""
    start = np.array(method.oven.celsius[0] + ZERO_CELSIUS)
    return {
        "method": {"phase": phase, **method.arguments()},
        "description": f"{column.name}; {method}{anchored}",
        "hold_up_time": float(method.hold_up(start)) / 60 * run.lesson.hold_up_factor,
    }

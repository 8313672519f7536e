"""Isothermal GC retention: log k, relative retention, elution order and Kovats index."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from ..base.constants import ZERO_CELSIUS
from ..chem.structure import StructureLike
from ..errors import L16Error, Notice, check_number
from ..measurements.measured import TableLike
from ..phases.analytes import alkanes
from ..phases.stationary import LOG_K_RANGE, StationaryPhase
from ..predict.options import ModelLike, make_options
from ..results.column import Remark
from ..results.descriptors import Descriptors
from .column_lookup import GcColumn, PhaseLike, column_remarks, describe_analytes, find_column
from .derivatives import derivatives_of
from .peak_errors import alkane_index, log_k_errors, probability_below
from .peak_table import items_and_index, names_in, peak_table, placed, with_derivatives

if TYPE_CHECKING:
    import pandas as pd


def predict_retention(
    solutes: Iterable[StructureLike | Descriptors],
    phase: PhaseLike = "5-phenyl",
    temperature: float | None = None,
    reference: StructureLike | Descriptors | None = None,
    *,
    derivatize: str | None = None,
    strict: bool = False,
    model: ModelLike = None,
    measured: TableLike | None = None,
) -> pd.DataFrame:
    """One row per solute, in the order given; a failed one says why in `error`.

    `phase` names a shipped phase, at `temperature` in °C (100 by default), or is your own `System`
    for log k or its file, or several of them by their temperatures. Retention is relative to
    `reference`, or else to the first peak. `p_before_next` is the probability that a peak does
    come before the next one. `derivatize="tms"` scores the derivatives. The other keywords are
    those of `predict_descriptors`.
    """
    options = make_options(strict=strict, model=model, measured=measured)
    column, _ = find_column(phase)
    celsius = _temperature(column, temperature)
    items, index = items_and_index(solutes)
    items = derivatives_of(items, derivatize, strict, names_in(index))
    analytes, described, failed = describe_analytes(items, options, column)
    size, rows = len(analytes), np.arange(len(analytes))

    analytes += alkanes()
    kelvin = np.full(len(analytes), celsius + ZERO_CELSIUS)
    constants = column.constants(kelvin[:1])[0]
    positions = (analytes.design * constants).sum(axis=1)
    if positions[-1] <= positions[-2]:
        template = "in {column} longer alkanes are retained no longer, so it has no index"
        raise L16Error(Notice("bad_method", template, field="phase", column=column.name))
    errors = log_k_errors(column, analytes, kelvin)
    kovats, kovats_sd = alkane_index(positions, errors, rows)

    log_k = positions[:size]
    start = log_k.min(initial=np.inf)
    if reference is not None:
        standard, _, refused = describe_analytes(
            derivatives_of([reference], derivatize, strict), options, column
        )
        if refused:
            raise refused[0]
        start = (standard.design * constants).sum()
    order = np.argsort(log_k, kind="stable")
    first, second = order[:-1], order[1:]
    p = probability_below(log_k[second], log_k[first], errors.sd((1, first), (-1, second)))
    with np.errstate(over="ignore"):
        values = {
            "log_k": log_k,
            "log_k_sd": errors.sd((1, rows)),
            "relative_retention": 10 ** (log_k - start),
            "kovats": kovats,
            "kovats_sd": kovats_sd,
            "elution_order": placed(rows + 1, order, size),
            "p_before_next": placed(p, first, size),
        }
    remarks = column_remarks(column, described, np.full(size, celsius))
    if isinstance(column, StationaryPhase):
        low, high = LOG_K_RANGE
        remarks.append(
            Remark(log_k < low, Notice("too_early", "elutes too early at this temperature"))
        )
        remarks.append(
            Remark(log_k > high, Notice("too_late", "elutes too late at this temperature"))
        )
    frame = peak_table(values, described, remarks, failed, index)
    return with_derivatives(frame, items) if derivatize else frame


def _temperature(column: GcColumn, temperature: float | None) -> float:
    if isinstance(column, StationaryPhase) or len(column.celsius) > 1:
        celsius = 100 if temperature is None else temperature
        return check_number("temperature", celsius, -ZERO_CELSIUS, "°C")
    if temperature is not None and temperature not in column.celsius:
        template = "your own column holds only at the temperature that it was fitted at"
        raise L16Error(Notice("bad_method", template, field="temperature"))
    return column.celsius[0] if column.celsius else 100

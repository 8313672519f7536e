"""Isothermal GC retention: log k, relative retention, elution order and Kovats index."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from ..base.constants import ZERO_CELSIUS
from ..chem.structure import StructureLike
from ..errors import L16Error, check_number
from ..measurements.measured import TableLike
from ..predict.options import ModelLike, make_options
from ..results.column import Remark
from ..results.descriptors import Descriptors
from .analytes import alkanes, describe_analytes
from .columns import PhaseLike, Stationary, column_remarks, find_column
from .phases import LOG_K_RANGE, Phase
from .table import items_and_index, peak_table, placed
from .uncertainty import alkane_index, log_k_errors, probability_below

if TYPE_CHECKING:
    import pandas as pd


def predict_retention(
    solutes: Iterable[StructureLike | Descriptors],
    phase: PhaseLike = "5-phenyl",
    temperature: float | None = None,
    reference: StructureLike | Descriptors | None = None,
    *,
    strict: bool = False,
    model: ModelLike = None,
    measured: TableLike | None = None,
) -> pd.DataFrame:
    """One row per solute, in the order given; a failed one says why in `error`.

    `phase` names a shipped phase, at `temperature` in °C (100 by default), or is your own `System`
    for log k or its file, or several of them by their temperatures. Retention is relative to
    `reference`, or else to the first peak. `p_before_next` is the probability that a peak does
    come before the next one. Keywords are those of `predict_descriptors`.
    """
    options = make_options(strict=strict, model=model, measured=measured)
    column = find_column(phase)
    celsius = _temperature(column, temperature)
    items, index = items_and_index(solutes)
    analytes, described, failed = describe_analytes(items, options, column.corrections)
    size, rows = len(analytes), np.arange(len(analytes))

    analytes += alkanes(column.corrections)
    kelvin = np.full(len(analytes), celsius + ZERO_CELSIUS)
    constants = column.constants(kelvin[:1])[0]
    positions = (analytes.design * constants).sum(axis=1)
    if positions[-1] <= positions[-2]:
        raise L16Error(
            f"in {column.name} longer alkanes are retained no longer, so it has no index"
        )
    errors = log_k_errors(column, analytes, kelvin)
    kovats, kovats_sd = alkane_index(positions, errors, rows)

    log_k = positions[:size]
    start = log_k.min(initial=np.inf)
    if reference is not None:
        standard, _, refused = describe_analytes([reference], options, column.corrections)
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
    if isinstance(column, Phase):
        remarks.append(Remark(log_k < LOG_K_RANGE[0], "elutes too early at this temperature"))
        remarks.append(Remark(log_k > LOG_K_RANGE[1], "elutes too late at this temperature"))
    return peak_table(values, described, remarks, failed, index)


def _temperature(column: Stationary, temperature: float | None) -> float:
    if isinstance(column, Phase) or len(column.celsius) > 1:
        celsius = 100 if temperature is None else temperature
        return check_number("temperature", celsius, -ZERO_CELSIUS, "°C")
    if temperature is not None and temperature not in column.celsius:
        raise L16Error("your own column holds only at the temperature that it was fitted at")
    return column.celsius[0] if column.celsius else 100

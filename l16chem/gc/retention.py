"""Isothermal GC retention: log k, relative retention, elution order and Kovats index."""

from __future__ import annotations

import math
import os
from collections.abc import Iterable, Sequence
from itertools import pairwise
from pathlib import Path
from statistics import NormalDist
from typing import TYPE_CHECKING, Any

from ..base.constants import ZERO_CELSIUS
from ..base.tables import PathLike
from ..chem.structure import StructureLike
from ..errors import L16Error, check_number
from ..formats.containers import one_column
from ..models.retention_index import INTERCEPT, SLOPE
from ..partition.system import System, apply_system, equation_variance, load_system, log_sp
from ..predict.api import describe
from ..predict.equations import evaluate
from ..predict.measured import TableLike
from ..predict.methods import Options
from ..predict.options import ModelLike, make_options
from ..results.descriptors import Descriptors, Values, values_of
from ..results.property import Property
from .phases import LOG_K_RANGE, Phase, find_phase

if TYPE_CHECKING:
    import pandas as pd

_COLUMNS: dict[str, Any] = {
    **dict.fromkeys(("log_k", "log_k_sd", "relative_retention", "kovats", "kovats_sd"), float),
    "elution_order": "Int64",
    "p_before_next": float,
    "in_domain": bool,
    "warnings": object,
    "error": object,
}


def predict_retention(
    solutes: Iterable[StructureLike | Descriptors],
    phase: System | PathLike = "5-phenyl",
    temperature: float | None = None,
    reference: StructureLike | Descriptors | None = None,
    *,
    strict: bool = False,
    model: ModelLike = None,
    measured: TableLike | None = None,
) -> pd.DataFrame:
    """One row per solute, in the order given; a failed one says why in `error`.

    `phase` names a shipped phase, at `temperature` in °C (100 by default), or is your own `System`
    for log k or its file. Retention is relative to `reference`, or else to the first peak.
    `p_before_next` is the probability that a peak does come before the next one. Keywords are
    those of `predict_descriptors`.
    """
    import pandas as pd

    options = make_options(strict=strict, model=model, measured=measured)
    system, shipped, doubts = _column(phase, temperature)
    items, index = one_column([solutes] if isinstance(solutes, Descriptors) else solutes)
    rows = [_row(solute, system, shipped, doubts, options) for solute in items]
    peaks = sorted((row for row in rows if not row["error"]), key=lambda row: row["log_k"])
    if peaks:
        start = peaks[0]["log_k"]
        if reference is not None:
            start = log_sp(system, values_of(describe(reference, options)))
        for order, row in enumerate(peaks, 1):
            gap = row["log_k"] - start
            row |= {
                "elution_order": order,
                "relative_retention": 10**gap if gap < 300 else math.inf,
            }
    for first, second in pairwise(peaks):
        spread = math.hypot(first["log_k_sd"], second["log_k_sd"]) or 1e-12
        first["p_before_next"] = NormalDist(0, spread).cdf(second["log_k"] - first["log_k"])
    return pd.DataFrame(rows, index=index, columns=list(_COLUMNS)).astype(_COLUMNS)


def kovats_index(system: System, descriptors: Descriptors) -> Property:
    """100 times the carbon number of the n-alkane that the same equation retains as long."""
    origin = log_sp(system, _alkane(0))
    per_unit = (log_sp(system, _alkane(1)) - origin) / 100
    if per_unit <= 0:
        raise L16Error(
            f"in {system.name} longer alkanes are retained no longer, so it has no index"
        )
    own_error = {"equation": equation_variance(system, values_of(descriptors)) / per_unit**2}
    return evaluate(
        "kovats",
        lambda d: (log_sp(system, d) - origin) / per_unit,
        descriptors,
        "",
        system.name,
        own_error=own_error,
    )


def _alkane(carbons: int) -> Values:
    volume = 0.1409 * carbons + 0.1086
    return {**dict.fromkeys("ESAB", 0), "V": volume, "L": SLOPE * 100 * carbons + INTERCEPT}


def _column(
    phase: System | PathLike, temperature: float | None
) -> tuple[System, Phase | None, list[str]]:
    if isinstance(phase, System | os.PathLike) or Path(phase).is_file():
        if temperature is not None:
            raise L16Error("your own column holds only at the temperature that it was fitted at")
        return phase if isinstance(phase, System) else load_system(phase), None, []
    shipped = find_phase(phase)
    celsius = check_number(
        "temperature", 100 if temperature is None else temperature, -ZERO_CELSIUS, "°C"
    )
    low, high = shipped.temperatures
    inside = low <= celsius <= high
    doubts = [] if inside else [f"{celsius:g} °C is outside the fitted {low:g} to {high:g} °C"]
    return shipped.at(celsius), shipped, doubts


def _row(
    solute: Any, system: System, shipped: Phase | None, doubts: Sequence[str], options: Options
) -> dict[str, Any]:
    try:
        descriptors = describe(solute, options)
    except L16Error as error:
        return {"in_domain": False, "warnings": "", "error": str(error)}
    log_k = apply_system(system, descriptors, "retention" if shipped else "system")
    kovats = kovats_index(system, descriptors)
    if shipped and not LOG_K_RANGE[0] <= log_k.value <= LOG_K_RANGE[1]:
        doubts = [
            *doubts,
            f"elutes too {'early' if log_k.value < 0 else 'late'} at this temperature",
        ]
    notes = ["the index is unchecked: this phase has no n-alkane data"] * bool(
        shipped and not shipped.alkanes
    )
    return {
        "log_k": log_k.value,
        "log_k_sd": log_k.sd,
        "kovats": kovats.value,
        "kovats_sd": kovats.sd,
        "in_domain": log_k.in_domain and not doubts,
        "warnings": "; ".join([*log_k.warnings, *doubts, *notes]),
        "error": "",
    }

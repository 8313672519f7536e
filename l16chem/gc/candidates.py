"""Weigh candidate structures for a peak against its observed retention index."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from ..base.arrays import Floats
from ..chem.structure import StructureLike
from ..errors import L16Error, Notice, check_number
from ..phases.indices import index_column
from ..phases.stationary import StationaryPhase, shipped_phases
from ..predict.items import describe_many
from ..predict.options import ModelLike, make_options
from ..results.column import Remark
from ..results.descriptors import Descriptors
from ..results.prediction import Z95
from .column_text import ShippedColumn, parse_column
from .derivatives import derivatives_of
from .peak_table import items_and_index, names_in, peak_table, smiles_of

if TYPE_CHECKING:
    import pandas as pd

    from ..formats.user_tables import TableLike

INDEX_LIMITS = (100, 10_000)
INDEX_SD = 3  # the repeatability of a measured index
# Errors of an index follow Student's t. This one has the same 95 % interval as the sd.
_DEGREES, _T95 = 3, 3.182


def rank_candidates(
    structures: Iterable[StructureLike | Descriptors],
    index: float,
    phase: str | ShippedColumn = "5-phenyl",
    *,
    index_sd: float = INDEX_SD,
    derivatize: str | None = None,
    strict: bool = False,
    model: ModelLike = None,
    measured: TableLike | None = None,
) -> pd.DataFrame:
    """One row per candidate, in the order given, for a peak with this linear retention `index`.

    `probability` supposes that the compound is among the candidates, and that they were equally
    likely before, so it adds up to 1. `fits` says whether the observed index lies in a candidate's
    95 % interval; if it lies in none, the warnings say so. `index_sd` is that of the observed
    index. The other keywords are those of `predict_chromatogram`.
    """
    check_index("index", index)
    check_index("index_sd", index_sd, low=0)
    stationary = _shipped(phase)
    options = make_options(strict=strict, model=model, measured=measured)
    items, labels = items_and_index(structures)
    items = derivatives_of(items, derivatize, strict, names_in(labels))
    solutes, failed = describe_many(items, options)
    predicted = index_column(solutes, stationary)
    difference, sd = predicted.value - index, np.hypot(predicted.sd, index_sd)
    probability = probabilities(difference, sd)
    values = {
        "smiles": smiles_of(solutes),
        "retention_index": predicted.value,
        "retention_index_sd": predicted.sd,
        "difference": difference,
        "probability": probability,
        "rank": 1.0 + np.searchsorted(np.sort(-probability), -probability),
        "fits": abs(difference) <= Z95 * sd,
    }
    notes = []
    if len(solutes) and not values["fits"].any():
        template = (
            "none of the candidates fits the index {index:.0f}; the nearest is {distance:.0f} "
            "away, so the compound is probably another one"
        )
        notes.append(Notice("none_fits", template, index=index, distance=abs(difference).min()))
    if len(solutes) and failed:
        template = "the probabilities leave out the candidates that have no prediction ({count})"
        notes.append(Notice("candidates_left_out", template, count=len(failed)))
    general = [Remark(np.ones(len(solutes), dtype=bool), note, is_doubt=False) for note in notes]
    frame = peak_table(values, solutes, [*predicted.remarks, *general], failed, labels)
    frame.attrs = {"index": float(index), "phase": stationary.id, "warnings": notes}
    return frame.astype({"rank": "Int64"})


def probabilities(difference: Floats, sd: Floats) -> Floats:
    """By Bayes's rule from equal priors."""
    scale = np.maximum(sd, 1e-3) * Z95 / _T95
    density = (1 + (difference / scale) ** 2 / _DEGREES) ** (-(_DEGREES + 1) / 2) / scale
    return density / (density.sum() or 1)


def check_index(field: str, value: float, low: float = INDEX_LIMITS[0]) -> None:
    high = INDEX_LIMITS[1]
    if not low <= check_number(field, value) <= high:
        template = "{field} is from {low} to {high}, with decane at 1000, not {value:g}"
        raise L16Error(Notice("impossible", template, field=field, low=low, high=high, value=value))


def _shipped(phase: str | ShippedColumn) -> StationaryPhase:
    column = parse_column(phase) if isinstance(phase, str) else phase
    if not isinstance(column, ShippedColumn):
        template = "candidates are ranked on a shipped phase, given by its name, not on a {given}"
        raise L16Error(Notice("bad_method", template, field="phase", given=type(phase).__name__))
    return shipped_phases()[column.phase]

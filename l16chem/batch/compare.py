"""Every method on one structure, side by side."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..base.tables import PathLike
from ..chem.structure import StructureLike, standardize
from ..measurements.measured import TableLike
from ..predict.methods import compare
from ..predict.options import ModelLike, method_inputs, options_for_all
from .request import COLUMNS
from .rows import as_frame, own_warnings, result_row

if TYPE_CHECKING:
    import pandas as pd


def compare_methods(
    structure: StructureLike,
    strict: bool = False,
    *,
    model: ModelLike = None,
    measured: TableLike | None = None,
    patterns: PathLike | None = None,
    dhvap: float | None = None,
    volume: float | None = None,
    anchor: tuple[StructureLike, float] | None = None,
    retention_index: float | None = None,
) -> pd.DataFrame:
    """One row per method: its value, or in `l16_error` why it does not apply.

    It takes the keyword arguments of `predict_smiles`, and passes each to its method.
    """
    inputs = method_inputs(dhvap, volume, anchor, retention_index)
    results = compare(
        standardize(structure, strict), options_for_all(model, measured, patterns, inputs)
    )
    frame = as_frame(
        [result_row(r, own_warnings(r)) for r in results.values()], COLUMNS, list(results)
    )
    return frame.assign(l16_method=list(results)).rename_axis("method")

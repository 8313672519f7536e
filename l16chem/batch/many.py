"""A frame of results for many structures."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import closing
from typing import TYPE_CHECKING, Any

from ..base.tables import PathLike
from ..formats.containers import one_column
from ..measurements.measured import TableLike
from ..partition.requested import PhasesLike
from ..predict.options import ModelLike, make_options
from .request import make_request
from .rows import as_frame
from .spread import spread_rows

if TYPE_CHECKING:
    import pandas as pd


def predict_many(
    structures: Iterable[Any],
    method: str = "auto",
    properties: Iterable[str] = (),
    jobs: int = 1,
    *,
    strict: bool = False,
    model: ModelLike = None,
    measured: TableLike | None = None,
    patterns: PathLike | None = None,
    scheduler: str | None = None,
    phases: PhasesLike = (),
    temperature: float | None = None,
) -> pd.DataFrame:
    """One row per SMILES, InChI, mol block or Mol, in order; a pandas Series keeps its index.

    A structure that fails has NaN and the reason in `l16_error`. `jobs` is the number of
    processes, -1 for one per core; `scheduler` is the address of a Dask cluster. Each of `phases`
    adds a log K at `temperature` (°C): "toluene" from air, "water/toluene", or a saved system.
    """
    options = make_options(method, strict, model, measured, patterns)
    request = make_request(options, properties, phases, temperature)
    items, index = one_column(structures)
    with closing(spread_rows(items, request, jobs, scheduler)) as rows:
        return as_frame(list(rows), request.columns, index)

"""A frame of results for many structures."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING, Any

from ..base.parallel import map_chunks
from ..base.tables import PathLike
from ..predict.measured import TableLike
from ..predict.options import ModelLike, make_options

if TYPE_CHECKING:
    import pandas as pd
from ..formats.containers import one_column
from .request import make_request
from .rows import as_frame, predict_rows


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
) -> pd.DataFrame:
    """One row per SMILES, InChI or Mol, in order; a Series keeps its index.

    A structure that fails has NaN and the reason in `l16_error`. `jobs` is the number of
    processes, -1 for one per core; `scheduler` is the address of a Dask cluster.
    """
    request = make_request(make_options(method, strict, model, measured, patterns), properties)
    items, index = one_column(structures)
    rows = list(map_chunks(partial(predict_rows, request=request), items, jobs, scheduler))
    return as_frame(rows, request.columns, index)

"""Add our columns to a frame of pandas, polars or Arrow."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from contextlib import closing
from typing import TYPE_CHECKING, Any, TypeVar

from ..base.tables import PathLike
from ..errors import L16Error, StructureError
from ..formats.containers import foreign_frame, frame_column, frame_rows
from ..formats.name_lists import FOUND, find
from ..formats.table import SAMPLE_ROWS
from ..measurements.measured import TableLike
from ..partition.requested import PhasesLike
from ..predict.options import ModelLike, make_options
from .fields import column_type, kept_names
from .request import make_request
from .rows import as_frame
from .spread import spread_rows, with_warnings

if TYPE_CHECKING:
    import pandas as pd

Frame = TypeVar("Frame")


def annotate_frame(
    frame: Frame,
    column: Hashable | None = None,
    *,
    method: str = "auto",
    properties: Iterable[str] = (),
    jobs: int = 1,
    strict: bool = False,
    model: ModelLike = None,
    measured: TableLike | None = None,
    patterns: PathLike | None = None,
    scheduler: str | None = None,
    phases: PhasesLike = (),
    temperature: float | None = None,
    names: bool = False,
) -> Frame:
    """A copy of a pandas, polars or Arrow frame with our columns added, or replaced.

    `column` holds the structures, and is found by its name or content if not given. With `names`
    it holds names or CAS numbers, and `found_smiles` shows what they were taken for. The other
    keywords are those of `predict_many`.
    """
    options = make_options(method, strict, model, measured, patterns)
    request = make_request(options, properties, phases, temperature)
    other = foreign_frame(frame)
    given: Any = frame if other is None else other
    labels, _, sample = frame_rows(given, SAMPLE_ROWS)
    place = frame_column(labels, sample, column, names)
    if place is None:
        wanted = "of structures" if column is None else repr(column)
        raise L16Error(f"the frame has no column {wanted}; pass column= one of {labels}")
    items = (given.iloc[:, place] if other is None else other.get_column(labels[place])).to_list()
    found = list(map(find, items)) if names else []
    if names:
        items = [StructureError(error) if error else smiles for smiles, _, error in found]
    with closing(spread_rows(items, request, jobs, scheduler)) as results:
        rows = list(results)
    if names:
        rows = [with_warnings(row, warnings) for row, (_, warnings, _) in zip(rows, found)]
    added = as_frame(rows, request.columns)
    kept = kept_names(labels, request.columns)
    if names:
        added.insert(0, FOUND, [smiles for smiles, _, _ in found])
        kept = [None if name == FOUND else name for name in kept]
    return (_join_pandas if other is None else _join_other)(given, kept, added)


def _join_pandas(frame: pd.DataFrame, names: Sequence[Any], added: pd.DataFrame) -> Any:
    import pandas as pd

    kept = frame.iloc[:, [i for i, name in enumerate(names) if name is not None]]
    kept = kept.set_axis([name for name in names if name is not None], axis=1)
    result = pd.concat([kept.reset_index(drop=True), added.reset_index(drop=True)], axis=1)
    result.index, result.attrs = frame.index, dict(frame.attrs)
    return result


def _join_other(frame: Any, names: Sequence[Any], added: pd.DataFrame) -> Any:
    import narwhals as nw

    types: dict[type, Any] = {float: nw.Float64, bool: nw.Boolean, str: nw.String}
    kept = [
        frame.get_column(old).alias(new)
        for old, new in zip(frame.columns, names)
        if new is not None
    ]
    ours = [
        nw.new_series(
            name,
            [cell if cell == cell else None for cell in added[name].tolist()],  # null, not NaN
            types[str if name == FOUND else column_type(name)],
            backend=frame.implementation,
        )
        for name in added.columns
    ]
    return frame.select(*kept, *ours).to_native()

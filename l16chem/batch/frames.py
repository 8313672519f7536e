"""Add our columns to a frame of pandas, polars or Arrow."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from contextlib import closing
from typing import TYPE_CHECKING, Any, TypeVar

from ..base.tables import PathLike
from ..errors import L16Error, Notice
from ..formats.containers import foreign_frame, frame_column, frame_names, frame_rows, is_pandas
from ..formats.evidence import plain
from ..formats.name_lists import FOUND
from ..formats.records import as_text
from ..formats.table_records import NAME_HEADINGS, SAMPLE_ROWS
from ..measurements.measured import TableLike
from ..partition.requested import PhasesLike
from ..predict.options import ModelLike, make_options
from ..properties.conversions import UnitsLike
from ..properties.selection import PropertiesLike
from .fields import column_type, kept_names
from .request import make_request
from .rows import NamedStructure, as_frame
from .spread import NamesLike, found_smiles, look_up_rows, read_names, spread_rows

if TYPE_CHECKING:
    import pandas as pd

Frame = TypeVar("Frame")


def annotate_frame(
    frame: Frame,
    column: Hashable | None = None,
    *,
    method: str = "auto",
    properties: PropertiesLike = (),
    jobs: int = 1,
    strict: bool = False,
    model: ModelLike = None,
    measured: TableLike | None = None,
    patterns: PathLike | None = None,
    scheduler: str | None = None,
    phases: PhasesLike = (),
    temperature: float | None = None,
    names: NamesLike = False,
    ph: float | None = None,
    units: UnitsLike = None,
    handbook: bool = False,
    derivatize: str | None = None,
    kinds: bool = False,
) -> Frame:
    """A copy of a pandas, polars or Arrow frame with our columns added, or replaced.

    `column` holds the structures, and is found by its name or content if not given. With `names`
    it holds names or CAS numbers, and `found_smiles` shows what they were taken for. The other
    keywords are those of `predict_many`.
    """
    options = make_options(method, strict, model, measured, patterns, handbook=handbook)
    request = make_request(options, properties, phases, temperature, ph, units, derivatize, kinds)
    other = foreign_frame(frame)
    given: Any = frame if other is None else other
    labels, _, sample = frame_rows(given, SAMPLE_ROWS)
    if table := read_names(names):
        items: list[Any] = look_up_rows(frame_names(given, column), table)
    elif (place := frame_column(labels, sample, column)) is not None:
        items = _cells(given, labels, place)
        keys = [plain(str(label)) for label in labels]
        if titles := [keys.index(word) for word in NAME_HEADINGS if word in keys]:
            items = list(map(NamedStructure, items, map(as_text, _cells(given, labels, titles[0]))))
    else:
        wanted = "of structures" if column is None else repr(column)
        template = "the frame has no column {wanted}; pass column= one of {labels}"
        raise L16Error(Notice("no_column", template, wanted=wanted, labels=labels))
    with closing(spread_rows(items, request, jobs, scheduler)) as rows:
        added = as_frame(rows, request.columns)
    kept = kept_names(labels, request.columns)
    if table:
        added.insert(0, FOUND, found_smiles(items))
        kept = [None if name == FOUND else name for name in kept]
    return (_join_pandas if other is None else _join_other)(given, kept, added)


def _cells(frame: Any, labels: Sequence[Any], place: int) -> list[Any]:
    column = frame.iloc[:, place] if is_pandas(frame) else frame.get_column(labels[place])
    return list(column.to_list())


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
            types[column_type(name)],
            backend=frame.implementation,
        )
        for name in added.columns
    ]
    return frame.select(*kept, *ours).to_native()

"""Structures out of lists, arrays and the frames of pandas, polars, Arrow and their like."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from rdkit import Chem

from ..base.threads import imported
from ..errors import L16Error, Notice, kind_of
from .name_lists import names_column
from .structure_column import Choice, structure_column
from .table_records import SAMPLE_ROWS


def is_pandas(container: Any) -> bool:
    pandas = imported("pandas")
    return pandas is not None and isinstance(container, pandas.Series | pandas.DataFrame)


def foreign_frame(container: Any) -> Any:
    """A frame of another library as an eager one of narwhals; None for anything else."""
    if isinstance(container, list | tuple | np.ndarray) or is_pandas(container):
        return None
    import narwhals

    for library in ("pandas", "polars"):  # another thread may be half way through importing one
        imported(library)
    arrow = imported("pyarrow")
    if arrow and type(container).__name__ in (
        "RecordBatch",
        "RecordBatchReader",
    ):  # unknown to narwhals
        container = arrow.table(container)
    frame = narwhals.from_native(container, pass_through=True)
    if isinstance(frame, narwhals.LazyFrame):
        return frame.collect()
    return frame if isinstance(frame, narwhals.DataFrame) else None


def one_column(structures: Any) -> tuple[Iterable[Any], Any]:
    """The structures and their index, from anything that holds one column of them."""
    if isinstance(structures, str | Chem.Mol):
        return [structures], None
    if isinstance(structures, Mapping):
        return structures.values(), list(structures)
    if (frame := foreign_frame(structures)) is not None:
        _check_shape(frame.shape)
        return frame.get_column(frame.columns[0]).to_list(), None
    index = structures.index if is_pandas(structures) else None
    if isinstance(structures, bytes) or not isinstance(structures, Iterable):
        raise L16Error(
            Notice(
                "argument",
                "expected a sequence of structures, not {given}",
                given=type(structures).__name__,
            )
        )
    if hasattr(structures, "ndim"):
        array = np.asarray(structures, dtype=object)
        _check_shape(array.shape)
        return array.ravel().tolist(), index
    return (x if isinstance(x, str) else _unwrapped(x) for x in structures), None


def _check_shape(shape: tuple[int, ...]) -> None:
    if len(shape) != 1 and shape[1:] != (1,):
        raise L16Error(
            Notice(
                "argument",
                "expected one column of structures, not a table of shape {shape}",
                shape=shape,
            )
        )


def _unwrapped(item: Any) -> Any:
    """The content of a row of one cell, or of an Arrow scalar."""
    if isinstance(item, list | tuple) and len(item) == 1:
        item = item[0]
    return item.as_py() if hasattr(item, "as_py") else item


def frame_rows(frame: Any, limit: int | None = None) -> tuple[list[Any], list[Any], list[Any]]:
    """The column labels, row labels and rows of any library's frame."""
    if is_pandas(frame) and frame.ndim == 2:
        top = frame.iloc[:limit]
        return list(top.columns), list(top.index), list(top.itertuples(index=False, name=None))
    if (other := foreign_frame(frame)) is None:
        raise L16Error(
            Notice("argument", "expected a DataFrame, not {given}", given=type(frame).__name__)
        )
    rows = (other if limit is None else other.head(limit)).rows()
    return list(other.columns), list(range(len(rows))), rows


def frame_column(
    labels: Sequence[Any], rows: Sequence[Any], wanted: Hashable | None = None, names: bool = False
) -> int | None:
    """The place of the structures or `names`, if any column holds them. A tie is an error."""
    if wanted is not None:
        return labels.index(wanted) if wanted in labels else None
    return _certain((names_column if names else structure_column)(labels, rows[:SAMPLE_ROWS])).place


def frame_names(frame: Any, wanted: Hashable | None = None) -> list[tuple[Any, Any]]:
    """For each row its name and its CAS number, as `find_row` takes them."""
    labels, _, rows = frame_rows(frame)
    if wanted is not None and wanted not in labels:
        template = "the frame has no column {wanted!r}; pass column= one of {labels}"
        raise L16Error(Notice("no_column", template, wanted=wanted, labels=labels))
    choice = (
        names_column(labels, rows[:SAMPLE_ROWS]) if wanted is None else Choice(labels.index(wanted))
    )
    place, beside = _certain(choice).place or 0, choice.beside
    return [(row[place], None if beside is None else row[beside]) for row in rows]


def _certain(choice: Choice) -> Choice:
    if choice.doubt:
        template = "in the frame, {doubt}; choose one with column=, or keep only one"
        raise L16Error(Notice(kind_of(choice.doubt), template, doubt=choice.doubt))
    return choice

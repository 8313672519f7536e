"""Structures out of lists, arrays and the frames of pandas, polars, Arrow and their like."""

from __future__ import annotations

import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from rdkit import Chem

from ..errors import L16Error
from .name_lists import names_column
from .structure_column import structure_column
from .table import SAMPLE_ROWS


def is_pandas(container: Any) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(container, pandas.Series | pandas.DataFrame)


def foreign_frame(container: Any) -> Any:
    """A frame of another library as an eager one of narwhals; None for anything else."""
    if isinstance(container, list | tuple | np.ndarray) or is_pandas(container):
        return None
    import narwhals

    if type(container).__name__ in ("RecordBatch", "RecordBatchReader"):  # unknown to narwhals
        container = sys.modules["pyarrow"].table(container)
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
        raise L16Error(f"expected a sequence of structures, not {type(structures).__name__}")
    if hasattr(structures, "ndim"):
        array = np.asarray(structures, dtype=object)
        _check_shape(array.shape)
        return array.ravel().tolist(), index
    return (x if isinstance(x, str) else _unwrapped(x) for x in structures), None


def _check_shape(shape: tuple[int, ...]) -> None:
    if len(shape) != 1 and shape[1:] != (1,):
        raise L16Error(f"expected one column of structures, not a table of shape {shape}")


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
        raise L16Error(f"expected a DataFrame, not {type(frame).__name__}")
    rows = (other if limit is None else other.head(limit)).rows()
    return list(other.columns), list(range(len(rows))), rows


def frame_column(
    labels: Sequence[Any], rows: Sequence[Any], wanted: Hashable | None = None, names: bool = False
) -> int | None:
    """The place of the structures or `names`, if any column holds them. A tie is an error."""
    if wanted is not None:
        return labels.index(wanted) if wanted in labels else None
    choice = (names_column if names else structure_column)(labels, rows[:SAMPLE_ROWS])
    if choice.doubt:
        raise L16Error(f"in the frame, {choice.doubt}; choose one with column=, or keep only one")
    return choice.place

"""Parquet files, read and written in batches."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from typing import IO, Any

from ..errors import L16Error, import_extra
from .layout import SAMPLE_ROWS, Line, find_layout, table_source
from .records import Reading, Source, as_text, distinct_names

_BATCH = 5000


def read_parquet(stream: IO[bytes], reading: Reading, words: Collection[str]) -> Source:
    types: dict[str, Any] = {}
    rows = _rows(stream, types)
    sample = list(islice(rows, SAMPLE_ROWS))
    layout = find_layout(sample, replace(reading, header=True, skip_rows=0), words)
    source = table_source("parquet", sample, rows, layout)
    source.types = types
    return source


def _rows(stream: IO[bytes], types: dict[str, Any]) -> Iterator[Line]:
    arrow, parquet = import_extra("pyarrow", "parquet"), import_extra("pyarrow.parquet", "parquet")
    try:
        file = parquet.ParquetFile(stream)
        names = file.schema_arrow.names
        types.update(zip(distinct_names(names), file.schema_arrow.types))
        yield Line(0, names)
        number = 0
        for batch in file.iter_batches(_BATCH):
            for cells in zip(*(column.to_pylist() for column in batch.columns)):
                number += 1
                yield Line(number, cells)
    except (arrow.ArrowException, OSError, ValueError, OverflowError) as error:
        raise L16Error(f"it is not a readable Parquet file: {error}") from None


def write_parquet(
    stream: IO[bytes],
    header: Sequence[str],
    rows: Iterator[Sequence[Any]],
    types: Mapping[str, Any],
) -> None:
    """A column has the Arrow or Python type that `types` gives it, or else is text."""
    arrow, parquet = import_extra("pyarrow", "parquet"), import_extra("pyarrow.parquet", "parquet")
    known = {float: arrow.float64(), bool: arrow.bool_(), str: arrow.string()}
    names = distinct_names(header)
    kinds = [types.get(name, str) for name in names]
    schema = arrow.schema([(name, known.get(kind, kind)) for name, kind in zip(names, kinds)])
    with parquet.ParquetWriter(stream, schema) as writer:
        while batch := list(islice(rows, _BATCH)):
            columns = [
                [x if x is None else as_text(x) for x in column] if kind is str else column
                for kind, column in zip(kinds, zip(*batch))
            ]
            arrays = [
                arrow.array(column, field.type, from_pandas=kind is float)
                for column, field, kind in zip(columns, schema, kinds)
            ]
            writer.write_batch(arrow.record_batch(arrays, schema=schema))

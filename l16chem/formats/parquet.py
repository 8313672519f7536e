"""Parquet files, read and written in batches."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from typing import IO, Any

from ..errors import L16Error, Notice, import_extra
from .layout import IsHeading, find_layout
from .records import Reading, Source, as_text, distinct_names
from .table_records import SAMPLE_ROWS, NumberedRow, table_source

_BATCH = 5000


def read_parquet(stream: IO[bytes], reading: Reading, is_heading: IsHeading) -> Source:
    arrow, parquet = import_extra("pyarrow", "parquet"), import_extra("pyarrow.parquet", "parquet")
    faults = (arrow.ArrowException, OSError, ValueError, OverflowError)
    try:
        file = parquet.ParquetFile(stream)
    except faults as error:
        raise _unreadable(error) from None

    def lines() -> Iterator[NumberedRow]:
        try:
            yield NumberedRow(0, file.schema_arrow.names)
            number = 0
            for batch in file.iter_batches(_BATCH):
                for cells in zip(*(column.to_pylist() for column in batch.columns)):
                    number += 1
                    yield NumberedRow(number, cells)
        except faults as error:
            raise _unreadable(error) from None

    rows = lines()
    sample = list(islice(rows, SAMPLE_ROWS))
    layout = find_layout(sample, replace(reading, header=True, skip_rows=0), is_heading)
    return replace(table_source("parquet", sample, rows, layout), parquet=file)


def _unreadable(error: Exception) -> L16Error:
    return L16Error(
        Notice("unreadable_file", "it is not a readable Parquet file: {cause}", cause=str(error))
    )


def write_parquet(
    stream: IO[bytes],
    header: Sequence[str],
    rows: Iterator[Sequence[Any]],
    types: Mapping[str, type],
    original: Any = None,
    origins: Mapping[int, int] | None = None,
) -> None:
    """A column has the type that `types` gives it, or else is text.

    `origins` maps the places of those that are copied, as they are, from the `original` file.
    """
    arrow, parquet = import_extra("pyarrow", "parquet"), import_extra("pyarrow.parquet", "parquet")
    known = {float: arrow.float64(), bool: arrow.bool_(), str: arrow.string()}
    names, origins = distinct_names(header), origins or {}
    fields = [arrow.field(name, known[types.get(name, str)]) for name in names]
    metadata = None
    if original:
        before = original.schema_arrow
        for place, origin in origins.items():
            fields[place] = before.field(origin).with_name(names[place])
        metadata = _metadata(before, {before.names[o]: names[p] for p, o in origins.items()})
    schema = arrow.schema(fields, metadata)

    def array(place: int, batch: Sequence[Sequence[Any]]) -> Any:
        kind, cells = types.get(names[place], str), [row[place] for row in batch]
        if kind is str:
            cells = [cell if cell is None else as_text(cell) for cell in cells]
        return arrow.array(cells, known[kind], from_pandas=kind is float)

    with parquet.ParquetWriter(stream, schema) as writer:
        for old, batch in _batches(original, rows):
            arrays = [
                old.column(origins[place]) if place in origins else array(place, batch)
                for place in range(len(names))
            ]
            writer.write_batch(arrow.record_batch(arrays, schema=schema))


def _batches(original: Any, rows: Iterator[Any]) -> Iterator[tuple[Any, list[Any]]]:
    if original:
        for old in original.iter_batches(_BATCH):
            yield old, list(islice(rows, old.num_rows))
    else:
        while batch := list(islice(rows, _BATCH)):
            yield None, batch


def _metadata(schema: Any, renamed: Mapping[str, str]) -> dict[bytes, bytes]:
    """pandas finds its index and its own types here, by the names of the columns."""
    metadata = dict(schema.metadata or {})
    try:
        pandas = json.loads(metadata.pop(b"pandas"))
        columns = [c for c in pandas["columns"] if c["field_name"] in renamed]
        for column in columns:
            if (name := renamed[column["field_name"]]) != column["field_name"]:
                column.update(name=name, field_name=name)
        indexes = [i if isinstance(i, dict) else renamed.get(i) for i in pandas["index_columns"]]
        # Beside our names, labels that were numbers or tuples can only be text.
        labels = pandas["column_indexes"]
        are_text = len(labels) == 1 and labels[0]["numpy_type"] in ("object", "str", "string")
    except (KeyError, TypeError, ValueError):
        return metadata  # pandas did not write the file
    pandas.update(
        columns=columns, index_columns=list(filter(None, indexes)), column_indexes=labels * are_text
    )
    return metadata | {b"pandas": json.dumps(pandas).encode()}

"""Write annotated records in any output format but the report."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from typing import IO, Any

from ..formats.lines import format_line, without_formula
from ..formats.name_lists import FOUND
from ..formats.parquet import write_parquet
from ..formats.records import Source, as_text
from ..formats.sdf import format_record
from .fields import column_type, kept_names
from .tabular import Annotated, TableRow, as_table


def write(
    stream: IO[bytes], kind: str, source: Source, items: Iterable[Annotated], ours: Sequence[str]
) -> None:
    if kind == "sdf":
        for item in items:
            kept = kept_names([name for name, _ in item.record.fields], ours)
            added = list(zip(ours, map(_result_text, item.result)))
            stream.write(format_record(item.record, item.converted, kept, added))
        return
    with ExitStack() as stack:
        header, rows = as_table(kind, source, items, ours, stack)
        if kind == "xlsx":
            from ..formats.workbook import write_workbook  # openpyxl is slow to load

            write_workbook(stream, [*header, *ours], ([*cells, *r] for cells, r, _ in rows))
        elif kind == "parquet":
            _write_parquet(stream, source, header, ours, rows)
        else:
            # A table's cells go back as they came; text from elsewhere must not become a formula.
            is_foreign = source.format not in ("csv", "tsv") and kind != "smi"
            cell = without_formula if is_foreign else as_text
            stream.write(format_line([*map(cell, header), *ours], kind))
            for cells, result, _ in rows:
                stream.write(format_line([*map(cell, cells), *map(_result_text, result)], kind))


def _write_parquet(
    stream: IO[bytes],
    source: Source,
    header: Sequence[str],
    ours: Sequence[str],
    rows: Iterable[TableRow],
) -> None:
    origins = {}
    if source.parquet:
        kept = [i for i, name in enumerate(kept_names(source.columns, ours)) if name is not None]
        origins = {new: old for new, old in enumerate(kept) if source.columns[old] != FOUND}
    types = {name: column_type(name) for name in ours}
    cells = ([*cells, *result] for cells, result, _ in rows)
    write_parquet(stream, [*header, *ours], cells, types, source.parquet, origins)


def _result_text(value: Any) -> str:
    return f"{value:.4f}" if isinstance(value, float) and value == value else as_text(value)

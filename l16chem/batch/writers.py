"""Write annotated records in any output format but the report."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from contextlib import ExitStack
from typing import IO

from ..formats.msp_writer import format_msp_record
from ..formats.name_lists import FOUND
from ..formats.parquet import write_parquet
from ..formats.records import Source, as_text
from ..formats.row_writer import format_line, without_formula
from ..formats.sdf import format_record
from .fields import column_type, kept_names
from .request import CONVERTED_ENDINGS, Request
from .rows import Result
from .tabular import Annotated, TableRow, as_table


def write_records(
    stream: IO[bytes], source: Source, items: Iterable[Annotated], request: Request, kind: str
) -> None:
    ours, as_texts = request.columns, text_formatter(request)
    if kind in ("sdf", "msp"):
        for item in items:
            kept = kept_names([name for name, _ in item.record.fields], ours)
            added = list(zip(ours, as_texts(item.result)))
            parts = item.record, item.converted, kept, added
            index = _index(item.result, request)
            stream.write(
                format_record(*parts) if kind == "sdf" else format_msp_record(*parts, index)
            )
        return
    with ExitStack() as stack:
        header, rows = as_table(kind, source, items, ours, stack)
        if kind == "xlsx":
            from ..formats.workbook import write_workbook  # openpyxl is slow to load

            write_workbook(stream, [*header, *ours], ([*cells, *r.cells] for cells, r, _ in rows))
        elif kind == "parquet":
            _write_parquet(stream, source, header, ours, rows)
        else:
            # A table's cells go back as they came; text from elsewhere must not become a formula.
            is_foreign = not source.is_verbatim and kind != "smi"
            cell = without_formula if is_foreign else as_text
            stream.write(format_line([*map(cell, header), *ours], kind))
            for cells, result, _ in rows:
                stream.write(format_line([*map(cell, cells), *as_texts(result)], kind))


def _index(result: Result, request: Request) -> tuple[float, str] | None:
    """A search program sees no flag beside a library's index, so a doubtful one stays out."""
    if not (name := request.fill_index):
        return None
    cells = dict(zip(request.columns, result.cells))
    return cells[name] if cells[f"{name}_in_domain"] else math.nan, name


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
    cells = ([*cells, *result.cells] for cells, result, _ in rows)
    write_parquet(stream, [*header, *ours], cells, types, source.parquet, origins)


def text_formatter(request: Request) -> Callable[[Result], list[str]]:
    """Four decimals, but five digits for what is no logarithm and may be tiny."""
    linear = {each.column + end for each in request.conversions for end in CONVERTED_ENDINGS}
    linear |= {*request.neutral_shares, *request.conditions}
    styles = [".5g" if name in linear else ".4f" for name in request.columns]
    return lambda result: [
        format(cell, style) if isinstance(cell, float) and cell == cell else as_text(cell)
        for cell, style in zip(result.cells, styles)
    ]

"""Write annotated records in any output format."""

from __future__ import annotations

import json
import re
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from typing import IO, Any

from ..formats.records import NUMBER, Record, Source, as_text, distinct_names
from ..formats.sdf import format_record
from .fields import column_type, kept_names
from .rows import Result

_FORMULA = re.compile(r"\s*[=+\-@].|[\t\r]", re.DOTALL)


@dataclass(frozen=True, slots=True)
class Annotated:
    """A record, its result, and its structure in the form that the output needs."""

    record: Record
    result: Result
    converted: str = ""
    picture: str = ""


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
        header, rows = _as_table(kind, source, items, ours, stack)
        if kind == "html":
            from .report import write_report

            write_report(stream, header, ours, rows)
        elif kind == "xlsx":
            from ..formats.workbook import write_workbook

            write_workbook(stream, [*header, *ours], ([*cells, *r] for cells, r, _ in rows))
        elif kind == "parquet":
            from ..formats.parquet import write_parquet

            types = {**source.types, **{name: column_type(name) for name in ours}}
            types |= {f"{name}_input": source.types[name] for name in ours if name in source.types}
            write_parquet(stream, [*header, *ours], ([*cells, *r] for cells, r, _ in rows), types)
        else:
            # A table's cells go back as they came; text from elsewhere must not become a formula.
            is_foreign = source.format not in ("csv", "tsv") and kind != "smi"
            cell = _without_formula if is_foreign else as_text
            stream.write(_line([*map(cell, header), *ours], kind))
            for cells, result, _ in rows:
                stream.write(_line([*map(cell, cells), *map(_result_text, result)], kind))


TableRow = tuple[Sequence[Any], Result, str]  # the user's cells, ours, and a picture


def _as_table(
    kind: str, source: Source, items: Iterable[Annotated], ours: Sequence[str], stack: ExitStack
) -> tuple[list[str], Iterator[TableRow]]:
    if not source.columns:
        return _gather_fields(items, ours, stack)
    kept = kept_names(source.columns, ours)
    places = [place for place, name in enumerate(kept) if name is not None]
    if kind in ("smi", "html"):  # these have the structure first
        keys = distinct_names(source.columns)
        places.sort(
            key=lambda i: (keys[i] != source.structure_column, keys[i] != source.name_column)
        )
    rows = (
        ([item.record.fields[i][1] for i in places], item.result, item.picture) for item in items
    )
    return [kept[place] or "" for place in places], rows


def _gather_fields(
    items: Iterable[Annotated], ours: Sequence[str], stack: ExitStack
) -> tuple[list[str], Iterator[TableRow]]:
    """Any SDF record may bring a new field, so rows wait on disk until the header is known."""
    spool = stack.enter_context(tempfile.TemporaryFile("w+", encoding="ascii"))  # noqa: SIM115
    header = dict.fromkeys(("smiles", "name"))
    for item in items:
        kept = kept_names([name for name, _ in item.record.fields], ours)
        fields = [
            (name, value) for name, (_, value) in zip(kept, item.record.fields) if name is not None
        ]
        # The record's own `smiles` or `name` field would repeat the first two columns.
        fields = [("smiles", item.converted), ("name", item.record.name), *fields]
        fields[2:] = [field for field in fields[2:] if field not in fields[:2]]
        cells = dict(
            zip(distinct_names(name for name, _ in fields), (value for _, value in fields))
        )
        header.update(dict.fromkeys(cells))
        spool.write(json.dumps([cells, item.result, item.picture]) + "\n")
    spool.seek(0)
    rows = (
        ([c.get(name) for name in header], r, picture) for c, r, picture in map(json.loads, spool)
    )
    return list(header), rows


def _result_text(value: Any) -> str:
    return f"{value:.4f}" if isinstance(value, float) and value == value else as_text(value)


def _without_formula(value: Any) -> str:
    text = as_text(value)
    return "'" + text if _FORMULA.match(text) and not NUMBER.fullmatch(text) else text


def _line(cells: Sequence[str], kind: str) -> bytes:
    if kind == "smi":  # which has no quoting, and where # would start a comment
        text = "\t".join(re.sub(r"[\t\r\n]", " ", cell) for cell in cells)
        text = "?" * text.lstrip(" ").startswith(("#", "//")) + text
    else:
        delimiter = "," if kind == "csv" else "\t"
        text = delimiter.join([_quoted(cell, delimiter) for cell in cells])
    return (text + "\n").encode("utf-8", "replace")


def _quoted(cell: str, delimiter: str) -> str:
    # Before Python 3.13, the csv module leaves a lone CR unquoted when lines end in LF.
    if delimiter in cell or '"' in cell or "\n" in cell or "\r" in cell:
        return '"' + cell.replace('"', '""') + '"'
    return cell

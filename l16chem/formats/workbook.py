"""Excel workbooks, read and written as a stream of rows."""

from __future__ import annotations

import datetime
import math
import re
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from itertools import islice
from typing import IO, Any

import openpyxl
from openpyxl.cell import WriteOnlyCell

from ..base.threads import warnings_ignored
from ..errors import L16Error, Notice
from .layout import IsHeading, find_layout
from .records import Reading, Source, as_text
from .table_records import SAMPLE_ROWS, NumberedRow, table_source

MAX_UNPACKED = 500_000_000  # bytes
_MAX_ROWS, _MAX_COLUMNS, _MAX_CELL = 1_048_576, 16_384, 32_767
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def read_workbook(
    stream: IO[bytes], reading: Reading, is_heading: IsHeading, stack: ExitStack
) -> Source:
    """The visible sheet that most plainly holds structures. A formula gives its stored result."""
    try:
        size = sum(member.file_size for member in zipfile.ZipFile(stream).infolist())
        if size > MAX_UNPACKED:
            raise L16Error(
                Notice(
                    "too_large",
                    "it unpacks to {size:,} bytes; the limit is {limit:,}",
                    size=size,
                    limit=MAX_UNPACKED,
                )
            )
        with warnings_ignored():  # about styles and extensions, which are not read
            book = openpyxl.load_workbook(stream, read_only=True, data_only=True)
    except L16Error:
        raise
    except Exception as error:  # openpyxl lets through whatever its parsers raise
        raise L16Error(
            Notice(
                "unreadable_file", "it is not a readable .xlsx workbook: {cause}", cause=str(error)
            )
        ) from None
    stack.callback(book.close)
    sheets = [sheet for sheet in book.worksheets if reading.sheet in (None, sheet.title)]
    if not sheets:
        raise L16Error(
            Notice(
                "argument",
                "it has no sheet {sheet!r}, only {sheets}",
                sheet=reading.sheet,
                sheets=", ".join(book.sheetnames),
            )
        )
    candidates = []
    for sheet in sheets:
        rows = _rows(sheet, reading.skip_rows or 0)
        if sample := list(islice(rows, SAMPLE_ROWS)):
            layout = find_layout(sample, reading, is_heading)
            merit = (
                layout.score.certainty > 0,
                sheet.sheet_state == "visible",
                layout.score.certainty,
            )
            candidates.append((merit, sheet.title, sample, rows, layout))
    if not candidates:
        raise L16Error(Notice("empty", "it is empty"))
    (_, is_visible, _), title, sample, rows, layout = max(candidates, key=lambda c: c[0])
    source = table_source("xlsx", sample, rows, layout)
    source.left_out.add("formatting, formulas and other sheets")
    if len(candidates) > 1:
        which = "sheet" if is_visible else "hidden sheet"
        template = f"only the {which} {{title!r}} is read; choose another with --sheet"
        source.notes.append(Notice("sheet", template, title=title))
    return source


def _rows(sheet: Any, skip: int) -> Iterator[NumberedRow]:
    sheet.reset_dimensions()  # some programs state them wrongly
    try:
        for number, row in enumerate(sheet.iter_rows(min_row=skip + 1), skip + 1):
            cells = [_value(cell) for cell in row]
            while cells and not as_text(cells[-1]).strip():
                cells.pop()
            if cells:
                yield NumberedRow(number, cells)
    except Exception as error:
        raise L16Error(
            Notice(
                "unreadable_file",
                "the sheet {title!r} is damaged: {cause}",
                title=sheet.title,
                cause=str(error),
            )
        ) from None


def _value(cell: Any) -> Any:
    if type(cell.value) is int and re.fullmatch("00+", cell.number_format or ""):
        return str(cell.value).zfill(len(cell.number_format))  # shown as 007
    return cell.value


def write_workbook(stream: IO[bytes], header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    if len(header) > _MAX_COLUMNS:
        raise L16Error(
            Notice(
                "too_large",
                "a workbook holds at most {limit:,} columns; write CSV instead",
                limit=_MAX_COLUMNS,
            )
        )
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("l16chem")
    sheet.freeze_panes = "A2"
    try:
        sheet.append([_cell(sheet, name, 1) for name in header])
        for number, row in enumerate(rows, 2):
            if number > _MAX_ROWS:
                raise L16Error(
                    Notice(
                        "too_large",
                        "a workbook holds at most {limit:,} rows; write CSV instead",
                        limit=_MAX_ROWS,
                    )
                )
            sheet.append([_cell(sheet, value, number) for value in row])
    except BaseException:
        sheet.close()
        raise
    book.save(stream)


def _cell(sheet: Any, value: Any, row: int) -> Any:
    # Excel keeps 15 digits, so a longer integer survives only as text.
    if (
        isinstance(value, int | float)
        and math.isfinite(value)
        and (isinstance(value, float) or abs(value) < 1e15)
    ):
        return value
    if isinstance(value, datetime.date | datetime.time) and not getattr(value, "tzinfo", None):
        return value
    text = _NOT_IN_XML.sub("\ufffd", as_text(value))
    if len(text) > _MAX_CELL:
        raise L16Error(
            Notice(
                "too_large",
                "row {row} has a cell of more than Excel's {limit:,} characters; write CSV instead",
                row=row,
                limit=_MAX_CELL,
            )
        )
    if not text:
        return None
    cell = WriteOnlyCell(sheet, text)
    cell.data_type = "s"  # never a formula
    return cell

"""CSV and TSV: the delimiter is found by trying each, and a stray quote swallows no neighbour."""

from __future__ import annotations

import csv
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice, tee

from ..chem.structure.molblock import COUNTS
from ..errors import L16Error, Notice
from .layout import IsHeading, find_layout
from .records import MAX_LINE, Reading, Source, overlong
from .table_records import SAMPLE_ROWS, NumberedRow, table_source
from .text import LongLine

LONG_LINE = overlong("the line is longer than", MAX_LINE)
_MOST_LINES_IN_ROW = 200
_MOST_LINES_IN_BLOCK = 10_000  # of a row with a mol block
_NAMED_DELIMITERS = {"tab": "\t", "\\t": "\t", "comma": ",", "semicolon": ";"}


def read_delimited(
    kind: str, lines: Iterator[str], reading: Reading, is_heading: IsHeading = None
) -> Source:
    skipped = reading.skip_rows or 0
    lines = islice(lines, skipped, None)
    choices = "\t,;" if kind == "tsv" else ",;\t"
    if reading.delimiter:
        choices = _NAMED_DELIMITERS.get(reading.delimiter, reading.delimiter)
        if len(choices) != 1 or choices in '"\r\n':
            raise L16Error(
                Notice(
                    "argument",
                    "the delimiter must be one character or `tab`, not {delimiter!r}",
                    delimiter=reading.delimiter,
                )
            )
    lines, *trials = tee(lines, 1 + len(choices))
    samples = {d: list(islice(split_rows(trials.pop(), d), SAMPLE_ROWS)) for d in choices}
    layouts = {
        d: find_layout(sample, reading, is_heading) for d, sample in samples.items() if sample
    }
    if not layouts:
        raise L16Error(Notice("empty", "it is empty"))
    delimiter = max(layouts, key=lambda d: layouts[d].score)
    rows = (
        replace(r, number=r.number + skipped) if skipped else r
        for r in split_rows(lines, delimiter)
    )
    sample = list(islice(rows, SAMPLE_ROWS))
    source = table_source(kind, sample, rows, layouts[delimiter], delimiter)
    if skipped:
        source.left_out.add("title")
    return source


def split_rows(lines: Iterable[str], delimiter: str) -> Iterator[NumberedRow]:
    """The rows that are not blank."""
    source = enumerate(lines, 1)
    ahead: deque[tuple[int, str]] = deque()

    def following() -> Iterator[str]:
        """The lines after this one, read without being used up."""
        has_block = False
        for place in range(_MOST_LINES_IN_BLOCK):
            if place == len(ahead):
                ahead.extend(islice(source, 1))
            if place == len(ahead) or (place == _MOST_LINES_IN_ROW and not has_block):
                return
            has_block = has_block or bool(COUNTS.fullmatch(ahead[place][1]))
            yield ahead[place][1]

    while current := ahead.popleft() if ahead else next(source, None):
        number, line = current
        cells = line.rstrip("\r\n").split(delimiter)
        if '"' in line and not isinstance(line, LongLine):
            reader = csv.reader(chain([line], following()), delimiter=delimiter, strict=True)
            try:
                cells = next(reader)
            except csv.Error:
                pass  # the quotes do not pair up, so they are taken as text
            else:
                for _ in range(reader.line_num - 1):
                    ahead.popleft()
        if any(cell.strip("\x1a \t") for cell in cells):
            yield NumberedRow(number, cells, LONG_LINE if isinstance(line, LongLine) else "")

"""CSV and TSV: the delimiter is found by trying each, and a stray quote swallows no neighbour."""

from __future__ import annotations

import csv
from collections import deque
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice

from ..errors import L16Error
from .layout import SAMPLE_ROWS, Line, find_layout, table_source
from .records import CUT_SHORT, MAX_LINE, Reading, Source
from .text import LongLine

LONG_LINE = f"the line is longer than {MAX_LINE:,} characters, {CUT_SHORT}"
_MOST_LINES_IN_ROW = 200
_NAMED_DELIMITERS = {"tab": "\t", "\\t": "\t", "comma": ",", "semicolon": ";"}


def read_delimited(
    kind: str, lines: Iterator[str], reading: Reading, words: Collection[str] = ()
) -> Source:
    skipped = reading.skip_rows or 0
    lines = islice(lines, skipped, None)
    head = list(islice(lines, 4 * SAMPLE_ROWS))
    choices = "\t,;" if kind == "tsv" else ",;\t"
    if reading.delimiter:
        choices = _NAMED_DELIMITERS.get(reading.delimiter, reading.delimiter)
        if len(choices) != 1 or choices in '"\r\n':
            raise L16Error(
                f"the delimiter must be one character or `tab`, not {reading.delimiter!r}"
            )
    samples = {d: list(islice(split_rows(head, d), SAMPLE_ROWS)) for d in choices}
    layouts = {d: find_layout(sample, reading, words) for d, sample in samples.items() if sample}
    if not layouts:
        raise L16Error("it is empty")
    delimiter = max(layouts, key=lambda d: layouts[d].score)
    rows = (
        replace(r, number=r.number + skipped) if skipped else r
        for r in split_rows(chain(head, lines), delimiter)
    )
    sample = list(islice(rows, SAMPLE_ROWS))
    source = table_source(kind, sample, rows, layouts[delimiter], delimiter)
    if skipped:
        source.left_out.add("title")
    return source


def split_rows(lines: Iterable[str], delimiter: str) -> Iterator[Line]:
    """The rows that are not blank."""
    source = enumerate(lines, 1)
    ahead: deque[tuple[int, str]] = deque()

    def following() -> Iterator[str]:
        """The lines after this one, read without being used up."""
        for place in range(_MOST_LINES_IN_ROW):
            if place == len(ahead):
                ahead.extend(islice(source, 1))
            if place == len(ahead):
                return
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
            yield Line(number, cells, LONG_LINE if isinstance(line, LongLine) else "")

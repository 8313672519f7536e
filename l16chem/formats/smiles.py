"""SMILES files: a structure, then after white space its name, or columns under a header."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice

from ..errors import L16Error, Notice
from .delimited import LONG_LINE
from .evidence import holds_structures, is_structure, looks_like_structure, structure_rank
from .layout import find_layout
from .records import Reading, Source
from .structure_column import Choice, structure_column
from .table_records import SAMPLE_ROWS, Layout, NumberedRow, table_source
from .text import LongLine

# A tab at the start means a missing structure, which is how this format is written here.
_STRUCTURE = re.compile(r" *(\S*(?:[ \t]\|[^|]*\|(?!\S))?)(?: *\t|[^\S\t]+)?(.*)", re.DOTALL)


def read_smiles(lines: Iterator[str], reading: Reading, is_guess: bool = False) -> Source:
    """`is_guess` says that neither the file's name nor the user has called it a SMILES file."""
    left_out = {"title"} if reading.skip_rows else set()
    numbered = _without_comments(islice(enumerate(lines, 1), reading.skip_rows, None), left_out)
    head = list(islice(numbered, SAMPLE_ROWS))
    if not head:
        raise L16Error(Notice("empty", "it is empty"))
    first = head[0][1]
    names = first.rstrip("\r\n").split("\t") if "\t" in first else first.split()
    # Only a column name makes a header, so that a faulty first molecule is not lost as one.
    named = [i for i, name in enumerate(names) if structure_rank(name) is not None]
    has_header = reading.header
    if has_header is None:
        has_header = bool(named or "l16_method" in names) and not looks_like_structure(names[0])
    if has_header:
        sample = [NumberedRow(head[0][0], names)]
        tabs = "\t" in first
        rows = (
            _under_header(*line, len(names), tabs, 0 in named) for line in chain(head[1:], numbered)
        )
        sample += islice(rows, SAMPLE_ROWS)
        choice = find_layout(sample, reading).choice
        layout = Layout(0, True, Choice(choice.place or 0, choice.doubt))
    else:
        width = max(len(_plain_row(*line).cells) for line in head)
        rows = (_plain_row(*line) for line in chain(head, numbered))
        sample = list(islice(rows, SAMPLE_ROWS))
        # A later line may have a name even where the first hundred have none.
        sample[0:0] = [
            NumberedRow(0, ["smiles", "name", *(f"column_{i + 1}" for i in range(2, width))])
        ]
        number = int(reading.column) - 1 if reading.column and reading.column.isdecimal() else 0
        doubt = "" if reading.column else _doubt([line.split() for _, line in head], is_guess)
        layout = Layout(0, True, Choice(max(number, 0), doubt))
    source = table_source("smi", sample, rows, layout, " ")
    source.left_out = left_out
    return source


def _doubt(rows: Sequence[Sequence[str]], is_guess: bool) -> str:
    """Why the first column may not be the one that is meant, in what may be some other table."""
    first = [row[0] for row in rows if row]
    has_header = not looks_like_structure(first[0])
    if not is_guess and not has_header:
        return ""
    is_mixed = any(map(is_structure, first)) and not all(map(looks_like_structure, first))
    if is_guess and is_mixed and not holds_structures([x for x in first if is_structure(x)]):
        return Notice("no_column", "its first column may hold formulas or flags rather than SMILES")
    return structure_column(
        rows[0][:2] if has_header else (), [r[:2] for r in rows[has_header:]]
    ).doubt


def _without_comments(
    lines: Iterator[tuple[int, str]], left_out: set[str]
) -> Iterator[tuple[int, str]]:
    for number, line in lines:
        if line.lstrip().startswith(("#", "//")):
            left_out.add("comments")
        elif line.strip("\x1a \t\r\n"):
            yield number, line


def _plain_row(number: int, line: str) -> NumberedRow:
    text = line.rstrip("\r\n")
    structure, rest = _split_structure(text if text.count("\t") > 1 else text.lstrip())
    return NumberedRow(number, [structure, *rest.rstrip(" ").split("\t")], _error(line))


def _under_header(
    number: int, line: str, width: int, tabs: bool, structure_first: bool
) -> NumberedRow:
    text = line.rstrip("\r\n")
    if tabs and ("\t" in text or not structure_first):
        return NumberedRow(number, text.split("\t"), _error(line))
    if not structure_first:
        return NumberedRow(number, text.split(maxsplit=width - 1), _error(line))
    structure, rest = _split_structure(text.lstrip())
    return NumberedRow(
        number, [structure, *rest.rstrip().split(maxsplit=max(width - 2, 0))], _error(line)
    )


def _split_structure(text: str) -> tuple[str, str]:
    found = _STRUCTURE.match(text)
    assert found
    return found[1], found[2]


def _error(line: str) -> str:
    return LONG_LINE if isinstance(line, LongLine) else ""

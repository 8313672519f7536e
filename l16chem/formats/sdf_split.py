"""Where the records of an SDF end. Each comes as its text and, if it is cut short, the reason."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import IO

from ..chem.structure.molblock import COUNTS
from .records import MAX_LINE, MAX_RECORD, overlong
from .text import LongLine, read_lines, replay

FIELD = re.compile(r">[^<]*<(.*)>")
LINE = re.compile(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+")
# Looking behind only after the dollars keeps the search quick. A last CR may yet get its LF.
_END = re.compile(r"\$\$\$\$(?<![^\r\n]\$\$\$\$)[\x1a \t]*(?:\r?\n|\r(?=[^\n]))")
_READ = 65_536


def split_stream(stream: IO[bytes]) -> Iterator[tuple[str, str]]:
    """As `split_lines`, which it leaves only the unusual records to. A byte is one character."""
    rest = ""
    while len(rest) < MAX_LINE - _READ and (more := stream.read(_READ)):
        *whole, rest = _END.split(rest + more.decode("latin-1"))
        for text in whole:
            if text.count("V2000") + text.count("V3000") > 1:
                yield from split_lines([*LINE.findall(text), "$$$$"])
            else:
                yield text, ""
    yield from split_lines(read_lines(replay(rest.encode("latin-1"), stream), "latin-1"))


def split_lines(lines: Iterable[str]) -> Iterator[tuple[str, str]]:
    record: list[str] = []
    size, error, counts_at = 0, "", None
    for line in lines:
        if line.startswith("$$$$") and not line[4:].strip("\x1a \t\r\n"):
            yield "".join(record), error
            record, size, error, counts_at = [], 0, "", None
            continue
        if "000" in line[-40:] and "V" in line and COUNTS.fullmatch(line):
            # A second counts line starts a record of its own: the `$$$$` before it was lost.
            is_second = counts_at is not None and len(record) - 3 > counts_at
            if is_second and not error and not _is_in_field(record):
                yield "".join(record[:-3]), ""
                record, size = record[-3:], 0
            counts_at = len(record)
        size += len(line)
        if isinstance(line, LongLine):
            error = overlong("the record has a line of more than", MAX_LINE)
        if size <= MAX_RECORD:
            record.append(line)
        else:
            error = overlong("the record is longer than", MAX_RECORD)
    if any(line.strip("\x1a \t\r\n") for line in record):
        yield "".join(record), error


def _is_in_field(record: Sequence[str]) -> bool:
    """Is the mol block whose counts line comes next the value of a field, or a part of one?"""
    if record[-4].startswith("$MOL"):  # of a reaction
        return True
    for back, line in enumerate(reversed(record), 1):
        if line.startswith(">") and FIELD.match(line):
            return all(map(str.strip, record[-back:])) or back <= 4
    return False

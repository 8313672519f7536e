"""SDF and MOL files, split into records as text so that their bytes can be written back as is."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from ..base.encodings import WESTERN
from ..chem.structure.molblock import COUNTS
from .records import CUT_SHORT, MAX_LINE, MAX_RECORD, Fields, Record, as_text
from .text import LongLine

EMPTY_BLOCK = "\n     l16chem\n\n  0  0  0  0  0  0  0  0  0  0999 V2000\nM  END\n"
_FIELD = re.compile(r">[^<]*<(.*)>")
_UNSAFE_IN_NAME = re.compile(r"[<>\x00-\x1f\x85\u2028\u2029]|\${4}")
_LINE = re.compile(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+")


def read_sdf(lines: Iterable[str], encoding: str | None) -> Iterator[Record]:
    """`lines` hold one character per byte, and `encoding` says what those bytes are, if known."""
    for number, (record, error) in enumerate(_split(lines), 1):
        end = _block_end(record)
        if not any(line.startswith("M  END") for line in record[end - 1 : end]):
            error = error or "the record is cut off or damaged: it has no `M  END`"
        while end < len(record) and not record[end].strip():  # blank lines stay with the block
            end += 1
        raw = _split_fields(record[end:])
        fields = [_parse_field(text, encoding) for text in raw]
        name = _decode(record[0].strip("\r\n"), encoding) if record else ""
        block = "".join(record[:end])
        yield Record(f"record {number}", block, name.strip(), fields, error, True, raw)


def _split(lines: Iterable[str]) -> Iterator[tuple[list[str], str]]:
    record: list[str] = []
    size, error, counts_at = 0, "", None
    for line in lines:
        if line.startswith("$$$$") and not line[4:].strip("\x1a \t\r\n"):
            yield record, error
            record, size, error, counts_at = [], 0, "", None
            continue
        if "000" in line[-40:] and "V" in line and COUNTS.fullmatch(line):
            # A second counts line starts a record of its own: the `$$$$` before it was lost.
            is_second = counts_at is not None and len(record) - 3 > counts_at
            if is_second and not error and not _is_in_field(record):
                yield record[:-3], ""
                record, size = record[-3:], 0
            counts_at = len(record)
        size += len(line)
        if isinstance(line, LongLine):
            error = f"the record has a line of more than {MAX_LINE:,} characters, {CUT_SHORT}"
        if size <= MAX_RECORD:
            record.append(line)
        else:
            error = f"the record is longer than {MAX_RECORD:,} characters, {CUT_SHORT}"
    if any(line.strip("\x1a \t\r\n") for line in record):
        yield record, error


def _is_in_field(record: Sequence[str]) -> bool:
    """Is the mol block whose counts line comes next the value of a field, or a part of one?"""
    if record[-4].startswith("$MOL"):  # of a reaction
        return True
    for back, line in enumerate(reversed(record), 1):
        if line.startswith(">") and _FIELD.match(line):
            return all(map(str.strip, record[-back:])) or back <= 4
    return False


def _block_end(record: Sequence[str]) -> int:
    """Where the fields begin: after `M  END`, or at the first of them if that is missing."""
    for place, line in enumerate(record):
        if line.startswith("M  END") and place:
            return place + 1
        if place > 2 and line.startswith(">") and _FIELD.match(line):
            return place
    return len(record)


def _split_fields(lines: Sequence[str]) -> list[str]:
    fields: list[list[str]] = []
    after_blank = True
    for line in lines:
        if after_blank and line.startswith(">"):
            fields.append([line])
        elif fields:
            fields[-1].append(line)
        else:
            fields.append([line])
        after_blank = not line.strip() or (after_blank and not line.startswith(">"))
    return ["".join(field) for field in fields]


def _parse_field(text: str, encoding: str | None) -> tuple[str, str]:
    lines = [line.rstrip("\r\n") for line in _LINE.findall(_decode(text, encoding))]
    if not lines[0].startswith(">"):
        return "unnamed", "\n".join(lines).rstrip()
    named = _FIELD.match(lines[0])
    name = named[1] if named else lines[0][1:].strip() or "unnamed"
    return name, "\n".join(lines[1:]).rstrip()


def _decode(raw: str, encoding: str | None) -> str:
    if raw.isascii():
        return raw
    return raw.encode("latin-1").decode(encoding or "utf-8", WESTERN)


def format_record(record: Record, block: str, kept: Sequence[str | None], ours: Fields) -> bytes:
    """An SDF record. `kept` has the name to write each of its fields under, or None to drop it."""
    if not record.is_block:
        title = " ".join(record.name.replace("$$$$", "$$ $$").split())
        fields = [
            (name, value) for name, (_, value) in zip(kept, record.fields) if name is not None
        ]
        text = " " * title.startswith((">", "M END")) + title + block[block.index("\n") :]
        return (text + _format_fields([*fields, *ours]) + "$$$$\n").encode("utf-8", "replace")

    found = re.search(r"\r\n|\r|\n", record.structure)
    newline = found[0] if found else "\n"
    text = record.structure or EMPTY_BLOCK
    raws = [
        raw if name == old else raw.replace(f"<{old}>", f"<{name}>", 1)
        for raw, name, (old, _) in zip(record.raw_fields, kept, record.fields)
        if name is not None
    ]
    text += "".join(raws)
    if not text.endswith(("\n", "\r")):
        text += newline
    if raws and _LINE.findall(text[-3:])[-1].strip("\r\n"):  # the last field is not closed
        text += newline
    added = (_format_fields(ours) + "$$$$\n").replace("\n", newline)
    return text.encode("latin-1") + added.encode("utf-8", "replace")


def _format_fields(fields: Fields) -> str:
    """No value may end its field or its record early, and so forge another."""
    parts = []
    for name, value in fields:
        lines = [
            line for line in as_text(value).replace("$$$$", "$$ $$").splitlines() if line.strip()
        ]
        body = "".join(f"{' ' * line.startswith(('>', 'M  END'))}{line}\n" for line in lines)
        parts.append(f">  <{_UNSAFE_IN_NAME.sub('_', name) or '_'}>\n{body}\n")
    return "".join(parts)

"""SDF and MOL files, split into records as text so that their bytes can be written back as is."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

from ..errors import Notice
from .records import Fields, Record, as_text
from .sdf_split import FIELD, LINE
from .text import decode_bytewise

EMPTY_BLOCK = "\n     l16chem\n\n  0  0  0  0  0  0  0  0  0  0999 V2000\nM  END\n"
_CUT_OFF = Notice("cut_off", "the record is cut off or damaged: it has no `M  END`")
_UNSAFE_IN_NAME = re.compile(r"[<>\x00-\x1f\x85\u2028\u2029]|\${4}")
_NEWLINE = re.compile(r"\r\n|\r|\n")
_HEADER = re.compile(r"([^\r\n]*)(?:(?:\r\n|\r|\n)[^\r\n]*){0,2}")
_BLOCK_END = re.compile(r"M  END(?<=[\r\n]M  END).*?(?:[\r\n]|\Z)(?:\s*\Z|\s*[\r\n])?")
_FIRST_FIELD = re.compile(r">(?<=[\r\n]>)[^<\r\n]*<[^\r\n]*>")


def read_sdf(texts: Iterable[tuple[str, str]], encoding: str | None) -> Iterator[Record]:
    """`texts` hold one character per byte, and `encoding` says what those bytes are, if known."""
    for number, (text, error) in enumerate(texts, 1):
        header = _HEADER.match(text)
        assert header
        # The fields begin after `M  END` and its blank lines, or at the first if that is missing.
        closing = _BLOCK_END.search(text)
        early = _FIRST_FIELD.search(text, header.end(), closing.start() if closing else len(text))
        end = early.start() if early else closing.end() if closing else len(text)
        if early or not closing:
            error = error or _CUT_OFF
        raw = _split_fields(text[end:])
        fields = [_parse_field(field, encoding) for field in raw]
        name = decode_bytewise(header[1], encoding).strip()
        yield Record(f"record {number}", text[:end], name, fields, error, True, raw)


def _split_fields(text: str) -> list[str]:
    """A `>` opens a field only once a blank line has closed the one before."""
    fields: list[list[str]] = []
    is_closed = True
    for line in LINE.findall(text):
        opens = is_closed and line[0] == ">"
        if opens or not fields:
            fields.append([line])
        else:
            fields[-1].append(line)
        is_closed = not opens and (is_closed or line.isspace())
    return list(map("".join, fields))


def _parse_field(raw: str, encoding: str | None) -> tuple[str, str]:
    text = decode_bytewise(raw, encoding)
    if "\r" in text:
        text = _NEWLINE.sub("\n", text)
    if text[0] != ">":
        return "unnamed", text.rstrip()
    heading, _, value = text.partition("\n")
    named = FIELD.match(heading)
    return named[1] if named else heading[1:].strip() or "unnamed", value.rstrip()


def format_record(record: Record, block: str, kept: Sequence[str | None], ours: Fields) -> bytes:
    """An SDF record. `kept` has the name to write each of its fields under, or None to drop it."""
    if not record.is_block:
        title = " ".join(record.name.replace("$$$$", "$$ $$").split())
        fields = [
            (name, value) for name, (_, value) in zip(kept, record.fields) if name is not None
        ]
        text = " " * title.startswith((">", "M END")) + title + block[block.index("\n") :]
        return (text + _format_fields([*fields, *ours]) + "$$$$\n").encode("utf-8", "replace")

    found = _NEWLINE.search(record.structure)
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
    if raws and LINE.findall(text[-3:])[-1].strip("\r\n"):  # the last field is not closed
        text += newline
    added = (_format_fields(ours) + "$$$$\n").replace("\n", newline)
    return text.encode("latin-1") + added.encode("utf-8", "replace")


def _format_fields(fields: Fields) -> str:
    """No value may end its field or its record early, and so forge another."""
    return "".join([f"{_heading(name)}{_body(as_text(value))}\n" for name, value in fields])


@lru_cache(maxsize=1024)
def _heading(name: str) -> str:
    return f">  <{_UNSAFE_IN_NAME.sub('_', name) or '_'}>\n"


def _body(text: str) -> str:
    if text.isprintable() and "$" not in text and text[:1] not in " >M":  # as a number is
        return text + "\n"
    lines = filter(str.strip, text.replace("$$$$", "$$ $$").splitlines())
    return "".join(f"{' ' * line.startswith(('>', 'M  END'))}{line}\n" for line in lines)

"""From bytes to lines: compression, encodings and line ends."""

from __future__ import annotations

import codecs
import gzip
import io
import os
import re
import sys
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import IO, Any, cast

from ..base.encodings import WESTERN, unicode_encoding
from ..base.tables import PathLike
from .records import MAX_LINE

_HEAD = 65_536
_NON_LATIN_PAGES = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gbk", "cp949", "cp950"]


class LongLine(str):
    """The start of a line that was past the limit."""


class _Replayed(io.RawIOBase):
    """A stream whose first bytes were already read, since a pipe cannot seek back."""

    def __init__(self, head: bytes, rest: IO[bytes]) -> None:
        self._head, self._rest = head, rest

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data, self._head = self._head[: len(buffer)], self._head[len(buffer) :]
        data = data or self._rest.read(len(buffer))
        buffer[: len(data)] = data
        return len(data)


def open_bytes(path: PathLike, stack: ExitStack) -> tuple[IO[bytes], bytes]:
    """The unpacked stream, and a copy of its first bytes. "-" is standard input."""
    stream: IO[bytes] = (
        sys.stdin.buffer if is_stdio(path) else stack.enter_context(Path(path).open("rb"))  # noqa: SIM115
    )
    head = stream.read(_HEAD)
    if head.startswith(b"\x1f\x8b"):
        stream = cast("IO[bytes]", gzip.GzipFile(fileobj=replay(head, stream)))
        head = stream.read(_HEAD)
    return replay(head, stream), head


def is_stdio(path: PathLike) -> bool:
    return os.fspath(path) == "-"


def guess_encoding(path: PathLike, head: bytes) -> str:
    if marked := unicode_encoding(head):
        return marked
    sample = head
    if head.isascii() and len(head) == _HEAD and not is_stdio(path) and Path(path).is_file():
        with ExitStack() as stack:
            stream = open_bytes(path, stack)[0]
            while (sample := stream.read(_HEAD)) and sample.isascii():
                pass
            sample += stream.read(_HEAD)
    # A stray byte among sound UTF-8 is read by the error handler.
    text = codecs.getincrementaldecoder("utf-8")("replace").decode(sample)
    faults = text.count("\ufffd") - sample.count("\ufffd".encode())
    return (
        "utf-8"
        if 2 * faults <= len(re.findall(r"[^\x00-\x7f]", text))
        else _guess_code_page(sample)
    )


def _guess_code_page(sample: bytes) -> str:
    # A Western text has accents here and there; in other scripts whole words are high bytes.
    words = re.findall(rb"[\x80-\xff]{3,}", sample)
    if 2 * sum(map(len, words)) < len(re.findall(rb"[\x80-\xff]", sample)):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(b" ".join(words), cp_isolation=_NON_LATIN_PAGES).best()
    return best.encoding if best else "cp1252"


def read_lines(stream: IO[bytes], encoding: str) -> Iterator[str]:
    """Lines with their ends, whether LF, CRLF or CR, in bounded memory."""
    is_wide = codecs.lookup(encoding).name.startswith(("utf-16", "utf-32"))
    text = io.TextIOWrapper(stream, encoding, "replace" if is_wide else WESTERN, newline="")
    while line := text.readline(MAX_LINE + 2):
        if len(line) <= MAX_LINE or len(line.rstrip("\r\n")) <= MAX_LINE:
            yield line
            continue
        rest = line
        while rest and rest[-1] not in "\r\n":
            rest = text.readline(MAX_LINE)
        yield LongLine(line[:200] + "...\n")


def decode_bytewise(raw: str, encoding: str | None) -> str:
    """The meaning of text that was read with one character per byte."""
    return raw if raw.isascii() else raw.encode("latin-1").decode(encoding or "utf-8", WESTERN)


def replay(head: bytes, rest: IO[bytes]) -> IO[bytes]:
    return io.BufferedReader(_Replayed(head, rest), _HEAD)

"""Output that appears whole or not at all."""

from __future__ import annotations

import errno
import gzip
import os
import re
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, cast

from ..errors import L16Error, Notice
from .tables import PathLike

_DESCRIPTORS = re.compile(r"/dev/fd|/proc/\d+(?:/task/\d+)?/fd")
_MOST_LINKS = 10
_GZIP_LEVEL = 6  # as the gzip program; Python's own 9 is much slower, and gains little
_STDOUT = 1


@contextmanager
def open_output(path: PathLike) -> Iterator[IO[bytes]]:
    """A file that takes the name `path` only once it is complete. "-" is standard output."""
    if os.fspath(path) == "-":
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    try:
        with _replacing(Path(path)) as stream:
            if Path(path).suffix.lower() == ".gz":
                with gzip.GzipFile("", "wb", _GZIP_LEVEL, stream, mtime=0) as packed:
                    yield cast("IO[bytes]", packed)
            else:
                yield stream
    except OSError as error:
        if isinstance(error, BrokenPipeError) or not error.errno:  # not the file's fault
            raise
        template, cause = "cannot write {path}: {cause}", error.strerror
        raise L16Error(Notice("unwritable", template, path=str(path), cause=cause)) from error


def write_text(path: PathLike, text: str) -> None:
    with open_output(path) as stream:
        stream.write(text.encode("utf-8", "replace"))


def is_stream(path: PathLike) -> bool:
    return descriptor_of(path) is not None


def descriptor_of(path: PathLike, dash: int = _STDOUT) -> int | None:
    """The open file that "-", /dev/stdout, /dev/fd/3 or a link to one of them stands for."""
    if os.fspath(path) == "-":
        return dash
    link = Path(path).absolute()
    with suppress(OSError, ValueError):  # which ends the walk at whatever is no link
        for _ in range(_MOST_LINKS):
            if _DESCRIPTORS.fullmatch(os.path.realpath(link.parent)):
                return int(link.name)
            link = link.parent / link.readlink()
    return None


@contextmanager
def _replacing(path: Path) -> Iterator[IO[bytes]]:
    if (descriptor := descriptor_of(path)) is not None:
        # Opened anew, a log that the shell appends to would be emptied.
        sys.stdout.flush()
        with os.fdopen(os.dup(descriptor), "wb") as stream:
            yield stream
        return
    if path.exists() and not path.is_file():  # a device or a pipe must not be replaced
        with path.open("wb") as stream:
            yield stream
        return
    target = path.resolve()
    if target.exists() and not os.access(target, os.W_OK):  # a rename would not ask
        raise PermissionError(errno.EACCES, "the file is read-only")
    # The name is cut so that, with what is added, no file system finds it too long.
    temporary = target.with_name(f".{target.name[:100]}.{os.urandom(4).hex()}.tmp")
    try:
        with temporary.open("xb") as stream:
            if target.exists():
                shutil.copymode(target, temporary)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        temporary.replace(target)
    finally:
        with suppress(OSError):
            temporary.unlink()
